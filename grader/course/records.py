"""What a grading run keeps of each student: enough for the gradebook, the class report and the next run."""

from typing import Any, Literal

from pydantic import BaseModel, Field

from grader.course.overrides import Override
from grader.results import Status

# Raise this with a release in which the same sheet can earn other points.
CHECKER_VERSION = 3
# That of everything which was stored without one.
FIRST_CHECKER = 1


class PartRecord(BaseModel):
    """`stem` is the part's name without its element, as in `k_glob`. `codes` are those of the best explanation.

    `places` gives, for a code that belongs to no topic, the datum that was misread or the step that went wrong.
    """

    stem: str
    title: str
    status: Status
    credit: float
    weight: float
    codes: list[str] = Field(default_factory=list)
    places: dict[str, list[str]] = Field(default_factory=dict)


class ProblemRecord(BaseModel):
    """`earned` counts. It is `checked`, the points from the check, unless an override gave its `reason`.

    `checker` is the version of the checker that gave the points. It has none yet if it is `unread`:
    all that was handed in for it needs a person.
    """

    points: float
    checked: float = 0
    earned: float = 0
    overridden: bool = False
    unread: bool = False
    reason: str = ""
    file: str = ""
    digest: str = ""
    checker: int = FIRST_CHECKER
    rules: dict[str, Any] = Field(default_factory=dict)
    parts: dict[str, PartRecord] = Field(default_factory=dict)

    @property
    def is_settled(self) -> bool:
        """Whether no further work could change its points."""
        return self.overridden or (not self.unread and self.earned >= round(self.points, 2))


class FileRecord(BaseModel):
    """A file is either graded as `problems`, or has a `cause`; with both, a share of it was not graded.

    `named` is the problem that its name points to. It is `unread` if no answer could be taken from it,
    and one might have added to a grade. `waiting` are the problems for which a person has to read it.
    """

    file: str
    student: str = ""
    problems: list[str] = Field(default_factory=list)
    cause: str = ""
    named: str = ""
    unread: bool = False
    waiting: list[str] = Field(default_factory=list)
    is_pdf: bool = False
    late: bool = False


class StudentRecord(BaseModel):
    format: Literal[1] = 1
    id: str
    name: str
    handed_in: bool
    problems: dict[str, ProblemRecord]
    total_override: Override | None = None
    files: list[FileRecord] = Field(default_factory=list)

    @property
    def is_graded(self) -> bool:
        return self._has_points or self.total_override is not None

    @property
    def _has_points(self) -> bool:
        return self.handed_in or any(problem.overridden for problem in self.problems.values())

    @property
    def earned(self) -> dict[str, float | None]:
        """By problem. None is a blank: the student handed in nothing, or it is unread."""
        return {
            name: each.earned if self._has_points and not each.unread else None
            for name, each in self.problems.items()
        }

    @property
    def summed(self) -> float | None:
        """Blank if any problem is."""
        earned = [points for points in self.earned.values() if points is not None]
        return round(sum(earned), 2) if len(earned) == len(self.problems) else None

    @property
    def total(self) -> float | None:
        return self.total_override.points if self.total_override else self.summed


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
