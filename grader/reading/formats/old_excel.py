"""The cells of an .xls workbook, as Excel saved them until 2003."""

import io
from typing import Any

import xlrd

from grader.errors import refusal
from grader.reading.formats.archives import reading
from grader.reading.formats.delimited import cell_of, grid_of, place_of
from grader.reading.grids import MOST_CELLS, Cell, Grid, Spoilt

_WORKBOOK = ("Workbook".encode("utf-16-le"), "Book\0".encode("utf-16-le"))
_SPOILT = {xlrd.XL_CELL_DATE: "date", xlrd.XL_CELL_ERROR: "cell-error"}
_MOST_SHEETS = 200


def old_worksheets(data: bytes) -> list[tuple[str, Grid]]:
    """The visible ones, each with its title. Old Word files and files with a password have the same wrapping."""
    if not any(name in data for name in _WORKBOOK):
        raise refusal("old-office")
    sheets = []
    room = MOST_CELLS
    with (
        reading("xls"),
        xlrd.open_workbook(
            file_contents=data, logfile=io.StringIO(), on_demand=True, ragged_rows=True
        ) as book,
    ):
        if book.nsheets > _MOST_SHEETS:
            raise refusal("workbook-size")
        for number in range(book.nsheets):
            sheet = book.sheet_by_index(number)
            cells = _cells(sheet, room)
            room -= len(cells)
            sheets += [] if sheet.visibility else [(sheet.name, grid_of(cells))]
            book.unload_sheet(number)
    return sheets


def _cells(sheet: Any, room: int) -> dict[tuple[int, int], Cell]:
    found: dict[tuple[int, int], Cell] = {}
    for row in range(sheet.nrows):
        kinds = sheet.row_types(row)
        for column in (column for column, kind in enumerate(kinds) if kind):
            found[row, column] = _cell(kinds[column], sheet.cell_value(row, column), row, column)
        if len(found) > room:
            raise refusal("cells", most=MOST_CELLS)
    return found


def _cell(kind: int, value: object, row: int, column: int) -> Cell:
    if kind in _SPOILT:
        return Spoilt(_SPOILT[kind], place_of(row, column))
    if kind == xlrd.XL_CELL_BOOLEAN:
        return str(bool(value))
    return cell_of(
        repr(value).removesuffix(".0") if isinstance(value, float) else str(value).strip(), row, column
    )
