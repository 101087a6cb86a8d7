"""Quadrature rules as (points, weights), each worked out from the integrals that it must get right."""

from collections.abc import Sequence
from fractions import Fraction
from math import comb

import numpy as np

from reference_solutions.algebra.arithmetic import Arithmetic
from reference_solutions.algebra.arrays import Array, Value, solve, sqrt

Rule = tuple[Array, Array]

MOST_GAUSS_POINTS = 5
MOST_INTERVALS = 4
HIGHEST_TRIANGLE_DEGREE = 5


def gauss(n: int, numbers: Arithmetic) -> Rule:
    """`n` points on [-1, 1], ascending. Exact to degree 2n - 1."""
    _require("Gauss points", n, 1, MOST_GAUSS_POINTS)
    # The points come in pairs ±x, so the unknowns are their squares; an odd n adds the centre.
    odd = n % 2
    means = [numbers(1) / (2 * power + 1) for power in range(odd, n)]
    pairs = [(sqrt(square), share / square**odd) for square, share in _matching(means, numbers)]
    centre = [(numbers(0), 2 - 2 * sum(weight for _, weight in pairs))] * odd
    return _rule([(-x, weight) for x, weight in reversed(pairs)] + centre + pairs, numbers)


def newton_cotes(intervals: int, numbers: Arithmetic) -> Rule:
    """Evenly spaced points from -1 to 1: the trapezoidal rule for one interval, Simpson's for two."""
    _require("intervals", intervals, 1, MOST_INTERVALS)
    powers = range(intervals + 1)
    points = np.array([numbers(2 * index - intervals) / intervals for index in powers])
    integrals = np.array([numbers(0 if power % 2 else 2) / (power + 1) for power in powers])
    return points, solve(np.array([points**power for power in powers]), integrals)


def square_rule(n: int, numbers: Arithmetic) -> Rule:
    """n by n Gauss points (r, s) on the square from -1 to 1, with r running fastest."""
    line = list(zip(*gauss(n, numbers), strict=True))
    return _rule([((r, s), along * across) for s, across in line for r, along in line], numbers)


def triangle_rule(degree: int, numbers: Arithmetic) -> Rule:
    """Points (r, s) on the triangle (0, 0), (1, 0), (0, 1), whose weights add up to its area of 1/2.

    Degrees 0 to 5 take 1, 1, 3, 4, 7 and 7 points. They are the centroid and rings of three, with the area
    coordinates 1/3 + 2t, 1/3 - t and 1/3 - t in turn.
    """
    _require("the degree on a triangle", degree, 0, HIGHEST_TRIANGLE_DEGREE)
    one = numbers(1)
    means = [numbers(mean.numerator) / mean.denominator for mean in map(_ring_mean, range(2, degree + 1))]
    if degree == 2:
        rings = [(sqrt(means[0]), means[0])]
    elif degree == 4:
        # One ring is ours to place. On the middles of the sides it keeps every number rational.
        t = -one / 6
        rings = _two_points(t, (means[2] - t * means[1]) / (means[1] - t * means[0]), means)
    else:
        rings = _matching(means, numbers)
    weighted = []
    for t, share in rings:
        near, far = one / 3 - t, one / 3 + 2 * t
        weighted += [(point, share / t**2 / 6) for point in ((near, near), (far, near), (near, far))]
    if degree != 2:
        weighted.insert(0, ((one / 3, one / 3), one / 2 - sum(weight for _, weight in weighted)))
    return _rule(weighted, numbers)


def _ring_mean(power: int) -> Fraction:
    """The mean of tᵏ that the rings must have, to give the triangle's mean of (r - 1/3)ᵏ."""
    terms = (
        comb(power, k) * Fraction(-1, 3) ** (power - k) * Fraction(2, (k + 1) * (k + 2))
        for k in range(power + 1)
    )
    return 3 * sum(terms, Fraction()) / Fraction(2**power + (-2 if power % 2 else 2))


def _matching(sums: Sequence[Value], numbers: Arithmetic) -> list[tuple[Value, Value]]:
    """None, one or two pairs (x, w), ascending, for which Σ w·xᵏ = sums[k]."""
    if len(sums) < 4:
        return [(sums[1] / sums[0], sums[0])] if sums else []
    a, b, c, d = sums
    middle, product = (a * d - b * c) / (a * c - b * b) / 2, (b * d - c * c) / (a * c - b * b)
    reach = sqrt(middle**2 - product)
    return [(x, numbers.tidy(w)) for x, w in _two_points(middle - reach, middle + reach, sums)]


def _two_points(x: Value, y: Value, sums: Sequence[Value]) -> list[tuple[Value, Value]]:
    return [(x, (sums[1] - y * sums[0]) / (x - y)), (y, (sums[1] - x * sums[0]) / (y - x))]


def _rule(weighted: Sequence[tuple[Value, Value]], numbers: Arithmetic) -> Rule:
    points, weights = (np.array(column, dtype=numbers.dtype) for column in zip(*weighted, strict=True))
    return numbers.tidy(points), numbers.tidy(weights)


def _require(what: str, count: int, least: int, most: int) -> None:
    if not least <= count <= most:
        raise ValueError(f"{what} must be from {least} to {most}, not {count}")
