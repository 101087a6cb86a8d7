"""Chooses what a student practises next: a problem in which the mistake just made matters again."""

from collections.abc import Sequence
from contextlib import suppress

from exercises.generating.family import Family
from exercises.key import key_of
from exercises.mistakes.data import data_of
from exercises.screening.families import screened
from exercises.wording import Text
from exercises.wording.statement import part_title
from grader.course.causes import GENERAL, is_telling
from grader.course.rules import stem_of
from grader.errors import GraderError
from grader.results import CheckResult
from reference_solutions.schema.problem import Problem

# A student is waiting, and a family may seldom let a mistake show. So the search is short.
_DRAWS_AT_OWN_LEVEL = 40
_DRAWS_AT_OTHER_LEVEL = 12
MOST_AIMS = 2


def mistakes_in(result: CheckResult) -> list[str]:
    """The codes of the likeliest causes of the wrong parts, in the order of the parts."""
    return list(dict.fromkeys(finding.code for finding in filter(is_telling, result.likeliest_causes)))


def place_in(result: CheckResult) -> str:
    """The datum, or the step that was not handed in, where the first of those mistakes lies; else empty."""
    first = next(filter(is_telling, result.likeliest_causes), None)
    return (first.datum or first.step or "") if first else ""


def next_problem(
    family: Family, level: int | None, seed: int | str, after: CheckResult | None
) -> tuple[Problem, str | None]:
    """A problem, and the code of the mistake in `after` that would spoil it, if there is one to aim at."""
    return aimed_problem(family, level, seed, mistakes_in(after) if after else [])


def aimed_problem(
    family: Family, level: int | None, seed: int | str, codes: Sequence[str]
) -> tuple[Problem, str | None]:
    """It is of another level, the nearest first, only if none at `level` exposes one of the first `codes`."""
    level = family.checked_level(level)
    aims = [code for code in codes if code not in GENERAL][:MOST_AIMS]
    for each in sorted(family.levels, key=lambda other: abs(other - level)):
        draws = _DRAWS_AT_OWN_LEVEL if each == level else _DRAWS_AT_OTHER_LEVEL
        for code in aims:
            with suppress(GraderError):
                return screened(family, seed, each, [code], draws).problem, code
    return screened(family, seed, level).problem, None


def followed_up(
    problem: Problem, aim: str | None, codes: Sequence[str], place: str
) -> tuple[Problem, Text | None]:
    """The next problem, and what it says about the last mistakes, the first of which was made at `place`.

    No draw can aim at a slip. Instead the step in which it was hidden is asked too, and so checked at once.
    """
    if not (code := aim or next(iter(codes), None)):
        return problem, None
    mistake = Text(f"finding.{code}.title")
    if aim:
        return problem, Text("practice.aimed", mistake=mistake)
    if code == "data-misread":
        is_here = any(datum.key == place for datum in data_of(problem))
        return problem, Text("practice.misread_datum", datum=place) if is_here else Text("practice.misread")
    if not (name := _part_like(problem, place)):
        return problem, Text("practice.reminder", mistake=mistake)
    key = key_of(problem)
    ask = tuple(part for part in key.chain.parts if part == name or part in key.ask)
    step = Text("place.part", name=key.name_of(name), title=part_title(key.chain.steps[name]))
    return problem.changed(ask=ask), Text("practice.step", mistake=mistake, step=step)


def _part_like(problem: Problem, step: str) -> str | None:
    """A part that takes the same work as a step of the last problem, which may have had other elements."""
    key = key_of(problem)
    stems = {name: stem_of(key, name) for name in key.chain.parts}
    stem = step.rpartition("_")[0]
    alike = (name for name in stems if name == step or (name != stems[name] and stems[name] == stem))
    return next((name for name in alike if key.value(name).any()), None)
