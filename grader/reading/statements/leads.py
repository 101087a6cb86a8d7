"""Judges the words before a name. After `So,` a statement begins; after `K` or `max` it is another quantity."""

import re
from enum import Enum, auto

from grader.reading.statements.heads import Lexicon
from grader.reading.tokens.phrases import phrase_at
from grader.reading.tokens.token import (
    CLOSERS,
    NUMBER,
    NUMBERS,
    NUMERAL,
    OPENERS,
    OPERATORS,
    WORD,
    Token,
    Tokens,
    token_at,
)
from grader.reading.words import words
from reference_solutions.algebra.expressions import is_function
from reference_solutions.schema.units import parse_unit

BREAKS = frozenset({",", ";", ":", ".", "|", "⇒", "→", "←", "↑", "↓", "↺", "↻", "&"})
_BULLETS = frozenset("-*×+>")
_PROSE = re.compile(r"(?=.*[aeiouyäöüAEIOU])[^\W\d_][a-zäöüß]+|[A-Z]{4,}")


class Lead(Enum):
    PLAIN = auto()
    ASIDE = auto()  # The name stands amid a sentence, which may say anything about it.
    VALUE = auto()  # A number or a unit, which may end another statement or multiply the name.
    FORMULA = auto()


def is_prose(token: Token) -> bool:
    """Whether it is spelt as words are, and not as symbols are."""
    return token.kind == WORD and bool(_PROSE.fullmatch(token.text)) and not is_function(token.text)


def lead_of(tokens: Tokens, name_gap: str, lexicon: Lexicon, opens_line: bool) -> Lead:
    """What `tokens` make of the name that follows them."""
    while tokens and tokens[-1].kind in {*OPENERS, '"'}:
        tokens, name_gap = tokens[:-1], tokens[-1].gap
    last = token_at(tokens, len(tokens) - 1)
    if not tokens or (opens_line and _only_introduce(tokens, name_gap, lexicon)):
        return Lead.PLAIN
    if last.kind in BREAKS or (last.kind == ")" and opens_line and len(tokens) < 4 and name_gap):
        return Lead.ASIDE if opens_line and last.kind not in ("⇒", "→") else Lead.PLAIN
    if last.kind in OPERATORS or not name_gap or last.word in words("function"):
        return (
            Lead.ASIDE
            if opens_line and last.kind == "-" and is_prose(token_at(tokens, len(tokens) - 2))
            else Lead.FORMULA
        )
    if _ends_a_value(tokens):
        return Lead.FORMULA if opens_line else Lead.VALUE
    if not is_prose(last) or lexicon.part(last.text):
        return Lead.FORMULA
    return (
        Lead.PLAIN
        if not opens_line and last.word in words("conclusion", "filler") | {"and", "und"}
        else Lead.ASIDE
    )


def _only_introduce(tokens: Tokens, name_gap: str, lexicon: Lexicon) -> bool:
    """Whether they are no more than a bullet, a number of a list, "Answer:" or a name of the part."""
    last = tokens[-1]
    if last.kind in (NUMBER, NUMERAL) and not last.text.endswith("."):
        return len(tokens) > 1 and tokens[-2].word in words("conclusion") and bool(name_gap)
    if last.kind in OPERATORS and (not name_gap or last.kind not in _BULLETS):
        return False
    return all(_introduces(tokens, at, lexicon) for at in range(len(tokens)))


def _introduces(tokens: Tokens, at: int, lexicon: Lexicon) -> bool:
    token, following = tokens[at], token_at(tokens, at + 1)
    if token.kind == WORD:
        is_marker = len(token.text) < 4 and following.kind in (")", ".")
        is_title = is_prose(token) and len(token.text) > 4 and lexicon.meaning(token.text)
        return bool(
            is_marker or is_title or (len(token.text) > 1 and token.word in words("conclusion", "filler"))
        )
    if token.kind in _BULLETS:
        return at == 0 or (token.kind == "-" and len(tokens) > 2)
    return token.kind in BREAKS | {NUMBER, NUMERAL, "(", ")"}


def _ends_a_value(tokens: Tokens) -> bool:
    last = tokens[-1]
    if last.kind in NUMBERS | CLOSERS | {"'", "°"}:
        return token_at(tokens, len(tokens) - 2).kind != "^" or any(is_unit(each) for each in tokens[-3:-2])
    follows_a_value = any(token.kind in NUMBERS | CLOSERS for token in tokens[-5:-1])
    return follows_a_value and (is_unit(last) or bool(phrase_at(tokens, len(tokens) - 1, "direction")))


def is_unit(token: Token) -> bool:
    return token.kind == WORD and bool(parse_unit(token.text) or phrase_at([token], 0, "unit"))


def only_names_units(line: Tokens) -> bool:
    """As `Units: kN, mm` and `(all values in mm)` do."""
    spoken = [token for token in line if token.kind == WORD]
    units = [token for token in spoken if token.word not in words("filler") | {"and", "und"}]
    is_plain = all(token.kind in (WORD, *BREAKS, *OPENERS, *CLOSERS, "/", "×", "=") for token in line)
    return is_plain and len(spoken) > len(units) > 0 and all(map(is_unit, units))
