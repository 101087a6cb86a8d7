"""The generator of the family `steepest-descent`."""

from itertools import combinations

import numpy as np

from exercises.generating.dice import Dice
from exercises.generating.family import Family
from exercises.generating.round_data import Tables
from reference_solutions.algebra.arrays import Array
from reference_solutions.numerics.steepest_descent import advanced, residual, step_length

_UNKNOWNS_AND_STEPS = {1: (2, 2), 2: (3, 2), 3: (3, 3)}
_COUPLINGS = (-3, -2, -1, 1, 2, 3)
_LEAST_EIGENVALUE = 0.5
_TRIES = 30


def _matrix(dice: Dice, size: int) -> Array:
    A = np.diag(dice.several(range(2, 10), size))
    for row, column in combinations(range(size), 2):
        A[row, column] = A[column, row] = dice.pick(_COUPLINGS)
    return A


def _zigzags(A: Array, b: Array, x: Array, steps: int) -> bool:
    """Whether every residual stands clear of rounding, and each step length differs from the last."""
    last = 0.0
    for _ in range(steps):
        r = residual(A, b, x)
        if np.abs(r).min() < 0.5 or np.abs(r).max() < 0.1 * (np.abs(A) @ np.abs(x)).max():
            return False
        if abs((alpha := step_length(r, A @ r)) - last) < 0.2 * alpha or abs(alpha - 1) < 0.2:
            return False
        x, last = advanced(x, alpha, r), alpha
    return True


def draw_system(dice: Dice, level: int) -> Tables | None:
    size, steps = _UNKNOWNS_AND_STEPS[level]
    if np.linalg.eigvalsh(A := _matrix(dice, size))[0] < _LEAST_EIGENVALUE:
        return None
    for _ in range(_TRIES):
        solution, start = (
            np.array([dice.sign() * (1 + dice.below(largest)) for _ in range(size)]) for largest in (5, 3)
        )
        if _zigzags(A, b := A @ solution, start, steps):
            return {"A": A.tolist(), "b": b.tolist(), "start": start.tolist(), "steps": steps}
    return None


_EXPOSES = (
    "residual-sign",
    "start-ignored",
    "step-length-denominator",
    "step-length-inverted",
    "descent-update-sign",
    "stale-residual",
    "stale-step-length",
    "stale-iterate",
    "norm-root-omitted",
)
FAMILIES = (Family("steepest-descent", "steepest-descent", draw_system, _EXPOSES),)
