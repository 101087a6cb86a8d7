"""Chooses what a student practises next: a problem in which the mistake just made matters again."""

from collections.abc import Sequence
from contextlib import suppress

from exercises.family import Family
from grader.checking.verdict import DESCRIPTIONS
from grader.errors import GraderError
from grader.results import CheckResult
from reference_solutions.problem import Problem

# A student is waiting, and a mistake such as a wrong unit belongs to no draw. So the search is short.
_DRAWS_AT_OWN_LEVEL = 40
_DRAWS_AT_OTHER_LEVEL = 12
MOST_AIMS = 2


def mistakes_in(result: CheckResult) -> list[str]:
    """The codes of the likeliest causes of the wrong parts, in the order of the parts."""
    codes = (finding.code for finding in result.likeliest_causes)
    return [code for code in dict.fromkeys(codes) if code not in DESCRIPTIONS]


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
    for each in sorted(family.levels, key=lambda other: abs(other - level)):
        draws = _DRAWS_AT_OWN_LEVEL if each == level else _DRAWS_AT_OTHER_LEVEL
        for code in codes[:MOST_AIMS]:
            with suppress(GraderError):
                return family.screened(seed, each, [code], draws).problem, code
    return family.generate(seed, level), None
