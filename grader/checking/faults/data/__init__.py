"""A misread datum: the right solution of the problem with another number in it.

Each datum is nudged once, in a model of its own. Those runs tell which misreadings could give the sheet, and only
the few nearest are fitted on further models.
"""

from collections.abc import Iterator
from functools import partial

import numpy as np

from exercises.mistakes.data import data_of
from exercises.mistakes.misreadings import UNIT_RATIOS, Misreading, misreadings
from grader.checking import odds
from grader.checking.faults.data.fitting import fitted_readings
from grader.checking.faults.data.models import Models, model_of
from grader.checking.faults.data.readings import Reading, rarity_of
from grader.checking.screen import Screen
from grader.checking.story import Fault
from grader.checking.verdict import Cause, cause
from reference_solutions.algebra.arrays import Array, finite
from reference_solutions.schema.problem import Problem

# A model costs time by its steps. The data of a larger problem are not tried.
_MOST_STEPS = 20_000
_WAYS_FOR_EACH_DATUM = 4
_MOST_FIXED = 2
_HIGHEST_POWER = 4


def misread_data(screen: Screen) -> Iterator[Fault]:
    key = screen.work.key
    data = data_of(key.problem)
    is_small = (
        len(data) * len(key.chain.steps) <= _MOST_STEPS
        and _WAYS_FOR_EACH_DATUM * len(data) <= screen.most_rows
    )
    if not (data and is_small and len(screen.target.given)):
        return
    models, every = Models(screen.target, data), list(misreadings(data))
    free, fixed = [each for each in every if each.is_free], [each for each in every if not each.is_free]
    # Many a slip on the way would give a lone answer just as well.
    lone = odds.RARER * (len(screen.work.answers) == 1)
    for misreading, number, rarity in (*fitted_readings(models, free), *_fixed_readings(models, fixed)):
        model = model_of(key, misreading.applied(key.problem, number), len(key.points))
        if model and screen.target.suits(model):
            told = partial(_causes, misreading, key.problem, number)
            yield Fault(rarity_of(misreading) + rarity + lone, told, work=screen.work.on(model))


def _fixed_readings(models: Models, fixed: list[Misreading]) -> Iterator[Reading]:
    """The nearest of those whose number can take only a few values."""
    tries = [
        (each, number)
        for each in fixed
        for number in ((10, 0.1, *UNIT_RATIOS) if each.way == "units" else (1,))
    ]
    if not tries:
        return
    rows = np.array([_foreseen(models, each, number) for each, number in tries])
    for at in models.promising(models.target.distances(rows), _MOST_FIXED):
        yield Reading(*tries[at], odds.OTHER_SIGN)


def _foreseen(models: Models, misreading: Misreading, number: float) -> Array:
    """In other units each entry changes by a power of their ratio, and otherwise roughly along a straight line."""
    start, slope = models.target.start, models.slope(misreading)
    if misreading.way != "units":
        return start + slope
    powers = finite(np.rint(2 * slope / start) / 2).clip(-_HIGHEST_POWER, _HIGHEST_POWER)
    return start * number**powers  # type: ignore[no-any-return]


def _causes(misreading: Misreading, problem: Problem, number: float, _: str) -> tuple[Cause, ...]:
    datum, is_one = misreading.datum, misreading.is_free or misreading.way == "exchanged"
    elements = (datum.element,) if datum.element and is_one and datum.path[0] != "probe" else ()
    node = datum.node if is_one else None
    told = Cause(
        "data-misread", misreading.explanation(problem, number), elements, node=node, datum=datum.key
    )
    ratio = number / misreading.number if misreading.number else 0
    return (told, cause("unit-scale", "datum")) if np.isclose(ratio, UNIT_RATIOS, atol=0).any() else (told,)
