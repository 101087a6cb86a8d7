"""What the words around a value say of it. Those that might change a number and are not understood are refused."""

from math import isclose

from grader.reading.tokens.token import (
    CLOSERS,
    NUMBERS,
    OPENERS,
    WORD,
    Tokens,
    holds,
    items,
    refused,
    split,
    stripped,
    token_at,
    without,
)
from grader.reading.values.lines import is_size
from grader.reading.values.numerals import is_power
from grader.reading.values.qualifiers import Qualifiers, after_entries
from grader.reading.values.tagging import DIRECTION, FILLER, LABEL, POLARITY, UNIT
from grader.reading.values.target import Target
from grader.reading.values.units import unit_of
from grader.reading.words import words

_MUTE = OPENERS | CLOSERS | {FILLER, LABEL, ",", ";", ".", ":", "=", "|"}
_POLARITIES = {"positive": 1, "+": 1, "negative": -1, "-": -1}


def said_in(remark: Tokens, target: Target) -> Qualifiers:
    """The units of `(all values in mm)`, the factor of `(each times 10^-3)`, the signs of `tension positive`."""
    meant = without(remark, _MUTE)
    if not meant or holds(meant, {DIRECTION}):
        return Qualifiers(legend=_legend(remark))
    if all(token.kind in (UNIT, "/") for token in meant):
        return Qualifiers(hints=without(meant, {"/"}))
    factor = without(meant, {UNIT})
    if len(factor) == 1 + (factor[0].kind in ("*", "×")) and is_power(factor[-1]):
        return after_entries(meant, target)
    return Qualifiers()


def said_in_heading(heading: Tokens, target: Target) -> Qualifiers:
    """What stands beside a name: a unit, a factor, or only words."""
    inner = heading[1:-1] if len(next(items(heading), [])) == len(heading) > 2 else heading
    if holds(inner, {WORD, LABEL, DIRECTION, POLARITY}) or is_size(inner) or not without(inner, _MUTE):
        check_scale(inner, target, has_unit=False)
        return said_in(inner, target)
    said = after_entries(inner, target)
    return (
        said
        if all(target.suits(unit_of(unit)) for unit in said.units) or said.factors
        else Qualifiers(hints=said.units)
    )


def _legend(remark: Tokens) -> dict[str, int]:
    found = {}
    for clause in split(without(remark, OPENERS | CLOSERS), {",", ";"}):
        directions = [token.text for token in clause if token.kind == DIRECTION]
        spoken = [token.text for token in clause if token.kind == POLARITY]
        signs = spoken or [token.text for token in clause if token.kind in ("+", "-")]
        if len(signs) in (1, len(directions)) and not holds(clause, NUMBERS) and not _is_negated(clause):
            found |= {
                direction: _POLARITIES[signs[at % len(signs)]] for at, direction in enumerate(directions)
            }
    return found


def _is_negated(clause: Tokens) -> bool:
    return any(token.word in words("function") for token in clause)


def check_scale(remark: Tokens, target: Target, has_unit: bool) -> None:
    """Refuses a sentence that may give the value a factor or another unit."""
    if said_in(remark, target) != Qualifiers():
        return
    for at, token in enumerate(remark):
        before = token_at(remark, at - 1)
        is_factor = (
            is_power(token)
            and token_at(without(remark[:at], {"*", "×"}), -1 + len(without(remark[:at], {"*", "×"}))).kind
            not in NUMBERS
            and before.kind in ("*", "×")
        )
        is_last = not without(remark[at + 1 :], _MUTE)
        is_unit = (
            token.kind == UNIT
            and before.kind not in NUMBERS
            and is_last
            and not has_unit
            and _rescales(token, target)
        )
        if is_factor or is_unit or token.word in words("scale"):
            raise refused("remark-scale", remark)


def _rescales(token, target: Target) -> bool:
    unit, units = unit_of(token), target.vocabulary.units
    return (
        target.part is not None
        and target.suits(unit)
        and not isclose(unit.size, units.size(unit.dimension) if units else 1)
    )


def check_signs(remark: Tokens, target: Target, is_one_entry: bool) -> None:
    """Refuses a remark on a value without minus signs that may say which way it points."""
    if _legend(remark) or not target.lines or _points_at_answer(remark):
        return
    reverses = any(
        token.kind == DIRECTION and target.admits(token.text) and target.sign_of(token.text) < 0
        for token in remark
    )
    is_unknown = any(token.kind == WORD and token.word not in words("harmless") for token in remark)
    if reverses or holds(remark, {POLARITY}) or (is_unknown and is_one_entry):
        raise refused("remark-sign", remark)


def _points_at_answer(remark: Tokens) -> bool:
    rest = stripped(remark[1:], {"!", "."})
    return (
        remark[0].kind == DIRECTION
        and all(token.kind == FILLER for token in rest)
        and any(token.text.lower() in words("conclusion") for token in rest)
    )
