"""Draws the small beams and frames that the hand methods are set on."""

from collections.abc import Sequence
from itertools import accumulate
from math import dist

from exercises.generating.dice import Dice
from exercises.generating.round_data import KN_M, Point, Tables, plain

SPANS = (4, 5, 6, 8)
HEIGHTS = (3, 4, 5)
FORCES = (20, 25, 30, 40, 50, 60)
_INTENSITIES = (6, 8, 9, 10, 12, 15, 18)
_NAMES = "ABCDE"


def in_line(dice: Dice, spans: int, y: float = 0) -> list[Point]:
    return [(x, y) for x in (0, *accumulate(dice.several(SPANS, spans)))]


def portal(dice: Dice) -> list[Point]:
    """The corners from foot to foot. The legs may differ in length."""
    span, left, right = dice.pick(SPANS), dice.pick(HEIGHTS), dice.pick(HEIGHTS)
    top = max(left, right)
    return [(0, top - left), (0, top), (span, top), (span, top - right)]


def structure(dice: Dice, points: Sequence[Point], members: str, supports: dict[str, list[str]]) -> Tables:
    """`members` reads like "AB BC". The level ones carry a uniform load and a point load in turn."""
    place, pairs = dict(zip(_NAMES, points, strict=False)), members.split()
    EI, ratios = dice.pick((6000, 10_000, 12_000, 20_000)), dice.shuffled((1, 1.5, 2, 3))
    level = [e for e, pair in enumerate(pairs, start=1) if place[pair[0]][1] == place[pair[1]][1]]
    loads: list[Tables] = []
    for turn, e in enumerate(dice.shuffled(level)[:2]):
        length = round(dist(*(place[node] for node in pairs[e - 1])))
        at = dice.pick([x for x in range(1, length) if 2 * x != length and length <= 4 * x <= 3 * length])
        load = {"P": -dice.pick(FORCES), "at": at} if turn else {"q": -dice.pick(_INTENSITIES)}
        loads.append({"element": e, **load, "axis": "y"})
    return {
        "units": KN_M,
        "nodes": [{"id": name, "x": x, "y": y} for name, (x, y) in place.items()],
        "elements": [
            {"id": e, "nodes": list(pair), "EI": plain(EI * ratios[e - 1])}
            for e, pair in enumerate(pairs, start=1)
        ],
        "supports": [{"node": node, "fix": fix} for node, fix in supports.items()],
        "loads": sorted(loads, key=lambda load: load["element"]),
    }


def push_sideways(dice: Dice, tables: Tables) -> None:
    """Adds wind on the first leg, or a force at its top."""
    wind = {"element": 1, "q": dice.pick((4, 5, 6, 8)), "axis": "x"}
    tables["loads"].append(dice.pick([wind, {"node": "B", "Fx": dice.sign() * dice.pick((10, 15, 20, 30))}]))
