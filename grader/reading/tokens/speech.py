"""What can be told of a word from its spelling alone, before it is known which part it belongs to."""

import re
import unicodedata

from grader.reading.tokens.phrases import phrase_at
from grader.reading.tokens.token import CLOSERS, OPENERS, OPERATORS, WORD, Token, Tokens, holds_only, only
from grader.reading.words import meanings, words
from reference_solutions.algebra.expressions import is_function
from reference_solutions.schema.units import parse_unit

_PROSE = re.compile(r"(?=.*[aeiouyäöüAEIOU])[^\W\d_][a-zäöüß]+|[A-Z]{4,}")
_POINTING = ("ARROW", "POINTING", "HARPOON", "TRIANGLE")
_BETWEEN_UNITS = OPENERS | CLOSERS | {WORD, ",", ";", ":", ".", "/", "×", "="}


def is_prose(token: Token) -> bool:
    """Whether it is spelt as words are, and not as symbols are."""
    return token.kind == WORD and bool(_PROSE.fullmatch(token.text)) and not is_function(token.text)


def is_unit(token: Token) -> bool:
    return token.kind == WORD and bool(parse_unit(token.text) or phrase_at([token], 0, "unit"))


def is_direction(token: Token) -> bool:
    return bool(token.kind and phrase_at([token], 0, "direction"))


def is_conjunction(token: Token) -> bool:
    return meanings("operator").get(token.word) == ","


def is_ornament(token: Token) -> bool:
    """A tick or an emoji. One that points somewhere may be a direction."""
    if len(token.kind) != 1 or token.kind.isascii() or token.kind in (*OPERATORS, "°", "∞", "±"):
        return False
    name = unicodedata.name(token.kind, "")
    return token.kind == "⇒" or not any(word in name for word in _POINTING)


def only_names_units(line: Tokens) -> bool:
    """As `Units: kN, mm` and `(all values in mm)` do."""
    if not holds_only(line, _BETWEEN_UNITS):
        return False
    spoken = only(line, {WORD})
    units = [token for token in spoken if token.word not in words("filler") and not is_conjunction(token)]
    return len(spoken) > len(units) > 0 and all(map(is_unit, units))
