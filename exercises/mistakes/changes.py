"""The changes that mistakes of many topics make to a step. Each serves as the `change` of an Edit."""

from collections.abc import Callable, Sequence
from functools import partial

import numpy as np
from numpy.typing import ArrayLike

from reference_solutions.algebra.arrays import Array, Value

Change = Callable[[Value], Value]


def multiplied_by(factors: ArrayLike) -> Change:
    """By one factor, or by one for each entry."""
    return partial(np.multiply, factors)


def set_to(value: Value) -> Change:
    return lambda _: value


def other_step(_: Value, other: Value) -> Value:
    """The value of the one step that the edit needs, in place of the right one."""
    return other


def with_entries(values: Array, at: int | Sequence[int], factor: float) -> Array:
    """A vector with some entries multiplied."""
    values = values.copy()
    values[..., at] *= factor
    return values


def in_reverse_order(values: Array) -> Array:
    """The entries of a vector, or the columns of a matrix."""
    return values[..., ::-1]


def transposed(values: Array) -> Array:
    return values.swapaxes(-1, -2)
