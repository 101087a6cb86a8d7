"""Supports, springs and joints. `down` is the direction from the node to the ground.

Each support returns the middle of its ground line.
"""

import cmath
import math

from exercises.drawing.canvas import Canvas
from exercises.drawing.pens import BLACK, PLAIN, THICK, THIN, Pen

GROUND = 16  # half the length of a ground line
_JOINT = Pen(1.2, layer=2)


def ground(canvas: Canvas, point: complex, down: complex, half: int = GROUND, pen: Pen = PLAIN) -> complex:
    canvas.line([point - half * 1j * down, point + half * 1j * down], pen)
    for offset in range(5 - half, half + 1, 4):
        canvas.line([point + offset * 1j * down, point + (6 + (offset - 5) * 1j) * down], THIN)
    return point


def _triangle(canvas: Canvas, point: complex, down: complex, height: float) -> None:
    canvas.polygon([point, point + (height + 10j) * down, point + (height - 10j) * down])


def _wheels(canvas: Canvas, point: complex, down: complex) -> complex:
    for offset in (-6j, 6j):
        canvas.circle(point + (3 + offset) * down, 2.7, Pen(0.9))
    return ground(canvas, point + 6 * down, down)


def pin(canvas: Canvas, point: complex, down: complex) -> complex:
    _triangle(canvas, point, down, 18)
    return ground(canvas, point + 18 * down, down)


def roller(canvas: Canvas, point: complex, down: complex) -> complex:
    _triangle(canvas, point, down, 16)
    return _wheels(canvas, point + 16 * down, down)


def clamp(canvas: Canvas, point: complex, down: complex) -> complex:
    return ground(canvas, point, down, pen=Pen(1.8))


def guide(canvas: Canvas, point: complex, down: complex) -> complex:
    """A clamp that slides along the ground."""
    canvas.line([point - 12j * down, point + 12j * down], THICK)
    return _wheels(canvas, point + down, down)


def rotation_lock(canvas: Canvas, point: complex, down: complex) -> complex:
    """Holds the rotation alone."""
    canvas.polygon([point + (5.5 + 5.5j) * 1j**corner * down for corner in range(4)], fill=BLACK)
    return point


def coil(canvas: Canvas, a: complex, b: complex) -> None:
    """A spring between two points."""
    side = 5j * (b - a) / abs(b - a)
    turns = [a + (b - a) * (0.28 + 0.08 * step) + side * (-1) ** step for step in range(8)]
    canvas.line([a, a + 0.24 * (b - a), *turns, a + 0.88 * (b - a), b])


def spring(canvas: Canvas, point: complex, down: complex) -> complex:
    coil(canvas, point, point + 46 * down)
    return ground(canvas, point + 46 * down, down, half=11)


def spiral_spring(canvas: Canvas, point: complex, down: complex) -> complex:
    turns = [
        point + down * cmath.rect(4 + 10 * step / 60, 3.5 * math.pi * (step / 60 - 1)) for step in range(61)
    ]
    canvas.line([point, *turns, point + 30 * down], Pen(0.9))
    return ground(canvas, point + 30 * down, down, half=9)


def hinge(canvas: Canvas, point: complex) -> None:
    canvas.circle(point, 3.5, _JOINT)


def rigid_joint(canvas: Canvas, point: complex) -> None:
    canvas.circle(point, 2.2, _JOINT, fill=BLACK)
