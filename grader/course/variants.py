"""Draws a student's variant of an exercise from the assignment's secret."""

import hmac
import json
from collections.abc import Container, Iterator
from dataclasses import dataclass
from hashlib import sha256
from typing import Any

from exercises.key import Key, checked_key
from exercises.registry import family_named, validated_problem
from exercises.screening.fairness import blunt_settings, too_sensitive
from exercises.screening.families import screened
from exercises.screening.template import Template
from grader.course.assignment import Exercise
from grader.course.rules import stems_of, without_rules
from grader.errors import ProblemError, naming
from grader.files.problems import problem_tables

MOST_TRIES = 25


@dataclass(frozen=True)
class Variant:
    """`tables` hold no grading keys. `asked` gives the stem of each asked part."""

    tables: dict[str, Any]
    asked: dict[str, str]
    warnings: tuple[str, ...] = ()

    @property
    def digest(self) -> str:
        return digest_of(self.tables)


def digest_of(tables: dict[str, Any]) -> str:
    """Tells variants apart, whatever their grading keys."""
    return sha256(json.dumps(without_rules(tables), sort_keys=True, default=str).encode()).hexdigest()[:16]


def can_vary(exercise: Exercise) -> bool:
    tables = exercise.origin.tables
    return tables is None or any(key.lower() == "parameters" and value for key, value in tables.items())


def draw_variant(exercise: Exercise, secret: str, student: str, taken: Container[str] = ()) -> Variant:
    """The first draw whose digest is not `taken`, or failing that the last one tried."""
    for variant in draws_for(exercise, secret, student):
        if variant.digest not in taken:
            break
    return variant


def draws_for(exercise: Exercise, secret: str, student: str, start: int = 0) -> Iterator[Variant]:
    """The variants that a student may get, in the order in which they are tried."""
    for attempt in range(start, MOST_TRIES if can_vary(exercise) else 1):
        message = json.dumps([exercise.id, student, attempt]).encode()
        with naming(f"problem {exercise.id}"):
            variant = _drawn(exercise, hmac.new(secret.encode(), message, sha256).hexdigest())
        yield variant


def _drawn(exercise: Exercise, seed: str) -> Variant:
    origin = exercise.origin
    changes = origin.model_dump(include={"ask", "conventions"}, exclude_none=True)
    if origin.tables is None:
        key = _from_family(exercise, changes, seed)
        remarks = blunt_settings(_under_rules(key, exercise))
    else:
        tables = {name: value for name, value in origin.tables.items() if name.lower() not in changes}
        problem, remarks = Template(exercise.rules.applied(tables | changes, {})).drawn(seed)
        key = checked_key(problem)
    return Variant(without_rules(problem_tables(key.problem)), stems_of(key), tuple(remarks))


def _under_rules(key: Key, exercise: Exercise) -> Key:
    settings = exercise.rules.model_dump(include={"tolerance", "figures"}, exclude_none=True)
    return Key(key.problem.changed(**settings), key.points) if settings else key


def _from_family(exercise: Exercise, changes: dict[str, Any], seed: str) -> Key:
    """A family screens its own asked parts, so others are screened here."""
    family, fault = family_named(exercise.origin.family or ""), ProblemError()
    sensitive: Key | None = None
    for attempt in range(MOST_TRIES):
        key = screened(family, f"{seed}/{attempt}", exercise.origin.level)
        if not changes:
            return key
        try:
            key = checked_key(validated_problem(problem_tables(key.problem) | {"points": {}} | changes))
        except ProblemError as error:
            fault = error
            continue
        if not too_sensitive(key):
            return key
        sensitive = key
    if sensitive is None:
        raise fault
    return sensitive
