"""A blank workbook for a student's answers."""

import io
import re
from collections.abc import Sequence
from math import ceil

from openpyxl import Workbook
from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE
from openpyxl.styles import Alignment, Font
from openpyxl.worksheet.worksheet import Worksheet

from exercises.wording import Text
from grader.documents.answer_sheet import part_description, problem_title
from grader.documents.answer_text import heading_line, heading_lines
from grader.documents.contents import Heading, Task

# Every part gets the same room, so that it says nothing about the size of a matrix.
_ROOM = 12
_TITLE = Font("Calibri", 13, bold=True)
_NAME = Font("Calibri", 11, bold=True)
_REMARK = Font("Calibri", 11, color="595959")


def blank_workbook(heading: Heading, tasks: Sequence[Task]) -> bytes:
    """A worksheet for each problem, with each asked part's name and room beside it."""
    book = Workbook()
    book.remove(book.worksheets[0])
    book.properties.creator = None
    for number, task in enumerate(tasks, 1):
        fits = re.fullmatch(r"[\w.\- ]{1,31}", task.id) and task.id.lower() != "history"  # Excel keeps that.
        fallback = f"({number})" if task.id else Text("file.worksheet")(heading.language)
        _fill(book.create_sheet(task.id if fits else fallback), heading, task)
    file = io.BytesIO()
    book.save(file)
    return file.getvalue()


def _fill(sheet: Worksheet, heading: Heading, task: Task) -> None:
    key, language = task.key, heading.language
    if task.id and sheet.title != task.id:
        _write(sheet, 1, heading_line(task.id), _TITLE)
    row = 1 + (bool(task.id) and sheet.title != task.id)
    _write(sheet, row, f"# {problem_title(key, language)}", _TITLE)
    for line in (*heading_lines(heading), *Text("file.workbook_help")(language).splitlines()):
        _write(sheet, row := row + 1, f"# {line}", _REMARK)
    tallest = max(max(key.layout(name).shape, default=1) for name in key.ask)
    row += 2
    for name in key.ask:
        _write(sheet, row, f"# {part_description(key, name, language)}", _REMARK)
        _write(sheet, row + 1, f"{key.name_of(name)} =", _NAME)
        sheet.cell(row + 1, 1).alignment = Alignment(horizontal="right")
        row += 2 + (_ROOM * ceil(tallest / _ROOM) if key.layout(name).shape else 1)
    sheet.column_dimensions["A"].width = 16


def _write(sheet: Worksheet, row: int, text: str, font: Font) -> None:
    """No text starts with a user's words, so none becomes a formula, even when saved as CSV."""
    sheet.cell(row, 1, ILLEGAL_CHARACTERS_RE.sub("", text)).font = font
