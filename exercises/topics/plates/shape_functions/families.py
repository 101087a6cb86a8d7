"""The generator of the family `shape-functions`."""

import numpy as np

from exercises.generating.dice import Dice
from exercises.generating.family import Family
from exercises.generating.round_data import Tables, plain
from reference_solutions.algebra.arrays import Array
from reference_solutions.plates.formulas import determinant
from reference_solutions.plates.shapes import Shape

# By the number of corners: where each corner lies before it is moved, and the values of r and s at a probe.
_OUTLINES = {3: ((0, 0), (8, 0), (0, 8)), 4: ((8, 6), (0, 6), (0, 0), (8, 0))}
_STATIONS = {3: (0.1, 0.2, 0.3, 0.4, 0.6), 4: (-0.6, -0.5, -0.4, -0.2, 0.2, 0.4, 0.5, 0.6)}
_MOST_DISTORTION = 4  # the largest det J at a node over the smallest


def _shape(dice: Dice, level: int) -> Shape:
    if level == 1:
        return Shape(4)
    corners, optional = (3, range(4, 7)) if dice.chance(0.4) else (4, range(5, 10))
    # Six functions to a quadrilateral are as much work as five or six to a triangle.
    count = dice.pick((2, 3)) if corners == 3 else 2
    return Shape(corners, tuple(sorted(dice.several(optional, count))))


def _coordinates(dice: Dice, shape: Shape) -> Array:
    """Whole numbers. One optional node is off its natural place, which curves its side."""
    outline = np.array(_OUTLINES[shape.corners])
    step = 2 if shape.extra else 1
    corners = outline + [[step * dice.below(4 // step) for _ in "xy"] for _ in outline]
    places = np.rint(Shape(shape.corners).functions(*np.transpose(shape.natural_coordinates)) @ corners)
    if shape.extra:
        moved = shape.corners + dice.below(len(shape.extra))
        places[moved] += dice.pick(((1, 0), (-1, 0), (0, 1), (0, -1), (1, 1), (-1, -1)))
    return np.asarray(places - places.min(axis=0))


def draw_element(dice: Dice, level: int) -> Tables | None:
    shape = _shape(dice, level)
    places = _coordinates(dice, shape)
    dets = determinant(shape.derivatives(*np.transpose(shape.natural_coordinates)) @ places)
    r, s = dice.several(_STATIONS[shape.corners], 2)
    if _MOST_DISTORTION * dets.min() < dets.max() or r == -s or (shape.corners == 3 and r + s > 0.95):
        return None
    element: Tables = {"id": 1, "nodes": list(shape.numbers[: shape.corners])}
    if shape.extra:
        element["extra"] = {str(number): number for number in shape.extra}
    tables = {
        "ask": ["h", "dh", "xy", "J"] if level == 3 else ["h", "dh", "xy", "J", "det_J", "dh_xy"],
        "nodes": [
            {"id": number, "x": plain(x), "y": plain(y)}
            for number, (x, y) in zip(shape.numbers, places, strict=True)
        ],
        "elements": [element],
    }
    return tables if level == 3 else tables | {"probe": {"r": r, "s": s}}


FAMILIES = (
    Family("shape-functions", "shape-functions", draw_element, ("node-order", "jacobian-transposed")),
)
