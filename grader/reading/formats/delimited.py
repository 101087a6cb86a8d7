"""CSV, with commas, semicolons or tabs between the cells."""

import csv
import io
import re
from collections.abc import Mapping

from grader.errors import refusal
from grader.reading.grids import MOST_CELLS, Cell, Grid, Spoilt

_DECLARED = re.compile(r'"?sep=(.)"?\n')
_TYPED = re.compile(r"^[ \t]*+\w[^=\n,;\t\"]{0,80}+=[ ]*+[^\s,;\"]", re.MULTILINE)
_SAVED = re.compile(r"^[,;\t]*+\"?[^\W\d][\w.]*+(?: ?\[\w+\])?(?: ?=)?\"?[,;]|^\"", re.MULTILINE)
_WITH_COMMA = re.compile(r"[-+−]?(?:[1-9]\d{0,2}(?:\.\d{3})+|\d+)(?:,\d+)?(?:[eE][-+]?\d+)?")
_THOUSANDS = re.compile(r"[-+−]?[1-9]\d{0,2},\d{3}")
_DATE = re.compile(r"\d\d?[-. ]+[JFMASOND][a-zä]{2}|[JFMASOND][a-zä]{2}[- ]\d\d|\d\d?([./])\d\d?\1\d{4}")
_ERROR = re.compile(r"#[A-Z/0]+[!?]|#N/?[AV]|Err:\d+")


def delimited_grid(text: str, by_name: bool) -> Grid | None:
    """The cells, or None for a typed sheet. `by_name` says that the file is called .csv or .tsv."""
    if declared := _DECLARED.match(text):
        return _grid(text[declared.end() :], declared[1])
    if not by_name and not _SAVED.search(text):
        return None
    bare = re.sub(r'^"?[#%].*', "", text, flags=re.MULTILINE)
    if by_name and _TYPED.search(bare) and not _SAVED.search(bare):
        return None
    if not by_name and (not _SAVED.search(bare) or re.search(r"[=:≈] *+[^,;\"]|>>|\[ *+[-\d]", bare)):
        return None
    return _grid(text, _separator(bare))


def _separator(text: str) -> str:
    bare = re.sub(r'"[^"]*"', "q", text)
    # Only a comma between digits might be a decimal one, and a semicolon in brackets is MATLAB's.
    marks = {"\t": "\t", ";": ";", ",": r"(?<![\d\s]),|^,|,$|\.\d+,|,\d+[.,]|,[-q]"}
    lines = [line for line in re.sub(r"\[[^\[\]\n]*\]", "q", bare).split("\n") if re.search(r"\dq?|q", line)]
    counts = {mark: sum(bool(re.search(sign, line)) for line in lines) for mark, sign in marks.items()}
    return max(counts, key=counts.__getitem__)


def _grid(text: str, separator: str) -> Grid:
    if text.count(separator) + text.count("\n") > 4 * MOST_CELLS:
        raise refusal("cells", most=MOST_CELLS)
    try:
        table = list(csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=separator != " "))
    except (csv.Error, ValueError):
        raise refusal("damaged", format="CSV") from None
    cells = [cell.strip() for row in table for cell in row if cell.strip()]
    if len(cells) > MOST_CELLS:
        raise refusal("cells", most=MOST_CELLS)
    commas = separator in text and _has_decimal_commas(cells, separator)
    return Grid(
        [
            {
                column: cell_of(_plain(cell, commas), number, column)
                for column, cell in enumerate(map(str.strip, row))
                if cell
            }
            for number, row in enumerate(table)
        ]
    )


def _has_decimal_commas(cells: list[str], separator: str) -> bool:
    """`1,500` alone proves nothing, unless semicolons part the cells and no number has a decimal point."""
    commas = [cell for cell in cells if "," in cell and _WITH_COMMA.fullmatch(cell)]
    if not all(map(_THOUSANDS.fullmatch, commas)):
        return True
    return (
        bool(commas) and separator == ";" and not any(re.fullmatch(r"[-+−]?\d+\.\d+", cell) for cell in cells)
    )


def _plain(cell: str, decimal_commas: bool) -> str:
    """A number without the dress of its cell's format."""
    if re.fullmatch(r"\(\d[\d.,]*(?:[eE][-+]?\d+)?\)", cell):  # The accounting format's minus.
        cell = f"-{cell[1:-1]}"
    return cell.replace(".", "").replace(",", ".") if decimal_commas and _WITH_COMMA.fullmatch(cell) else cell


def cell_of(text: str, row: int, column: int) -> Cell:
    """Rows and columns count from 0."""
    if _DATE.fullmatch(text):
        return Spoilt("date", place_of(row, column))
    return Spoilt("cell-error", place_of(row, column)) if _ERROR.fullmatch(text) else text


def place_of(row: int, column: int) -> str:
    """A cell's address, such as B3."""
    letters = ""
    while column >= 0:
        letters, column = chr(ord("A") + column % 26) + letters, column // 26 - 1
    return f"{letters}{row + 1}"


def grid_of(cells: Mapping[tuple[int, int], Cell]) -> Grid:
    """From cells by row and column. One empty row stands for any number of them."""
    rows: dict[int, dict[int, Cell]] = {}
    for (row, column), cell in sorted(cells.items(), key=lambda item: item[0]):
        if cell:
            rows.setdefault(row, {})[column] = cell
    return Grid(
        [each for number, row in rows.items() for each in ([row] if number - 1 in rows else [{}, row])]
    )
