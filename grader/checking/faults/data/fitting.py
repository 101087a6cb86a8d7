"""Finds the datum and the number from which a sheet follows, with as few models as it can."""

from collections.abc import Iterator
from math import log
from typing import NamedTuple

import numpy as np

from exercises.mistakes.misreadings import Misreading
from grader.checking import odds
from grader.checking.faults.data.models import Models
from grader.checking.faults.data.readings import Reading, far_values, rarity_of, readings
from grader.checking.faults.free_number import LEAST_CHANGE, NUDGE, Fitted, Nudged, estimated, refined
from grader.checking.screen import Target
from reference_solutions.algebra.arrays import Array

_MOST_FITTED = 4
_MOST_FROM_AFAR = 3
_MOST_TWINS = 5
_SAME_SLOPE = 0.001
# As a share of a datum's size.
_LONG_STRIDE = 1 / 3
# A datum is ruled out if its pattern misses this share of the wrong numbers.
_MOST_UNFIT = 0.4

# Candidates that move the sheet just alike or just the other way, as a member's two ends do, each with that sense.
_Twins = dict[int, int]


class _Found(NamedTuple):
    """Each of the `twins` is fitted by this `shift` of its number, times its sense."""

    twins: _Twins
    shift: float
    deviation: float
    distance: float


def fitted_readings(models: Models, free: list[Misreading]) -> Iterator[Reading]:
    """The nearest misreadings of one free number. Further ways to find it are tried until one does."""
    search = _Search(models, free)
    for way in (search.by_the_first_part, search.by_later_parts, search.by_pattern, search.from_afar):
        way()
        if search.found and models.target.is_near(search.distances):
            break
    best = [search.found[at] for at in models.promising(search.distances, _MOST_FITTED)]
    # The more data could give the sheet, the likelier is it that one of them does so with a round value by chance.
    rivals = {next(iter(each.twins)) for each in best if each.distance < best[0].distance + odds.RARER}
    for found in best:
        for at, sense in found.twins.items():
            start = free[at].number
            for reading in readings(models, free[at], start + sense * found.shift, found.deviation):
                if abs(reading.number - start) > LEAST_CHANGE * min(abs(reading.number), search.sizes[at]):
                    by_chance = log(len(rivals)) * (reading.rarity > odds.USUAL_VALUE)
                    yield reading._replace(rarity=reading.rarity + by_chance)


class _Search:
    """Candidates go by their index in `free`."""

    def __init__(self, models: Models, free: list[Misreading]) -> None:
        self.models, self.target, self.free = models, models.target, free
        self.starts = np.array([each.number for each in free])
        self.sizes = np.array([models.size(each.datum) for each in free])
        self.slopes = np.array(list(map(models.slope, free)))
        self.found: list[_Found] = []

    @property
    def distances(self) -> Array:
        return np.array([each.distance for each in self.found])

    @property
    def _nudged(self) -> Nudged:
        return Nudged(self.starts, self.sizes, self.target.start + NUDGE * self.sizes[:, None] * self.slopes)

    def by_the_first_part(self) -> None:
        self._along_straight_lines(self.target)

    def by_later_parts(self) -> None:
        self._along_straight_lines(self.target.by_later_parts)

    def _along_straight_lines(self, target: Target) -> None:
        first = estimated(target, self._nudged)
        near = np.argsort(first.distances, kind="stable")[: 3 * _MOST_FITTED]
        rarities = [
            rarity_of(self.free[at])
            + readings(self.models, self.free[at], first.numbers[at], first.deviations[at])[0].rarity
            for at in near
        ]
        best = near[
            self.models.promising(first.distances[near], 2 * _MOST_FITTED, np.array(rarities))
        ].tolist()
        # The first wrong part may follow from two values of a datum, of which only one gives the later parts.
        again = [next(iter(self.found[at].twins)) for at in np.argsort(self.distances)[:2]]
        self._fit(target, again + best, self._guesses(first))

    def by_pattern(self) -> None:
        """Where a number is too far off for a straight line, the entries that it moves still tell which it is."""
        self.slopes = np.array(list(map(self._long_slope, range(len(self.free)))))
        self._fit(
            self.target.by_later_parts,
            self._of_the_pattern(),
            self._guesses(estimated(self.target.by_later_parts, self._nudged)),
        )

    def from_afar(self) -> None:
        """Where it is too far off for a slope to lead to it, a few values are simply tried."""
        leaders = dict.fromkeys(next(iter(self._twins(at))) for at in self._of_the_pattern())
        tries = [
            (at, value)
            for at in list(leaders)[:_MOST_FROM_AFAR]
            for value in far_values(self.models, self.free[at])
        ]
        # A dropped minus is so common that it is tried on every coordinate.
        tries += [
            (at, -each.number)
            for at, each in enumerate(self.free)
            if each.datum.is_coordinate and each.number < 0
        ]
        distances = np.array(
            [self.target.distances(self.models.run(self.free[at], value)) for at, value in tries]
        )
        guesses: dict[int, float] = {}
        for at, value in (tries[best] for best in self.models.promising(distances, _MOST_FITTED)):
            guesses.setdefault(at, value)
        self._fit(self.target.by_later_parts, list(guesses), guesses)

    def _of_the_pattern(self) -> list[int]:
        """Those that move the wrong entries and no others, and move them the right way."""
        target, changes = self.target, self.slopes * self.sizes[:, None]
        is_moved, is_spoiled = target.is_moved(changes), (np.abs(changes) > 15 * target.noise) & ~target.wrong
        senses = np.sign(changes * (target.given - target.start)) * is_moved
        of_wrong = target.weights * target.wrong
        against = np.minimum((senses < 0) @ of_wrong, (senses > 0) @ of_wrong)
        unfit = ~is_moved @ of_wrong + against / 2 + is_spoiled @ target.weights
        order = np.argsort(unfit, kind="stable")[: 2 * _MOST_FITTED]
        return list(order[unfit[order] < _MOST_UNFIT * of_wrong.sum()].tolist())

    def _guesses(self, first: Fitted) -> dict[int, float]:
        return {at: self._tamed(at, number) for at, number in enumerate(first.numbers)}

    def _long_slope(self, at: int) -> Array:
        """Moving a column's foot aside changes its length only in the second order, so that takes a long stride."""
        misreading, slope = self.free[at], self.slopes[at]
        is_moved = self.target.is_moved(slope * self.sizes[at])
        if (
            not misreading.datum.is_coordinate
            or len(misreading.gains) > 1
            or is_moved[self.target.wrong].all()
        ):
            return np.asarray(slope)
        return np.where(is_moved, slope, self.models.secant(misreading.datum, _LONG_STRIDE))

    def _fit(self, target: Target, candidates: list[int], guesses: dict[int, float]) -> None:
        families = {next(iter(twins)): twins for twins in map(self._twins, candidates)}
        chosen = [at for at in families if at in guesses and not self._was_tried(at, guesses[at])][
            :_MOST_FITTED
        ]
        if not chosen:
            return

        def run(indices: Array, numbers: Array) -> Array:
            pairs = zip(indices, numbers, strict=True)
            return np.array([self.models.run(self.free[chosen[at]], number) for at, number in pairs])

        last = refined(
            target, run, self._nudged.only(np.array(chosen)), np.array([guesses[at] for at in chosen])
        )
        for at, number, deviation, distance in zip(chosen, *last, strict=True):
            self.found.append(_Found(families[at], number - self.starts[at], deviation, distance))

    def _twins(self, at: int) -> _Twins:
        """The one that moves the fewest data comes first, and is fitted for all."""
        slope, senses = self.slopes[at], {at: 1}
        for sense in (1, -1):
            is_alike = np.abs(sense * self.slopes - slope).sum(axis=1) < _SAME_SLOPE * np.abs(slope).sum()
            alike = np.flatnonzero(is_alike).tolist()
            senses |= {
                other: sense for other in alike if self.free[other].datum.key == self.free[at].datum.key
            }
        simplest = sorted(senses, key=lambda other: (len(self.free[other].gains), other))[:_MOST_TWINS]
        return {other: senses[other] * senses[simplest[0]] for other in simplest}

    def _tamed(self, at: int, guess: float) -> float:
        """A straight line overshoots where the sheet moves with the inverse of a datum."""
        start, reach = self.starts[at], _LONG_STRIDE * self.sizes[at]
        if self.free[at].datum.is_coordinate:
            guess = min(max(guess, start - reach), start + reach)
        return float(start / 4 if self.free[at].is_positive and guess <= 0 else guess)

    def _was_tried(self, at: int, guess: float) -> bool:
        """Whether a fit from this guess would end where an earlier one did."""
        shift = guess - self.starts[at]
        return any(abs(each.twins.get(at, 0) * each.shift - shift) < abs(shift) / 4 for each in self.found)
