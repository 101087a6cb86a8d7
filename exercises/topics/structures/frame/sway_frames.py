"""The generator of the family `sway-frame`: axially rigid members, and data in multiples of EI, L and q."""

from fractions import Fraction

from exercises.generating.dice import Dice
from exercises.generating.round_data import CLAMP, PIN, multiple
from exercises.topics.structures.frame.sketch import Row, Sketch
from reference_solutions.structures.tables import RIGID

_HALF = Fraction(1, 2)


def _add_nodes(dice: Dice, sketch: Sketch, places: list[tuple[int, int]]) -> list[str]:
    """The nodes at these multiples of L, or at their mirror image."""
    if dice.chance():
        return [sketch.node(x=multiple(x, "L"), y=multiple(y, "L")) for x, y in places]
    right = max(x for x, _ in places)
    return [sketch.node(x=multiple(right - x, "L"), y=multiple(y, "L")) for x, y in places[::-1]][::-1]


def _add_member(dice: Dice, sketch: Sketch, ends: tuple[str, str], length: int, hinged_at: str = "") -> int:
    """EI is a multiple of the length, which keeps the fractions short."""
    first, second = sorted(ends)
    return sketch.element(first, second, hinged_at, EI=multiple(length * dice.pick((1, 1, 2, 3)), "EI"))


def _add_loads(dice: Dice, sketch: Sketch, girder: int, span: int, column: int, corner: str) -> None:
    """Weight on the girder, wind on a column, and a force that pushes the corner sideways."""
    if dice.chance(0.6):
        sketch.load(element=girder, q=multiple(-dice.pick((1, 2, 3, 4, 6)), "q"), axis="y")
    else:
        weight = multiple(-dice.pick((2, 4, 6, 8)), "q*L")
        sketch.load(element=girder, P=weight, at=multiple(span * _HALF, "L"), axis="y")
    wind = dice.sign()
    sketch.load(element=column, q=multiple(wind * dice.pick((1, 2, 3)), "q"), axis="x")
    sketch.load(node=corner, Fx=multiple(wind * dice.pick((1, 2, 3, 4, 5)), "q*L"))


def _half_frame(dice: Dice, sketch: Sketch) -> tuple[int, int]:
    """A column, and a girder that ends on a roller, with or without a spring."""
    height, span = dice.pick(((1, 1), (1, 2), (2, 1), (2, 2), (2, 3), (3, 2)))
    foot, corner, end = _add_nodes(dice, sketch, [(0, 0), (0, height), (span, height)])
    column = _add_member(dice, sketch, (foot, corner), height)
    girder = _add_member(dice, sketch, (corner, end), span)
    sketch.support(foot, CLAMP)
    sketch.support(end, ["v"])
    if dice.chance(0.6):
        dof, unit = dice.pick((("u", "EI/L^3"), ("phi", "EI/L")))
        sketch.spring(end, dof, multiple(dice.pick((2, 3, 4, 6)), unit))
    _add_loads(dice, sketch, girder, span, column, corner)
    return column, girder


def _portal(dice: Dice, sketch: Sketch, leans: bool) -> tuple[int, int]:
    """Two legs and a girder. The second leg may be hinged at its foot; one that `leans` is 5L long."""
    if leans:
        (reach, drop), leg = dice.pick(((3, 4), (4, 3))), 5
        height, span = dice.pick((2, 3, 4)), dice.pick((3, 4, 6))
    else:
        height, span = dice.pick(((1, 2), (2, 2), (2, 3), (2, 4)))
        reach, drop = 0, dice.pick((1, 2))
        leg = drop
    top = max(height, drop)
    places = [(0, top - height), (0, top), (span, top), (span + reach, top - drop)]
    foot, corner, knee, far = _add_nodes(dice, sketch, places)
    pinned = leans or dice.chance(0.7)
    column = _add_member(dice, sketch, (foot, corner), height)
    girder = _add_member(dice, sketch, (corner, knee), span)
    _add_member(dice, sketch, (knee, far), leg, far if pinned else "")
    sketch.support(foot, CLAMP)
    sketch.support(far, PIN if pinned else CLAMP)
    _add_loads(dice, sketch, girder, span, column, corner)
    return column, girder


def draw_sway_frame(dice: Dice, level: int) -> Row:
    sketch = Sketch()
    column, girder = _half_frame(dice, sketch) if level == 1 else _portal(dice, sketch, leans=level == 3)
    ask = [f"p_loc_{column}", f"p_loc_{girder}", "K_sys", "F_sys", "u", f"f_loc_{column}"]
    ask += ["reactions"] * (level > 1)
    return {"symbols": ["EI", "L", "q"], "ask": ask, "section": {"EA": RIGID}} | sketch.tables()
