"""Straight and curved arrows, and rows of them for distributed loads."""

import cmath
import math
from dataclasses import replace
from itertools import pairwise

from exercises.drawing.canvas import Canvas, arc
from exercises.drawing.pens import PLAIN, RED, WHITE, Pen
from exercises.drawing.space import dot, unit

LOAD = Pen(1.6, RED)
ROW = replace(LOAD, width=0.9)
ROW_SPACING = 17
SHORTEST_ARROW = 6.9
_TALLEST, _LOWEST = 28, 15


def _head(canvas: Canvas, tip: complex, way: complex, pen: Pen, hollow: bool) -> complex:
    """Draws an arrowhead and returns the middle of its base."""
    length = 3 + 4 * pen.width
    base, side = tip - length * way, (0.4j if hollow else 0.32j) * length * way
    outline = replace(pen, width=0.8 if hollow else 0.4, dashes="")
    canvas.polygon([tip, base + side, base - side], outline, WHITE if hollow else pen.colour)
    return base


def arrow(canvas: Canvas, tail: complex, tip: complex, pen: Pen = PLAIN, hollow: bool = False) -> None:
    canvas.line([tail, _head(canvas, tip, unit(tip - tail), pen, hollow)], pen)


def arrow_at(
    canvas: Canvas,
    point: complex,
    way: complex,
    text: str,
    pen: Pen = LOAD,
    length: float = 44,
    hollow: bool = False,
) -> None:
    """A labelled arrow along `way` that starts or ends at `point`, on whichever side is clear.

    Where neither is, the arrow moves out along its line, past a support, or else to the side of a member.
    """
    sides = (way, -way) if hollow else (-way, way)
    options = [(0.0, point + 5 * side, side) for side in sides]
    options += [(0.25, point + 36 * side, side) for side in sides if not hollow]
    options += [(0.3, point + (7 + shift) * side, side) for side in sides for shift in (9j, -9j)]

    def cost(penalty: float, near: complex, side: complex) -> float:
        return penalty + canvas.space.crowding(near + 5 * side, near + (length + 6) * side)

    _, near, side = min(options, key=lambda option: cost(*option))
    far = near + length * side
    arrow(canvas, *((near, far) if side == way else (far, near)), pen, hollow)
    beside = far - 9 * side
    spots = [(far, side), (beside + 2j * side, 1j * side), (beside - 2j * side, -1j * side)]
    canvas.label(text, *spots, colour=pen.colour)


def turning_arrow(
    canvas: Canvas,
    centre: complex,
    sense: float,
    text: str,
    pen: Pen = LOAD,
    radius: float = 19,
    hollow: bool = False,
) -> None:
    """A labelled arrow around `centre`, counter-clockwise if `sense` is positive, where most room is."""
    sweep = math.copysign(2.9, sense)

    def crowding(middle: float) -> float:
        tip = arc(centre, radius, middle + sweep / 2, -math.copysign(0.6, sense))
        whole = arc(centre, radius, middle - sweep / 2, sweep)[::3]
        chords = [*pairwise(whole), (tip[0], tip[-1]), (tip[0], tip[-1])]
        behind = cmath.rect(1, middle)
        chords += [(centre + 8 * behind, centre + (radius + 24) * behind)] * 2
        return sum(canvas.space.crowding(a, b) for a, b in chords)

    middle = min((eighth * math.pi / 4 for eighth in (2, 1, 3, 0, 4, 7, 5, 6)), key=crowding)
    head = math.copysign((3 + 4 * pen.width) / radius, sense)
    points = arc(centre, radius, middle - sweep / 2, sweep - head)
    tip = centre + cmath.rect(radius, middle + sweep / 2)
    canvas.line(points, pen)
    _head(canvas, tip, unit(tip - points[-1]), pen, hollow)
    ways = [cmath.rect(1, middle + turn) for turn in (0, 0.7, -0.7, 1.3, -1.3)]
    canvas.label(text, *((centre + radius * way, way) for way in ways), colour=pen.colour)


def row_height(size: float, peak: float) -> float:
    """Of a distributed load, in a figure whose largest is `peak`."""
    return _LOWEST + (_TALLEST - _LOWEST) * size / peak


def arrow_row(
    canvas: Canvas, a: complex, b: complex, first: complex, last: complex, texts: tuple[str, ...]
) -> None:
    """A distributed load that points at the line from `a` to `b`, its arrows growing from `first` to `last`.

    One text labels the whole, two label the ends. Arrows that run along the line are drawn on it.
    """
    steps, along = max(2, round(abs(b - a) / ROW_SPACING)), unit(b - a)
    way = unit(max(first, last, key=abs))
    across = abs(dot(way, 1j * along)) > 0.3
    tails = (a - first, b - last) if across else (a, b)
    if across:
        canvas.line([a, *tails, b], ROW)
    for step in range(steps + across):
        share = (step + 0.5 * (not across)) / steps
        tip, vector = a + share * (b - a), first + share * (last - first)
        if not across:
            vector = unit(vector) * (7 + 7 * abs(vector) / (max(abs(first), abs(last)) or 1))
            tip += vector / 2
        if abs(vector) > SHORTEST_ARROW:
            arrow(canvas, tip - vector, tip, ROW)
    outward = 1j * along * (-1 if across and dot(way, 1j * along) > 0 else 1)
    shares = [(0.5, 0.3, 0.7, 0.15, 0.85)] if len(texts) == 1 else [(0, 0.1), (1, 0.9)]
    for text, places in zip(texts, shares, strict=True):
        if text:
            spots = [(tails[0] + share * (tails[1] - tails[0]), outward) for share in places]
            canvas.label(text, *spots, colour=LOAD.colour)
