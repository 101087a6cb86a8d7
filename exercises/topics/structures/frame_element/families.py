"""The generator of the family `frame-element`."""

from typing import Any

from exercises.generating.dice import Dice
from exercises.generating.family import Family
from exercises.generating.round_data import KN_M, Tables, multiple, plain

# Projections whose member has a round length.
_SPANS = ((2, 1.5), (2.4, 1.8), (3.2, 2.4), (4, 3), (4.8, 3.6), (6, 4.5), (6, 2.5), (4.8, 2))
_ONE_HINGE = (["start"], ["end"])


def _nodes(dice: Dice, dx: float, dy: float) -> list[tuple[float, float]]:
    """The ends of a member with these projections, either way round and in any quadrant."""
    dx, dy = (dice.sign() * span for span in dice.shuffled((dx, dy)))
    x, y = max(0, -dx), max(0, -dy)
    return [(plain(x), plain(y)), (plain(x + dx), plain(y + dy))]


def _member(nodes: list[tuple[Any, Any]], hinges: list[str]) -> Tables:
    return {
        "nodes": [{"id": node, "x": x, "y": y} for node, (x, y) in enumerate(nodes, start=1)],
        "elements": [{"id": 1, "nodes": [1, 2]} | ({"hinges": hinges} if hinges else {})],
    }


def _vertical_load(dice: Dice, q: float | str) -> Tables:
    return {"element": 1, "q": q, "axis": "y"} | ({"projected": True} if dice.chance() else {})


def _in_numbers(dice: Dice, level: int) -> Tables:
    hinges = dice.pick(([], *_ONE_HINGE, *_ONE_HINGE, ["start", "end"]) if level == 1 else _ONE_HINGE)
    section = {
        "EA": 10_000 * dice.pick((6, 9, 12, 15, 18, 24)),
        "EI": 1000 * dice.pick((6, 8, 10, 12, 15, 20)),
    }
    tables = {
        "units": KN_M,
        "ask": ["k_loc_1", "T_1", "k_glob_1"],
        "section": section,
        **_member(_nodes(dice, *dice.pick(_SPANS)), hinges),
    }
    if level == 3:
        tables["ask"] = ["k_loc_1", "T_1", "k_glob_1", "p_loc_1", "p_glob_1", "u_loc_1", "f_loc_1"]
        tables["loads"] = [_vertical_load(dice, -dice.pick((8, 10, 12, 15, 20, 25)))]
        tables["displacements"] = [dice.sign() * size / 2000 for size in dice.several(range(1, 10), 6)]
    return tables


def _in_symbols(dice: Dice) -> Tables:
    nodes = [(multiple(int(x), "a"), multiple(int(y), "a")) for x, y in _nodes(dice, 4, 3)]
    return {
        "symbols": ["EA", "EI", "a", "q"],
        "ask": ["k_loc_1", "T_1", "p_clamped_1", "p_loc_1", "p_glob_1"],
        "section": {key: multiple(dice.pick((1, 2, 3, 5)), key) for key in ("EA", "EI")},
        **_member(nodes, dice.pick(_ONE_HINGE)),
        "loads": [_vertical_load(dice, multiple(-dice.pick((1, 2, 3, 4)), "q"))],
    }


def draw_member(dice: Dice, level: int) -> Tables:
    return _in_symbols(dice) if level == 2 else _in_numbers(dice, level)


_EXPOSES = ("rotation-sign", "sin-cos-swapped", "degrees-as-radians", "not-rotated", "wrong-length")
FAMILIES = (Family("frame-element", "frame-element", draw_member, _EXPOSES),)
