"""The cells of an .xls workbook, as Excel saved them until 2003."""

import io
from collections.abc import Iterator
from typing import Any

import xlrd
from xlrd.compdoc import CompDoc

from grader.errors import AnswerFileError, refusal
from grader.files.opening import check_size
from grader.reading.formats.archives import reading
from grader.reading.formats.delimited import cell_of, place_of
from grader.reading.formats.workbooks import MOST_VISITED, MOST_WORKSHEETS, PlacedCell, grids_of
from grader.reading.grids import Cell, Grid, Spoilt

MOST_XLS_BYTES = 3_000_000  # The library reads a whole worksheet before its cells can be counted.

_ROW_WEIGHT = 4  # An empty row takes as long as several empty cells.
_STREAMS = ("Workbook", "Book")
_SPOILT = {xlrd.XL_CELL_DATE: "date", xlrd.XL_CELL_ERROR: "cell-error"}


def old_worksheets(data: bytes) -> list[tuple[str, Grid]]:
    """The visible ones, each with its title. Old Word files and files with a password have the same wrapping."""
    if not any(f"{name}\0".encode("utf-16-le") in data for name in _STREAMS):
        raise refusal("old-office")
    check_size(data, AnswerFileError, MOST_XLS_BYTES)
    with reading("xls"):
        _follow_sectors(data)
        with xlrd.open_workbook(
            file_contents=data, logfile=io.StringIO(), on_demand=True, ragged_rows=True
        ) as book:
            return grids_of((sheet.name, _cells(sheet)) for sheet in _sheets(book) if not sheet.visibility)


class _UsedOnce(dict[int, int]):
    def __getitem__(self, sector: int) -> int:
        return self.pop(sector)


def _follow_sectors(data: bytes) -> None:
    """Raises where the sectors of a small workbook form a ring, which the library would follow for ever."""
    wrapping = CompDoc(data, logfile=io.StringIO())
    wrapping.SSAT = _UsedOnce(enumerate(wrapping.SSAT))
    for name in _STREAMS:
        wrapping.locate_named_stream(name)


def _sheets(book: Any) -> Iterator[Any]:
    if book.nsheets > MOST_WORKSHEETS:
        raise refusal("worksheets", most=MOST_WORKSHEETS)
    visited = 0
    for number in range(book.nsheets):
        sheet = book.sheet_by_index(number)
        visited += sum(sheet.row_len(row) + _ROW_WEIGHT for row in range(sheet.nrows))
        if visited > MOST_VISITED:
            raise refusal("empty-cells", most=MOST_VISITED)
        yield sheet
        book.unload_sheet(number)


def _cells(sheet: Any) -> Iterator[PlacedCell]:
    for row in range(sheet.nrows):
        for column, kind in enumerate(sheet.row_types(row)):
            if kind:
                yield (row, column), _cell(kind, sheet.cell_value(row, column), row, column)


def _cell(kind: int, value: object, row: int, column: int) -> Cell:
    if kind in _SPOILT:
        return Spoilt(_SPOILT[kind], place_of(row, column))
    if kind == xlrd.XL_CELL_BOOLEAN:
        return str(bool(value))
    return cell_of(
        repr(value).removesuffix(".0") if isinstance(value, float) else str(value).strip(), row, column
    )
