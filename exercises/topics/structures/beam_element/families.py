"""The generator of the family `beam-element`."""

from exercises.generating.dice import Dice
from exercises.generating.family import Family
from exercises.generating.round_data import KN_M, Tables, multiple, plain

_LENGTHS = (2, 2.5, 3, 4, 5, 6, 8)
_SHARES = (0.2, 0.25, 0.3, 0.4, 0.6, 0.7, 0.75, 0.8)
_INTENSITIES = (6, 9, 12, 15, 18, 24, 30)
_FORCES = (10, 15, 20, 25, 30, 40, 50, 60)


def _element(length: float | str) -> Tables:
    return {"nodes": [{"id": 1, "x": 0}, {"id": 2, "x": length}], "elements": [{"id": 1, "nodes": [1, 2]}]}


def _in_numbers(dice: Dice, level: int) -> Tables:
    length, (station, under_load) = dice.pick(_LENGTHS), dice.several(_SHARES, 2)
    q, P = -dice.pick(_INTENSITIES), dice.pick((-1, -1, 1)) * dice.pick(_FORCES)
    tables = {
        "units": KN_M,
        "ask": ["H", "F_eq"] if level == 1 else ["H", "H_slope", "u_at", "F_eq"],
        "section": {"EI": 1000 * dice.pick((4, 6, 8, 12, 20))},
        **_element(length),
        "at": plain(station * length),
        "loads": [
            {"element": 1, "q": q if level == 1 else dice.shuffled([0, q])},
            {"element": 1, "P": P, "at": plain(under_load * length)},
        ],
    }
    if level > 1:
        tables["displacements"] = [dice.sign() * size / 1000 for size in dice.several(range(1, 10), 4)]
    return tables


def _in_symbols(dice: Dice) -> Tables | None:
    spans = dice.pick((3, 4))
    station, under_load = (1 + dice.below(spans - 1) for _ in range(2))
    if spans in (2 * station, 2 * under_load):
        return None
    ends = [multiple(-factor, "q") for factor in dice.several((1, 2, 3, 4), 2)]
    v1, phi1, v2, phi2 = (dice.sign() * dice.pick((1, 2, 3)) for _ in range(4))
    return {
        "symbols": ["EI", "a", "q", "d"],
        "ask": ["H", "H_slope", "u_at", "F_eq"],
        "section": {"EI": "EI"},
        **_element(multiple(spans, "a")),
        "at": multiple(station, "a"),
        "displacements": [multiple(v1, "d"), multiple(phi1, "d/a"), multiple(v2, "d"), multiple(phi2, "d/a")],
        "loads": [
            {"element": 1, "q": ends},
            {"element": 1, "P": multiple(-dice.pick((2, 3, 4, 5)), "q*a"), "at": multiple(under_load, "a")},
        ],
    }


def draw_element(dice: Dice, level: int) -> Tables | None:
    return _in_symbols(dice) if level == 3 else _in_numbers(dice, level)


_EXPOSES = (
    "shape-length-missing",
    "shape-sign",
    "point-from-wrong-end",
    "coordinate-not-scaled",
    "linear-interpolation",
    "loads-lumped",
    "fixed-end-sign",
    "fixed-end-formula",
    "moment-sign",
)
FAMILIES = (Family("beam-element", "beam-element", draw_element, _EXPOSES),)
