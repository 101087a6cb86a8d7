"""Finds the unit that some tokens spell, such as `kN/m`, `kN m` or `k-ft`."""

from typing import NamedTuple

from grader.reading.tokens.token import NUMBER, WORD, Token, Tokens, kinds_of, token_at
from grader.reading.values.target import Target
from grader.reading.words import meanings
from reference_solutions.algebra.dimensions import Dimension
from reference_solutions.schema.units import Unit, parse_unit

_JOINTS = {"*": "*", "×": "*", ".": "*", "-": "*", "/": "/"}
_MOST_FACTORS = 4


class Spelt(NamedTuple):
    """`text` is the unit's usual spelling, and `end` the place after its last token."""

    text: str
    unit: Unit
    end: int


def unit_of(token: Token) -> Unit:
    unit = parse_unit(token.text, rare=True)
    assert unit
    return unit


def sizes_of(tokens: Tokens) -> dict[Dimension, float]:
    """Of several units of one dimension, the last counts."""
    return {unit.dimension: unit.size for unit in map(unit_of, tokens)}


def unit_at(tokens: Tokens, at: int, target: Target) -> Spelt | None:
    """The longest that suits the part, or else the longest."""
    found: list[Spelt] = []
    joint, start = _opening(tokens, at)
    while len(found) < _MOST_FACTORS and (factor := _factor_at(tokens, start, target)):
        text = (found[-1].text if found else "") + joint + factor.text
        if not (unit := parse_unit(text)) or (found and _is_a_list(found[-1].unit, factor.unit, target)):
            break
        found.append(Spelt(text, unit, factor.end))
        joint, start = _joint_at(tokens, factor.end)
    return next((each for each in reversed(found) if target.suits(each.unit)), found[-1] if found else None)


def _opening(tokens: Tokens, at: int) -> tuple[str, int]:
    if tokens[at].text == "1" and token_at(tokens, at + 1).kind == "/":
        return "1/", at + 2
    return ("1/", at + 1) if tokens[at].kind == "/" else ("", at)


def _is_a_list(first: Unit, second: Unit, target: Target) -> bool:
    """`kN/kNm` and `mm mrad` name the units of two kinds of entries."""
    return (
        target.part is not None
        and first.dimension != second.dimension
        and all(map(target.suits, (first, second)))
    )


def _joint_at(tokens: Tokens, at: int) -> tuple[str, int]:
    token = token_at(tokens, at)
    if token.kind in _JOINTS and (token.kind in "/×*" or not token_at(tokens, at + 1).gap):
        return _JOINTS[token.kind], at + 1
    if meanings("operator").get(token.word) == "/":
        return "/", at + 1
    is_foot = token.kind == "'" and not token.gap
    return "*", at if token.gap == " " or is_foot else len(tokens)


def _factor_at(tokens: Tokens, at: int, target: Target) -> Spelt | None:
    token = token_at(tokens, at)
    if token.kind not in (WORD, "°", '"', "'", "‰") or token.text in target.vocabulary.names:
        return None
    if token.kind == "'" and token_at(tokens, at - 1).kind not in (NUMBER, WORD):
        return None
    is_shouted = token.text == "M" and token_at(tokens, at - 1).kind in _JOINTS and not token.gap  # KN-M
    text, end = "m" if is_shouted else _usual_spelling(token.text, target), at + 1
    if token_at(tokens, end).kind == "^":
        power, end = _power_at(tokens, end + 1)
        text += f"^{power}"
    end += (
        token_at(tokens, end).kind == "." and bool(token_at(tokens, end + 1).gap) and not tokens[end].gap
    )  # in.
    return Spelt(text, unit, end) if (unit := parse_unit(text)) else None


def _power_at(tokens: Tokens, at: int) -> tuple[str, int]:
    if kinds_of(tokens[at : at + 3]) == ["(", NUMBER, ")"]:
        return tokens[at + 1].text, at + 3
    return token_at(tokens, at).text.rstrip("."), at + 1


def _usual_spelling(word: str, target: Target) -> str:
    if target.vocabulary.is_imperial and word.lower() in meanings("imperial"):
        return meanings("imperial")[word.lower()]
    listed = meanings("unit")
    return listed.get(word.lower()) or listed.get(word.capitalize(), word)
