"""Reads the students of a course from a plain list or an LMS's export."""

import re
from dataclasses import dataclass
from pathlib import Path

from grader.course.lms.class_lists import (
    IDENTIFIERS,
    MOODLE,
    ClassList,
    class_list_in,
    naming,
    read_class_list,
)
from grader.course.lms.matching import folded, listed, lms_alias
from grader.course.student import Student
from reference_solutions.errors import GraderError

MOST_STUDENTS = 50_000

_ROUNDED_BY_EXCEL = re.compile(r"\d(?:[.,]\d+)?E\+\d+", re.IGNORECASE)


@dataclass(frozen=True)
class Roster:
    students: list[Student]
    notes: list[str]


def read_roster(path: Path) -> Roster:
    with naming(path):
        return _roster(read_class_list(Path(path)))


def roster_in(data: bytes) -> Roster:
    return _roster(class_list_in(data))


def _roster(table: ClassList) -> Roster:
    if not table.rows:
        raise GraderError("lists no students")
    if len(table.rows) > MOST_STUDENTS:
        raise GraderError(f"lists more than the limit of {MOST_STUDENTS:,} students")
    column, notes = _id_column(table)
    heading = table.heading(column)
    others = [each for role in (*IDENTIFIERS, "other") for each in table.columns.get(role, [])]
    students = []
    rows_by_id: dict[str, int] = {}
    for row in table.rows:
        place, id_, name = f"row {row + 1}", table.cell(row, column), table.name(row)
        if not id_:
            raise GraderError(f"{place}: {name or 'the student'} has no id in the column '{heading}'")
        if _ROUNDED_BY_EXCEL.fullmatch(id_):
            raise GraderError(f"{place}: a spreadsheet rounded the id to {id_}; format the column as text")
        if (earlier := rows_by_id.setdefault(folded(id_), row)) != row:
            raise GraderError(f"{place}: the id '{id_}' is already in row {earlier + 1}")
        _check_width(table, row)
        aliases = [table.cell(row, other) for other in others]
        if number := table.lms_number(row):
            aliases += [number, lms_alias(table.system, number)]
        students.append(Student(id_, name, tuple(dict.fromkeys(a for a in aliases if a and a != id_))))
    if not table.columns.keys() & {"name", "first", "last"}:
        notes.append("No column is headed 'name', so the students have no names.")
    elif nameless := [student for student in students if not student.name]:
        notes.append(f"Taken as students, though they have no name: {listed(nameless)}.")
    accented = next((student.name for student in students if not student.name.isascii()), "")
    if accented and not table.grid.encoding.startswith("utf"):
        notes.append(f"The roster's encoding is a guess. If '{accented}' is misspelt, save it as UTF-8.")
    return Roster(students, notes + table.notes)


def _check_width(table: ClassList, row: int) -> None:
    if not table.grid.is_workbook and any(
        map(str.strip, table.grid.rows[row][len(table.grid.rows[table.header]) :])
    ):
        raise GraderError(
            f"row {row + 1}: there are more cells than headings; "
            f"put a name with '{table.grid.delimiter}' in it between quotation marks"
        )


def _id_column(table: ClassList) -> tuple[int, list[str]]:
    """The first column that is filled for everyone. Moodle's numbers change with each assignment, so come last."""
    if table.system == MOODLE:
        roles = ["number", "login", "email", "id"]
    elif table.system:
        roles = ["number", "login", "id", "email"]
    else:
        roles = ["id"] if "id" in table.columns else ["number", "login", "email"]
    candidates = [column for role in roles for column in table.columns.get(role, [])]
    notes: list[str] = []
    for column in candidates:
        gap = next((row for row in table.rows if not table.cell(row, column)), None)
        if gap is None:
            return column, [f"The column '{table.heading(column)}' gives the students' ids.", *notes]
        notes.append(
            f"The column '{table.heading(column)}' is not used for ids: it is empty in row {gap + 1}."
        )
    return max(candidates, key=lambda column: sum(bool(table.cell(row, column)) for row in table.rows)), []
