"""The generator of the family `symmetry`."""

from exercises.generating.dice import Dice
from exercises.generating.family import Family
from exercises.generating.round_data import Tables
from exercises.topics.methods.round_multiples import Multiples, elements, supports


def _beam(dice: Dice, data: Multiples) -> Tables:
    outer, inner = data.span(), data.span()
    middle, (first, second) = outer + inner, (data.stiffness(), data.stiffness())
    loaded = sorted((dice.pick((1, 4)), dice.pick((2, 3))))
    return {
        "structure": "beam",
        "axis": data.length(middle),
        "nodes": data.nodes([(x, 0) for x in (0, outer, middle, middle + inner, 2 * middle)]),
        "elements": elements([(1, 2), (2, 3), (3, 4), (4, 5)], [first, second, second, first]),
        "supports": supports({1: "v phi", 2: "v", 4: "v", 5: "v phi"}),
        "loads": [*map(data.line_load, loaded), data.node_load(3, dice.pick(("Fy", "M")))],
    }


def _portal(dice: Dice, data: Multiples) -> Tables:
    half, height, column = data.span(), data.span(), data.stiffness()
    return {
        "axis": data.length(half),
        "section": {"EA": "rigid"},
        "nodes": data.nodes([(0, 0), (0, height), (2 * half, height), (2 * half, 0)]),
        "elements": elements([(1, 2), (2, 3), (4, 3)], [column, data.stiffness(), column]),
        "supports": supports({1: "u v phi", 4: "u v phi"}),
        "loads": [
            data.line_load(2),
            data.line_load(dice.pick((1, 3))),
            data.node_load(dice.pick((2, 3)), dice.pick(("Fx", "M"))),
        ],
    }


def _two_bays(dice: Dice, data: Multiples) -> Tables:
    bay, height, column, girder = data.span() + 1, data.span(), data.stiffness(), data.stiffness()
    return {
        "axis": data.length(bay),
        "section": {"EA": "rigid"},
        "nodes": data.nodes([(x * bay, y) for x in range(3) for y in (0, height)]),
        "elements": elements(
            [(1, 2), (2, 4), (3, 4), (4, 6), (5, 6)], [column, girder, data.stiffness(), girder, column]
        ),
        "supports": supports({1: "u v", 3: "u v phi", 5: "u v"}),
        "loads": [
            data.line_load(dice.pick((2, 4))),
            data.line_load(dice.pick((1, 5))),
            data.node_load(dice.pick((2, 6)), "Fx"),
        ],
    }


def draw_symmetry(dice: Dice, level: int) -> Tables:
    data = Multiples(dice, symbolic=level == 1 and dice.chance(0.3))
    ask = ["K_sym", "F_sym", "u_sym", "K_anti", "F_anti", "u_anti", "u"]
    return data.heading() | {"ask": ask} | (_beam, _portal, _two_bays)[level - 1](dice, data)


FAMILIES = (
    Family("symmetry", "symmetry", draw_symmetry, ("axis-support", "load-not-split", "superposition-sign")),
)
