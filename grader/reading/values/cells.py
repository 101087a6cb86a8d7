"""Reads one entry: a number or an expression, perhaps with a unit and a direction."""

from typing import NamedTuple

from grader.reading.tokens.token import (
    NUMBER,
    NUMERAL,
    OPERATORS,
    POWER,
    TIMES,
    WORD,
    Token,
    Tokens,
    closer_of,
    first_of,
    holds,
    is_negative,
    kinds_of,
    last_of,
    only,
    refused,
    split,
    without,
)
from grader.reading.values.tagging import DIRECTION, NAME, QUANTITIES, UNIT
from grader.reading.values.target import Target
from grader.reading.values.terms import number_term, terms_of
from grader.reading.vocabulary import Term
from reference_solutions.algebra.expressions import is_function
from reference_solutions.schema.units import parse_unit


class Cell(NamedTuple):
    """`terms` are its readings that differ in value."""

    terms: list[Term]
    tokens: Tokens
    unit: Token | None = None
    direction: Token | None = None


def read_cell(tokens: Tokens, target: Target, may_end_in_rare_unit: bool = False) -> Cell:
    if len(tokens) == 1 and tokens[0].kind in (NUMBER, POWER):
        return Cell([number_term(float(tokens[0].text), target, tokens)], tokens)
    meant = _with_angles(tokens[:-1] if tokens[-1].kind == "." else tokens)
    if may_end_in_rare_unit:
        meant = _with_rare_unit(meant, target)
    meant = _with_squares_outside(meant)
    if holds(meant, {"..."}):
        raise refused("elided", tokens)
    if holds(meant, {NUMERAL}):
        raise refused("numeral", only(meant, {NUMERAL})[:1])
    units, directions = only(meant, {UNIT}), only(meant, {DIRECTION})
    if len(units) > 1 or len({token.text for token in directions}) > 1:
        raise refused("two-units" if len(units) > 1 else "two-directions", tokens, unit=first_of(units).text)
    expression = _without_unit(without(meant, {DIRECTION}))
    if not expression:
        raise refused("no-number", tokens)
    return Cell(
        terms_of(expression, target), expression, next(iter(units), None), next(iter(directions), None)
    )


def _with_angles(tokens: Tokens) -> Tokens:
    """Degrees within an expression, as in `cos(30°)`, become radians there."""
    is_inner = any(is_function(token.text) for token in tokens) or any(
        token.text == "deg" for token in tokens[:-1]
    )
    if not is_inner:
        return tokens
    found: Tokens = []
    for token in tokens:
        if token.kind == UNIT and token.text == "deg" and found and found[-1].kind in (NUMBER, NAME):
            angle = found.pop()
            found += [angle.as_sign("("), angle, Token(NAME, "*pi/180"), Token(")", ")")]
        else:
            found.append(token)
    return found


def _with_squares_outside(tokens: Tokens) -> Tokens:
    """`cos²(x)` is `cos(x)²`."""
    for at, token in enumerate(tokens):
        is_raised = is_function(token.text) and kinds_of(tokens[at + 1 : at + 4]) == ["^", NUMBER, "("]
        if is_raised and not is_negative(tokens[at + 2]) and (end := closer_of(tokens, at + 3)):
            tokens = [
                *tokens[: at + 1],
                *tokens[at + 3 : end + 1],
                *tokens[at + 1 : at + 3],
                *tokens[end + 1 :],
            ]
    return tokens


def _with_rare_unit(tokens: Tokens, target: Target) -> Tokens:
    """Pint is slow to load, so it is asked only about a last word that would be an error otherwise."""
    last = last_of(tokens)
    is_possible = last.kind == WORD and last.gap and len(last.text) > 2 and not target.vocabulary.dimensions
    unit = parse_unit(last.text, rare=True) if is_possible and len(tokens) > 1 else None
    return [*tokens[:-1], last._replace(kind=UNIT)] if unit and target.suits(unit) else tokens


def _without_unit(tokens: Tokens) -> Tokens:
    """A unit may stand amid a product, as in `5 mm × 10^-3`, but not amid a sum."""
    at = next((at for at, token in enumerate(tokens) if token.kind == UNIT), None)
    if at is None:
        return tokens
    before, after = tokens[:at], tokens[at + 1 :]
    if last_of(before).kind in TIMES:
        before = before[:-1]
    is_product = not after or (after[0].kind in (*TIMES, "/") and len(split(after, {"+", "-"})) == 1)
    if not is_product or not holds(before, QUANTITIES) or before[-1].kind in OPERATORS:
        raise refused("unit-place", tokens, unit=tokens[at].text)
    return before + after
