"""What a grading run keeps of each student: enough for the gradebook, the class report and the next run."""

from typing import Any, Literal

from pydantic import BaseModel, Field

from grader.results import Status


class PartRecord(BaseModel):
    """`stem` is the part's name without its element, as in `k_glob`. `codes` are those of the best explanation."""

    stem: str
    title: str
    status: Status
    credit: float
    weight: float
    codes: list[str] = Field(default_factory=list)


class ProblemRecord(BaseModel):
    """`earned` counts. It is `checked`, the points from the check, unless an override gave its `reason`."""

    points: float
    checked: float = 0
    earned: float = 0
    overridden: bool = False
    reason: str = ""
    file: str = ""
    digest: str = ""
    rules: dict[str, Any] = Field(default_factory=dict)
    parts: dict[str, PartRecord] = Field(default_factory=dict)


class FileRecord(BaseModel):
    """A file is either graded as `problems`, or has a `cause`; with both, a share of it was not graded."""

    file: str
    student: str = ""
    problems: list[str] = Field(default_factory=list)
    cause: str = ""


class StudentRecord(BaseModel):
    format: Literal[1] = 1
    id: str
    name: str
    handed_in: bool
    problems: dict[str, ProblemRecord]
    files: list[FileRecord] = Field(default_factory=list)

    @property
    def is_graded(self) -> bool:
        return self.handed_in or any(problem.overridden for problem in self.problems.values())

    @property
    def earned(self) -> dict[str, float | None]:
        """By problem. None is a blank, for a student who handed in nothing."""
        return {name: each.earned if self.is_graded else None for name, each in self.problems.items()}

    @property
    def total(self) -> float | None:
        """None for a student who handed in nothing."""
        return round(sum(each.earned for each in self.problems.values()), 2) if self.is_graded else None


class Resemblance(BaseModel):
    """The `parts` that a student has wrong, but that are right in the variant of each of `others`."""

    student: str
    problem: str
    others: list[str]
    parts: list[str]


class Change(BaseModel):
    """A grade that differs from the last run's. None is a blank."""

    student: str
    problem: str
    before: float | None
    after: float | None
    why: str
