"""Generators of the families `plate-element` and `plate`."""

from exercises.generating.dice import Dice
from exercises.generating.family import Family
from exercises.generating.round_data import KN_M, Point, Tables, plain

_MODULI = (2.4e7, 3e7, 3.6e7, 7e7, 2.1e8)
_THICKNESSES = (0.1, 0.15, 0.2, 0.25, 0.3, 0.4)
_LINE_LOADS = (6, 12, 18, 24, 30, 36, 48, 60)
_FORCES = (20, 30, 40, 50, 60, 80, 100)
_NATURAL = (-0.6, -0.5, -0.2, 0.2, 0.5, 0.6)
_IN_TRIANGLE = (
    (0.2, 0.3),
    (0.3, 0.2),
    (0.1, 0.3),
    (0.3, 0.1),
    (0.6, 0.1),
    (0.1, 0.6),
    (0.2, 0.7),
    (0.7, 0.2),
)


def _material(dice: Dice) -> Tables:
    """With a smaller Poisson's ratio, plane stress and plane strain would give nearly the same numbers."""
    section = {"E": dice.pick(_MODULI), "nu": dice.pick((0.25, 0.3, 0.35)), "t": dice.pick(_THICKNESSES)}
    return {"units": KN_M, "state": dice.pick(("plane-stress", "plane-strain")), "section": section}


def _node_tables(points: dict[int, Point]) -> list[Tables]:
    left, bottom = (min(point[axis] for point in points.values()) for axis in (0, 1))
    return [
        {"id": node, "x": plain(x - left), "y": plain(y - bottom)} for node, (x, y) in sorted(points.items())
    ]


def _quadrilateral(dice: Dice) -> list[Point]:
    """From the upper right corner on, with a level lower side and a plumb left one."""
    width, height = dice.pick((3, 4, 5, 6)), dice.pick((3, 4, 5, 6))
    corner = (width + dice.pick((-1, 1, 2)), height + dice.pick((-1, 0, 1, 2)))
    return [corner, (0, height), (0, 0), (width, 0)]


def _triangle(dice: Dice) -> list[Point]:
    """With a level first side."""
    width = dice.pick((3, 4, 5, 6))
    return [(0, 0), (width, 0), (1 + dice.below(width - 1), dice.pick((2, 3, 4, 5)))]


def _edge_load(dice: Dice, element: int, edge: list[int], key: str) -> Tables:
    """One that varies enough for a lumped load to differ from the consistent one."""
    low, high, sign = dice.pick((0, *_LINE_LOADS[:2])), dice.pick(_LINE_LOADS[4:]), dice.sign()
    return {"element": element, "edge": edge, key: dice.shuffled([sign * low, sign * high])}


def draw_element(dice: Dice, level: int) -> Tables:
    triangular = level == 1 or (level == 3 and dice.chance())
    corners = _triangle(dice) if triangular else _quadrilateral(dice)
    count = len(corners)
    points = dict(enumerate(corners, start=1))
    element: Tables = {"id": 1, "nodes": list(points)}
    # The loaded side is level or plumb, so that its length is round.
    side = 0 if triangular else dice.pick((1, 2))
    if level == 3:
        others = dice.several([other for other in range(count) if other != side], 5 - count)
        element["extra"] = {}
        for each in sorted([side, *others]):
            (x1, y1), (x2, y2) = corners[each], corners[(each + 1) % count]
            points[count + 1 + each] = ((x1 + x2) / 2, (y1 + y2) / 2)
            element["extra"][str(count + 1 + each)] = count + 1 + each
    loads = [_edge_load(dice, 1, [side + 1, side + 2], dice.pick(("qx", "qy")))]
    if level < 3:
        loads.append({"element": 1, "by": -dice.pick((18, 24, 27, 30, 36))})
    r, s = dice.pick(_IN_TRIANGLE) if triangular else dice.several(_NATURAL, 2)
    middle = [["B", "k_glob_1"], ["h", "J", "det_J", "B"], ["h", "J", "det_J", "B"]][level - 1]
    return _material(dice) | {
        "ask": ["C", *middle, "F_eq_1", *["u_at"] * (level > 1), "strain", "stress"],
        "nodes": _node_tables(points),
        "elements": [element],
        "loads": loads,
        "probe": {"element": 1, "r": r, "s": s},
        "displacements": [dice.sign() * (1 + dice.below(12)) / 10_000 for _ in range(2 * len(points))],
    }


def _mesh(dice: Dice, level: int) -> tuple[dict[str, Point], list[str], str]:
    """A squat wall on the base a-b with the top c-d: its nodes, its elements and its pinned nodes."""
    width, height = dice.pick((3, 4, 5, 6)), dice.pick((2, 3, 4))
    points: dict[str, Point] = {"a": (0, 0), "b": (width, 0), "c": (width, height), "d": (0, height)}
    if level == 1:
        points["c"] = (width + dice.pick((-1, 0, 1)), height)
        return points, dice.pick((["abc", "acd"], ["abd", "bcd"])), "ab"
    if level == 2:
        lean = dice.pick((-1, 1))
        return points | {"c": (width + lean, height), "d": (lean, height)}, ["cdab"], "ab"
    if dice.chance():
        return points | {"e": (width + dice.pick((2, 3, 4)), 0)}, ["cdab", "bec"], "abe"
    return points | {"e": (-dice.pick((2, 3, 4)), 0)}, ["cdab", "ead"], "abe"


def draw_plate(dice: Dice, level: int) -> Tables:
    points, cells, pinned = _mesh(dice, level)
    # Turned by a right angle, the wall is a bracket.
    if bracket := dice.chance():
        points = {letter: (y, -x) for letter, (x, y) in points.items()}
        cells = [cell[-1] + cell[:-1] if len(cell) == 4 else cell for cell in cells]
    number = dict(zip(dice.shuffled(list(points)), range(1, len(points) + 1), strict=True))
    top = next(e for e, cell in enumerate(cells, start=1) if {"c", "d"} <= set(cell))
    across, along = ("x", "y") if bracket else ("y", "x")
    loads = [
        {"node": number[dice.pick("cd")], f"F{along}": dice.sign() * dice.pick(_FORCES)},
        _edge_load(dice, top, sorted([number["c"], number["d"]]), f"q{across}"),
    ]
    supports: list[Tables] = [
        {"node": node, "fix": ["u", "v"]} for node in sorted(number[letter] for letter in pinned)
    ]
    probed = 1 + dice.below(2) if level == 1 else 1
    r, s = dice.pick(_IN_TRIANGLE) if level == 1 else dice.several(_NATURAL, 2)
    if level == 3:
        loads.append({"element": 2, "by": -dice.pick((18, 24, 27, 30, 36))})
    matrices = [[f"k_glob_{probed}"], [], ["k_glob_2"]][level - 1]
    return _material(dice) | {
        "ask": ["C", "B", *matrices, "K_sys", "F_sys", "u", "stress", *["reactions"] * (level != 2)],
        "nodes": _node_tables({number[letter]: point for letter, point in points.items()}),
        "elements": [
            {"id": e, "nodes": [number[letter] for letter in cell]} for e, cell in enumerate(cells, start=1)
        ],
        "supports": supports,
        "loads": loads,
        "probe": {"element": probed, "r": r, "s": s},
    }


_ELEMENT = (
    "plane-state-swapped",
    "shear-strain-factor",
    "jacobian-not-inverted",
    "det-j-omitted",
    "lumped-load",
)
FAMILIES = (
    Family("plate-element", "plate-element", draw_element, (*_ELEMENT, "jacobian-transposed", "node-order")),
    Family("plate", "plate", draw_plate, (*_ELEMENT, "thickness-omitted", "load-sign")),
)
