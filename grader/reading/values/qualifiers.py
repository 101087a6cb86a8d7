"""What the text around the entries says of all of them: factors, units and signs."""

from dataclasses import dataclass, field
from itertools import pairwise

from grader.reading.tokens.token import (
    NUMBER,
    OPERATORS,
    TIMES,
    WORD,
    Tokens,
    is_count,
    items,
    kinds_of,
    last_of,
    only,
    refused,
    stripped,
    without,
)
from grader.reading.values.cells import Cell, read_cell
from grader.reading.values.numerals import is_power
from grader.reading.values.tagging import DIRECTION, FILLER, SYMMETRY, UNIT
from grader.reading.values.target import Target
from grader.reading.vocabulary import Term
from grader.reading.words import table
from reference_solutions.algebra.expressions import is_function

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
    is_diagonal = last_of(tokens).text in table("program")["diagonal"]
    found = Qualifiers(units=only(tokens, {UNIT}), is_diagonal=is_diagonal)
    factor = stripped(without(tokens[: len(tokens) - is_diagonal], {UNIT}), TIMES)
    if kinds_of(factor) in (["+"], ["-"]):
        factor = [factor[0]._replace(kind=NUMBER, text=f"{factor[0].text}1")]
    if last_of(factor).kind in (*OPERATORS, "\\") or is_function(last_of(factor).text):
        raise refused("operation", tokens)
    if factor:
        found.factors.append(_factor(factor, tokens, target).terms)
    return found


def after_entries(tokens: Tokens, target: Target) -> Qualifiers:
    mark = next((each for each in _TRANSPOSING if [token.text for token in tokens[: len(each)]] == each), [])
    tokens = without(tokens[len(mark) :], {FILLER, SYMMETRY})
    found = Qualifiers(
        units=only(tokens, {UNIT}), directions=only(tokens, {DIRECTION}), is_transposed=bool(mark)
    )
    rest = stripped(without(tokens, {UNIT, DIRECTION}), _PUNCTUATION)
    while (found.units or found.directions) and last_of(rest).kind in {*TIMES, "/", *_PUNCTUATION}:
        rest = rest[:-1]
    if rest:
        cell = _factor(_as_factor(rest, tokens), tokens, target)
        found.factors.append(cell.terms)
        found.units += filter(None, [cell.unit])
    return found


def _as_factor(rest: Tokens, tokens: Tokens) -> Tokens:
    """What multiplies or divides the entries, as an expression of its own."""
    first, one = rest[0], rest[0]._replace(kind=NUMBER, text="1")
    if first.kind in TIMES and len(rest) > 1:
        return rest[1:]
    if first.kind == "/" or kinds_of(rest) == [WORD]:  # A single word may be a rare unit.
        return [one, *rest]
    if first.kind in OPERATORS - {"√"} or first.text[0] in "+-" or _is_stray(rest, tokens):
        raise refused("operation", tokens)
    return rest


def _is_stray(rest: Tokens, tokens: Tokens) -> bool:
    """A number after the unit is no factor. A whole one is that of a page or a student, unless it is round."""
    first = rest[0]
    if kinds_of(rest) != [NUMBER] or is_power(first):
        return False
    return tokens[0] is not first or (is_count(first) and not first.text.endswith("00"))


def _factor(factor: Tokens, tokens: Tokens, target: Target) -> Cell:
    """In `2 + 3*[1 2]` the sum is no factor, though it would be in brackets."""
    for before, item in pairwise(items(factor)):
        if item[0].text[0] in "+-" and before[-1].kind not in {*TIMES, "/", "^"}:
            raise refused("operation", tokens)
    return read_cell(factor, target, may_end_in_rare_unit=True)
