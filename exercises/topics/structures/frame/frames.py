"""The generator of the family `frame`.

The members meet at one joint and hold it by their axial stiffness. A frame that could sway would lose its
bending terms beside EA/L when a hand calculation rounds them.
"""

from math import hypot

from exercises.generating.dice import Dice
from exercises.generating.round_data import CLAMP, KN_M, PIN, plain
from exercises.topics.structures.frame.sketch import (
    FORCES,
    LINE_LOADS,
    MOMENTS,
    Row,
    Sketch,
    cut_point,
    inner_point,
)

Span = tuple[float, float]

_LENGTHS = (3, 4, 5, 6)
_SLOPES = ((3, 4), (4, 3), (4, 3), (3, 4), (4.8, 3.6), (3.6, 4.8))
_STIFFNESSES = (6000, 9000, 12000, 15000, 18000, 24000)
# EA over EI, in 1/m².
_AXIAL_RATIOS = (10, 15, 20, 25)
# The directions from the joint to the far ends, the overhang's last. Every layout is also drawn mirrored.
LAYOUTS = {
    1: (((1, 0), (0, -1)), ((1, 0), (0, 1))),
    2: (((1, 0), (-1, -1)), ((1, 0), (-1, 1)), ((0, -1), (1, 1)), ((0, -1), (-1, 1))),
    3: (
        ((1, 0), (-1, -1), (-1, 0)),
        ((0, -1), (1, 1), (-1, 0)),
        ((1, 0), (-1, 1), (0, -1)),
        ((0, -1), (1, -1), (-1, 0)),
    ),
}


def draw_frame(dice: Dice, level: int) -> Row:
    sketch, side, EI = Sketch(), dice.sign(), dice.pick(_STIFFNESSES)
    spans = _spans(dice, [(side * x, y) for x, y in dice.pick(LAYOUTS[level])])
    joint, ends = _add_nodes(sketch, spans)
    rolls = level == 3 and dice.chance()
    hinged = None if level == 1 or rolls else dice.below(2)
    elements = [0] * len(ends)
    for at in sorted(range(len(ends)), key=ends.__getitem__):
        first, second = (joint, ends[at])[:: dice.sign()] if level > 1 else sorted((joint, ends[at]))
        hinge = ends[at] if at == hinged else ""
        elements[at] = sketch.element(first, second, hinge, EI=EI * dice.pick((1, 1.5, 2)))
    _add_supports(dice, sketch, level, joint, list(zip(ends[:2], spans, strict=False)), hinged, EI)
    # The second member is the inclined one, where there is one.
    spread = 1 if level > 1 else dice.below(2)
    _add_member_loads(dice, sketch, elements[spread], spans[spread], elements[1 - spread], spans[1 - spread])
    if level < 3:
        Fx, Fy = dice.several(FORCES, 2)
        sketch.load(node=joint, Fx=dice.sign() * Fx, Fy=-Fy, M=dice.sign() * dice.pick(MOMENTS))
    else:
        sketch.overhangs.append(elements[2])
        Fx, Fy = dice.several(FORCES[:6], 2)
        sketch.load(node=ends[2], Fx=dice.sign() * Fx, Fy=-Fy)
        sketch.load(element=elements[0], dT=dice.sign() * dice.pick((20, 25, 30, 40)), alpha=1.2e-5)
    e = elements[spread]
    ask = [f"k_glob_{elements[1]}", f"p_glob_{e}", f"p_glob_{elements[1 - spread]}", "K_sys", "F_sys", "u"]
    ask += [f"f_loc_{e}", "reactions"]
    tables: Row = {"units": KN_M, "ask": ask, "section": {"EA": EI * dice.pick(_AXIAL_RATIOS)}}
    if level > 1:
        tables["cuts"] = [{"id": "a", "element": e, "at": cut_point(dice, hypot(*spans[spread]))}]
        ask.append("forces_a")
    return tables | sketch.tables()


def _spans(dice: Dice, directions: list[tuple[int, int]]) -> list[Span]:
    lengths = [*dice.several(_LENGTHS, 2), dice.pick((1.5, 2))]
    sizes = [
        dice.pick(_SLOPES) if all(direction) else (length, length)
        for direction, length in zip(directions, lengths, strict=False)
    ]
    return [(x * dx, y * dy) for (x, y), (dx, dy) in zip(directions, sizes, strict=True)]


def _add_nodes(sketch: Sketch, spans: list[Span]) -> tuple[str, list[str]]:
    """The joint and the far ends, lettered from left to right."""
    places = [(0, 0), *spans]
    left, bottom = min(x for x, _ in places), min(y for _, y in places)
    names = {(x, y): sketch.node(x=x - left, y=y - bottom) for x, y in sorted(places)}
    return names[0, 0], [names[span] for span in spans]


def _add_supports(
    dice: Dice,
    sketch: Sketch,
    level: int,
    joint: str,
    arms: list[tuple[str, Span]],
    hinged: int | None,
    EI: int,
) -> None:
    """Clamps at level 1. Above it there are four free DOFs, whether the joint rolls or a member is hinged."""
    if level == 1:
        for end, _ in arms:
            sketch.support(end, CLAMP)
        return
    (pinned, span), (other, _) = dice.shuffled(arms) if hinged is None else (arms[hinged], arms[1 - hinged])
    if hinged is None:
        sketch.support(joint, ["v"], angle=dice.sign() * 30)
    if level == 3 or all(span) or dice.chance(0.2):
        sketch.support(pinned, PIN)
        sketch.support(other, PIN)
        sketch.spring(other, "phi", EI * dice.pick((3, 4, 6, 9)) // 6)
    else:
        along, across = ("u", "v") if span[0] else ("v", "u")
        sketch.support(pinned, [along])
        sketch.support(other, CLAMP)
        sketch.spring(pinned, across, EI * dice.pick((2, 3, 4, 6)) // 6)


def _add_member_loads(
    dice: Dice, sketch: Sketch, spread: int, span: Span, other: int, other_span: Span
) -> None:
    """A line load on the element `spread`, and a point load on the `other`: wind on columns, else weight."""
    (dx, dy), q, P = span, dice.pick(LINE_LOADS), dice.pick(FORCES)
    projected = {"projected": True} if dx and dy and dice.chance() else {}
    sketch.load(element=spread, q=-q if dx else dice.sign() * q, axis="y" if dx else "x", **projected)
    at, upright = inner_point(dice, plain(hypot(*other_span))), not other_span[0]
    sketch.load(element=other, P=dice.sign() * P if upright else -P, at=at, axis="x" if upright else "y")
