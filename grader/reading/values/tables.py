"""Takes the labels off a table, and puts its entries in the part's order."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from grader.reading.names.entries import any_patterns, counting_stems, long_axis, modes_axis, spellings
from grader.reading.names.spelling import counted, folded
from grader.reading.tokens.token import NUMBER, Token, Tokens, holds, only, text_of
from grader.reading.values.cuts import Cells
from grader.reading.values.doubts import UNUSUAL
from grader.reading.values.headers import header_in, is_spoken, name_in, under_title
from grader.reading.values.placing import counted_places, is_zero, places_on, placing
from grader.reading.values.shapes import transposed
from grader.reading.values.tagging import DIRECTION, LABEL, QUANTITIES, UNIT
from grader.reading.values.target import Target
from grader.reading.values.units import unit_of
from grader.reading.words import table, words
from reference_solutions.steps.layout import Axis

Row = list[Tokens]


class Table(NamedTuple):
    rows: Cells
    doubt: int = 0


def tables(rows: Cells, captions: list[Tokens], target: Target) -> Iterator[Table]:
    """The ways to take `rows` as a table, whose header may be among the `captions`."""
    if not target.layout.axes or not rows or (len(rows) == 1 and not captions and not is_spoken(rows[0][0])):
        return
    header = header_in(captions, len(rows[0]))
    if long_axis(target.layout):
        yield from filter(None, (_vector(*each, target) for each in _either_way_round(header, rows)))
    elif found := _matrix(header, rows, target):
        yield found


def _either_way_round(header: Row, rows: Cells) -> Iterator[tuple[Row, Cells]]:
    """The table with its labels down the first column, whether they stood there or along the top."""
    if len(rows) == 2 and not header and len(rows[0]) != len(rows[1]):
        header, rows = rows[0], rows[1:]
    if len(set(map(len, rows))) > 1:
        return
    yield header, rows
    labels, *values = [header, *rows] if header else rows
    if not values or (not header and len(values) > 1 and not is_spoken(values[0][0])):
        return
    has_titles = all(is_spoken(row[0]) for row in values)
    titles, values = ([row[0] for row in values], [row[1:] for row in values]) if has_titles else ([], values)
    if 0 < len(values[0]) <= len(labels):
        yield titles, transposed([labels[-len(values[0]) :], *values])


def _vector(header: Row, rows: Cells, target: Target) -> Table | None:
    if _has_index(header, rows):
        rows = [row[1:] for row in rows]
    if not (named := _named_cells(header, rows, target)):
        return None
    found = placing([name for name, _ in named], [is_zero(cell) for _, cell in named], target)
    placed = [
        (place, cell)
        for place, (_, cell) in zip(found.places, named, strict=True)
        if place is not None and place >= 0
    ]
    by_place = dict(placed)
    are_words = all(is_spoken(row[0]) for row in rows)
    if not found.is_known or len(by_place) < len(placed) or not (found.is_whole or (are_words and placed)):
        return None
    order = range(len(found.layout.dimensions)) if found.is_whole else sorted(by_place)
    return Table(
        [[by_place.get(place, [Token(NUMBER, "0")])] for place in order],
        0 if are_words or header else UNUSUAL,
    )


def _has_index(header: Row, rows: Cells) -> bool:
    """A data frame counts its rows in a column that has no title, before their labels."""
    if len(rows[0]) < 3 or len(header) >= len(rows[0]) or not _runs([row[0] for row in rows]):
        return False
    is_titled = len(header) == len(rows[0]) - 1 and name_in(header[0]).lower() in words("thing")
    return is_titled or all(row[1][0].kind == LABEL for row in rows)


def _named_cells(header: Row, rows: Cells, target: Target) -> list[tuple[str, Tokens]]:
    """Of several columns, only those count whose titles are names of the part's entries."""
    width = len(rows[0]) - 1
    titles = header[-width:] if width and len(header) in (width, width + 1) else []
    named = [
        (name, under_title(row[column], title))
        for column, title in enumerate(titles, start=1)
        for row in rows
        if holds(row[column], QUANTITIES) and (name := _entry_name(title, row[0], target))
    ]
    if named or width != 1:
        return named
    return [
        (name_in(label), under_title(_in_row(cell, label), titles[0] if titles else []))
        for label, cell in rows
    ]


def _in_row(cell: Tokens, label: Tokens) -> Tokens:
    """The cell with the unit and the direction of its row, where it has none of its own."""
    return cell + [token for token in only(label[1:], {UNIT, DIRECTION}) if not holds(cell, {token.kind})]


def _entry_name(title: Tokens, label: Tokens, target: Target) -> str | None:
    """Under `Rx`, the row `4` holds the entry `Rx4`; under `N`, the row `N4` holds itself."""
    if not all(target.suits(unit_of(token)) for token in only(title[1:], {UNIT})):
        return None
    patterns = target.patterns or any_patterns()
    axes = filter(None, map(long_axis, target.layouts))
    known = {folded(name) for axis in axes for name, _ in spellings(axis, patterns, target.vocabulary.ends)}
    name, id = name_in(title), name_in(label).rpartition(" ")[2]
    stems = [name, *name.split()[:1], *name.split()[-1:]]
    if found := next((stem + id for stem in stems if folded(stem + id) in known), None):
        return found
    return name_in(label) if not counting_stems(patterns).isdisjoint(map(folded, stems)) else None


def _matrix(header: Row, rows: Cells, target: Target) -> Table | None:
    if not header and len(rows) > 1 and _is_header(rows[0], rows[1:]):
        header, rows = rows[0], rows[1:]
    if modes_axis(target.layout) and (found := _modes_by_row(header, rows)):
        return found
    across = target.layout.axes[1]
    columns = _order(header, across, target) or _order(header[1:], across, target)
    for labels, body in (
        ([row[0] for row in rows], [row[1:] for row in rows]),
        ([row[-1] for row in rows], [row[:-1] for row in rows]),
    ):
        if all(body) and (found := _by_words(labels, body, columns, target)):
            return found
    width = len(columns or header or across)
    if all(len(row) == width + 1 for row in rows) and (found := _by_numbers(header, rows, columns)):
        return found
    return Table([_ordered(row, columns) for row in rows]) if columns else None


def _modes_by_row(header: Row, rows: Cells) -> Table | None:
    """Rows that start with `Mode 1`, or with 1 under the title `Mode`, are the columns."""
    title = name_in(header[0]) if len(header) == len(rows[0]) and not _are_counts(header[1:]) else ""
    names = [counted(name_in(row[0]) if is_spoken(row[0]) else title + name_in(row[0])) for row in rows]
    stems = {folded(name) for name in table("part")["modes"] if len(name) > 1}
    are_modes = all(name and name[0] in stems and name[1] == at for at, name in enumerate(names, start=1))
    if not are_modes or len(set(map(len, rows))) > 1:
        return None
    return Table(transposed(row[1:] for row in rows))


def _is_header(row: Row, others: Cells) -> bool:
    is_numbered = _are_counts(row) and all(len(each) == len(row) + 1 for each in others)
    return is_numbered or (all(map(is_spoken, row)) and holds(row[-1], {LABEL}))


def _by_words(labels: Row, body: Cells, columns: list[int], target: Target) -> Table | None:
    """Rows that are labelled as the part's columns are, such as one for each mode, are those."""
    down, across = target.layout.axes
    if order := _order(labels, down, target):
        return Table([_ordered(body[at], columns) for at in order])
    if (order := _order(labels, across, target)) and len(set(map(len, body))) == 1:
        return Table(transposed(body[at] for at in order))
    return None


def _by_numbers(header: Row, rows: Cells, columns: list[int]) -> Table | None:
    """One column too many holds the DOFs' numbers, counts the rows, or gives the times."""
    if header and [text_of(row[-1]) for row in rows] == list(map(text_of, header)):
        return Table([row[:-1] for row in rows], UNUSUAL)
    labels = [row[0] for row in rows]
    if columns or _runs(labels) or list(map(text_of, labels)) == list(map(text_of, header)):
        return Table([_ordered(row[1:], columns) for row in rows], 0 if columns else UNUSUAL)
    return None


def _are_counts(cells: Sequence[Tokens]) -> bool:
    texts = list(map(name_in, cells))
    return all(map(str.isdecimal, texts)) and len(set(texts)) == len(texts)


def _runs(labels: Sequence[Tokens]) -> bool:
    """Whether they count from 0 or from 1."""
    texts = list(map(name_in, labels))
    return any(texts == [str(first + at) for at in range(len(labels))] for first in (0, 1))


def _order(cells: Sequence[Tokens], axis: Axis, target: Target) -> list[int]:
    """How to sort `cells`, if they are words that name entries of `axis`."""
    if not cells or not all(map(is_spoken, cells)):
        return []
    names = list(map(name_in, cells))
    for found in (places_on(axis, names, target), counted_places(names, axis)):
        if found and None not in found and len(set(found)) == len(found):
            return sorted(range(len(found)), key=lambda at: found[at] or 0)
    return []


def _ordered(row: Row, columns: list[int]) -> Row:
    return [row[at] for at in columns] if len(row) == len(columns) else row
