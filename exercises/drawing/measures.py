"""Dimension chains, angles and axes."""

import cmath
import math
from collections.abc import Sequence
from itertools import pairwise

from exercises.drawing.arrows import arrow
from exercises.drawing.canvas import Canvas, arc
from exercises.drawing.pens import GUIDE, PLAIN, THIN, Pen
from exercises.drawing.space import unit


def dimension_chain(canvas: Canvas, points: Sequence[complex], texts: Sequence[str], side: complex) -> None:
    """A dimension line through `points`, with a text for each gap, on `side` if there is room."""
    along = unit(points[-1] - points[0])
    canvas.line([points[0] - 4 * along, points[-1] + 4 * along], THIN)
    for point in points:
        canvas.line([point - 4j * along, point + 4j * along], THIN)
        canvas.line([point - (3 + 3j) * along, point + (3 + 3j) * along], PLAIN)
    for (a, b), text in zip(pairwise(points), texts, strict=True):
        if text:
            canvas.label(text, *(((a + b) / 2 + 3.5 * way, way) for way in (side, -side)))


def angle_mark(canvas: Canvas, vertex: complex, reference: complex, degrees: float, text: str) -> None:
    """The angle from the direction `reference`, counter-clockwise, with a dashed line along each leg."""
    start, sweep = cmath.phase(reference), math.radians(math.remainder(degrees, 360))
    for angle in (start, start + sweep):
        canvas.line([vertex, vertex + cmath.rect(36, angle)], GUIDE)
    radius = 28 if abs(sweep) < 1.2 else 18
    canvas.line(arc(vertex, radius, start, sweep), THIN)
    ways = [cmath.rect(1, start + share * sweep) for share in (0.5, 0.25, 0.75)]
    canvas.label(text, *((vertex + radius * way, way) for way in ways))


def axes(
    canvas: Canvas,
    origin: complex,
    way: complex = 1,
    names: Sequence[str] = ("$x$", "$y$"),
    length: float = 30,
    pen: Pen = PLAIN,
    sense: int = 1,
) -> None:
    """One axis along `way` and, if there is a second name, another to its left; right if `sense` is -1."""
    for name, direction in zip(names, (way, 1j * sense * way), strict=False):
        tip = origin + length * direction
        arrow(canvas, origin, tip, pen)
        canvas.label(name, (tip, direction), colour=pen.colour)
