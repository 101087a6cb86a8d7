"""Rayleigh damping, C = c_M·M + c_K·K."""

from reference_solutions.algebra.arrays import Array, entries, scaled, vector
from reference_solutions.algebra.dimensions import TIME
from reference_solutions.steps.layout import Axis, Layout

COEFFICIENTS = Layout(Axis(("c_M", "c_K"), (TIME**-1, TIME)))


def rayleigh_coefficients(omega: Array, ratios: Array) -> Array:
    """c_M and c_K from c_M + c_K·ω² = 2·ζ·ω at both frequencies."""
    (w1, w2), (z1, z2) = entries(omega), entries(ratios)
    spread = w2**2 - w1**2
    return vector([2 * w1 * w2 * (z1 * w2 - z2 * w1) / spread, 2 * (z2 * w2 - z1 * w1) / spread])


def rayleigh_matrix(coefficients: Array, M: Array, K: Array) -> Array:
    c_M, c_K = entries(coefficients)
    return scaled(c_M, M) + scaled(c_K, K)
