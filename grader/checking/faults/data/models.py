"""Models of a problem with other data, and the sheet that each gives."""

import numpy as np

from exercises.key import Key
from exercises.mistakes.data import Datum, with_data
from exercises.mistakes.misreadings import Misreading
from grader.checking import odds
from grader.checking.faults.free_number import NUDGE
from grader.checking.screen import Target
from reference_solutions.algebra.arrays import Array, finite
from reference_solutions.schema.problem import Problem

# A misreading is followed up if it is within this distance of the best.
_PROMISING = 15


def model_of(key: Key, problem: Problem, points: int = 1) -> Key | None:
    try:
        return Key(problem, key.points[:points])
    except (ValueError, ArithmeticError):
        return None  # Not even a student could work with these data.


class Models:
    def __init__(self, target: Target, data: list[Datum]) -> None:
        self.target, self._key, self._data = target, target.work.key, data
        self._slopes = {datum: self.secant(datum, NUDGE) for datum in data}
        self._sums: dict[int, Array] = {}

    def column(self, datum: Datum) -> list[float]:
        return [each.number for each in self._data if (each.key, each.after) == (datum.key, datum.after)]

    def size(self, datum: Datum) -> float:
        """A coordinate is measured by the extent of the structure, and a zero by the others of its column."""
        if datum.is_coordinate:
            return max(self.column(datum)) - min(self.column(datum)) or abs(datum.number)
        return abs(datum.number) or max(map(abs, self.column(datum))) or 1

    def secant(self, datum: Datum, share: float) -> Array:
        """How the sheet moves with a datum, over this share of its size."""
        stride, start = share * self.size(datum), self.target.start
        return (
            finite(self._row(with_data(self._key.problem, {datum: datum.number + stride}), start) - start)
            / stride
        )

    def slope(self, misreading: Misreading) -> Array:
        """How the sheet moves with the number of a misreading."""
        if id(misreading) not in self._sums:
            self._sums[id(misreading)] = np.sum(
                [gain * self._slopes[each] for each, gain in misreading.gains.items()], 0
            )
        return self._sums[id(misreading)]

    def run(self, misreading: Misreading, number: float) -> Array:
        if not np.isfinite(number) or (number < 0 and misreading.is_positive):
            return np.full(len(self.target.given), np.nan)
        return self._row(misreading.applied(self._key.problem, number), self.target.given)

    def _row(self, problem: Problem, near: Array) -> Array:
        model = model_of(self._key, problem)
        return (
            self.target.run_on(model, near)
            if model and self.target.suits(model)
            else np.full(len(near), np.nan)
        )

    def promising(self, distances: Array, most: int, rarities: Array | float = 0) -> list[int]:
        """The few best of those that come nearer to the sheet."""
        totals = distances + rarities
        order = np.argsort(totals, kind="stable")[:most]
        is_nearer = distances[order] < self.target.distance - odds.FURTHER_NUMBER
        return list(order[is_nearer & (totals[order] <= totals.min(initial=np.inf) + _PROMISING)].tolist())
