"""Keeps the data that generators draw round, and their exact answers short."""

from collections.abc import Iterable
from fractions import Fraction
from math import isqrt

KN_M = {"force": "kN", "length": "m"}


def plain(number: float) -> int | float:
    """A drawn number as a person would write it: 3, not 3.0 or 3.0000000000000004."""
    number = float(f"{number:.12g}")
    return int(number) if number.is_integer() else number


def few_roots(spans: Iterable[tuple[float, float]], most: int) -> bool:
    """Whether members with these projections have at most `most` different square roots in their lengths."""
    roots = set()
    for dx, dy in spans:
        square = Fraction(str(dx)) ** 2 + Fraction(str(dy)) ** 2
        whole = square.numerator * square.denominator
        roots.add(next(whole // n**2 for n in range(isqrt(whole), 0, -1) if whole % n**2 == 0))
    return len(roots - {1}) <= most
