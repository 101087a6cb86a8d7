"""Which parts of the paper are taken, and where a label still fits."""

import cmath
import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cache
from itertools import count

_CELL = 2
_MARGIN = 1500  # cells to the left of the origin
_GAPS = (4, 7, 11, 16, 23, 32)
_TURNS = (0, 1, -1, 2, -2, 3, -3, 4, -4, 5, -5, 6, -6, 7, -7, 8)  # sixteenths of a circle

# A point to label, and the direction in which its label should lie.
Spot = tuple[complex, complex]


def unit(vector: complex) -> complex:
    """The direction of `vector`; to the right if it has none."""
    return vector / abs(vector) if abs(vector) > 1e-12 else 1 + 0j


def dot(a: complex, b: complex) -> float:
    return a.real * b.real + a.imag * b.imag


def _columns(left: float, right: float) -> int:
    first, last = int(left // _CELL) + _MARGIN, int(right // _CELL) + _MARGIN
    return (2 << last) - (1 << first if first > 0 else 1) if last >= 0 else 1


def _rows(bottom: float, top: float) -> range:
    return range(int(bottom // _CELL), int(top // _CELL) + 1)


@cache
def _trials(spots: int) -> list[tuple[int, float, complex]]:
    """Spot, gap and turn of the places near by, the best first."""
    ranked = sorted(
        (gap + 1.6 * abs(turn) + 1.2 * spot, spot, gap, turn)
        for spot in range(spots)
        for gap in _GAPS
        for turn in _TURNS
    )
    return [(spot, gap, cmath.rect(1, turn * math.pi / 8)) for _, spot, gap, turn in ranked]


def _all_trials(spots: int) -> Iterator[tuple[int, float, complex]]:
    yield from _trials(spots)
    for ring in count(1):
        yield from ((0, _GAPS[-1] * 1.4**ring, cmath.rect(1, turn * math.pi / 8)) for turn in _TURNS)


class Space:
    """A coarse bitmap of the ink, each row held as the bits of one integer."""

    def __init__(self) -> None:
        self._taken: defaultdict[int, int] = defaultdict(int)

    def take_box(self, low: complex, high: complex) -> None:
        columns = _columns(low.real, high.real)
        for row in _rows(low.imag, high.imag):
            self._taken[row] |= columns

    def take_line(self, a: complex, b: complex) -> None:
        if a.imag > b.imag:
            a, b = b, a
        if b.imag - a.imag < _CELL or abs(b.real - a.real) < _CELL:
            self.take_box(complex(min(a.real, b.real), a.imag), complex(max(a.real, b.real), b.imag))
            return
        slope, x = (b.real - a.real) / (b.imag - a.imag), a.real
        for row in _rows(a.imag, b.imag):
            reached = a.real + slope * (min(b.imag, (row + 1) * _CELL) - a.imag)
            self._taken[row] |= _columns(x, reached) if slope > 0 else _columns(reached, x)
            x = reached

    def is_free(self, low: complex, high: complex) -> bool:
        columns, taken = _columns(low.real, high.real), self._taken
        return not any(map(columns.__and__, map(taken.__getitem__, _rows(low.imag, high.imag))))

    def crowding(self, a: complex, b: complex) -> float:
        """The share of the way from `a` to `b` that runs on or close to ink."""
        points = [a + (b - a) * step / 9 for step in range(10)]
        return sum(not self.is_free(point - 3 - 3j, point + 3 + 3j) for point in points) / len(points)

    def place(self, size: complex, spots: Sequence[Spot]) -> tuple[complex, complex]:
        """Takes a free box of `size` near one of the spots, and returns its centre and the point chosen."""
        half, trials = size / 2, _all_trials(len(spots))
        while True:
            spot, gap, turn = next(trials)
            point, way = spots[spot][0], unit(spots[spot][1]) * turn
            # The box touches, with a corner or a side, the line that crosses `way` at the distance `gap`.
            lean = complex(
                half.real * max(-1, min(1, 3 * way.real)), half.imag * max(-1, min(1, 3 * way.imag))
            )
            centre = point + gap * way + lean
            if self.is_free(centre - half - 1 - 1j, centre + half + 1 + 1j):
                self.take_box(centre - half, centre + half)
                return centre, point
