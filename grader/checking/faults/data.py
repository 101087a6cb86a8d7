"""A misread datum: the right solution of the problem with another number in it.

Each datum is nudged once, in a model of its own. Those runs tell which misreadings could give the sheet, and only
the few nearest are fitted on further models.
"""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from math import floor, log, log10
from typing import NamedTuple

import numpy as np

from exercises.data import Datum, data_of, with_data
from exercises.key import Key
from exercises.misreadings import UNIT_RATIOS, Misreading, misreadings
from grader.checking import odds
from grader.checking.faults.free_number import (
    LEAST_CHANGE,
    NUDGE,
    Fitted,
    Nudged,
    estimated,
    priced,
    refined,
    slips_of_the_pen,
)
from grader.checking.screen import Screen, Target
from grader.checking.story import Fault
from grader.checking.verdict import Cause, cause
from reference_solutions.arrays import Array, finite
from reference_solutions.problem import Problem

_MOST_FITTED = 4
_LONG_STRIDE = 1 / 3
_MOST_FIXED = 2
_MOST_TWINS = 5
# A datum is ruled out if its pattern misses this share of the wrong numbers.
_MOST_UNFIT = 0.35
# A model costs time by its steps. The data of a larger problem are not tried.
_MOST_STEPS = 20_000
# About how many ways there are to misread each datum.
_READINGS = 4
# A misreading is followed up if its first estimate is within this distance of the best.
_PROMISING = 15
_SAME = 0.001
_HIGHEST_POWER = 4

# A misreading with its number, and the rarity of that number.
_Reading = tuple[Misreading, float, float]
# Picks candidates from their estimates, and from how far the sheet moves with each.
_Choosing = Callable[[list[Misreading], Fitted, Array], Array]


class _Found(NamedTuple):
    """The first of the `twins` is fitted by this `shift` of its number, and each other by that times its sense."""

    twins: list[tuple[Misreading, int]]
    shift: float
    deviation: float
    distance: float

    def was_tried(self, misreading: Misreading, guess: float) -> bool:
        """Whether a fit from this guess would end here again."""
        wanted = guess - misreading.number
        return any(
            each is misreading and abs(sense * self.shift - wanted) < abs(wanted) / 4
            for each, sense in self.twins
        )


def misread_data(screen: Screen) -> Iterator[Fault]:
    key = screen.work.key
    if not (screen.affords(1) and len((target := screen.target).given)):
        return
    data = data_of(key.problem)
    if not data or len(data) * len(key.chain.steps) > _MOST_STEPS or _READINGS * len(data) > screen.most_rows:
        return
    search = _Search(target, data)
    every = list(misreadings(data))
    free = [each for each in every if each.way in ("value", "distance")]
    for misreading, number, rarity in (
        *search.fitted(free),
        *search.fixed([m for m in every if m not in free]),
    ):
        model = _model(key, misreading.applied(key.problem, number), len(key.points))
        if model and target.suits(model):
            told = partial(_causes, misreading, key.problem, number)
            yield Fault(_rarity(misreading) + rarity, told, work=screen.work.on(model))


def _model(key: Key, problem: Problem, points: int = 1) -> Key | None:
    try:
        return Key(problem, key.points[:points])
    except (ValueError, ArithmeticError):
        return None  # Not even a student could work with these data.


def _rarity(misreading: Misreading) -> float:
    is_rarer = misreading.datum.is_inherited or misreading.way not in ("value", "distance")
    return odds.MISREAD_DATUM + odds.RARER * is_rarer


def _causes(misreading: Misreading, problem: Problem, number: float, _: str) -> tuple[Cause, ...]:
    datum, is_one = misreading.datum, misreading.way in ("value", "distance", "exchanged")
    elements = (datum.element,) if datum.element and is_one and datum.path[0] != "probe" else ()
    node = datum.node if is_one else None
    told = Cause(
        "data-misread", misreading.explanation(problem, number), elements, node=node, datum=datum.key
    )
    ratio = number / misreading.number if misreading.number else 0
    return (told, cause("unit-scale", "datum")) if np.isclose(ratio, UNIT_RATIOS, atol=0).any() else (told,)


class _Search:
    """`slopes` holds how the sheet moves with each datum."""

    def __init__(self, target: Target, data: list[Datum]) -> None:
        self.target, self.key, self.data = target, target.work.key, data
        self.slopes = {datum: self._slope_of(datum, NUDGE) for datum in data}

    def _slope_of(self, datum: Datum, share: float) -> Array:
        stride = share * self._size(datum)
        model = _model(self.key, with_data(self.key.problem, {datum: datum.number + stride}))
        return finite(self._row(model, self.target.start) - self.target.start) / stride

    def _like(self, datum: Datum) -> list[float]:
        """The other numbers of its column."""
        return [each.number for each in self.data if (each.key, each.after) == (datum.key, datum.after)]

    def _size(self, datum: Datum) -> float:
        if datum.is_coordinate:
            return max(self._like(datum)) - min(self._like(datum)) or abs(datum.number)
        return abs(datum.number) or max(map(abs, self._like(datum))) or 1

    def _row(self, model: Key | None, near: Array) -> Array:
        if model is None or not self.target.suits(model):
            return np.full(len(self.target.given), np.nan)
        return self.target.run_on(model, near)

    def _run(self, misreading: Misreading, number: float) -> Array:
        is_possible = np.isfinite(number) and (number >= 0 or not misreading.is_positive)
        model = _model(self.key, misreading.applied(self.key.problem, number)) if is_possible else None
        return self._row(model, self.target.given)

    def _slope(self, misreading: Misreading) -> Array:
        return np.sum([gain * self.slopes[datum] for datum, gain in misreading.gains.items()], axis=0)  # type: ignore[no-any-return]

    def fitted(self, free: list[Misreading]) -> Iterator[_Reading]:
        """The nearest misreadings of one free number. Further ways to find it are tried until one does."""
        target, slopes = self.target, np.array(list(map(self._slope, free)))
        found = self._fitted(target, free, slopes, self._by_line)
        if found and not target.is_near(np.array([each.distance for each in found])):
            nearest = [
                free.index(each.twins[0][0]) for each in sorted(found, key=lambda each: each.distance)[:2]
            ]
            found += self._fitted(target.evenly, free, slopes, lambda *_: np.array(nearest), found)
        if not (found and target.is_near(np.array([each.distance for each in found]))):
            slopes = np.array([self._long_slope(*each) for each in zip(free, slopes, strict=True)])
            found += self._fitted(target.evenly, free, slopes, self._by_pattern, found)
        for at in (
            self._promising(np.array([each.distance for each in found]), 0, _MOST_FITTED) if found else ()
        ):
            for misreading, sense in found[at].twins:
                yield from self._readings(
                    misreading, misreading.number + sense * found[at].shift, found[at].deviation
                )

    def _fitted(
        self,
        target: Target,
        free: list[Misreading],
        slopes: Array,
        choose: _Choosing,
        known: Sequence[_Found] = (),
    ) -> list[_Found]:
        starts, sizes = np.array([(each.number, self._size(each.datum)) for each in free]).T
        nudged = Nudged(starts, sizes, target.start + NUDGE * sizes[:, None] * slopes)
        first = estimated(target, nudged)
        twins = _twins(free, slopes, choose(free, first, slopes * sizes[:, None]))
        guesses = {at: self._tamed(free[at], first.numbers[at]) for at in twins}
        chosen = [at for at in twins if not any(each.was_tried(free[at], guesses[at]) for each in known)][
            :_MOST_FITTED
        ]
        if not chosen:
            return []

        def run(indices: Array, numbers: Array) -> Array:
            return np.array(
                [self._run(free[chosen[at]], number) for at, number in zip(indices, numbers, strict=True)]
            )

        last = refined(target, run, nudged.only(np.array(chosen)), np.array([guesses[at] for at in chosen]))
        return [
            _Found(twins[at], number - starts[at], deviation, distance)
            for at, number, deviation, distance in zip(chosen, *last, strict=True)
        ]

    def _by_line(self, free: list[Misreading], first: Fitted, _: Array) -> Array:
        near = np.argsort(first.distances, kind="stable")[: 3 * _MOST_FITTED]
        rarities = [
            _rarity(free[at]) + self._priced(free[at], first.numbers[at], first.deviations[at])[0][1]
            for at in near
        ]
        return near[self._promising(first.distances[near], np.array(rarities), 2 * _MOST_FITTED)]  # type: ignore[no-any-return]

    def _long_slope(self, misreading: Misreading, slope: Array) -> Array:
        """Moving a column's foot aside changes its length only in the second order, so that takes a long stride."""
        datum, wrong = misreading.datum, self.target.wrong
        is_moved = self._moved(slope * self._size(datum))
        if not datum.is_coordinate or len(misreading.gains) > 1 or is_moved[wrong].all():
            return slope
        return np.where(is_moved, slope, self._slope_of(datum, _LONG_STRIDE))

    def _moved(self, changes: Array) -> Array:
        return np.abs(changes) > 0.1 * self.target.noise

    def _readings(self, misreading: Misreading, number: float, deviation: float) -> Iterator[_Reading]:
        for value, rarity in self._priced(misreading, number, deviation):
            if abs(value - misreading.number) > LEAST_CHANGE * min(abs(value), self._size(misreading.datum)):
                yield misreading, value, rarity

    def _by_pattern(self, _: list[Misreading], __: Fitted, changes: Array) -> Array:
        """Where a number is too far off for a straight line: those that move the wrong entries, and the right way."""
        target = self.target
        is_moved = self._moved(changes)
        is_spoiling = (np.abs(changes) > 15 * target.noise) & ~target.wrong
        weights, sense = (
            target.weights * target.wrong,
            np.sign(changes * (target.given - target.start)) * is_moved,
        )
        against = np.minimum((sense < 0) @ weights, (sense > 0) @ weights)
        unfit = ~is_moved @ weights + against / 2 + is_spoiling @ target.weights
        order = np.argsort(unfit, kind="stable")[: 2 * _MOST_FITTED]
        return order[unfit[order] < _MOST_UNFIT * weights.sum()]  # type: ignore[no-any-return]

    def _tamed(self, misreading: Misreading, guess: float) -> float:
        """A straight line overshoots where the sheet moves with the inverse of a datum."""
        start, reach = misreading.number, _LONG_STRIDE * self._size(misreading.datum)
        if misreading.datum.is_coordinate:
            guess = min(max(guess, start - reach), start + reach)
        return start / 4 if misreading.is_positive and guess <= 0 else guess

    def _promising(self, distances: Array, rarities: Array | float, most: int) -> Array:
        totals = distances + rarities
        order = np.argsort(totals, kind="stable")[:most]
        is_nearer = distances[order] < self.target.distance - odds.FURTHER_NUMBER
        return order[is_nearer & (totals[order] <= totals.min() + _PROMISING)]  # type: ignore[no-any-return]

    def _priced(self, misreading: Misreading, number: float, deviation: float) -> list[tuple[float, float]]:
        start, size = misreading.number, self._size(misreading.datum)
        usual = [*self._usual_values(misreading), *_round_values(number, max(size, abs(number)))]
        possible = [pair for pair in usual if pair[0] >= 0 or not misreading.is_positive]
        # People seldom misread a datum as a number with many digits.
        found = priced(float(number), float(deviation), start, size, possible, dearer=odds.USUAL_VALUE)
        return [(float(f"{value:.4g}") if value == number else value, rarity) for value, rarity in found]

    def _usual_values(self, misreading: Misreading) -> Iterator[tuple[float, float]]:
        start, datum = misreading.number, misreading.datum
        yield from slips_of_the_pen(start)
        yield from ((start * ratio, odds.OTHER_UNIT) for ratio in UNIT_RATIOS)
        if misreading.way == "value":
            yield from ((other, odds.USUAL_VALUE) for other in self._like(datum))
        if datum.key == "angle":  # Measured from the other axis, or to the normal of the track.
            others = (sign * start + turn for sign in (1, -1) for turn in (90, -90))
            yield from ((other, odds.USUAL_VALUE) for other in others)

    def fixed(self, fixed: list[Misreading]) -> Iterator[_Reading]:
        """The nearest of those whose number can take only a few values."""
        tries = [
            (each, number)
            for each in fixed
            for number in ((10, 0.1, *UNIT_RATIOS) if each.way == "units" else (1,))
        ]
        if not tries:
            return
        slopes = {id(each): self._slope(each) for each in fixed}
        rows = np.array([self._foreseen(each, slopes[id(each)], number) for each, number in tries])
        for at in self._promising(self.target.distances(rows), 0, _MOST_FIXED):
            yield *tries[at], odds.OTHER_SIGN

    def _foreseen(self, misreading: Misreading, slope: Array, number: float) -> Array:
        start = self.target.start
        if misreading.way != "units":
            return start + slope  # type: ignore[no-any-return]
        powers = finite(np.rint(2 * slope / start) / 2).clip(-_HIGHEST_POWER, _HIGHEST_POWER)
        return start * number**powers  # type: ignore[no-any-return]


def _twins(free: list[Misreading], slopes: Array, chosen: Array) -> dict[int, list[tuple[Misreading, int]]]:
    """For those `chosen`, all that move the sheet just alike or just the other way, as a member's two ends do."""
    found: dict[int, list[tuple[Misreading, int]]] = {}
    taken: set[int] = set()
    for at in (at for at in chosen.tolist() if at not in taken):
        senses = {
            other: sense
            for sense in (1, -1)
            for other in np.flatnonzero(_is_alike(sense * slopes, slopes[at])).tolist()
            if free[other].datum.key == free[at].datum.key
        }
        taken.update(senses)
        simplest = sorted(senses, key=lambda other: len(free[other].gains))[:_MOST_TWINS]
        found[simplest[0]] = [(free[other], senses[other] * senses[simplest[0]]) for other in simplest]
    return found


def _is_alike(slopes: Array, slope: Array) -> Array:
    return np.abs(slopes - slope).sum(axis=1) <= _SAME * np.abs(slope).sum()  # type: ignore[no-any-return]


def _round_values(number: float, size: float) -> Iterator[tuple[float, float]]:
    """The nearest values of one or two figures, or with a half, each as rare as there are such values."""
    if not number or not np.isfinite(number):
        return
    decade = 10.0 ** floor(log10(abs(number)))
    for unit in (decade, decade / 2, decade / 10):
        yield float(f"{round(number / unit) * unit:.3g}"), odds.RARER + log(2 * size / unit)
