"""The least and greatest N, V and M of a member: at the bounds of a piece, or where the slope is zero."""

import numpy as np

from reference_solutions.algebra.arithmetic import Arithmetic
from reference_solutions.algebra.arrays import Array, Value, entries, sqrt, stack, vector
from reference_solutions.structures.force_lines import forces_at

_TIE = 1e-9


def _zeros_in_floats(c0: Value, c1: Value, c2: Value, start: Value, end: Value) -> list[Value]:
    """A zero that is missing or outside becomes a bound, so that every run has as many candidates."""
    with np.errstate(all="ignore"):
        half = -(c1 + np.copysign(np.sqrt(c1 * c1 - 4 * c0 * c2), c1)) / 2
        return [np.fmin(np.fmax(x, start), end) for x in (c0 / half, half / c2)]


def _exact_zeros(numbers: Arithmetic, slope: list[Value], start: Value, end: Value) -> list[Value]:
    (c0, c1, c2), size = map(numbers.tidy, slope), numbers.approximate
    if c2 == 0:
        zeros = [] if c1 == 0 else [-c0 / c1]
    else:
        square = numbers.tidy(c1**2 - 4 * c0 * c2)
        zeros = [(sign * sqrt(square) - c1) / (2 * c2) for sign in (1, -1) if size(square) > 0]
    return [numbers.tidy(x) for x in zeros if size(start) < size(x) < size(end)]


def level_places(numbers: Arithmetic, polynomial: Array, start: Value, end: Value) -> list[Value]:
    """Where one row of a line has no slope, strictly inside its piece. Not for batches."""
    _, c1, c2, c3 = entries(polynomial)
    if numbers.exact:
        return _exact_zeros(numbers, [c1, 2 * c2, 3 * c3], start, end)
    margin = 1e-6 * (end - start)
    return [x for x in _zeros_in_floats(c1, 2 * c2, 3 * c3, start, end) if start + margin < x < end - margin]


def candidates(numbers: Arithmetic, line: Array, start: Value, end: Value) -> Array:
    """Rows of x, N, V and M, at each place of a piece where one of the three may be extreme."""
    places = [start, end]
    for row in range(3):
        if numbers.exact:
            places += level_places(numbers, line[row], start, end)
        else:
            _, c1, c2, c3 = entries(line[..., row, :])
            places += _zeros_in_floats(c1, 2 * c2, 3 * c3, start, end)
    return stack([vector([x, *entries(forces_at(line, x))]) for x in places])


def joined(*tables: Array) -> Array:
    """The candidates of several pieces in one table."""
    return stack([table[..., row, :] for table in tables for row in range(table.shape[-2])])


def _in_floats(numbers: Arithmetic, table: Array) -> Array:
    return np.vectorize(numbers.approximate, otypes=[float])(table) if numbers.exact else table


def extreme_values(numbers: Arithmetic, table: Array) -> Array:
    """Rows N, V and M, each with its least and its greatest value. Symbols count as at the sample point."""
    sizes = _in_floats(numbers, table)[..., 1:]
    chosen = np.stack([sizes.argmin(axis=-2), sizes.argmax(axis=-2)], axis=-1)
    return np.take_along_axis(table[..., 1:].mT, chosen, axis=-1)


def _reaching(sizes: Array) -> Array:
    """For each of N, V and M, which candidates reach its least value, and which its greatest."""
    moments = sizes[..., 1:].mT * vector([sizes[..., 0].max(axis=-1)] * 2 + [1])[..., None]
    near = _TIE * np.abs(moments).max(axis=(-2, -1), keepdims=True)
    least, greatest = moments.min(axis=-1, keepdims=True), moments.max(axis=-1, keepdims=True)
    return stack([moments <= least + near, moments >= greatest - near])


def extreme_places(numbers: Arithmetic, table: Array) -> Array:
    """Where M first reaches its least value, and its greatest."""
    sizes = _in_floats(numbers, table)
    first = np.where(_reaching(sizes)[..., 2, :, :], sizes[..., None, :, 0], np.inf).argmin(axis=-1)
    return np.take_along_axis(table[..., 0], first, axis=-1)


def winners(table: Array) -> tuple[int, ...]:
    """The first candidate that reaches each extreme, in a table of floats."""
    return tuple(_reaching(table).argmax(axis=-1).ravel())
