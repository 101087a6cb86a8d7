"""Judges the words before a name. After `So,` a statement begins; after `K` or `max` it is another quantity."""

from enum import Enum, auto

from grader.reading.statements.heads import Head, Lexicon
from grader.reading.tokens.speech import is_conjunction, is_direction, is_ornament, is_prose, is_unit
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
    depth_change,
    holds,
    last_of,
    only,
    token_at,
)
from grader.reading.words import words
from reference_solutions.algebra.expressions import is_function

_BREAKS = frozenset({",", ";", ":", ".", "|", "&", "⇒", "→", "←", "↑", "↓", "↺", "↻"})
_BULLETS = frozenset("-*×+>")


class Lead(Enum):
    PLAIN = auto()
    ASIDE = auto()  # The name stands amid a sentence, which may say anything about it.
    VALUE = auto()  # A number or a unit, which may end another statement or multiply the name.
    FORMULA = auto()


def lead_of(head: Head, lexicon: Lexicon, opens_line: bool) -> Lead:
    tokens, gap = head.lead, head.gap
    while tokens and tokens[-1].kind in {*OPENERS, '"'}:
        tokens, gap = tokens[:-1], tokens[-1].gap
    if not tokens:
        return Lead.PLAIN
    return _at_start(tokens, gap, lexicon) if opens_line else _after_value(tokens, gap, lexicon)


def _at_start(tokens: Tokens, gap: str, lexicon: Lexicon) -> Lead:
    last = tokens[-1]
    if last.kind in ("⇒", "→") or _only_introduce(tokens, gap, lexicon):
        return Lead.PLAIN
    is_numbering = last.kind == ")" and not holds(tokens, OPERATORS)
    is_dash = last.kind == "-" and is_prose(token_at(tokens, len(tokens) - 2))
    is_symbol = len(last.kind) == 1 and not last.kind.isascii() and last.kind not in OPERATORS
    is_parted = is_numbering or is_dash or is_symbol or _is_word(last, lexicon)
    return Lead.ASIDE if last.kind in _BREAKS or (gap and is_parted) else Lead.FORMULA


def _after_value(tokens: Tokens, gap: str, lexicon: Lexicon) -> Lead:
    last = tokens[-1]
    if last.kind in _BREAKS or is_ornament(last):
        return Lead.PLAIN
    if gap and _ends_a_value(tokens):
        return Lead.VALUE
    if not gap or not _is_word(last, lexicon):
        return Lead.FORMULA
    return Lead.PLAIN if is_conjunction(last) or last.word in words("conclusion", "filler") else Lead.ASIDE


def _is_word(token: Token, lexicon: Lexicon) -> bool:
    """Whether it is prose that leaves the name after it what it is."""
    return is_prose(token) and token.word not in words("function") and not lexicon.part(token.text)


def _only_introduce(tokens: Tokens, gap: str, lexicon: Lexicon) -> bool:
    """Whether they are no more than a bullet, the number of an item, "Answer:" or a name of the part."""
    last = tokens[-1]
    if last.kind in (NUMBER, NUMERAL) and not last.text.endswith("."):
        return bool(gap) and token_at(tokens, len(tokens) - 2).word in words("conclusion")
    if last.kind in OPERATORS and not gap:
        return False
    return all(_introduces(tokens, at, lexicon) for at in range(len(tokens)))


def _introduces(tokens: Tokens, at: int, lexicon: Lexicon) -> bool:
    token, following = tokens[at], token_at(tokens, at + 1)
    if token.kind in _BULLETS:
        return at == 0 or (token.kind == "-" and len(tokens) > 2)
    if token.kind != WORD:
        return token.kind in _BREAKS | {NUMBER, NUMERAL, "(", ")"} or is_ornament(token)
    is_numbering = len(token.text) < 4 and following.kind in (")", ".")
    is_title = is_prose(token) and len(token.text) > 4 and bool(lexicon.meaning(token.text))
    return is_numbering or is_title or (len(token.text) > 1 and token.word in words("conclusion", "filler"))


def _ends_a_value(tokens: Tokens) -> bool:
    last = tokens[-1]
    if last.kind in NUMBERS | CLOSERS | {"'", "°"}:
        is_power = token_at(tokens, len(tokens) - 2).kind == "^"
        return not is_power or is_unit(token_at(tokens, len(tokens) - 3))
    return holds(tokens[-5:-1], NUMBERS | CLOSERS) and (is_unit(last) or is_direction(last))


def is_afterthought(lead: Tokens) -> bool:
    return last_of(lead).word in words("afterthought")


def is_sum(lead: Tokens) -> bool:
    """Whether its last number is a term, as in `N4 + 0.707`, and so the factor of the name after it."""
    last, before = lead[-1], token_at(lead, len(lead) - 2)
    return (before.kind in ("+", "-") and len(lead) > 2) or (last.text[0] in "+-" and before.kind == WORD)


def parted(lead: Tokens) -> tuple[Tokens, Tokens]:
    """The value of the statement before it, and the words that open the next, as in `5 kN, compression:`."""
    breaks = [at for at, token in enumerate(lead) if token.kind in (",", ";", ".")]
    if last_of(lead).kind == ":" and breaks and not holds(lead[breaks[-1] :], NUMBERS):
        return _value_before(lead[: breaks[-1]]), lead[breaks[-1] + 1 :]
    return _value_before(lead), []


def _value_before(lead: Tokens) -> Tokens:
    """What a lead leaves to the statement before it: not the commas and words that join the two."""
    joining = words("conclusion", "afterthought", "link")
    end = len(lead)
    while end and _joins(lead[end - 1], joining, token_at(lead, end - 2)):
        end -= 1
    return lead[:end]


def _joins(token: Token, joining: frozenset[str], before: Token) -> bool:
    if is_unit(token) and before.kind in NUMBERS | CLOSERS:  # "in" is an inch here.
        return False
    return token.word in joining or is_conjunction(token) or token.kind in (",", ";", "⇒", "|", "&", '"', "(")


def end_of_value(member: Tokens, may_be_list: bool) -> int | None:
    """Where a value ends and another equation begins, in `5 kN, sum F` or `[1 2] since K u`."""
    if (
        may_be_list
        and holds(member, {"√", "(", "/"})
        and all(is_function(each.text) for each in only(member, {WORD}))
    ):
        return None
    depth, has_number = 0, False
    for at, token in enumerate(member):
        depth += depth_change(token)
        has_number = has_number or token.kind in NUMBERS
        if has_number and depth <= 0 and token.kind in (",", ";", "⇒", "."):
            return at
        is_spoken = is_prose(token) and not (
            is_unit(token) or is_direction(token) or token.word in words("filler")
        )
        if has_number and depth <= 0 and is_spoken and token.gap and member[at - 1].kind not in OPERATORS:
            return at
    return None
