"""The generator of the family `force-method`."""

from exercises.generating.dice import Dice
from exercises.generating.family import Family
from exercises.generating.round_data import BEAM_CLAMP, CLAMP, PIN, ROLLER, Tables
from exercises.topics.methods.round_spans import in_line, portal, push_sideways, structure


def _hinge(element: int) -> Tables:
    return {"element": element, "hinge": "end"}


def _reaction(node: str, dof: str) -> Tables:
    return {"node": node, "dof": dof}


def _one_redundant(dice: Dice) -> Tables:
    """Two members: a beam over three supports, or a column with a propped arm."""
    if dice.chance():
        tables = structure(dice, in_line(dice, 2), "AB BC", dict.fromkeys("ABC", ROLLER))
        choices = [_hinge(1), _reaction("A", "v"), _reaction("C", "v")]
    else:
        tables = structure(dice, portal(dice)[:3], "AB BC", {"A": CLAMP, "C": ROLLER})
        push_sideways(dice, tables)
        choices = [_reaction("C", "v"), _reaction("A", "phi")]
    return tables | {"redundants": [dice.pick(choices)]}


def _beam(dice: Dice) -> Tables:
    if dice.chance():
        tables = structure(dice, in_line(dice, 3), "AB BC CD", dict.fromkeys("ABCD", ROLLER))
        return tables | {"redundants": [_hinge(1), _hinge(2)]}
    tables = structure(dice, in_line(dice, 2), "AB BC", {"A": BEAM_CLAMP, "B": ROLLER, "C": ROLLER})
    return tables | {"redundants": [_reaction("A", "phi"), _hinge(1)]}


def _portal_frame(dice: Dice) -> Tables:
    clamped = dice.pick("AD")
    tables = structure(dice, portal(dice), "AB BC CD", {"A": PIN, "D": PIN} | {clamped: CLAMP})
    push_sideways(dice, tables)
    second = dice.pick([_hinge(1), _hinge(2), _reaction("AD".replace(clamped, ""), "u")])
    return tables | {"redundants": [_reaction(clamped, "phi"), second]}


def draw(dice: Dice, level: int) -> Tables:
    tables = (_one_redundant, _beam, _portal_frame)[level - 1](dice)
    ask = ["degree", "shares_10", "shares_11", "delta_10", "delta_11", "X", "M", "reactions"]
    return tables | {"ask": ask}


_EXPOSES = ("compatibility-sign", "integral-factor", "wrong-rigidity", "span-diagram-omitted")
# The list of redundants all but gives the degree away, so it counts for little.
FAMILIES = (Family("force-method", "force-method", draw, _EXPOSES, weights={"degree": 0.25}),)
