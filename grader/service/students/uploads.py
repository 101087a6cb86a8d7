"""Puts an uploaded file into the form as text, where the student can see it and change it."""

from collections.abc import Mapping, Sequence

from exercises.wording import Text
from grader.checking.sheet_check import OpenSheet
from grader.errors import AnswerFileError
from grader.reading.answer import Unreadable
from grader.reading.names.parts import Names
from grader.reading.sources import sections_in
from grader.service.students.form import SHEET, Form, field_of


def load_file(form: Form, name: str, data: bytes, problem: str = "", problems: Sequence[str] = ()) -> None:
    """Each asked part replaces its field, and working goes on the sheet. Raises AnswerFileError."""
    sections = sections_in(data, name, problems)
    opened = OpenSheet.of(form.key, sections.get(problem, sections.get("", "")))
    sheet, names = opened.sheet, Names(form.key)
    if not sheet.parts:
        raise AnswerFileError(Text("web.nothing_in_file", part=form.key.name_of(form.key.ask[0])))
    helpers = {helper: value for helper, value in sheet.extra.items() if helper in opened.vocabulary.names}
    lines = [f"{helper} = {_as_text(value)}" for helper, value in helpers.items()]
    for part, value in sheet.parts.items():
        if isinstance(value, Unreadable):
            form.errors[part] = value.text(form.language)
        elif part in form.parts:
            form.typed[field_of(part)] = _as_text(value)
        else:
            lines.append(f"{names.shown(part)} = {_as_text(value)}")
    earlier = form.typed.get(SHEET, "")
    if (added := "\n".join(lines)) not in earlier:
        form.typed[SHEET] = f"{earlier}\n{added}".strip()
    form.notes += [note(form.language) for note in sheet.notes]


def _as_text(value: object) -> str:
    """Arrays are written as the grid writes them."""
    for method in ("toarray", "tolist"):
        value = getattr(value, method)() if hasattr(value, method) else value
    if isinstance(value, Mapping):
        return "\n".join(f"{name} = {_cell(entry)}" for name, entry in value.items())
    if not isinstance(value, list | tuple):
        return _cell(value)
    rows = (row if isinstance(row, list | tuple) else [row] for row in value)
    return "[" + ";\n".join("\t".join(map(_cell, row)) for row in rows) + "]"


def _cell(value: object) -> str:
    if isinstance(value, complex) and abs(value.imag) <= 1e-9 * abs(value.real):
        value = value.real
    return f"{value:.10g}" if isinstance(value, float) else str(value).strip("\n").strip(" ")
