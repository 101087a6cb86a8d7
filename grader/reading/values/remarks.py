"""What the words around a value say of it. Those that might change a number and are not understood are refused."""

import re
from math import isclose

from grader.reading.tokens.token import (
    CLOSERS,
    NUMBER,
    NUMBERS,
    OPENERS,
    TIMES,
    WORD,
    Token,
    Tokens,
    holds,
    holds_only,
    is_bracketed,
    last_of,
    only,
    refused,
    split,
    text_of,
    token_at,
    without,
)
from grader.reading.values.lines import SPOKEN, is_size
from grader.reading.values.numerals import is_power
from grader.reading.values.qualifiers import Qualifiers, after_entries
from grader.reading.values.tagging import DIRECTION, FILLER, LABEL, POLARITY, UNIT
from grader.reading.values.target import Target
from grader.reading.values.units import unit_of
from grader.reading.words import words

_MUTE = OPENERS | CLOSERS | {FILLER, LABEL, ",", ";", ".", ":", "=", "|"}
_NODES = re.compile(r"\d+ ?- ?\d+")  # Those of a bar.
_POLARITIES = {"positive": 1, "+": 1, "negative": -1, "-": -1}
_SHORT_REMARK = 3  # In words. A longer one is hardly a mere direction in another language.


def said_in(remark: Tokens, target: Target) -> Qualifiers:
    """The units of `(all values in mm)`, the factor of `(each times 10^-3)`, the signs of `tension positive`."""
    meant = without(remark, _MUTE)
    if not meant or holds(meant, {DIRECTION}):
        return Qualifiers(legend=legend_in(remark))
    if holds_only(meant, {UNIT, "/"}):
        return Qualifiers(hints=only(meant, {UNIT}))
    *times, factor = without(meant, {UNIT})
    is_factor = is_scale(factor) and (
        holds_only(times, TIMES) and len(times) == 1 if times else is_power(factor)
    )
    return after_entries(meant, target) if is_factor else Qualifiers()


def is_scale(token: Token) -> bool:
    return is_power(token) or (token.kind == NUMBER and token.text in ("1000", "0.001"))


def said_in_heading(heading: Tokens, target: Target) -> Qualifiers:
    """What stands beside a name: a unit, a factor, or only words."""
    inner = heading[1:-1] if is_bracketed(heading) else heading
    if (
        holds(inner, {WORD, LABEL, DIRECTION, POLARITY})
        or is_size(inner)
        or holds_only(inner, _MUTE)
        or _NODES.fullmatch(text_of(inner))
    ):
        check_scale(inner, target, has_unit=False)
        return said_in(inner, target)
    said = after_entries(inner, target)
    is_foreign = not said.factors and not all(target.suits(unit_of(unit)) for unit in said.units)
    return Qualifiers(hints=said.units) if is_foreign else said


def legend_in(remark: Tokens) -> dict[str, int]:
    """Each direction that is called positive or negative, with that sign."""
    found: dict[str, int] = {}
    waiting: Tokens = []  # The "down" of `down and clockwise positive`.
    for clause in split(without(remark, OPENERS | CLOSERS), {",", ";"}):
        directions = waiting + only(clause, {DIRECTION})
        waiting = (
            directions
            if last_of(clause).kind == DIRECTION and not holds(clause, {POLARITY, "+", "-"})
            else []
        )
        signs = only(clause, {POLARITY}) or only(clause, {"+", "-"})
        is_plain = not holds(clause, NUMBERS) and not any(token.word in words("function") for token in clause)
        if is_plain and len(signs) in (1, len(directions)):
            found |= {
                each.text: _POLARITIES[signs[at % len(signs)].text] for at, each in enumerate(directions)
            }
    return found


def check_scale(remark: Tokens, target: Target, has_unit: bool) -> None:
    """Refuses a sentence that may give the value a factor or another unit."""
    if said_in(remark, target) != Qualifiers():
        return
    meant = [token for token in without(remark, _MUTE) if token.word not in words("harmless")]
    last, before_last = last_of(meant), token_at(meant, len(meant) - 2)
    is_anothers = before_last.kind in NUMBERS or before_last.word in words("datum")
    names_unit = last.kind == UNIT and not is_anothers and not has_unit and _rescales(last, target)
    if names_unit or names_a_factor(meant):
        raise refused("remark-scale", remark)


def names_a_factor(tokens: Tokens) -> bool:
    return any(_is_factor_at(tokens, at) for at in range(len(tokens)))


def _is_factor_at(tokens: Tokens, at: int) -> bool:
    token, before = tokens[at], token_at(tokens, at - 1)
    is_multiplied = before.kind in {*TIMES, "/"} and token_at(tokens, at - 2).kind not in NUMBERS | {UNIT}
    return token.word in words("scale") or (
        is_scale(token) and (is_multiplied or before.word in words("scaling"))
    )


def _rescales(token: Token, target: Target) -> bool:
    unit, units = unit_of(token), target.vocabulary.units
    own_size = units.size(unit.dimension) if units else 1
    return target.part is not None and target.suits(unit) and not isclose(unit.size, own_size)


def check_signs(remark: Tokens, target: Target, is_beside_entry: bool) -> None:
    """Refuses a remark on a value without minus signs that may say which way it points."""
    if legend_in(remark) or not target.lines or _points_at_answer(remark):
        return
    directions = [token.text for token in only(remark, {DIRECTION}) if target.admits(token.text)]
    reverses = any(target.sign_of(each) < 0 for each in directions) or any(
        token.word in words("reversing") for token in remark
    )
    is_unknown = any(token.word not in words("harmless") for token in only(remark, {WORD}))
    is_short = len(only(remark, SPOKEN)) <= _SHORT_REMARK and not holds(remark, NUMBERS)
    if reverses or (is_beside_entry and (holds(remark, {POLARITY}) or (is_unknown and is_short))):
        raise refused("remark-sign", remark)


def _points_at_answer(remark: Tokens) -> bool:
    """As `← final answer` does."""
    rest = without(remark[1:], {"!", "."})
    is_concluding = any(token.text.lower() in words("conclusion") for token in rest)
    return remark[0].kind == DIRECTION and holds_only(rest, {FILLER}) and is_concluding
