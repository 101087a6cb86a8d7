"""The load as a function of time."""

from bisect import bisect_right
from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from reference_solutions.algebra.arithmetic import Arithmetic
from reference_solutions.algebra.arrays import Array, Value
from reference_solutions.algebra.expressions import ExpressionError, names_in, readings
from reference_solutions.dynamics.systems import matrix_of
from reference_solutions.dynamics.tables import Vibration
from reference_solutions.errors import ProblemError

_GAUSS = 0.5 - 3**-0.5 / 2, 0.5 + 3**-0.5 / 2
_PROBES = np.array([1e-9, *_GAUSS, 0.5, 1 - 1e-9])
_STRAIGHT = 1e-3
_MOST_HALVINGS = 20
_MOST_STRETCHES = 10_000


class Loading:
    """A table is linear between its rows, and keeps the values of the last one."""

    def __init__(self, problem: Vibration, size: int, numbers: Arithmetic) -> None:
        self._numbers, self._written = numbers, problem.load or (0,) * size
        self._table = matrix_of(problem.load_table, numbers)
        self.times = [numbers.approximate(row[0]) for row in self._table]
        names = numbers.names | {"t"}
        self.constant = not self.times and not any(
            "t" in names_in(readings(each, names)[0]) for each in self._written if isinstance(each, str)
        )

    def at(self, t: Value) -> Array:
        if self.times:
            after = bisect_right(self.times, self._numbers.approximate(t))
            if after == len(self.times):
                return self._table[-1, 1:]
            start, end = self._table[after - 1], self._table[after]
            return (start + (end - start) * (t - start[0]) / (end[0] - start[0]))[1:]  # type: ignore[no-any-return]
        try:
            return np.array([self._numbers(each, t=t) for each in self._written], dtype=self._numbers.dtype)
        except ExpressionError as error:
            raise ProblemError(f"load: an entry {error} at t = {t:g}") from None

    def sampled(self, dt: Value, count: int) -> Array:
        """One row for each of the first `count` instants, from t = 0."""
        # In floats 3 · 0.3 falls short of 0.9, and would miss a load that is switched on just then.
        return np.array(
            [self.at(n * dt if self._numbers.exact else float(f"{n * dt:.14g}")) for n in range(count)]
        )

    def stretches(self, dt: float, steps: int) -> tuple[Array, Array, list[int]]:
        """Short stretches of linear load: their lengths, their (start, slope), and the last one of each step."""
        largest = np.abs([self.at(dt * (n + share)) for n in range(steps) for share in _PROBES]).max(axis=0)
        found: list[tuple[float, Array]] = []
        ends = []
        for n in range(steps):
            knots = [n * dt, *(t for t in self.times if n + 1e-9 < t / dt < n + 1 - 1e-9), (n + 1) * dt]
            for start, end in pairwise(knots):
                for stretch in self._halved(start, end - start, _STRAIGHT * largest, _MOST_HALVINGS):
                    found.append(stretch)
                    if len(found) > _MOST_STRETCHES:
                        raise ProblemError("load: it changes too often to be followed over so long a time")
            ends.append(len(found) - 1)
        return np.array([length for length, _ in found]), np.array([line for _, line in found]), ends

    def _halved(self, start: float, length: float, leeway: Array, left: int) -> Iterator[tuple[float, Array]]:
        """A line through the two Gauss points leaves an error of the fourth order in the response."""
        values = np.array([self.at(start + length * share) for share in _PROBES])
        rise = (values[2] - values[1]) / (_GAUSS[1] - _GAUSS[0])
        first = values[1] - rise * _GAUSS[0]
        misses = np.abs(first + _PROBES[:, None] * rise - values)
        if left and (misses > np.maximum(leeway, _STRAIGHT * np.abs(values).max(axis=0))).any():
            for half in (start, start + length / 2):
                yield from self._halved(half, length / 2, leeway, left - 1)
        else:
            yield length, np.array([first, rise / length])
