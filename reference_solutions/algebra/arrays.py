"""Array helpers that let one formula serve floats, stacks of replays and exact values.

A value is a scalar, a vector or a matrix, with any number of leading batch axes. Exact values are SymPy
expressions in arrays of objects, and have no batch axes.
"""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

Value = Any
Array = NDArray[Any]


def vector(entries: Sequence[Value]) -> Array:
    """Scalars side by side, along a new last axis."""
    if np.ndarray not in map(type, entries):
        return np.array(entries)
    shapes = {entry.shape for entry in entries if type(entry) is np.ndarray}
    shape = shapes.pop() if len(shapes) == 1 else np.broadcast_shapes(*shapes)
    if not shape:
        return np.array([entry[()] if type(entry) is np.ndarray else entry for entry in entries])
    stacked = np.zeros((*shape, len(entries)))
    for index, entry in enumerate(entries):
        if type(entry) is not int or entry:  # Most entries of a rotation matrix are a plain 0.
            stacked[..., index] = entry
    return stacked


def matrix(rows: Sequence[Sequence[Value]]) -> Array:
    """A matrix written out as rows of scalars."""
    flat = vector([entry for row in rows for entry in row])
    return flat.reshape(*flat.shape[:-1], len(rows), len(rows[0]))


def stack(vectors: Sequence[Array]) -> Array:
    """Vectors as the rows of a matrix."""
    return np.stack(np.broadcast_arrays(*vectors), axis=-2)


def entries(values: Array) -> list[Value]:
    """The scalars of a vector, to unpack."""
    if values.ndim == 1:
        return list(values.tolist())
    return [values[..., index] for index in range(values.shape[-1])]


def scaled(factor: Value, values: Array, axes: int = 2) -> Array:
    """A scalar times a matrix, or with `axes=1` times a vector."""
    if type(factor) is np.ndarray:
        factor = factor.reshape(factor.shape + (1,) * axes)
    return values * factor  # type: ignore[no-any-return]


def times(a: Array, x: Array) -> Array:
    """A matrix times a vector."""
    return a @ x if x.ndim == 1 else (a @ x[..., None])[..., 0]


def dot(x: Array, y: Array) -> Value:
    return (x * y).sum(axis=-1)


def block(a: Array, rows: Sequence[int] | Array, columns: Sequence[int] | Array) -> Array:
    return a.take(rows, axis=-2).take(columns, axis=-1)


def zeros(shape: tuple[int, ...], like: Sequence[Array], axes: int) -> Array:
    """Zeros of `shape` that can hold a sum over `like`, whose last `axes` axes are not batch axes."""
    batch: tuple[int, ...] = ()
    exact = False
    for value in like:
        exact |= value.dtype.hasobject
        if value.ndim - axes > len(batch):
            batch = value.shape[: value.ndim - axes]
    return np.zeros(batch + shape, dtype=object if exact else float)


def sqrt(x: Value) -> Value:
    if isinstance(x, int | float) or (isinstance(x, np.ndarray) and x.dtype != object):
        return np.sqrt(x)
    from reference_solutions.algebra.simplifying import root

    return np.frompyfunc(root, 1, 1)(x)


def solve_columns(a: Array, b: Array) -> Array:
    """X in A·X = B. A singular A gives NaN, so that one bad replay leaves the rest of its stack intact."""
    if a.dtype.hasobject or b.dtype.hasobject:
        from reference_solutions.algebra import elimination

        return elimination.solve_columns(a, b)
    try:
        return np.linalg.solve(a, b)
    except np.linalg.LinAlgError:
        singular = ~(np.abs(np.linalg.slogdet(a).sign) == 1)[..., None, None]
        return np.where(singular, np.nan, np.linalg.solve(np.where(singular, np.eye(a.shape[-1]), a), b))


def solve(a: Array, b: Array) -> Array:
    """x in A·x = b."""
    return solve_columns(a, b[..., None])[..., 0]


def finite(values: Array) -> Array:
    """With zero in place of what is infinite or no number."""
    return np.where(np.isfinite(values), values, 0)
