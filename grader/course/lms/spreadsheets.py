"""Reads tables as spreadsheets and LMSs save them, and writes them back the same way."""

import codecs
import csv
import io
import re
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import islice

from grader.course.lms.grid_workbooks import MOST_CELLS, workbook_bytes, workbook_rows
from grader.files.opening import decoded, encoding_of
from reference_solutions.errors import GraderError

MOST_BYTES = 30_000_000
MOST_ROWS = 200_000
MOST_COLUMNS = 5_000

Cell = str | float | None

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32-le",
    codecs.BOM_UTF32_BE: "utf-32-be",
    codecs.BOM_UTF8: "utf-8",
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
}
_FORMULA = re.compile(r"'*\s*[=+\-@].", re.DOTALL)
_DECIMAL = re.compile(r"-?\d+([.,])\d+")


@dataclass(frozen=True)
class Grid:
    """The cells of a table, and how its file was saved. `preamble` is a first line such as `sep=;`."""

    rows: list[list[str]]
    is_workbook: bool = False
    encoding: str = "utf-8"
    bom: bytes = b""
    delimiter: str = ","
    quotes_all: bool = False
    line_end: str = "\n"
    preamble: str = ""

    @property
    def decimal_comma(self) -> bool:
        signs = Counter(found[1] for row in self.rows for cell in row if (found := _DECIMAL.fullmatch(cell)))
        return signs[","] > signs["."] if signs else self.delimiter == ";"

    def saved(self, rows: Sequence[Sequence[Cell]]) -> bytes:
        """`rows` in the form of this grid's file, with two decimals to a number."""
        if self.is_workbook:
            return workbook_bytes(rows)
        sign = "," if self.decimal_comma else "."
        text = io.StringIO()
        text.write(self.preamble and self.preamble + self.line_end)
        quoting = csv.QUOTE_ALL if self.quotes_all else csv.QUOTE_MINIMAL
        for row in rows:
            cells = [f"{c:.2f}".replace(".", sign) if isinstance(c, int | float) else c for c in row]
            text.write(_line(cells, self.delimiter, quoting) + self.line_end)
        return self.bom + text.getvalue().encode(self.encoding, errors="replace")


def read_grid(data: bytes) -> Grid:
    if len(data) > MOST_BYTES:
        raise GraderError(f"is larger than the limit of {MOST_BYTES / 1e6:g} MB")
    if data.startswith(b"PK\x03\x04"):
        return Grid(_bounded(workbook_rows(data)), is_workbook=True)
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise GraderError("is an old or password-protected Excel workbook; save it as .xlsx or CSV")
    check_one_encoding(data)
    text = decoded(data)
    bom = next((mark for mark in _MARKS if data.startswith(mark)), b"")
    encoding = _MARKS.get(bom) or encoding_of(data) or "utf-8"
    line_end = re.search(r"\r\n|\r|\n", data.decode(encoding, errors="replace"))
    if declared := re.match(r'("?sep=(.)"?)[,;\t]*\n', text, re.IGNORECASE):
        text = text[declared.end() :]
    delimiter = declared[2] if declared else _delimiter(text)
    quoted_line = rf'^"[^"\n]*"(?:{re.escape(delimiter)}"[^"\n]*")+$'
    return Grid(
        _text_rows(text, delimiter),
        encoding=encoding,
        bom=bom,
        delimiter=delimiter,
        quotes_all=bool(re.match(quoted_line, text.lstrip("\n"), re.MULTILINE)),
        line_end=line_end[0] if line_end else "\n",
        preamble=declared[1] if declared else "",
    )


def csv_text(rows: Iterable[Sequence[Cell]]) -> str:
    """A CSV file in which no text can act as a formula."""
    return "".join(_line([_written(cell) for cell in row]) + "\n" for row in rows)


def neutral(text: str) -> str:
    """`text`, behind an apostrophe if a spreadsheet would take it for a formula."""
    return f"'{text}" if _FORMULA.match(text) else text


def plain(cell: str) -> str:
    """Undoes `neutral`."""
    return cell[1:] if cell.startswith("'") and _FORMULA.match(cell) else cell


def check_one_encoding(data: bytes) -> None:
    """One stray byte in UTF-8 would have every accented name misread in some code page."""
    text = data.decode("utf-8", errors="surrogateescape")
    stray = [found.start() for found in islice(re.finditer("[\udc80-\udcff]", text), 100)]
    if stray and 0 not in data and len(re.findall("[\xa0-\u017f]", text)) > len(stray):
        line = text.count("\n", 0, stray[0]) + 1
        raise GraderError(f"line {line}: a character is not UTF-8 like the rest; type it again")


def _written(cell: Cell) -> str:
    if cell is None:
        return ""
    return neutral(cell) if isinstance(cell, str) else f"{cell + 0.0:.15g}"


def _line(cells: Sequence[str | None], delimiter: str = ",", quoting: int = csv.QUOTE_MINIMAL) -> str:
    # The writer quotes only the characters of its own line end, so it is given both.
    line = io.StringIO()
    csv.writer(line, delimiter=delimiter, quoting=quoting, lineterminator="\r\n").writerow(cells)  # type: ignore[arg-type]
    return line.getvalue()[:-2]


def _delimiter(text: str) -> str:
    """The one that gives the most lines the same number of cells. Commas come last: names hold them too."""
    lines = [line[:20_000] for line in islice(filter(str.strip, io.StringIO(text)), 200)]

    def regular_lines(delimiter: str) -> int:
        widths = Counter(len(next(csv.reader([line], delimiter=delimiter))) for line in lines)
        return max((count for width, count in widths.items() if width > 1), default=0)

    best = max("\t;|,", key=regular_lines)
    return best if regular_lines(best) else ","


def _text_rows(text: str, delimiter: str) -> list[list[str]]:
    padded = bool(re.search(rf'{re.escape(delimiter)} +"\w', text))

    def rows(strict: bool) -> list[list[str]]:
        return _bounded(
            csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=padded, strict=strict)
        )

    try:
        return rows(strict=True)
    except csv.Error:
        pass
    try:
        lenient = rows(strict=False)
    except csv.Error:
        raise GraderError("has a cell that is too long, or a quotation mark that is never closed") from None
    # A stray quotation mark is harmless unless it swallows the following lines.
    for number, row in enumerate(lenient, 1):
        if any("\n" in cell for cell in row):
            raise GraderError(f"row {number}: a quotation mark is not closed")
    return lenient


def _bounded(rows: Iterable[list[str]]) -> list[list[str]]:
    kept = list(islice(rows, MOST_ROWS + 1))
    if len(kept) > MOST_ROWS:
        raise GraderError(f"has more than the limit of {MOST_ROWS:,} rows")
    width = max(map(len, kept), default=0)
    if width > MOST_COLUMNS or width * sum(map(any, kept)) > MOST_CELLS:
        raise GraderError(f"has more than the limit of {MOST_COLUMNS:,} columns or {MOST_CELLS:,} cells")
    return kept
