"""The cells of an .xlsx workbook. A formula counts by the value that was saved with it."""

import io
import re
from collections.abc import Iterator, Mapping
from datetime import date, time, timedelta
from itertools import groupby
from typing import Any

from openpyxl import load_workbook

from grader.errors import refusal
from grader.reading.formats.archives import reading
from grader.reading.formats.delimited import cell_of, place_of
from grader.reading.formats.metering import MeteredArchive
from grader.reading.formats.workbooks import MOST_VISITED, grids_of
from grader.reading.grids import MOST_CELLS, Cell, Grid, Spoilt

_MOST_TAGS = 8 * MOST_CELLS
_ARITHMETIC = re.compile(r"=(?:[-+*/^(). ]|\d+(?:e[-+]?\d+)?|sqrt|sin|cos|tan|pi){1,200}+")

_Place = tuple[str, int, int]


def worksheets(members: Mapping[str, bytes]) -> list[tuple[str, Grid]]:
    """The visible worksheets, each with its title."""
    if sum(data.count(b"<c ") for data in members.values()) > 2 * MOST_CELLS:
        raise refusal("cells", most=MOST_CELLS)
    with reading("xlsx"), MeteredArchive(members, _MOST_TAGS) as file:
        written = dict(_values(file, saved=False))
        saved = dict(_values(file, saved=True)) if any(map(_is_formula, written.values())) else {}
    return grids_of(
        (title, ((place[1:], _cell_at(place, written[place], saved)) for place in places))
        for title, places in groupby(written, lambda place: place[0])
    )


def _cell_at(place: _Place, written: object, saved: Mapping[_Place, object]) -> Cell:
    _, row, column = place
    if _is_formula(written) and place not in saved:
        return _formula(written, row, column)
    return _cell(saved.get(place, written), row, column)


def _values(file: io.BytesIO, saved: bool) -> Iterator[tuple[_Place, object]]:
    book: Any = load_workbook(file, read_only=True, data_only=saved, keep_links=False)
    visited = 0
    for sheet in book.worksheets:
        if sheet.sheet_state != "visible":
            continue
        sheet.reset_dimensions()
        for row, cells in enumerate(sheet.iter_rows()):
            if (visited := visited + len(cells) + 1) > MOST_VISITED:
                raise refusal("empty-cells", most=MOST_VISITED)
            for column, cell in enumerate(cells):
                if cell.value is not None:
                    yield (sheet.title, row, column), cell.value
                elif saved and cell.data_type in ("s", "str"):  # A formula that shows nothing.
                    yield (sheet.title, row, column), ""


def _is_formula(value: object) -> bool:
    return (isinstance(value, str) and len(value) > 1 and value[0] == "=") or hasattr(value, "ref")


def _formula(value: object, row: int, column: int) -> Cell:
    """One that was never calculated can still be read if it refers to no other cell."""
    text = str(value).lower().replace("pi()", "pi").replace(" ", "")
    # In a spreadsheet -2^2 is 4, and 2^3^2 is 64.
    if _ARITHMETIC.fullmatch(text) and not ("^" in text and ("-" in text or text.count("^") > 1)):
        return f"({text[1:]})" if text[1].isdigit() else f"1*({text[1:]})"
    return Spoilt("formula", place_of(row, column))


def _cell(value: object, row: int, column: int) -> Cell:
    if isinstance(value, date | time | timedelta):
        return Spoilt("date", place_of(row, column))
    return cell_of(str(value).strip(), row, column)
