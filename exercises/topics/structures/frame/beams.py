"""The generator of the family `beam`."""

from itertools import accumulate

from exercises.generating.dice import Dice
from exercises.generating.round_data import KN_M
from exercises.topics.structures.frame.sketch import (
    FORCES,
    LINE_LOADS,
    MOMENTS,
    Row,
    Sketch,
    cut_point,
    inner_point,
)

# A letter for each node: Clamp, Roller, Guide, Free, Hinge, Spring, roller with a Turning spring, and the
# tip of an Overhang.
LAYOUTS = {
    1: ("CRR", "CFC", "CRG"),
    2: ("CSRO", "TRRO", "RRTO"),
    3: ("CHRR", "CHRT", "CHSC", "CHTR"),
}
_HELD = {"C": ["v", "phi"], "R": ["v"], "T": ["v"], "G": ["phi"]}
_SPANS = (3, 4, 5, 6)
_OVERHANGS = (1.5, 2, 2.5)
_STIFFNESSES = (6000, 9000, 12000, 18000, 24000)
_SETTLEMENTS = (0.004, 0.005, 0.006, 0.008, 0.01, 0.012)


def draw_beam(dice: Dice, level: int) -> Row:
    layout = dice.pick(LAYOUTS[level])[:: dice.sign()]
    sketch, EI = Sketch(), dice.pick(_STIFFNESSES)
    lengths: list[float] = dice.several(_SPANS, len(layout) - 1)
    if "O" in layout:
        lengths[0 if layout[0] == "O" else -1] = dice.pick(_OVERHANGS)
    nodes = [sketch.node(x=x) for x in (0, *accumulate(lengths))]
    hinged = layout.find("H") - dice.below(2)
    spans = {}
    for at, length in enumerate(lengths):
        hinge = nodes[layout.find("H")] if at == hinged else ""
        e = sketch.element(nodes[at], nodes[at + 1], hinge, EI=EI * dice.pick((1, 1.5, 2)))
        if "O" in layout[at : at + 2]:
            sketch.overhangs.append(e)
        else:
            spans[e] = length
    _add_supports(dice, sketch, dict(zip(nodes, layout, strict=True)), EI, settles=level == 3)
    uniform, other = dice.several(list(spans), 2)
    if level == 3 and hinged + 1 not in (uniform, other):
        uniform = hinged + 1
    q, P = dice.pick(LINE_LOADS), dice.pick(FORCES)
    sketch.load(element=uniform, q=-q)
    if level == 3 and dice.chance():
        sketch.load(element=other, q=[0, -dice.pick(LINE_LOADS) * 2][:: dice.sign()])
    else:
        sketch.load(element=other, P=-P, at=inner_point(dice, spans[other]))
    _add_node_load(dice, sketch, dict(zip(layout, nodes, strict=True)), nodes[1])
    ask = [f"k_loc_{hinged + 1 if level == 3 else uniform}", f"p_loc_{uniform}", f"p_loc_{other}"]
    ask += ["K_sys", "F_sys", "u", f"f_loc_{uniform}", "reactions"]
    tables: Row = {"units": KN_M, "ask": ask} | sketch.tables()
    if level == 2:
        tables["cuts"] = [{"id": "a", "element": uniform, "at": cut_point(dice, spans[uniform])}]
        ask.append("forces_a")
    if level == 3:
        tables["extremes"] = [uniform]
        ask.append(f"extremes_{uniform}")
    return tables


def _add_supports(dice: Dice, sketch: Sketch, letters: dict[str, str], EI: int, settles: bool) -> None:
    for node, letter in letters.items():
        if letter in _HELD:
            sketch.support(node, _HELD[letter])
        # Springs are about as stiff as the spans beside them, so that they matter.
        if letter == "S":
            sketch.spring(node, "v", EI * dice.pick((2, 3, 4, 6)) // 6)
        if letter == "T":
            sketch.spring(node, "phi", EI * dice.pick((3, 4, 6, 9)) // 6)
    if settles:
        dice.pick(sketch.supports)["settle"] = {"v": -dice.pick(_SETTLEMENTS)}


def _add_node_load(dice: Dice, sketch: Sketch, nodes: dict[str, str], inner: str) -> None:
    """A force on a node that can deflect, or else a moment on the `inner` node."""
    if "O" in nodes:
        sketch.load(node=nodes["O"], Fy=-dice.pick(LINE_LOADS))
        sketch.load(element=sketch.overhangs[0], q=-dice.pick(LINE_LOADS[:4]))
    elif loose := [nodes[letter] for letter in "HFG" if letter in nodes]:
        sketch.load(node=loose[0], Fy=-dice.pick(FORCES))
    else:
        sketch.load(node=inner, M=dice.sign() * dice.pick(MOMENTS))
