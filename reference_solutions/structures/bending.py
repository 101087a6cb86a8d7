"""The Euler-Bernoulli member: shape functions, stiffness, and what a hinge changes.

Vectors and matrices run over v and phi at the start, and then at the end.
"""

from collections.abc import Collection
from functools import cache

import numpy as np

from reference_solutions.algebra.arrays import Array, Value, scaled, times, vector

_CLAMPED = np.array([[12, 6, -12, 6], [6, 4, -6, 2], [-12, -6, 12, -6], [6, 2, -6, 4]])
_ROTATIONS = {"start": 1, "end": 3}


def hermite(x: Value, L: Value) -> Array:
    """The deflection at x for a unit value of each DOF."""
    r = x / L
    return vector([1 - 3 * r**2 + 2 * r**3, x * (1 - r) ** 2, 3 * r**2 - 2 * r**3, x * r * (r - 1)])


def hermite_slopes(x: Value, L: Value) -> Array:
    r = x / L
    return vector([6 * r * (r - 1) / L, (1 - r) * (1 - 3 * r), 6 * r * (1 - r) / L, r * (3 * r - 2)])


@cache
def _twice_release(hinges: frozenset[str]) -> Array:
    """Twice the matrix that condenses the hinges' rotations out of a member of unit length: whole numbers."""
    released = [_ROTATIONS[end] for end in sorted(hinges)]
    carried = _CLAMPED[:, released] @ np.linalg.inv(_CLAMPED[np.ix_(released, released)])
    return np.rint(2 * (np.eye(4) - carried @ np.eye(4)[released])).astype(int)  # type: ignore[no-any-return]


@cache
def _pattern(hinges: frozenset[str]) -> Array:
    return np.asarray(_twice_release(hinges) @ _CLAMPED // 2)


def bending_stiffness(hinges: Collection[str], EI: Value, L: Value) -> Array:
    """The 4x4 stiffness matrix, with zeros at a hinge."""
    levers = vector([1, L, 1, L])
    return scaled(EI / L**3, _pattern(frozenset(hinges)) * levers[..., None] * levers[..., None, :])


def released(hinges: Collection[str], p_clamped: Array, L: Value) -> Array:
    """The fixed-end forces of a clamped member, once its hinges have let go of their moments."""
    levers = vector([1, L, 1, L])
    return times(_twice_release(frozenset(hinges)), p_clamped / levers) * levers / 2  # type: ignore[no-any-return]
