"""The generator of the family `condensation`."""

from itertools import accumulate, pairwise

from exercises.generating.dice import Dice
from exercises.generating.family import Family
from exercises.generating.round_data import Tables
from exercises.topics.methods.round_multiples import Multiples, elements, supports

_RESULTS = ["K_cond", "F_cond", "u_outer", "u_inner"]


def _beam(data: Multiples, held: list[str]) -> Tables:
    points = [(x, 0) for x in accumulate((data.span() for _ in held[1:]), initial=0)]
    return {
        "structure": "beam",
        "nodes": data.nodes(points),
        "elements": elements(list(pairwise(range(1, len(held) + 1))), [data.stiffness() for _ in held[1:]]),
        "supports": supports(dict(enumerate(held, start=1))),
    }


def _hinge(dice: Dice, data: Multiples) -> Tables:
    """A hinge inside the beam. The middle element keeps its rotation there, to have it condensed."""
    hinge, roller, beyond, end = dice.pick(((3, 2, 3, "start"), (2, 3, 1, "end")))
    tables = _beam(data, ["v phi", *("v" if node == roller else "" for node in (2, 3)), "v phi"])
    tables["elements"][beyond - 1]["hinges"] = [end]
    nodal = data.node_load(*dice.pick(((hinge, "Fy"), (roller, "M"))))
    return tables | {
        "ask": ["K_cond", "F_cond", "K_outer", "F_outer", "u_outer", "u"],
        "group": [2],
        "inner": [f"phi_{hinge}"],
        "loads": [data.line_load(2), data.line_load(dice.pick((1, 3))), nodal],
    }


def _system(dice: Dice, data: Multiples) -> Tables:
    held = dice.pick((["v"] * 4, ["v phi", "v", "v", "v", "v"], ["v", "v", "v", "v", "v phi"]))
    turning = [node for node, fix in enumerate(held, start=1) if fix == "v"]
    first = dice.below(3)
    loaded = sorted(dice.several(range(1, len(held)), 2))
    return _beam(data, held) | {
        "ask": ["K_sys", "F_sys", *_RESULTS],
        "inner": [f"phi_{node}" for node in turning[first : first + 2]],
        "loads": [*map(data.line_load, loaded), data.node_load(dice.pick(turning), "M")],
    }


def _portal(dice: Dice, data: Multiples) -> Tables:
    left, right, width = data.span(), data.span(), data.span() + 2
    top, pinned = max(left, right), dice.pick((1, 4))
    return {
        "ask": ["K_sys", "F_sys", *_RESULTS],
        "section": {"EA": "rigid"},
        "nodes": data.nodes([(0, top - left), (0, top), (width, top), (width, top - right)]),
        "elements": elements([(1, 2), (2, 3), (4, 3)], [data.stiffness() for _ in range(3)]),
        "supports": supports({1: "u v phi", 4: "u v phi"} | {pinned: "u v"}),
        "inner": dice.pick((["phi_2", "phi_3"], ["phi_1", "phi_2"] if pinned == 1 else ["phi_3", "phi_4"])),
        "loads": [
            data.line_load(2),
            data.line_load(dice.pick((1, 3))),
            data.node_load(dice.pick((2, 3)), "Fx"),
        ],
    }


def draw_condensation(dice: Dice, level: int) -> Tables:
    data = Multiples(dice, symbolic=level == 1 and dice.chance(0.3))
    return data.heading() | (_hinge, _system, _portal)[level - 1](dice, data)


_EXPOSES = ("condensation-sign", "condensation-term-omitted", "recovery-sign", "recovery-term-omitted")
FAMILIES = (Family("condensation", "condensation", draw_condensation, _EXPOSES),)
