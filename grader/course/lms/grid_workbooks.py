"""The cells of an Excel workbook, as the text that Excel shows."""

import io
import re
import warnings
from collections.abc import Iterator, Sequence
from contextlib import closing
from typing import Any

from grader.course.lms.archives import opened_zip
from grader.reading.formats.archives import unpacked
from grader.reading.formats.metering import MeteredArchive
from reference_solutions.errors import GraderError

MOST_UNPACKED = 100_000_000
MOST_CELLS = 3_000_000
_LAST_ROW = 2**20
_FREE_TAGS, _TAGS_PER_BYTE = 300_000, 3  # Real cells do not pack more tightly.


def workbook_rows(data: bytes) -> list[list[str]]:
    """The first visible sheet that holds a table."""
    import openpyxl

    opened_zip(io.BytesIO(data), most_entries=2000, most_bytes=MOST_UNPACKED)
    most_tags = min(_FREE_TAGS + _TAGS_PER_BYTE * len(data), 2 * MOST_CELLS)
    try:
        with (
            warnings.catch_warnings(action="ignore"),
            MeteredArchive(unpacked(data, MOST_UNPACKED), most_tags) as file,
            closing(openpyxl.load_workbook(file, read_only=True, data_only=True)) as book,
        ):
            first: list[list[str]] = []
            for sheet in book.worksheets:
                rows = list(_rows(sheet)) if sheet.sheet_state == "visible" else []
                if sum(sum(map(bool, row)) > 1 for row in rows) > 1:
                    return rows
                first = first or rows
            return first
    except GraderError:
        raise
    except Exception:  # openpyxl has no error of its own for a damaged file.
        raise GraderError("is not an Excel workbook, or is damaged; save it as .xlsx or CSV") from None


def workbook_bytes(rows: Sequence[Sequence[str | float | None]]) -> bytes:
    import openpyxl

    book = openpyxl.Workbook()
    for r, row in enumerate(rows, 1):
        for c, value in enumerate(row, 1):
            cell = book.worksheets[0].cell(r, c, None if value == "" else value)
            if cell.data_type == "f":
                cell.data_type = "s"
    book.save(content := io.BytesIO())
    return content.getvalue()


def _rows(sheet: Any) -> Iterator[list[str]]:
    sheet.reset_dimensions()  # Some programs state a wrong size.
    cells = empty = 0
    for number, row in enumerate(sheet.iter_rows(), 1):
        if number > _LAST_ROW:
            raise ValueError("a row that Excel does not have")
        if (cells := cells + len(row) + 1) > MOST_CELLS:
            raise GraderError(f"has more than the limit of {MOST_CELLS:,} cells")
        shown = [_shown(cell) for cell in row]
        if any(shown):
            yield from ([] for _ in range(empty))
            yield shown
        empty = 0 if any(shown) else empty + 1


def _shown(cell: Any) -> str:
    value = cell.value
    if isinstance(value, float) and value.is_integer():
        value = int(value)
    if type(value) is int and (zeros := re.fullmatch(r"(0+)(?:;.*)?", cell.number_format or "")):
        return str(value).zfill(len(zeros[1]))
    return "" if value is None else str(value)
