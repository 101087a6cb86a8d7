"""Names that have no equals sign: a caption above a value, the subject of a sentence, the header of a column."""

from collections.abc import Container
from typing import NamedTuple

from grader.reading.statements.heads import Head, Lexicon, head_in, id_of_thing, is_known
from grader.reading.statements.leads import Lead, lead_of
from grader.reading.statements.statement import Name
from grader.reading.tokens import tokens_of
from grader.reading.tokens.speech import is_unit
from grader.reading.tokens.token import (
    COMMENT,
    NUMBERS,
    WORD,
    Token,
    Tokens,
    first_of,
    holds,
    is_count,
    items,
    stripped,
    token_at,
)
from grader.reading.words import words

_LONGEST = 24  # Tokens before a value.
_LONGEST_COMMENT = 5  # In words.
_TRIED_NODES = "1234ABCD"


class Caption(NamedTuple):
    name: Name
    value: Tokens
    is_aside: bool


def caption_in(line: Tokens, lexicon: Lexicon, defined: Container[str], is_in_table: bool) -> Caption | None:
    """`Reactions`, `N<tab>5<tab>-15`, `The displacements are [1 2]`, `u_1  0.5`."""
    start = _start_of_value(line)
    subject, is_sentence = _without_verb(stripped(line[:start], {".", ";", ",", "|", ":", COMMENT}))
    if not subject or not (head := head_in(subject[-_LONGEST:], lexicon)):
        return None
    lead, value = lead_of(head, lexicon, opens_line=True), line[start:]
    if is_sentence:
        is_name = is_known(head.name.text, lexicon) or head.name.text in defined
        return Caption(head.name, value, lead is Lead.ASIDE) if is_name and lead is not Lead.FORMULA else None
    is_glued = bool(value) and not value[0].gap and line[start - 1].kind == WORD
    if lead is not Lead.PLAIN or is_glued or (is_in_table and _is_more_of_table(head, line, value, lexicon)):
        return None
    if lexicon.meaning(head.name.text):
        return Caption(head.name, value, is_aside=not value)
    is_entry_or_subject = lexicon.owners(head.name.text) if value else id_of_thing(head.name.text)
    return Caption(head.name, value, is_aside=True) if is_entry_or_subject else None


def _is_more_of_table(head: Head, line: Tokens, value: Tokens, lexicon: Lexicon) -> bool:
    """A labelled row, a unit, or the header of a column."""
    if value:
        return not lexicon.part(head.name.text)
    return not lexicon.meaning(head.name.text) and not id_of_thing(head.name.text) and is_unit(line[0])


def _start_of_value(line: Tokens) -> int:
    """A number that belongs to the name, as in `Member 3` or `2. Reactions`, starts no value."""
    if line[-1].word in words("relation"):
        return len(line)
    at = 0
    for item in items(line):
        first, before = item[0], token_at(line, at - 1)
        is_id = is_count(first) and before.word in words("thing") and first.gap == " "
        is_numbering = at == 0 and len(item) == 1 and token_at(line, 1).kind in (WORD, ")")
        is_index = at > 0 and len(item) > 1 and not first.gap
        if holds(item, NUMBERS) and not (is_id or is_numbering or is_index):
            return at - (before.kind in ("-", "+") and not first.gap)
        at += len(item)
    return at


def _without_verb(tokens: Tokens) -> tuple[Tokens, bool]:
    """Also whether the value is what the verb gives. In `u is in mm` it gives only a heading."""
    verb = max((at for at, token in enumerate(tokens) if token.word in words("relation")), default=None)
    if verb is None:
        return tokens, False
    rest = tokens[verb + 1 :]
    is_sentence = all(token.word in words("filler") for token in rest)
    return (tokens[:verb], True) if is_sentence else (tokens[:verb] + rest, False)


def caption_in_comment(comment: Token, lexicon: Lexicon) -> Name | None:
    """`# K_sys`, as NumPy and Markdown head a table, or `% displacements in mm`."""
    text = comment.text.lstrip("#%/ ")
    if "[" in text or not 0 < len(text.split()) <= _LONGEST_COMMENT:
        return None
    line = tokens_of(text, comment.line)
    caption = caption_in(line, lexicon, (), is_in_table=False) if line else None
    return caption.name if caption and not caption.value and lexicon.meaning(caption.name.text) else None


def columns_in(line: Tokens, lexicon: Lexicon) -> list[Name]:
    """The parts that the header of a table names, as in `| Member | N (kN) |` or `Node  Rx  Ry`."""
    line = stripped(line, {"|"})
    is_spread = holds(line, {"|", ",", ";", "&"}) or any(
        len(token.gap.expandtabs()) > 1 for token in line[1:]
    )
    titles = [item[0].text for item in items(line[1:]) if item[0].kind == WORD]
    if (
        not is_spread
        or first_of(line).word not in words("thing")
        or any(is_count(item[0]) for item in items(line))
    ):
        return []
    by_entries = (lexicon.owners(title + node)[:1] for title in titles for node in _TRIED_NODES)
    named = [title for title in titles if lexicon.meaning(title)]
    return list(
        map(Name, dict.fromkeys([*named, *(part for owners in by_entries for part in owners if not named)]))
    )
