"""Arithmetic as on paper, to a few significant figures."""

import numpy as np

from reference_solutions.algebra.arrays import Array, Value


def rounded(values: Value, figures: int = 3) -> Array:
    sizes = np.abs(np.asarray(values, dtype=float))
    with np.errstate(all="ignore"):
        unit = 10 ** (np.floor(np.log10(np.where(sizes > 0, sizes, 1))) + 1 - figures)
        return np.asarray(np.rint(values / unit) * unit)


def eliminate(K: Array, F: Array, figures: int = 3) -> Array:
    """Gaussian elimination in which every row that is written down is rounded."""
    rows = np.column_stack([K, F]).astype(float)
    for pivot in range(len(F)):
        for row in range(pivot + 1, len(F)):
            rows[row] = rounded(rows[row] - rows[row, pivot] / rows[pivot, pivot] * rows[pivot], figures)
    u = np.zeros(len(F))
    for row in reversed(range(len(F))):
        u[row] = rounded((rows[row, -1] - rows[row, row + 1 : -1] @ u[row + 1 :]) / rows[row, row], figures)
    return u
