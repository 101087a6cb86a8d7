"""The least and greatest N, V and M of a member: at the bounds of a piece, or where the slope is zero."""

import numpy as np

from reference_solutions.arithmetic import Arithmetic
from reference_solutions.arrays import Array, Value, entries, sqrt, stack, vector
from reference_solutions.structures.force_lines import forces_at

_TIE = 1e-9


def _zeros_in_floats(c0: Value, c1: Value, c2: Value, start: Value, end: Value) -> list[Value]:
    """A zero that is missing or outside becomes a bound, so that every run has as many candidates."""
    with np.errstate(all="ignore"):
        half = -(c1 + np.copysign(np.sqrt(np.float64(c1**2 - 4 * c0 * c2)), c1)) / 2
        return [np.fmin(np.fmax(x, start), end) for x in (c0 / half, half / c2)]


def _exact_zeros(numbers: Arithmetic, slope: list[Value], start: Value, end: Value) -> list[Value]:
    (c0, c1, c2), size = map(numbers.tidy, slope), numbers.approximate
    if c2 == 0:
        zeros = [] if c1 == 0 else [-c0 / c1]
    else:
        square = numbers.tidy(c1**2 - 4 * c0 * c2)
        zeros = [(sign * sqrt(square) - c1) / (2 * c2) for sign in (1, -1) if size(square) > 0]
    return [numbers.tidy(x) for x in zeros if size(start) < size(x) < size(end)]


def candidates(numbers: Arithmetic, line: Array, start: Value, end: Value) -> Array:
    """Rows of x, N, V and M, at each place of a piece where one of the three may be extreme."""
    places = [start, end]
    for row in range(3):
        _, c1, c2, c3 = entries(line[..., row, :])
        if numbers.exact:
            places += _exact_zeros(numbers, [c1, 2 * c2, 3 * c3], start, end)
        elif np.any(c2) or np.any(c3):
            places += _zeros_in_floats(c1, 2 * c2, 3 * c3, start, end)
    if not numbers.exact:
        # Replays need as many rows as the key has, whichever slopes vanish in them.
        places += [start] * (8 - len(places))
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
    """Which candidates reach the least M, and which the greatest."""
    M = sizes[..., 3]
    lever = sizes[..., :1].max(axis=-2, keepdims=True)
    near = _TIE * (np.abs(sizes[..., 1:3] * lever).max(axis=(-2, -1)) + np.abs(M).max(axis=-1))[..., None]
    return stack([M.min(axis=-1, keepdims=True) + near >= M, M.max(axis=-1, keepdims=True) - near <= M])


def extreme_places(numbers: Arithmetic, table: Array) -> Array:
    """Where M first reaches its least value, and its greatest."""
    sizes = _in_floats(numbers, table)
    first = np.where(_reaching(sizes), sizes[..., None, :, 0], np.inf).argmin(axis=-1)
    return np.take_along_axis(table[..., 0], first, axis=-1)


def ambiguous_places(numbers: Arithmetic, table: Array) -> tuple[int, ...]:
    """Those of the two extremes of M that are reached at more than one place."""
    sizes = _in_floats(numbers, table)
    x = sizes[:, 0]
    return tuple(which for which, at in enumerate(_reaching(sizes)) if np.ptp(x[at]) > 1e-3 * x.max())
