"""Numbers as they are printed for people."""

import math
from collections.abc import Iterable

FIGURES = 5


def printed(value: float, figures: int = FIGURES) -> str:
    """`value` to `figures` significant figures, with a power of ten only where it would be long without."""
    if value == 0:
        return "0"
    mantissa, _, exponent = f"{value:.{figures - 1}e}".partition("e")
    if -4 <= int(exponent) < 7:
        return f"{float(f'{mantissa}e{exponent}'):.12g}"
    return f"{mantissa.rstrip('0').rstrip('.') if '.' in mantissa else mantissa}e{int(exponent)}"


def printed_points(points: float) -> str:
    """To the hundredth, as they stand in a gradebook."""
    return printed(round(points, 2), 9)


def percent(earned: float, total: float = 1) -> str:
    """In whole per cent, which shows 100 only for full marks."""
    score = round(earned / total, 9) if total else 0
    return str(min(round(100 * score), 99 if score < 1 else 100))


def common_power(values: Iterable[float]) -> int:
    """A power of ten, divisible by three, to draw out of a matrix whose entries are all large or all small."""
    sizes = [abs(value) for value in values if value]
    if not sizes or not (min(sizes) >= 1e4 or max(sizes) < 0.1):
        return 0
    return 3 * math.floor(math.log10(min(sizes) if sizes[0] >= 1 else max(sizes) * 10) / 3)
