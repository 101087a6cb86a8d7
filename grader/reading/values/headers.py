"""The header of a table: the title of each column, with its unit and its factor."""

from grader.reading.tokens.token import (
    NUMBER,
    SEPARATORS,
    WORD,
    Token,
    Tokens,
    holds,
    holds_only,
    items,
    last_of,
    only,
    refused,
    stripped,
)
from grader.reading.values.lines import is_table_row
from grader.reading.values.numerals import is_power
from grader.reading.values.tagging import DIRECTION, FILLER, LABEL, NAME, UNIT
from grader.reading.words import words

_WORDS = frozenset({LABEL, WORD, NAME, FILLER, UNIT})


def is_spoken(cell: Tokens) -> bool:
    return cell[0].kind in _WORDS


def name_in(cell: Tokens) -> str:
    """A title or a label without its unit."""
    further = [item[0] for item in items(cell[1:]) if item[0].kind in (_WORDS - {UNIT}) | {"-", NUMBER}]
    name = "".join(token.gap + token.text for token in (cell[0], *further)).strip().rstrip(".")
    is_value = cell[0].kind == NUMBER and not (name[0].isdigit() and holds_only(cell, {NUMBER, "-"}))
    return "?" if is_value or "." in name else name


def header_in(captions: list[Tokens], width: int) -> list[Tokens]:
    """The titles of a table of this width. A data frame puts the name of its index on a line below them."""
    headers = [_titles(caption) for caption in reversed(captions[-2:])]
    for titles in headers:
        # A column of units, or of T and C, has joined the numbers before it.
        kept = [title for title in titles if not _is_for_qualifiers(title)]
        if found := next((each for each in (kept, titles) if len(each) in (width - 1, width) and each), None):
            return found
    return []


def _is_for_qualifiers(title: Tokens) -> bool:
    return title[0].kind == DIRECTION or title[0].text.lower() in words("qualifying")


def _titles(caption: Tokens) -> list[Tokens]:
    is_ruled = is_table_row(caption) or holds(caption, SEPARATORS)
    is_spread = any(len(token.gap) > 1 for token in caption[1:])
    titles: list[Tokens] = [[]]
    for item in items(stripped(caption, SEPARATORS)):
        first = item[0]
        if first.kind in SEPARATORS:
            titles.append([])
        elif _starts_title(first, last_of(titles[-1]), is_ruled, is_spread):
            titles.append(item)
        else:
            titles[-1] += item
    return [title for title in titles if title]


def _starts_title(token: Token, before: Token, is_ruled: bool, is_spread: bool) -> bool:
    """The widest kind of gap in a header parts its titles. After `Member`, N is a title and no unit."""
    if is_ruled or not token.gap:
        return "\t" in token.gap
    is_word = token.kind in _WORDS and (token.kind != UNIT or before.text.lower() in words("thing"))
    return len(token.gap) > 1 or (is_word and not is_spread)


def under_title(cell: Tokens, title: Tokens) -> Tokens:
    """The cell with the factor and the unit of its column."""
    said = title[1:] if title and not (title[0].kind == UNIT and title[0].text != "N") else title
    powers = list(filter(is_power, said))
    if any(token not in powers and abs(float(token.text)) >= 100 for token in only(said, {NUMBER})):
        raise refused("remark-scale", title)
    factors = [token for power in powers for token in (power.as_sign("×"), power)]
    return [*cell, *factors, *([] if holds(cell, {UNIT}) else only(said, {UNIT})[:1])]
