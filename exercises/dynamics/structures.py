"""Draws trusses and beams that vibrate with two DOFs."""

from typing import Any

from exercises.dice import Dice

Tables = dict[str, Any]

_ANCHORS = ((-4, 3), (-3, 4), (3, 4), (4, 3), (-4, -3), (4, -3), (-3, 0), (4, 0), (0, 3), (0, 4))
_CLAMP = ["v", "phi"]


def _elements(dice: Dice, pairs: list[list[int]], key: str, stiffness: int) -> list[Tables]:
    return [
        {"id": e, "nodes": pair, key: stiffness * (1 + dice.below(6)), "rhoA": 30 * (1 + dice.below(6))}
        for e, pair in enumerate(pairs, start=1)
    ]


def truss(dice: Dice) -> Tables:
    """A point mass on three bars."""
    places = [(0, 0), *sorted(dice.several(_ANCHORS, 3))]
    left, bottom = (min(each) for each in zip(*places, strict=True))
    return {
        "kind": "truss",
        "mass": dice.pick(("consistent", "lumped")),
        "nodes": [{"id": n, "x": x - left, "y": y - bottom} for n, (x, y) in enumerate(places, start=1)],
        "elements": _elements(dice, [[1, 2], [1, 3], [1, 4]], "EA", 500_000),
        "supports": [{"node": node, "fix": ["u", "v"]} for node in (2, 3, 4)],
        "masses": [{"node": 1, "m": dice.pick(range(100, 650, 50))}],
    }


def beam(dice: Dice) -> Tables:
    """Two spans, clamped at one end, and either clamped at the other or resting on two rollers."""
    first, second = dice.several((2, 3, 4, 5, 6), 2)
    clamp, end = dice.shuffled((1, 3))
    held = {clamp: _CLAMP} | ({end: _CLAMP} if dice.chance() else {2: ["v"], end: ["v"]})
    return {
        "kind": "beam",
        "nodes": [{"id": n, "x": x} for n, x in enumerate((0, first, first + second), start=1)],
        "elements": _elements(dice, [[1, 2], [2, 3]], "EI", 100_000),
        "supports": [{"node": node, "fix": held[node]} for node in sorted(held)],
    }
