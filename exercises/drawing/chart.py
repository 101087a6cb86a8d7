"""Curves over two axes with ticks. Dashes and marks tell them apart without colour."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from exercises.drawing.canvas import Canvas
from exercises.drawing.pens import BLUE, GREEN, PLAIN, RED, THIN, WHITE, Pen
from reference_solutions.algebra.arrays import Array

_WIDTH, _HEIGHT = 340, 190
_GRID = Pen(0.4, "#ccc", layer=-1, faint=True)
_RAISED = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
_MOST_GAPS, _MOST_MARKS = 7, 25
_SQUARE, _DIAMOND, _TRIANGLE = (
    (3 + 3j, -3 + 3j, -3 - 3j, 3 - 3j),
    (4, 4j, -4, -4j),
    (4j, -3.6 - 2.4j, 3.6 - 2.4j),
)


@dataclass(frozen=True)
class _Style:
    """A mark without `corners` is round."""

    pen: Pen
    corners: tuple[complex, ...]
    hollow: bool

    def mark(self, canvas: Canvas, point: complex) -> None:
        pen, fill = replace(self.pen, width=1, dashes="", layer=2), WHITE if self.hollow else self.pen.colour
        if self.corners:
            canvas.polygon([point + corner for corner in self.corners], pen, fill)
        else:
            canvas.circle(point, 2.8, pen, fill)


_STYLES = (
    _Style(Pen(1.3), (), False),
    _Style(Pen(1.3, BLUE, "7 3"), _SQUARE, True),
    _Style(Pen(1.3, RED, "2 2.5"), _TRIANGLE, False),
    _Style(Pen(1.3, GREEN, "8 3 2 3"), _DIAMOND, True),
)
MOST_CURVES = len(_STYLES)


def figures(value: float, count: int = 4) -> str:
    return f"{value + 0.0:.{count}g}".replace("e-0", "e-").replace("e+0", "e").replace("-", "−")


class _Scale:
    """Round ticks that take in zero and all the values. Very large or small ones share a power of ten."""

    def __init__(self, values: Array) -> None:
        low, high = min(0, values.min()), max(0, values.max())
        low, high = (low, high) if low < high else (-1, 1)
        decade = 10.0 ** math.floor(math.log10((high - low) / _MOST_GAPS))
        step = next(n * decade for n in (1, 2, 5, 10, 20) if high - low <= _MOST_GAPS * n * decade)
        self.ticks = step * np.arange(math.floor(low / step + 1e-6), math.ceil(high / step - 1e-6) + 1)
        power = math.floor(math.log10(np.abs(self.ticks).max()))
        self._power = 0 if -2 <= power <= 3 else 3 * (power // 3)

    def share(self, value: Array | float) -> Array:
        return np.asarray((value - self.ticks[0]) / np.ptp(self.ticks))

    def text(self, tick: float) -> str:
        return figures(tick / 10.0**self._power, 6)

    def title(self, name: str, unit: str) -> str:
        factor = f"10{str(self._power).translate(_RAISED)}" if self._power else ""
        return f"{name} [{f'{factor} {unit}'.strip()}]" if factor or unit else name


def chart(x: Array, curves: Mapping[str, Array], x_title: tuple[str, str], y_title: tuple[str, str]) -> str:
    """The SVG of up to MOST_CURVES named curves. A title is a name and a unit, which may be empty."""
    canvas, across, up = Canvas([0j]), _Scale(x), _Scale(np.array(list(curves.values())))
    canvas.line([0, _WIDTH, complex(_WIDTH, _HEIGHT), 1j * _HEIGHT, 0], THIN)
    for name, scale, along, span, outwards in (
        ("x", across, _WIDTH, 1j * _HEIGHT, -1j),
        ("y", up, 1j * _HEIGHT, _WIDTH, -1),
    ):
        for tick in scale.ticks:
            foot = complex(along * scale.share(tick))
            with canvas.group("tick", f"{name} {scale.text(tick)}"):
                canvas.line([foot, foot + span], _GRID if tick else PLAIN)
                canvas.line([foot, foot + 4 * outwards], THIN)
                canvas.label(scale.text(tick), (foot + 5 * outwards, outwards))
    canvas.label(across.title(*x_title), (_WIDTH / 2 - 24j, -1j))
    canvas.label(up.title(*y_title), (1j * (_HEIGHT + 9), 1j))
    for row, ((name, values), style) in enumerate(zip(curves.items(), _STYLES[: len(curves)], strict=True)):
        points = (_WIDTH * across.share(x) + 1j * _HEIGHT * up.share(values)).tolist()
        sample = complex(_WIDTH + 14, _HEIGHT - 10 - 22 * row)
        with canvas.group("curve", name):
            canvas.line(points, style.pen)
            canvas.line([sample, sample + 44], style.pen)
            canvas.label(name, (sample + 47, 1))
        for point in (*points[:: math.ceil(len(points) / _MOST_MARKS)], sample + 22):
            style.mark(canvas, point)
    return canvas.svg()
