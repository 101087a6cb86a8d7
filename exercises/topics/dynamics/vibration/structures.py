"""Draws trusses and beams that vibrate with two DOFs."""

from exercises.generating.dice import Dice
from exercises.generating.round_data import BEAM_CLAMP, Tables


def _elements(dice: Dice, pairs: list[list[int]], key: str, stiffness: int) -> list[Tables]:
    return [
        {"id": e, "nodes": pair, key: stiffness * (1 + dice.below(6)), "rhoA": 30 * (1 + dice.below(6))}
        for e, pair in enumerate(pairs, start=1)
    ]


def truss(dice: Dice) -> Tables:
    """A triangle of bars on a pin, whose other two nodes slide and are coupled by a sloping bar."""
    width, height = dice.shuffled((3, 4))
    base, apex, held = dice.pick(((width, 0, "u"), (2 * width, width, "u"), (2 * width, width, "v")))
    places = [(0, 0), (base, 0), (apex, height)]
    if dice.chance():
        places = [(base - x, y) for x, y in places]
    return {
        "kind": "truss",
        "mass": dice.pick(("consistent", "lumped")),
        "nodes": [{"id": n, "x": x, "y": y} for n, (x, y) in enumerate(places, start=1)],
        "elements": _elements(dice, [[1, 2], [1, 3], [2, 3]], "EA", 600_000),
        "supports": [{"node": n, "fix": fix} for n, fix in enumerate((["u", "v"], ["v"], [held]), start=1)],
        "masses": [{"node": dice.pick((2, 3)), "m": dice.pick(range(100, 450, 50))}],
    }


def beam(dice: Dice) -> Tables:
    """Two spans, clamped at one end, and either clamped at the other or resting on two rollers."""
    first, second = dice.several((2, 3, 4, 5, 6), 2)
    clamp, end = dice.shuffled((1, 3))
    held = {clamp: BEAM_CLAMP} | ({end: BEAM_CLAMP} if dice.chance() else {2: ["v"], end: ["v"]})
    return {
        "kind": "beam",
        "nodes": [{"id": n, "x": x} for n, x in enumerate((0, first, first + second), start=1)],
        "elements": _elements(dice, [[1, 2], [2, 3]], "EI", 100_000),
        "supports": [{"node": node, "fix": held[node]} for node in sorted(held)],
    }
