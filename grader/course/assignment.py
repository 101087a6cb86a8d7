"""An assignment file, and the plan that it stands for."""

import re
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any, Literal, Self

from pydantic import BaseModel, Field, field_validator, model_validator

from exercises.registry import family_named
from exercises.screening.template import Template
from exercises.wording import DEFAULT_LANGUAGE, catalogue
from grader.course.lms.spreadsheets import check_one_encoding
from grader.course.rules import GRADING_KEYS, Points, Rules
from grader.errors import GraderError, naming
from grader.files.opening import decoded, read_bytes
from grader.files.problems import read_conventions, toml_tables
from reference_solutions.schema.conventions import Conventions
from reference_solutions.schema.fields import shown
from reference_solutions.schema.validation import validated

MOST_PROBLEMS = 30
DEFAULT_POINTS = 10
_COLUMNS = ("id", "name", "total")


class Origin(BaseModel):
    """All that decides which variants are drawn: a `family` and `level`, or the `tables` of a problem file."""

    family: str | None = None
    level: int | None = None
    tables: dict[str, Any] | None = None
    ask: list[str] | None = None
    conventions: dict[str, Any] | None = None

    @classmethod
    def of_family(cls, name: str, level: int | None) -> tuple[Self, Rules]:
        family = family_named(name)
        return cls(family=family.name, level=family.checked_level(level)), Rules(weights=dict(family.weights))

    @classmethod
    def of_file(cls, text: str) -> tuple[Self, Rules]:
        """A problem file, taken apart into what is fixed once it is issued and what may change."""
        tables = toml_tables(text)
        rules = Rules.of_file(Template(tables).problem.model_dump(exclude_unset=True))
        return cls(
            tables={key: value for key, value in tables.items() if key.lower() not in GRADING_KEYS}
        ), rules


class Exercise(BaseModel):
    """One problem of an assignment, of which every student gets a variant."""

    id: str
    points: float
    origin: Origin
    rules: Rules = Field(default_factory=Rules)


class Plan(BaseModel):
    """An assignment that needs no other file."""

    title: str
    language: str = DEFAULT_LANGUAGE
    exercises: list[Exercise]

    @property
    def points(self) -> dict[str, float]:
        return {exercise.id: exercise.points for exercise in self.exercises}


# Takes apart the problem file of a name.
_Files = Callable[[str], tuple[Origin, Rules]]


class _Settings(Rules):
    """What may be set for all problems or for one."""

    points: Points | None = None
    ask: list[str] | None = Field(None, min_length=1)

    @model_validator(mode="before")
    @classmethod
    def _known_keys(cls, data: Any) -> Any:
        data = super()._known_keys(data)  # type: ignore[operator]
        if isinstance(data, dict) and isinstance(data.get("points"), dict):
            if "weights" in data:
                raise ValueError("a table of `points` means the same as `weights`; give one of them")
            return data | {"points": None, "weights": data["points"]}
        return data


class _Entry(_Settings):
    id: str
    family: str | None = None
    level: int | None = None
    file: str | None = Field(None, max_length=1000)

    @field_validator("id", mode="before")
    @classmethod
    def _is_a_file_name(cls, name: object) -> str:
        if not re.fullmatch(r"[A-Za-z0-9][A-Za-z0-9_-]{0,29}", str(name)):
            raise ValueError(f"an id has up to 30 letters, digits, - and _, not {shown(name)}")
        if str(name).lower() in _COLUMNS:
            raise ValueError(f"{shown(name)} is a column of the grades; choose another id")
        return str(name)

    @model_validator(mode="after")
    def _has_one_origin(self) -> Self:
        if (self.family is None) == (self.file is None):
            raise ValueError("give either a `family` or a `file`")
        if self.file is not None and self.level is not None:
            raise ValueError("a problem file has no levels")
        return self


class _Assignment(_Settings):
    format: Literal[1] = 1
    title: str = Field("", max_length=200)
    language: str = DEFAULT_LANGUAGE
    conventions: Conventions | None = None
    problems: list[_Entry] = Field(min_length=1, max_length=MOST_PROBLEMS)

    @field_validator("language")
    @classmethod
    def _is_known(cls, language: str) -> str:
        catalogue(language := language.strip().lower())
        return language

    @field_validator("problems")
    @classmethod
    def _are_distinct(cls, entries: list[_Entry]) -> list[_Entry]:
        ids = [entry.id.lower() for entry in entries]
        if twice := next((name for name in ids if ids.count(name) > 1), None):
            raise ValueError(f"the id '{twice}' is used twice, letter case aside")
        return entries


def read_plan(path: Path) -> Plan:
    with naming(path):
        text = decoded(data := read_bytes(path))
        check_one_encoding(data)
        tables = toml_tables(text, GraderError)
        for key, value in tables.items():
            if key.lower() == "conventions" and isinstance(value, str):
                tables[key] = read_conventions(_beside(path, value))
        return plan_in(tables, partial(_problem_file, path), path.stem)


def plan_in(tables: dict[str, Any], files: _Files, title: str = "") -> Plan:
    """`title` serves if the tables have none."""
    assignment = validated(_Assignment, tables)
    exercises = [_exercise(entry, assignment, files) for entry in assignment.problems]
    return Plan(title=assignment.title or title, language=assignment.language, exercises=exercises)


def _beside(path: Path, name: str) -> Path:
    return path.parent / name.replace("\\", "/")


def _problem_file(path: Path, name: str) -> tuple[Origin, Rules]:
    with naming(file := _beside(path, name)):
        return Origin.of_file(decoded(read_bytes(file)))


def _exercise(entry: _Entry, assignment: _Assignment, files: _Files) -> Exercise:
    with naming(f"problem {entry.id}"):
        if entry.file is None:
            origin, own = Origin.of_family(entry.family or "", entry.level)
        else:
            origin, own = files(entry.file)
    usual = _usual_names(assignment.conventions, origin)
    if ask := entry.ask or assignment.ask:
        origin.ask = [usual.get(name, name) for name in ask]
        if origin.family:  # Its own weights may name parts that are no longer asked.
            own = Rules(weights={name: each for name, each in own.weights.items() if name in origin.ask})
    rules = Rules()
    for layer in (own, assignment, entry):
        weights = {usual.get(name, name): weight for name, weight in layer.weights.items()}
        rules = layer.model_copy(update={"weights": weights}).over(rules)
    if assignment.conventions:
        origin.conventions = assignment.conventions.model_dump(exclude_defaults=True) or None
    points = next(each for each in (entry.points, assignment.points, DEFAULT_POINTS) if each is not None)
    return Exercise(id=entry.id, points=points, origin=origin, rules=rules)


def _usual_names(conventions: Conventions | None, origin: Origin) -> dict[str, str]:
    """For each of the course's own names, the part that it stands for."""
    if conventions is None and origin.tables:
        conventions = Template(origin.tables).problem.conventions
    names = conventions.names if conventions else {}
    return {own: usual for usual, own in names.items() if own not in names}
