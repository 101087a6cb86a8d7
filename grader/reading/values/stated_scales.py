"""The units and factors that the words before a name give its value, as `Rotations (mrad):` does."""

from dataclasses import replace

from grader.reading.tokens.speech import is_conjunction, is_prose, only_names_units
from grader.reading.tokens.token import (
    CLOSERS,
    NUMBERS,
    OPENERS,
    TIMES,
    WORD,
    Token,
    Tokens,
    holds,
    last_of,
    refused,
    text_of,
    token_at,
    without,
)
from grader.reading.values.numerals import is_power
from grader.reading.values.qualifiers import Qualifiers, after_entries
from grader.reading.values.remarks import names_a_factor, said_in
from grader.reading.values.tagging import FILLER, LABEL, UNIT, tagged
from grader.reading.values.target import Target
from grader.reading.values.units import sizes_of, unit_at, unit_of
from grader.reading.vocabulary import Term
from grader.reading.words import words


def scale_in(preface: Tokens, target: Target) -> Qualifiers:
    """The units and the factor that it names. There, m is never a named number."""
    target = replace(target, vocabulary=replace(target.vocabulary, named={}))
    if only_names_units(preface):
        return Qualifiers(
            hints=said_in(tagged(preface, target), target).hints or units_named_in(preface, target)
        )
    return Qualifiers(_factors_in(preface, target), hints=units_named_in(preface, target))


def _factors_in(preface: Tokens, target: Target) -> list[list[Term]]:
    """A power of ten at its end is one. `Multiplied by 1000` may say what was done, or what is still to do."""
    tokens = without(tagged(preface, target), {UNIT, FILLER, LABEL, ",", ":", ".", *OPENERS, *CLOSERS})
    before = token_at(tokens, len(tokens) - 2)
    is_set_apart = before.kind in ("", *TIMES) or (before.kind == WORD and holds(preface, OPENERS))
    if is_power(last_of(tokens)) and is_set_apart and not holds(tokens[:-1], NUMBERS):
        return after_entries([tokens[-1].as_sign("×"), tokens[-1]], target).factors
    if names_a_factor(tokens):
        raise refused("remark-scale", preface)
    return []


def units_named_in(sentence: Tokens, target: Target) -> Tokens:
    """Those in brackets or after "in", as in `Deflection (mm) and slope in degrees`."""
    found: Tokens = []
    end = 0  # Of the last.
    for at in range(1, len(sentence)):
        goes_on = bool(found) and all(_joins_units(token) for token in sentence[end:at])
        if (
            at >= end
            and (goes_on or _leads_to_unit(sentence, at, target))
            and (unit := unit_at(sentence, at, target))
        ):
            found.append(sentence[at]._replace(kind=UNIT, text=unit.text))
            end = unit.end
    sizes = sizes_of(found)
    if any(target.suits(unit) and unit.size != sizes[unit.dimension] for unit in map(unit_of, found)):
        raise refused("remark-scale", sentence)
    return found


def _joins_units(token: Token) -> bool:
    return token.kind in (",", "/", ".") or is_conjunction(token)


def _leads_to_unit(sentence: Tokens, at: int, target: Target) -> bool:
    """Not in `Axial forces (N)`, nor in `With L in mm`, where the unit is another's."""
    lead = sentence[at - 1]
    subject = last_of(
        [token for token in sentence[: at - 1] if len(token.text) == 1 or token.word not in words("filler")]
    )
    is_symbol = subject.kind == WORD and not is_prose(subject) and subject.text != target.name
    if (
        is_symbol
        or subject.word in words("datum")
        or text_of(sentence[at - 1 : at + 2]) == f"({target.name})"
    ):
        return False
    is_inch = sentence[at].word in words("within") and token_at(sentence, at + 1).kind not in CLOSERS
    return not is_inch and (
        lead.kind in OPENERS or is_power(lead) or lead.word in words("within", "conclusion")
    )
