"""Puts an uploaded file into the form as text, where the student can see it and change it."""

from collections.abc import Mapping, Sequence

from exercises.wording import Text
from grader.checking.sheet_check import OpenSheet
from grader.errors import AnswerFileError
from grader.reading.answer import Unreadable
from grader.reading.sheets import SHEET, Sheet
from grader.reading.sources import sections_in
from grader.reading.statements.statement import Writing
from grader.service.students.form import Form, field_of


def load_file(form: Form, name: str, data: bytes, problem: str = "", problems: Sequence[str] = ()) -> None:
    """Each asked part replaces its field, and working goes on the sheet. Raises AnswerFileError."""
    sections = sections_in(data, name, problems)
    opened = OpenSheet.of(form.key, sections.get(problem, sections.get("", "")))
    if not (sheet := opened.sheet).parts:
        raise AnswerFileError(Text("web.nothing_in_file", part=form.key.name_of(form.key.ask[0])))
    if opened.is_unsafe:
        raise AnswerFileError(Text("web.unsafe_pdf"))
    written = [(name.text, each.written(name)) for each in sheet.statements for name in each.names]
    used = [name for name, _ in written if name in sheet.used_names]
    if len(set(used)) < len(used):  # A name changes its value, so the statements must stay in their order.
        lines = [value.as_text(name, _as_text) for name, value in written]
        for part in sheet.parts:
            form.typed.pop(field_of(part), None)
    else:
        numbers = [(name, value) for name, value in written if name in used and not _is_answer(name, sheet)]
        lines = [value.as_text(name, _as_text) for name, value in numbers] + _fill_fields(form, sheet)
    earlier = form.typed.get(SHEET, "")
    if (added := "\n".join(lines)) not in earlier:
        form.typed[SHEET] = f"{earlier}\n{added}".strip()
    form.notes += [note(form.language) for note in sheet.notes]


def _is_answer(name: str, sheet: Sheet) -> bool:
    return sheet.names.part(name) in sheet.parts or any(
        part in sheet.parts for part in sheet.names.owners(name)
    )


def _fill_fields(form: Form, sheet: Sheet) -> list[str]:
    """Returns the statements of the parts that have no field."""
    lines = []
    for part, value in sheet.parts.items():
        if isinstance(value, Unreadable):
            form.errors[part] = value.text(form.language)
            continue
        name = sheet.names.shown(part)
        text = (value if isinstance(value, Writing) else Writing(data=value)).as_text(name, _as_text)
        if part in form.parts:
            form.typed[field_of(part)] = text.removeprefix(f"{name} =").strip()
        else:
            lines.append(text)
    return lines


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
