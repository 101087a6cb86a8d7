"""What all generators share. It keeps the data that they draw round, and their exact answers short."""

from collections.abc import Iterable
from fractions import Fraction
from math import isqrt
from typing import Any

# The tables of a problem file, or one row of them.
Tables = dict[str, Any]
Point = tuple[float, float]

KN_M = {"force": "kN", "length": "m"}
N_M = {"force": "N", "length": "m"}
CLAMP, BEAM_CLAMP, PIN, ROLLER = ["u", "v", "phi"], ["v", "phi"], ["u", "v"], ["v"]


def plain(number: float) -> int | float:
    """A drawn number as a person would write it: 3, not 3.0 or 3.0000000000000004."""
    number = float(f"{number:.12g}")
    return int(number) if number.is_integer() else number


def multiple(factor: int | Fraction, symbol: str) -> int | str:
    """A multiple of a symbol as a person would write it: 0, -L, 3*L/2."""
    if factor == 0:
        return 0
    prefix = {1: "", -1: "-"}.get(factor.numerator, f"{factor.numerator}*")
    return prefix + symbol + (f"/{factor.denominator}" if factor.denominator > 1 else "")


def numbered_nodes(places: Iterable[tuple[float | str, float | str]]) -> list[Tables]:
    return [{"id": node, "x": x} | ({"y": y} if y else {}) for node, (x, y) in enumerate(places, start=1)]


def few_roots(spans: Iterable[tuple[float, float]], most: int) -> bool:
    """Whether members with these projections have at most `most` different square roots in their lengths."""
    roots = set()
    for dx, dy in spans:
        square = Fraction(str(dx)) ** 2 + Fraction(str(dy)) ** 2
        whole = square.numerator * square.denominator
        roots.add(next(whole // n**2 for n in range(isqrt(whole), 0, -1) if whole % n**2 == 0))
    return len(roots - {1}) <= most
