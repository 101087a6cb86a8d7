"""The generator of the family `slope-deflection`."""

from exercises.generating.dice import Dice
from exercises.generating.family import Family
from exercises.generating.round_data import BEAM_CLAMP, CLAMP, PIN, ROLLER, Tables
from exercises.topics.methods.round_spans import HEIGHTS, in_line, portal, push_sideways, structure


def _beam(dice: Dice) -> Tables:
    supports = {"A": BEAM_CLAMP, "B": ROLLER, "C": ROLLER, "D": BEAM_CLAMP}
    if dice.chance():
        return structure(dice, in_line(dice, 3), "AB BC CD", supports)
    pinned = dice.pick("AC")
    supports = {"A": BEAM_CLAMP, "B": ROLLER, "C": BEAM_CLAMP} | {pinned: ROLLER}
    return structure(dice, in_line(dice, 2), "AB BC", supports)


def _braced_frame(dice: Dice) -> Tables:
    """A beam of three spans whose last end is pinned, on one roller and one column."""
    points, propped = in_line(dice, 3, dice.pick(HEIGHTS)), dice.pick("BC")
    foot = (points["ABC".index(propped)][0], 0)
    supports = {"A": CLAMP, "BC".replace(propped, ""): ROLLER, "D": ROLLER, "E": CLAMP}
    tables = structure(dice, [*points, foot], f"AB BC CD E{propped}", supports)
    tables["elements"][2]["hinges"] = ["end"]
    dice.pick(tables["supports"][1:])["settle"] = {"v": -dice.pick((0.005, 0.008, 0.01, 0.012))}
    return tables


def _sway_frame(dice: Dice) -> Tables:
    pinned = dice.pick("AD")
    tables = structure(dice, portal(dice), "AB BC DC", {"A": CLAMP, "D": CLAMP} | {pinned: PIN})
    tables["elements"][0 if pinned == "A" else 2]["hinges"] = ["start"]
    push_sideways(dice, tables)
    return tables


def draw(dice: Dice, level: int) -> Tables:
    tables = (_beam, _braced_frame, _sway_frame)[level - 1](dice)
    return tables | {"ask": ["FEM", "K_sys", "F_sys", "u", *["psi"] * (level > 1), "M"]}


_EXPOSES = ("carry-over", "moment-sign", "fixed-end-formula", "fixed-end-sign", "wrong-rigidity")
FAMILIES = (Family("slope-deflection", "slope-deflection", draw, _EXPOSES),)
