"""The generator of the family `force-method`."""

from exercises.dice import Dice
from exercises.family import Family
from exercises.slope_deflection.structures import (
    CLAMP,
    PIN,
    ROLLER,
    Tables,
    in_line,
    portal,
    push_sideways,
    structure,
)


def _hinge(element: int) -> Tables:
    return {"element": element, "hinge": "end"}


def _reaction(node: str, dof: str) -> Tables:
    return {"node": node, "dof": dof}


def _beam(dice: Dice) -> Tables:
    tables = structure(dice, in_line(dice, 2), "AB BC", dict.fromkeys("ABC", ROLLER))
    return tables | {"redundants": [dice.pick([_hinge(1), _reaction("A", "v"), _reaction("C", "v")])]}


def _frame(dice: Dice) -> Tables:
    if dice.chance():
        tables = structure(dice, portal(dice), "AB BC CD", {"A": PIN, "D": PIN})
        choices = [_reaction("A", "u"), _reaction("D", "u"), _hinge(1), _hinge(2)]
    else:
        tables = structure(dice, portal(dice)[:3], "AB BC", {"A": CLAMP, "C": ROLLER})
        choices = [_reaction("C", "v"), _reaction("A", "phi")]
    push_sideways(dice, tables)
    return tables | {"redundants": [dice.pick(choices)]}


def _twice_indeterminate(dice: Dice) -> Tables:
    if dice.chance(0.4):
        tables = structure(dice, in_line(dice, 3), "AB BC CD", dict.fromkeys("ABCD", ROLLER))
        return tables | {"redundants": [_hinge(1), _hinge(2)]}
    if dice.chance():
        tables = structure(dice, in_line(dice, 2), "AB BC", {"A": ["v", "phi"], "B": ROLLER, "C": ROLLER})
    else:
        tables = structure(dice, portal(dice), "AB BC CD", {"A": CLAMP, "D": PIN})
        push_sideways(dice, tables)
    return tables | {"redundants": [_reaction("A", "phi"), _hinge(1)]}


def draw(dice: Dice, level: int) -> Tables:
    tables = (_beam, _frame, _twice_indeterminate)[level - 1](dice)
    # The list of redundants all but gives the degree away, so it counts for little.
    return tables | {
        "ask": ["degree", "delta_10", "delta_11", "X", "M", "reactions"],
        "points": {"degree": 0.25},
    }


_EXPOSES = ("compatibility-sign", "integral-factor", "wrong-rigidity", "span-diagram-omitted")
FAMILIES = (Family("force-method", "force-method", draw, _EXPOSES),)
