"""Finds the answers among the cells of a spreadsheet: each is a block beside or under its name."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import NamedTuple

from grader.reading.answer import Unreadable
from grader.reading.names.parts import Names
from grader.reading.statements.splitting import statements_in
from grader.reading.statements.statement import Name, Statement
from grader.reading.tokens.token import LINE
from reference_solutions.schema.units import parse_unit

MOST_CELLS = 50_000
_MOST_NAMES = 300

_CAPTION = re.compile(
    r"([^\W\d]\w{0,60}+) *+(\[[^\[\]=]{1,30}\]|\([^()=]{1,30}\)|in [^\s=:]{1,20})? *+(?:([=:])\s*+(.*))?",
    re.DOTALL,
)
_NUMERIC = re.compile(r"[-+−(\[ ]*+[.,]?\d")
_PROSE = re.compile(r"[^\W\d_]{4,}+(?![\w(])")


class Spoilt(NamedTuple):
    """A cell whose number is lost. `cause` is that of an Unreadable."""

    cause: str
    place: str


Cell = str | Spoilt
Row = Mapping[int, Cell]


@dataclass(frozen=True)
class Grid:
    """Each row holds its filled cells by column, from left to right."""

    rows: list[dict[int, Cell]]


def has_numbers(row: Row) -> bool:
    return any(map(_is_number, row.values()))


def _is_number(cell: Cell | None) -> bool:
    return isinstance(cell, Spoilt) or bool(cell and _NUMERIC.match(cell))


def statements_among(grid: Grid, names: Names) -> list[Statement]:
    return list(_statements(grid, names))


def _statements(grid: Grid, names: Names) -> Iterator[Statement]:
    rows = [_without_comment(row) for row in grid.rows]
    places = [(top, left) for top, row in enumerate(rows) for left in row if _is_name(rows, top, left, names)]
    captions: dict[int, list[int]] = {}
    for top, left in places[:_MOST_NAMES]:
        captions.setdefault(top, []).append(left)
    unclaimed = [dict(row) for row in rows]
    for top, row in enumerate(unclaimed):
        for left in captions.get(top, ()):
            block = _block(rows, top, left, captions)
            yield from _assignments(str(rows[top][left]), list(block.values()), names, top + 1)
            for number, cells in {**block, top: [left, *block.get(top, ())]}.items():
                for column in cells:
                    unclaimed[number].pop(column, None)
        # What is left may be an entry by name, a named number, or a misspelt part.
        first, *rest = row.values() or [""]
        if isinstance(first, str) and _CAPTION.fullmatch(first):
            value = {at: row[at] for at in list(row)[1:]} if rest else dict(*unclaimed[top + 1 : top + 2])
            if value and (_is_number(value[min(value)]) or value[min(value)] == "="):
                yield from _assignments(first, [value], names, top + 1)


def _without_comment(row: Row) -> Row:
    return {at: cell for at, cell in row.items() if isinstance(cell, Spoilt) or cell[0] not in "#%"}


def _is_name(rows: list[Row], top: int, left: int, names: Names) -> bool:
    cell = rows[top][left]
    if not isinstance(cell, str) or not (caption := _CAPTION.fullmatch(cell)):
        return False
    if not names.part(caption[1]):
        return caption[3] == "=" and not names.owners(caption[1])
    before, after = rows[top].get(left - 1), rows[top].get(left + 1)
    if before is None or not parse_unit(cell):
        return True
    # N is newtons after a value, and between a name and its value.
    if _is_number(before):
        return _is_number(after)
    return not (_is_number(after) and (before == "=" or names.part(str(before))))


def _block(rows: list[Row], top: int, left: int, captions: Mapping[int, list[int]]) -> dict[int, Row]:
    """The cells of the value whose name is at (top, left), by row."""
    block: dict[int, Row] = {}
    right = min((at for at in captions[top] if at > left), default=MOST_CELLS)
    last: Row = {}
    for number in range(top, len(rows)):
        if number > top:
            right = min([right, *(at for at in captions.get(number, ()) if at >= left)])
        cells = {at: cell for at, cell in rows[number].items() if left + (number == top) <= at < right}
        if not cells:
            if number > top and any(left <= at <= right for at in captions.get(number, ())):
                break
            continue
        if last and _starts_anew(cells, last, after_gap=number - 1 not in block):
            break
        block[number] = cells
        last = cells if has_numbers(cells) else last
    return _up_to_gap(block)


def _starts_anew(cells: Row, last: Row, after_gap: bool) -> bool:
    """Whether a row is something else than a further row of the value, such as a caption or rough work."""
    first = cells[min(cells)]
    if after_gap and cells.keys() != last.keys():
        return True
    if _is_number(first) or str(first).lower().startswith("sym"):
        return False
    is_word = bool(_PROSE.match(str(first))) and _is_number(last[min(last)])
    return is_word or (min(cells) < min(last) and str(first)[0].isalpha())


def _up_to_gap(block: dict[int, Row]) -> dict[int, Row]:
    """An empty column ends a value."""
    filled = {at for row in block.values() for at in row}
    end = min((at for row in block.values() for at in row if _is_number(row[at])), default=MOST_CELLS)
    while end in filled:
        end += 1
    kept = {number: {at: cell for at, cell in row.items() if at < end} for number, row in block.items()}
    return {number: row for number, row in kept.items() if row}


def _assignments(caption: str, block: list[Row], names: Names, line: int) -> Iterator[Statement]:
    name, unit, _, start = (_CAPTION.findall(caption))[0]
    if spoilt := [cell for row in block for cell in row.values() if isinstance(cell, Spoilt)]:
        yield Statement([Name(name)], line * LINE, data=Unreadable(spoilt[0].cause, cell=spoilt[0].place))
        return
    lines = [[str(cell) for cell in row.values() if cell != "="] for row in block]
    lines = [line[:-1] if _ends_in_remark(line) else line for line in lines]
    if not unit and lines and lines[0] and not _is_number(lines[0][0]) and len(lines[0][0]) < 20:
        unit = _taken_unit(lines)
    value = "\n".join("\t".join(line) for line in lines)
    yield from statements_in(f"{name} {unit} = {start}\t{value}", names, line)[1:]


def _ends_in_remark(line: list[str]) -> bool:
    """Words after a row of numbers, which name no unit or factor. After one number they may give its sign."""
    if len(line) < 3 or not all(map(_is_number, line[-3:-1])) or re.search(r"\d|(?i:sym)", line[-1]):
        return False
    return bool(_PROSE.search(line[-1])) and not any(map(parse_unit, re.findall(r"\w+", line[-1])))


def _taken_unit(lines: list[list[str]]) -> str:
    """Removes a unit that stands in a cell of its own between the name and the numbers."""
    first = lines[0][0]
    unit = first.strip("[]()").removeprefix("in ")
    if (first != unit or len(unit) > 1 or unit in "mN") and parse_unit(unit):
        del lines[0][0]
        return f"[{unit}]"
    return ""
