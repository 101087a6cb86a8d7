"""Takes the labels off a table, and puts its entries in the part's order."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from grader.reading.names.entries import any_patterns, long_axis, spellings
from grader.reading.names.spelling import folded
from grader.reading.tokens.token import (
    NUMBER,
    POWER,
    WORD,
    Token,
    Tokens,
    holds,
    items,
    refused,
    stripped,
    text_of,
    without,
)
from grader.reading.values.cuts import Cells
from grader.reading.values.lines import is_table_row
from grader.reading.values.placing import counted_places, places_on, placing
from grader.reading.values.tagging import DIRECTION, FILLER, LABEL, NAME, UNIT
from grader.reading.values.target import Target
from grader.reading.values.units import unit_of
from reference_solutions.steps.layout import Axis

_WORDS = frozenset({LABEL, WORD, NAME, FILLER, UNIT})


class Table(NamedTuple):
    """`doubt` is above 0 where the labels are mere numbers. `heading` is what its header says of all entries."""

    rows: Cells
    doubt: int = 0


def tables(rows: Cells, caption: Tokens, target: Target) -> Iterator[Table]:
    """The ways to take `rows` as a table under the header `caption`."""
    if target.is_single:
        return
    header = _header(caption)
    if long_axis(target.layout):
        yield from _vectors(rows, header, target)
    elif found := _matrix(rows, header, target):
        yield found


def _header(caption: Tokens) -> list[Tokens]:
    """Each column's title, with the unit or the factor after it."""
    is_ruled = is_table_row(caption) or holds(caption, {",", ";"})
    is_spread = any(len(token.gap) > 1 for token in caption[1:])
    titles: list[Tokens] = [[]]
    for item in items(stripped(caption, {"|", ",", ";"})):
        first = item[0]
        is_separator = first.kind in ("|", ",", ";", "&")
        is_new_word = (
            first.gap
            and first.kind in _WORDS - {UNIT}
            and not is_ruled
            and (len(first.gap) > 1 or not is_spread)
        )
        if (
            is_separator
            or "\t" in first.gap
            or is_new_word
            or (len(first.gap) > 1 and not is_ruled)
            or (
                first.kind == UNIT
                and not is_ruled
                and not is_spread
                and first.text == "N"
                and titles[-1][-1:]
                and titles[-1][-1].kind == LABEL
            )
        ):
            titles.append([])
        titles[-1] += [] if is_separator else item
    return [title for title in titles if title]


def _name(cell: Tokens) -> str:
    """A title or a label without its unit."""
    words = [
        cell[0],
        *(
            item[0]
            for item in items(cell[1:])
            if item[0].kind in _WORDS - {UNIT} or item[0].kind == "-" or item[0].kind == NUMBER
        ),
    ]
    return " ".join(token.text for token in words).rstrip(".")


def _is_spoken(cell: Tokens) -> bool:
    return cell[0].kind in _WORDS


def _vectors(rows: Cells, header: list[Tokens], target: Target) -> Iterator[Table]:
    if len({len(row) for row in rows}) > 1:
        if len(rows) != 2 or header:
            return
        header, rows = rows[0], rows[1:]
    if len(rows[0]) > 1 and (found := _column(rows, header, target)):
        yield found
    across = [header, *rows] if header else rows
    width = min(map(len, across))
    if len(across) > 1 and (header or _is_spoken(rows[0][0]) or _is_spoken(rows[-1][0]) or len(rows) == 2):
        first, *others = map(list, zip(*(row[-width:] for row in across), strict=True))
        titles = [row[0] for row in across[1:] if len(row) > width]
        has_titles = all(map(_is_spoken, first[1:]))
        columns, titles = (others, first) if has_titles else ([first, *others], titles)
        if columns and (found := _column(columns, titles, target)):
            yield found


def _column(rows: Cells, header: list[Tokens], target: Target) -> Table | None:
    """A table with the labels in its first column, and the entries in the columns that are named after the part."""
    if len(rows[0]) > 2 and all(_is_spoken(row[1]) for row in rows) and _are_counts([row[0] for row in rows]):
        rows = (
            [row[1:] for row in rows]
            if all(row[1][0].kind == LABEL for row in rows)
            and len(rows[0]) == 3
            and rows[0][0][0].text == "0"
            else rows
        )
    labels = [_name(row[0]) for row in rows]
    width = len(rows[0]) - 1
    header = (
        [title for title in header if not _is_for_qualifiers(title)] if len(header) > width + 1 else header
    )
    titles = header[-width:] if len(header) in (width, width + 1) else [[]] * width
    named = _by_titles(rows, labels, titles, target)
    if not named and width == 1:
        named = [(label, _qualified(row[1], titles[0])) for label, row in zip(labels, rows, strict=True)]
    if not named:
        return None
    found = placing(
        [name for name, _ in named],
        [
            not text_of(cell).strip("0.-")
            or cell[0].text.strip("0.-") == ""
            and len(without(cell, {UNIT})) == 1
            for _, cell in named
        ],
        target,
    )
    is_spoken = all(_is_spoken(row[0]) for row in rows)
    placed = {place: cell for place, (_, cell) in zip(found.places, named, strict=True) if place != -1}
    if (
        None in placed
        or len(placed) + found.places.count(-1) < len(named)
        or not (found.is_whole or is_spoken)
    ):
        return None
    axis = long_axis(found.layout)
    assert axis
    zero = [Token(NUMBER, "0")]
    order = range(len(axis)) if found.is_whole else sorted(place for place in placed if place is not None)
    return Table([[placed.get(place, zero)] for place in order], 0 if is_spoken or header else 1)


def _is_for_qualifiers(title: Tokens) -> bool:
    """A column of units, or of T and C, has joined the numbers before it."""
    return holds(title, {DIRECTION}) or _name(title).lower() in (
        "unit",
        "units",
        "einheit",
        "type",
        "nature",
        "state",
        "sense",
        "direction",
        "art",
        "status",
    )


def _by_titles(
    rows: Cells, labels: list[str], titles: list[Tokens], target: Target
) -> list[tuple[str, Tokens]]:
    """Under `Rx`, the row `4` holds the entry `Rx4`."""
    patterns = target.patterns or any_patterns()
    axes = [axis for layout in target.layouts if (axis := long_axis(layout))]
    known = {folded(name) for axis in axes for name, _ in spellings(axis, patterns, target.vocabulary.ends)}
    stems = {folded(pattern.format("")) for row, pattern in patterns if row == "any"}
    found = []
    for column, title in enumerate(titles, start=1):
        if not title or not all(target.suits(unit_of(token)) for token in title[1:] if token.kind == UNIT):
            continue
        for label, row in zip(labels, rows, strict=True):
            id = label.rpartition(" ")[2]
            name = next(
                (
                    each
                    for each in (_name(title) + id, title[0].text + id, _last_word(title) + id)
                    if folded(each) in known
                ),
                None,
            )
            if name is None and _is_spoken(row[0]) and folded(_name(title)) in stems:
                name = label
            if name and holds(row[column], {NUMBER, POWER, NAME}):
                found.append((name, _qualified(row[column], title)))
    return found


def _last_word(title: Tokens) -> str:
    return _name(title).rpartition(" ")[2]


def _qualified(cell: Tokens, title: Tokens) -> Tokens:
    """The cell with the factor and the unit of its column."""
    said = without(title[1:], {"(", ")", "[", "]"})
    powers = [token for token in said if token.kind == POWER or (token.kind == NUMBER and "e" in token.text)]
    if any(token.kind == NUMBER and token not in powers and float(token.text) >= 100 for token in said):
        raise refused("remark-scale", title)
    units = [] if holds(cell, {UNIT}) else [token for token in said if token.kind == UNIT][:1]
    return [*cell, *(each for power in powers for each in (Token("×", "×"), power)), *units]


def _are_counts(cells: Sequence[Tokens]) -> bool:
    texts = [text_of(cell).rstrip(".") for cell in cells]
    return all(map(str.isdecimal, texts)) and len(set(texts)) == len(texts)


def _matrix(rows: Cells, header: list[Tokens], target: Target) -> Table | None:
    down, across = target.layout.axes
    is_numbered = (
        not header
        and len(rows) > 1
        and _are_counts(rows[0])
        and all(len(row) == len(rows[0]) + 1 for row in rows[1:])
    )
    if is_numbered or (
        not header and len(rows) > 1 and all(map(_is_spoken, rows[0])) and holds(rows[0][-1], {LABEL})
    ):
        header, rows = rows[0], rows[1:]
    columns = _order(header, across, target) or _order(header[1:], across, target)
    width = len(header) if is_numbered else len(columns)
    for side, rest in ((0, slice(1, None)), (-1, slice(-1))):
        labels = [row[side] for row in rows]
        body = [row[rest] for row in rows]
        if all(map(_is_spoken, labels)) and (order := _order(labels, down, target)) and all(body):
            return Table([_ordered(body[at], columns) for at in order])
        if (
            all(map(_is_spoken, labels))
            and (order := _order(labels, across, target))
            and len({*map(len, body)}) == 1
        ):
            return Table(list(map(list, zip(*(body[at] for at in order), strict=True))))
        is_wider = all(len(row) == (width or len(across)) for row in body)
        are_numbers = _are_counts(labels) and (
            is_numbered and [*map(text_of, labels)] == [*map(text_of, header)] or not side and _runs(labels)
        )
        if is_wider and (are_numbers or (columns and not side and not is_numbered)):
            return Table([_ordered(row, columns) for row in body], 0 if columns else 1)
    return Table([_ordered(row, columns) for row in rows]) if columns and not is_numbered else None


def _runs(labels: Sequence[Tokens]) -> bool:
    numbers = [float(text_of(cell)) for cell in labels]
    return numbers in ([first + at for at in range(len(labels))] for first in (0, 1))


def _order(cells: Sequence[Tokens], axis: Axis, target: Target) -> list[int]:
    """How to sort `cells`, if they are words that name entries of `axis`."""
    names = list(map(_name, cells))
    if not cells or not all(map(_is_spoken, cells)):
        return []
    for found in (places_on(axis, names, target), counted_places(names, axis)):
        if found and None not in found and len(set(found)) == len(found):
            return sorted(range(len(found)), key=lambda at: found[at] or 0)
    return []


def _ordered(row: list[Tokens], columns: list[int]) -> list[Tokens]:
    return [row[at] for at in columns] if len(row) == len(columns) else row
