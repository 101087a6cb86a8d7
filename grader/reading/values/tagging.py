"""Gives each word of a value its meaning. One that has none stays a WORD."""

import re
from functools import cache

from grader.reading.names.entries import names_an_entry
from grader.reading.tokens.phrases import Phrase, phrase_at
from grader.reading.tokens.speech import is_direction
from grader.reading.tokens.token import (
    CLOSERS,
    COMMENT,
    NEWLINE,
    NUMBER,
    NUMBERS,
    NUMERAL,
    OPENERS,
    OPERATORS,
    POWER,
    ROW,
    SEPARATORS,
    WORD,
    Token,
    Tokens,
    holds,
    is_count,
    kinds_of,
    last_of,
    refused,
    text_of,
    token_at,
    without,
)
from grader.reading.values.target import DIRECTIONS, Target
from grader.reading.values.units import Spelt, unit_at
from grader.reading.words import meanings, table, words
from reference_solutions.algebra.expressions import is_function, is_made_of
from reference_solutions.steps.layout import Layout

NAME = "name"  # Of a symbol, a named number or a function.
UNIT = "unit"
DIRECTION = "direction"
POLARITY = "polarity"
LABEL = "label"
FILLER = "filler"
SYMMETRY = "symmetry"

QUANTITIES = NUMBERS | {NAME}
_OPERANDS = QUANTITIES | CLOSERS | {UNIT, "'"}
_UNTOUCHED = (NUMBERS - {NUMBER}) | OPENERS | CLOSERS | SEPARATORS | {NEWLINE, COMMENT, "*", "×", "^"}
_QUALIFYING = frozenset({UNIT, DIRECTION, FILLER, ",", ";", ".", "/", ":"})
_SYMMETRY = re.compile(r"sym(?:m?|metri\w+)")
_LETTERS = re.compile("[A-MO-Z]{1,2}")  # That name a node or a member. N is the title of the next column.

_Tag = tuple[Token, int]  # With the number of tokens that it stands for.


def tagged(tokens: Tokens, target: Target) -> Tokens:
    found: Tokens = []
    at, has_words = 0, False
    while at < len(tokens):
        token = tokens[at]
        if token.kind in _UNTOUCHED or (token.kind == NUMBER and token.text != "1"):
            found.append(token)
            at += 1
        else:
            token, length = _tag(tokens, at, found, target)
            found.append(token)
            at += length
            has_words = has_words or token.kind != NUMBER
    return (
        _without_padding(_without_asides_brackets(found))
        if has_words or holds(found, {POWER, "×"})
        else found
    )


def _tag(tokens: Tokens, at: int, before: Tokens, target: Target) -> _Tag:
    token, vocabulary = _in_own_coordinates(tokens[at], target), target.vocabulary
    if token.kind == WORD and is_made_of(token.text, vocabulary.names):
        return token._replace(kind=NAME), 1
    if label := _indexed_label(tokens, at, target) or _row_label(tokens, at, target):
        return label
    is_named = token.kind == WORD and is_made_of(token.text, vocabulary.all_names)
    unit = _unit(tokens, at, before, target)
    if (
        unit
        and target.suits(unit.unit)
        and (not is_named or _ends_a_quantity(before, token) or _is_alone(tokens, at))
    ):
        return token._replace(kind=UNIT, text=unit.text), unit.end - at
    if direction := _direction(tokens, at, before, target):
        return direction
    if is_named and (token.text in vocabulary.named or token.word not in _fillers()):
        return token._replace(kind=NAME), 1
    if token.kind == WORD and (label := _label(tokens, at, target)):
        return label
    if unit and token.kind in (WORD, "°"):
        return token._replace(kind=UNIT, text=unit.text), unit.end - at
    return _other(tokens, at, before) if token.kind == WORD else (token, 1)


def _in_own_coordinates(token: Token, target: Target) -> Token:
    if token.kind != WORD or not target.vocabulary.names >= table("coordinate").keys():
        return token
    spellings = meanings("coordinate")
    text = re.sub("|".join(spellings), lambda match: spellings[match[0]], token.text)
    return token._replace(text=text) if is_made_of(text, target.vocabulary.names) else token


def _ends_a_quantity(before: Tokens, token: Token) -> bool:
    """Whether a word stands where a unit would: `5 m`, `[1 2] (m)`, `mm, s`, and not `2m` or `[1, m]`."""
    recent = without(before[-6:], {FILLER})
    last, earlier = last_of(recent), token_at(recent, len(recent) - 2)
    if last.kind in OPENERS:
        return earlier.kind in (*CLOSERS, *NUMBERS, LABEL, WORD) or len(before) == 1
    if last.kind == ",":
        return earlier.kind == UNIT
    return bool(token.gap) and (last.kind in NUMBERS | CLOSERS or len(recent) < len(before[-6:]))


def _is_alone(tokens: Tokens, at: int) -> bool:
    return (
        token_at(tokens, at - 1).kind == NEWLINE
        and token_at(tokens, at + 1).kind in ("", NEWLINE)
        and holds(tokens[:at], NUMBERS)
    )


def _unit(tokens: Tokens, at: int, before: Tokens, target: Target) -> Spelt | None:
    token, last = tokens[at], last_of(before)
    is_last = token_at(tokens, at + 3).kind in ("", NEWLINE)
    is_apart = last.kind in OPENERS or (
        is_last if last.kind == NEWLINE else bool(token.gap) and last.kind in {*_OPERANDS, WORD}
    )
    if (token.kind == NUMBER and not is_apart) or not (found := unit_at(tokens, at, target)):
        return None
    if token.word in words("within") and token_at(tokens, at + 1).kind == WORD:
        return found if _is_inch(tokens, at, last, found, target) else None
    if token.kind in (WORD, "°"):
        return found
    # 1/s and 5" are units only where such a unit is wanted.
    is_named = target.part is None and tokens[found.end - 1].text in target.vocabulary.named
    return found if target.suits(found.unit) and not is_named else None


def _is_inch(tokens: Tokens, at: int, last: Token, found: Spelt, target: Target) -> bool:
    """As in `720 in kip` and `0.5 in down`, and not as in `in mm`."""
    if not target.suits(found.unit) or last.kind not in NUMBERS | CLOSERS:
        return False
    return (last.kind in NUMBERS and found.end > at + 1) or is_direction(tokens[at + 1])


def _direction(tokens: Tokens, at: int, before: Tokens, target: Target) -> _Tag | None:
    if not (phrase := phrase_at(tokens, at, "direction")):
        return None
    token, last = tokens[at], last_of(before)
    is_summand = token.kind in ("+", "-") and last.kind in _OPERANDS - {UNIT}
    is_letter = token.kind == WORD and len(token.text) == 1 and phrase.length == 1
    if (
        (last.kind in OPERATORS - {"-", "+"} and kinds_of(before[-2:]) != [DIRECTION, "/"])
        or is_summand
        or (is_letter and not _is_mark(tokens, at, last, phrase, target))
    ):
        return None
    return token._replace(kind=DIRECTION, text=phrase.meaning), phrase.length


def _is_mark(tokens: Tokens, at: int, last: Token, phrase: Phrase, target: Target) -> bool:
    """Whether T or C says tension or compression, and is no transposition and no named number."""
    token = tokens[at]
    is_set_apart = last.kind == UNIT or (last.kind in OPENERS and token_at(tokens, at + 1).kind in CLOSERS)
    if target.part is None:
        return is_set_apart
    if not target.admits(phrase.meaning) or (last.kind in ("]", ".") and not token.gap):
        return False
    if is_set_apart or token.text not in target.vocabulary.named:
        return True
    if last.kind in NUMBERS and token.gap and token.text.isupper():
        raise refused("two-meanings", [token])
    return False


def _indexed_label(tokens: Tokens, at: int, target: Target) -> _Tag | None:
    """`N(3)` and `u[0]`."""
    name, *index = tokens[at : at + 4]
    is_indexed = (
        kinds_of(index) in (["(", NUMBER, ")"], ["[", NUMBER, "]"])
        and is_count(index[1])
        and not index[0].gap
    )
    if name.kind != WORD or not is_indexed or name.text in target.vocabulary.named:
        return None
    text = f"{name.text}_{index[1].text}"
    return (
        (name._replace(kind=LABEL, text=text), 4)
        if names_an_entry(text, target.layouts, (), target.name)
        else None
    )


def _row_label(tokens: Tokens, at: int, target: Target) -> _Tag | None:
    """The letter of a node, or the two of a member, at the start of a row."""
    token, following = tokens[at], token_at(tokens, at + 1)
    starts_row = token_at(tokens, at - 1 - (token_at(tokens, at - 1).kind == "|")).kind == NEWLINE
    if (
        token.kind != WORD
        or not starts_row
        or not (following.gap and following.kind in {NUMBER, ROW, NUMERAL, "-", "|"})
    ):
        return None
    is_named = token.text in target.vocabulary.named and following.gap == " "
    ids = {
        id
        for _, first, second in target.vocabulary.ends
        for id in (first, second, first + second, second + first)
    }
    return (token._replace(kind=LABEL), 1) if token.text in ids and not is_named else None


def _label(tokens: Tokens, at: int, target: Target) -> _Tag | None:
    token, following = tokens[at], token_at(tokens, at + 1)
    if token.word in words("thing"):
        is_id = is_count(following) or (following.kind == WORD and bool(_LETTERS.fullmatch(following.text)))
        length = 2 if is_id and following.gap == " " else 1
        return token._replace(kind=LABEL, text=text_of(tokens[at : at + length])), length
    axes = (axis for layout in target.layouts for axis in layout.axes)
    is_label = any(names_an_entry(token.text, [Layout(axis)], target.vocabulary.ends) for axis in axes)
    return (token._replace(kind=LABEL), 1) if is_label and token.word not in _fillers() else None


def _other(tokens: Tokens, at: int, before: Tokens) -> _Tag:
    token = tokens[at]
    if (operator := phrase_at(tokens, at, "operator")) and _takes_operands(
        tokens, at + operator.length, before
    ):
        return token.as_sign(operator.meaning), operator.length
    if polarity := phrase_at(tokens, at, "polarity"):
        return token._replace(kind=POLARITY, text=polarity.meaning), polarity.length
    if abbreviation := phrase_at(tokens, at, "abbreviation"):
        return token._replace(kind=FILLER), abbreviation.length
    if _SYMMETRY.fullmatch(token.word):
        return token._replace(kind=SYMMETRY), 1 + (token_at(tokens, at + 1).kind == ".")
    is_spoken = len(token.text) > 1 or token_at(tokens, at + 1).kind == WORD
    if token.word in _fillers() and is_spoken and (token.gap or last_of(before).kind not in NUMBERS):
        return token._replace(kind=FILLER), 1 + (token_at(tokens, at + 1).kind in (".", ":"))
    return token, 1


def _takes_operands(tokens: Tokens, after: int, before: Tokens) -> bool:
    """A line may start with `times 10^-3` or `x 10^-3`, but not with the label x."""
    following, last = token_at(tokens, after), last_of(before)
    is_operand = following.kind in NUMBERS | OPENERS | {NEWLINE} or (
        following.kind == WORD and len(following.text) < 5
    )
    is_label = last.kind in ("", NEWLINE) and following.kind != POWER and len(tokens[after - 1].text) == 1
    return is_operand and last.kind not in (WORD, LABEL) and not is_label


@cache
def _fillers() -> frozenset[str]:
    """The usual names of parts say nothing new within a value either."""
    spoken = (word for names in table("part").values() for name in names for word in name.lower().split())
    return words("filler") | {
        word for word in spoken if len(word) > 4 and word.isalpha() and not is_function(word)
    }


def _without_asides_brackets(tokens: Tokens) -> Tokens:
    """`(T)`, `[kN]` and `(× 10^-3)` are no lists and no factors in brackets."""
    kept: Tokens = []
    opener = None
    for token in tokens:
        if (
            token.kind in CLOSERS
            and opener is not None
            and _is_aside(kept[opener + 1 :], token_at(kept, opener - 1))
        ):
            kept[opener : opener + 2] = [kept[opener + 1]._replace(gap=kept[opener].gap or " ")]
        else:
            kept.append(token)
        if token.kind in OPENERS | CLOSERS:
            opener = len(kept) - 1 if token.kind in OPENERS else None
    return kept


def _is_aside(inner: Tokens, before: Token) -> bool:
    meant = without(inner, {FILLER})
    if meant and meant[0].kind in ("×", "*", "/"):
        return not holds(inner, {WORD})
    if meant and meant[0].kind == POWER and before.kind == "]":
        return all(token.kind == UNIT for token in meant[1:])
    return holds(inner, {UNIT, DIRECTION, SYMMETRY}) and all(
        token.kind in _QUALIFYING | {SYMMETRY} for token in inner
    )


def _without_padding(tokens: Tokens) -> Tokens:
    """Drops the words and the dash that lead up to a unit, a direction or a factor, and "about" before a number."""
    kept: Tokens = []
    start = 0  # Of the padding that `kept` ends in.
    for token in tokens:
        if token.kind == DIRECTION and token.gap and start == len(kept) and _leads_up(last_of(kept), token):
            start -= 1
        opens_cell = token_at(kept, start - 1).kind in ("", ",", ";", "[", "{")
        is_padded = token.kind in (UNIT, DIRECTION, "×", "/") or (
            opens_cell and token.kind in {*QUANTITIES, "[", "{"}
        )
        if is_padded and start < len(kept):
            kept[start:] = [token._replace(gap=kept[start].gap)]
        else:
            kept.append(token)
        start = start if token.kind == FILLER and not _is_title(token) else len(kept)
    return kept


def _is_title(token: Token) -> bool:
    """The name of a part in a column of its own."""
    return len(token.gap.expandtabs()) > 1 and token.text.lower() not in words("filler")


def _leads_up(token: Token, direction: Token) -> bool:
    """As in `5 kN - tension` and `5 kN → tension`."""
    is_arrow = (token.kind, token.text) == (DIRECTION, "right") and DIRECTIONS[direction.text][0] == "axial"
    return is_arrow or (token.kind == "-" and bool(token.gap))
