"""What the text around the entries says of all of them: factors, units and signs."""

from dataclasses import dataclass, field

from grader.reading.tokens.token import (
    CLOSERS,
    NUMBER,
    NUMBERS,
    OPENERS,
    POWER,
    WORD,
    Token,
    Tokens,
    is_count,
    refused,
    stripped,
    without,
)
from grader.reading.values.cells import read_cell
from grader.reading.values.numerals import is_power
from grader.reading.values.tagging import DIRECTION, FILLER, SYMMETRY, UNIT
from grader.reading.values.target import Target
from grader.reading.vocabulary import Term
from grader.reading.words import table

_TIMES = ("*", "×")
_PUNCTUATION = frozenset({",", ";", ".", ":"})
_TRANSPOSING = (["'"], ["^", "T"], ["^", "t"], [".", "T"], ["T"], ["^", "(", "T", ")"])


@dataclass
class Qualifiers:
    """Each factor is the list of its readings. `hints` are units that serve only where no other is given.

    `legend` gives the direction that the student counts as positive, where they say so.
    """

    factors: list[list[Term]] = field(default_factory=list)
    units: Tokens = field(default_factory=list)
    hints: Tokens = field(default_factory=list)
    directions: Tokens = field(default_factory=list)
    legend: dict[str, int] = field(default_factory=dict)
    is_transposed: bool = False
    is_diagonal: bool = False

    def __add__(self, other: "Qualifiers") -> "Qualifiers":
        return Qualifiers(
            self.factors + other.factors,
            self.units + other.units,
            self.hints or other.hints,
            self.directions + other.directions,
            other.legend | self.legend,
            self.is_transposed != other.is_transposed,
            self.is_diagonal or other.is_diagonal,
        )


def before_entries(tokens: Tokens, target: Target) -> Qualifiers:
    is_diagonal = bool(tokens) and tokens[-1].text in table("program")["diagonal"]
    tokens = tokens[:-1] if is_diagonal else tokens
    found = Qualifiers(units=[token for token in tokens if token.kind == UNIT], is_diagonal=is_diagonal)
    factor = stripped(without(tokens, {UNIT}), _TIMES)
    if len(factor) == 1 and factor[0].kind in ("+", "-"):
        factor = [factor[0]._replace(kind=NUMBER, text=f"{factor[0].text}1")]
    if factor:
        found.factors.append(_factor(factor, tokens, target))
    return found


def after_entries(tokens: Tokens, target: Target) -> Qualifiers:
    mark = next((each for each in _TRANSPOSING if [token.text for token in tokens[: len(each)]] == each), [])
    tokens = without(tokens[len(mark) :], {FILLER, SYMMETRY})
    units, directions = ([token for token in tokens if token.kind == kind] for kind in (UNIT, DIRECTION))
    found = Qualifiers(units=units, directions=directions, is_transposed=bool(mark))
    rest = stripped(without(tokens, {UNIT, DIRECTION}), _PUNCTUATION)
    while rest and rest[-1].kind in (*_TIMES, "/", *_PUNCTUATION) and (units or directions):
        rest = rest[:-1]
    if not rest:
        return found
    if rest[0].kind not in (*_TIMES, "/") and not _is_factor_without_sign(rest, tokens):
        raise refused("operation", tokens)
    one = [rest[0]._replace(kind=NUMBER, text="1")]
    if rest[0].kind != "/":
        one += [] if len(rest) == 1 and rest[0].kind == WORD else [Token("*", "*")]
    is_number = len(rest) < 3 and rest[-1].kind in (NUMBER, POWER) and rest[0].kind != "/"
    cell = read_cell(
        rest[-1:] if is_number else one + rest[rest[0].kind in _TIMES :], target, may_end_in_rare_unit=True
    )
    _check_product(rest, tokens)
    found.factors.append(cell.terms)
    found.units += [cell.unit] if cell.unit else []
    return found


def _is_factor_without_sign(factor: Tokens, tokens: Tokens) -> bool:
    """A whole number there is more often that of a page or a student, unless it is round."""
    first = factor[0]
    if first.kind in ("+", "-", "^") or (first.kind in NUMBERS and first.text[0] in "+-"):
        return False
    is_bare_number = first.kind == NUMBER and not is_power(first) and len(factor) == 1
    if is_bare_number and (tokens[0] is not first or (is_count(first) and not first.text.endswith("00"))):
        return False
    return True


def _factor(factor: Tokens, tokens: Tokens, target: Target) -> list[Term]:
    if (
        factor[-1].kind in ("+", "-", "/", "^", "\\")
        or factor[-1].kind == WORD
        and factor[-1].text in ("inv", "solve")
    ):
        raise refused("operation", tokens)
    _check_product(factor, tokens)
    return read_cell(factor, target).terms


def _check_product(factor: Tokens, tokens: Tokens) -> None:
    """In `2 + 3*[1 2]` the sum is no factor, though it would be in brackets."""
    depth = 0
    for before, token in zip([Token("*", "*"), *factor], factor, strict=False):
        depth += (token.kind in OPENERS) - (token.kind in CLOSERS)
        is_signed = token.kind in ("+", "-") or (token.kind in NUMBERS and token.text[0] in "+-")
        if is_signed and not depth and before.kind not in (*_TIMES, "/", "^"):
            raise refused("operation", tokens)
