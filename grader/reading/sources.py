"""Opens a file of answers, whatever its format, and finds each problem's answers in it."""

import json
import re
from collections.abc import Mapping, Sequence
from pathlib import PurePath

from grader.errors import AnswerFileError, refusal
from grader.files.opening import check_size, decoded
from grader.reading.formats.delimited import delimited_grid
from grader.reading.grids import Grid, statements_among
from grader.reading.headings import Headings
from grader.reading.names.parts import Names
from grader.reading.sections import Source, grid_sections, named_sections, text_sections
from grader.reading.sheet import Sheet, named_sheet, sheet_of, text_sheet

__all__ = ["Source", "sections_in", "sections_under", "sheet_in"]

_PAGE = re.compile(r"\s*<(?:!doctype html|html|head|body|meta|p|div|pre|table|h\d|span)[\s>]", re.IGNORECASE)
_OCTAVE = re.compile(r"^# name: \w+\n# type: ", re.MULTILINE)


def sheet_in(source: Source, names: Names) -> Sheet:
    if isinstance(source, str):
        return text_sheet(source, names)
    return (
        sheet_of(statements_among(source, names), names)
        if isinstance(source, Grid)
        else named_sheet(source, names)
    )


def sections_in(data: bytes, file_name: str, problem_ids: Sequence[str]) -> dict[str, Source]:
    """The answers by problem id, and under "" those that have no heading. Raises only AnswerFileError."""
    return sections_under(data, file_name, Headings(problem_ids))


def sections_under(data: bytes, file_name: str, headings: Headings) -> dict[str, Source]:
    check_size(data, AnswerFileError)
    suffix = PurePath(file_name).suffix.lower()
    if data.startswith(b"PK\x03\x04"):
        return _archive_sections(data, headings)
    if data.startswith(b"MATLAB ") and 0 in data[:128]:
        from grader.reading.formats.matlab import matlab_variables

        return named_sections(matlab_variables(data), headings)
    if suffix == ".mat" and 0 in data[:20] and not data.startswith((b"\xff\xfe", b"\xfe\xff")):
        raise refusal("matlab-version")
    text = decoded(data, AnswerFileError)
    if _OCTAVE.search(text):
        from grader.reading.formats.octave import octave_variables

        return named_sections(octave_variables(text), headings)
    if _PAGE.match(text) or suffix in (".html", ".htm"):
        from grader.reading.formats.pages import page_text

        text = page_text(text)
    if text.lstrip().startswith("{") or (suffix == ".json" and text.strip() and "=" not in text):
        return named_sections(_json_answers(text), headings)
    if grid := delimited_grid(text, suffix in (".csv", ".tsv")):
        return grid_sections([("", grid)], headings)
    return text_sections(text, headings)


def _archive_sections(data: bytes, headings: Headings) -> dict[str, Source]:
    from grader.reading.formats.archives import numpy_arrays, unpacked

    members = unpacked(data)
    if "xl/workbook.xml" in members:
        from grader.reading.formats.excel import worksheets

        return grid_sections(worksheets(members), headings)
    if members and all(name.endswith(".npy") for name in members):
        return named_sections(numpy_arrays(members), headings)
    kind = members.get("mimetype", b"")
    if b"spreadsheet" in kind or "xl/workbook.bin" in members or "Index/Document.iwa" in members:
        raise refusal("other-workbook")
    raise refusal("document" if kind or "[Content_Types].xml" in members else "archive")


def _json_answers(text: str) -> Mapping[str, object]:
    try:
        found = json.loads(text, parse_int=float, strict=False)
    except json.JSONDecodeError as error:
        raise refusal("json", cause=error.msg, line=error.lineno, column=error.colno) from None
    except RecursionError:
        raise refusal("nested") from None
    if not isinstance(found, dict):
        raise refusal("json-shape")
    return found
