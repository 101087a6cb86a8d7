"""Opens a file of answers, whatever its format, and finds each problem's answers in it."""

import json
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import PurePath

from exercises.wording import Text
from grader.errors import AnswerFileError, refusal
from grader.files.opening import check_size, decoded, refuse_other_than_text
from grader.reading.formats.delimited import delimited_grid
from grader.reading.grids import Grid, has_numbers, statements_among
from grader.reading.headings import Headings
from grader.reading.names.parts import Names
from grader.reading.sections import Section, grid_sections, named_sections, text_sections
from grader.reading.sheets import Sheet, named_sheet, sheet_of, text_sheet
from grader.reading.statements.splitting import MOST_CHARACTERS, statements_in

MOST_DOCUMENT_BYTES = 20_000_000  # Pictures make documents and notebooks far larger than their text.

_PAGE = re.compile(r"\s*<(?:!doctype html|html|head|body|meta|p|div|pre|table|h\d|span)[\s>]", re.IGNORECASE)
_OCTAVE = re.compile(r"^# name: \w+\n# type: ", re.MULTILINE)
_NOTEBOOK = re.compile(rb'(?:\xef\xbb\xbf)?\s*\{\s*"(?:cells|metadata|nbformat)"')


@dataclass(frozen=True)
class Extract:
    """The text that was taken from a document."""

    text: str
    is_pdf: bool = False


# The answers to one problem.
Source = Section | Extract


def sheet_in(source: Source, names: Names) -> Sheet:
    if isinstance(source, str):
        return text_sheet(source, names)
    if isinstance(source, Grid):
        sheet = sheet_of(statements_among(source, names), names)
        sheet.has_other_cells = sum(map(has_numbers, source.rows)) > 1
        return sheet
    if not isinstance(source, Extract):
        return named_sheet(source, names)
    sheet = sheet_of(statements_in(source.text, names), names)
    if source.is_pdf:
        sheet.is_from_pdf = True
        sheet.notes.insert(0, Text("sheet.from_pdf"))
    return sheet


def sections_in(data: bytes, file_name: str, problem_ids: Sequence[str]) -> dict[str, Source]:
    """The answers by problem id, and under "" those that have no heading. Raises only AnswerFileError."""
    return sections_under(data, file_name, Headings(problem_ids))


def sections_under(data: bytes, file_name: str, headings: Headings) -> dict[str, Source]:
    check_size(data, AnswerFileError, MOST_DOCUMENT_BYTES)
    found = _contents(data, PurePath(file_name).suffix.lower())
    if isinstance(found, str | Extract):
        return sections_of_text(found, headings)
    return dict(
        grid_sections(found, headings) if isinstance(found, list) else named_sections(found, headings)
    )


def sections_of_text(whole: str | Extract, headings: Headings) -> dict[str, Source]:
    if isinstance(whole, str):
        return dict(text_sections(whole, headings))
    if len(whole.text) > MOST_CHARACTERS:
        raise refusal("characters", most=MOST_CHARACTERS)
    return {id: Extract(text, whole.is_pdf) for id, text in text_sections(whole.text, headings).items()}


# A text, values by name, or worksheets with their titles. Each reader is imported when it is needed.
_Contents = str | Extract | Mapping[str, object] | list[tuple[str, Grid]]


def _contents(data: bytes, suffix: str) -> _Contents:
    if data.startswith(b"PK\x03\x04"):
        return _in_archive(data)
    if b"%PDF-" in data[:8]:
        from grader.reading.formats.pdf import pdf_text

        return Extract(pdf_text(data), is_pdf=True)
    if data.startswith(b"{\\rtf"):
        from grader.reading.formats.rich_text import rich_text

        return Extract(rich_text(data))
    if _NOTEBOOK.match(data):
        return _in_json(data.decode("utf-8-sig", errors="replace"))
    return _in_small_file(data, suffix)


def _in_small_file(data: bytes, suffix: str) -> _Contents:
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        from grader.reading.formats.old_excel import old_worksheets

        return old_worksheets(data)
    refuse_other_than_text(data, AnswerFileError)  # A photo is no text, however large it is.
    check_size(data, AnswerFileError)
    if data.startswith(b"MATLAB ") and 0 in data[:128]:
        from grader.reading.formats.matlab import matlab_variables

        return matlab_variables(data)
    if suffix == ".mat" and 0 in data[:20] and not data.startswith((b"\xff\xfe", b"\xfe\xff")):
        raise refusal("matlab-version")
    return _in_text(decoded(data, AnswerFileError), suffix)


def _in_text(text: str, suffix: str) -> _Contents:
    if _OCTAVE.search(text):
        from grader.reading.formats.octave import octave_variables

        return octave_variables(text)
    if _PAGE.match(text) or suffix in (".html", ".htm"):
        from grader.reading.formats.pages import page_text

        typed = _in_plain_text(page_text(text), "")
        return Extract(typed) if isinstance(typed, str) else typed
    return _in_plain_text(text, suffix)


def _in_plain_text(text: str, suffix: str) -> _Contents:
    if re.match(r"\s*\{(?!\w+\}\s*[=:])", text) or (suffix == ".json" and text.strip() and "=" not in text):
        return _in_json(text)
    grid = delimited_grid(text, suffix in (".csv", ".tsv"))
    return [("", grid)] if grid else text


def _in_archive(data: bytes) -> _Contents:
    from grader.reading.formats.archives import is_document, numpy_arrays, unpacked

    if not (holds_text := is_document(data)):
        check_size(data, AnswerFileError)
    members = unpacked(data, without_media=holds_text)
    kind = members.get("mimetype", b"").rpartition(b".")[2].partition(b"-")[0]
    if "xl/workbook.xml" in members:
        from grader.reading.formats.excel import worksheets

        return worksheets(members)
    if any(name.startswith("word/document") for name in members):
        from grader.reading.formats.word import word_text

        return Extract(word_text(members))
    if kind in (b"text", b"spreadsheet"):
        from grader.reading.formats.opendocument import opendocument_sheets, opendocument_text

        return Extract(opendocument_text(members)) if kind == b"text" else opendocument_sheets(members)
    if members and all(name.endswith(".npy") for name in members):
        return numpy_arrays(members)
    if "xl/workbook.bin" in members:
        raise refusal("other-workbook")
    is_other_document = kind or "[Content_Types].xml" in members or "Index/Document.iwa" in members
    raise refusal("document" if is_other_document else "archive")


def _in_json(text: str) -> _Contents:
    from grader.reading.formats.notebooks import is_notebook, notebook_text

    try:
        found = json.loads(text, parse_int=float, strict=False)
    except json.JSONDecodeError as error:
        raise refusal("json", cause=error.msg, line=error.lineno, column=error.colno) from None
    except RecursionError:
        raise refusal("nested") from None
    if not isinstance(found, dict):
        raise refusal("json-shape")
    if is_notebook(found):
        return Extract(notebook_text(found))
    check_size(text.encode(errors="replace"), AnswerFileError)
    return found
