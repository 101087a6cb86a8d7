"""Arithmetic as on paper, to three significant figures."""

import numpy as np

from reference_solutions.arrays import Array, Value


def three_figures(values: Value) -> Array:
    sizes = np.abs(np.asarray(values, dtype=float))
    with np.errstate(all="ignore"):
        unit = 10 ** (np.floor(np.log10(np.where(sizes > 0, sizes, 1))) - 2)
        return np.asarray(np.rint(values / unit) * unit)


def eliminate(K: Array, F: Array) -> Array:
    """Gaussian elimination in which every row that is written down is rounded."""
    rows = np.column_stack([K, F]).astype(float)
    for pivot in range(len(F)):
        for row in range(pivot + 1, len(F)):
            rows[row] = three_figures(rows[row] - rows[row, pivot] / rows[pivot, pivot] * rows[pivot])
    u = np.zeros(len(F))
    for row in reversed(range(len(F))):
        u[row] = three_figures((rows[row, -1] - rows[row, row + 1 : -1] @ u[row + 1 :]) / rows[row, row])
    return u
