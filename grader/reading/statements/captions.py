"""Names that have no equals sign: a caption above a value, the subject of a sentence, the header of a column."""

from collections.abc import Container
from typing import NamedTuple

from grader.reading.statements.heads import Lexicon, head_in, is_known
from grader.reading.statements.leads import Lead, is_unit, lead_of
from grader.reading.statements.statement import Name
from grader.reading.tokens.token import (
    COMMENT,
    NUMBERS,
    WORD,
    Tokens,
    holds,
    is_count,
    items,
    stripped,
    token_at,
)
from grader.reading.words import words

_LONGEST = 24  # Tokens before a value.


class Caption(NamedTuple):
    name: Name
    value: Tokens
    is_aside: bool


def caption_in(line: Tokens, lexicon: Lexicon, defined: Container[str], is_in_table: bool) -> Caption | None:
    """`Reactions`, `N<tab>5<tab>-15`, `The displacements are [1 2]`, `u_1  0.5`."""
    start = _start_of_value(line)
    before, value = stripped(line[:start], {".", ";", ",", "|", ":", COMMENT}), line[start:]
    verb = max((at for at, token in enumerate(before) if token.word in words("relation")), default=None)
    if verb is not None and all(token.word in words("filler", "relation") for token in before[verb:]):
        before = before[:verb]
    elif verb is not None:  # "are in mm" is a heading.
        before, verb = before[:verb] + before[verb + 1 :], None
    if len(before) > _LONGEST or not before or not (head := head_in(before, lexicon)):
        return None
    lead = lead_of(head.lead, before[len(head.lead)].gap, lexicon, opens_line=True)
    if verb is not None and value:
        is_name = is_known(head.name.text, lexicon) or head.name.text in defined
        return Caption(head.name, value, lead is Lead.ASIDE) if is_name and lead is not Lead.FORMULA else None
    if lead is not Lead.PLAIN or (value and token_at(line, start - 1).kind == WORD and not value[0].gap):
        return None
    if lexicon.meaning(head.name.text):
        is_mere_unit = len(line) == 1 and is_unit(line[0]) and is_in_table
        is_row = bool(value) and is_in_table and not lexicon.part(head.name.text)
        return None if is_row else Caption(head.name, line if is_mere_unit else value, is_aside=not value)
    if not value and " " in head.name.text and head.name.text.split()[0].lower() in words("thing"):
        return Caption(head.name, [], True)
    return (
        Caption(head.name, value, True)
        if value and not is_in_table and lexicon.owners(head.name.text)
        else None
    )


def _start_of_value(line: Tokens) -> int:
    """A number that belongs to the name, as in `Member 3` or `2. Reactions`, starts no value."""
    at = 0
    for item in items(line):
        first = item[0]
        is_id = is_count(first) and token_at(line, at - 1).word in words("thing") and first.gap == " "
        is_marker = at == 0 and token_at(line, 1).kind in (WORD, ")") and len(item) == 1
        is_index = len(item) > 1 and not first.gap and at > 0
        if holds(item, NUMBERS) and not (is_id or is_marker or is_index):
            return at - (token_at(line, at - 1).kind in ("-", "+") and not first.gap)
        at += len(item)
    return at


def columns_in(line: Tokens, lexicon: Lexicon) -> list[Name]:
    """The parts that the header of a table names, as in `| Member | N (kN) |` or `Node  u  v`."""
    cells = [token for token in stripped(line, {"|"})]
    if holds(cells, NUMBERS) or token_at(cells, 0).word not in words("thing"):
        return []
    if not (
        holds(cells, {"|", ",", ";", "&"}) or any(len(token.gap.expandtabs()) > 1 for token in cells[1:])
    ):
        return []
    outside = [item[0] for item in items(cells[1:]) if item[0].kind == WORD]
    return [Name(token.text) for token in outside if lexicon.meaning(token.text)] or _by_entries(
        outside, lexicon
    )


def _by_entries(columns: Tokens, lexicon: Lexicon) -> list[Name]:
    """Columns such as Rx and Ry name no part, but with a node they name its entries."""
    owners = (lexicon.owners(f"{column.text}{node}")[:1] for column in columns for node in "1234ABCD")
    return [Name(part) for part in dict.fromkeys(part for each in owners for part in each)]
