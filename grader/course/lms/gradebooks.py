"""Fills the grades into the instructor's own export from Canvas, Moodle or Blackboard."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path

from grader.course.lms.class_lists import BLACKBOARD, CANVAS, MOODLE, ClassList, naming, read_class_list
from grader.course.lms.export_rows import students_by_row
from grader.course.lms.matching import Directory, folded, listed
from grader.course.lms.spreadsheets import Cell, neutral, plain
from grader.course.student import Student
from reference_solutions.errors import GraderError

_GRADE_HEADINGS = {
    CANVAS: re.compile(r"(?P<title>.*?) ?\((?P<number>\d+)\)"),
    BLACKBOARD: re.compile(r"(?P<title>.*?) ?(?:\[(?P<points>[^\[\]]*)\])? ?\| ?(?P<number>\d+)"),
}
_CALCULATED = re.compile(r"read only|schreibgeschützt|up to|bis zu", re.IGNORECASE)
_EXCUSED = ("ex", "excused", "exempt", "befreit", "entschuldigt", "n/a")
_TYPED_BY_PEOPLE = ("name", "first", "last", "email", "text")


@dataclass(frozen=True)
class Filled:
    content: bytes
    notes: list[str]


@dataclass(frozen=True)
class Gradebook:
    """`column` takes the grades. `matched` gives the student of a row, and `unmatched` why there is none."""

    table: ClassList
    column: int
    students: list[Student]
    matched: dict[int, Student]
    unmatched: dict[int, str]

    def filled(self, totals: Mapping[str, float | None], out_of: float) -> Filled:
        table = self.table
        rows = self._as_text()
        notes = [f"The grades are in the column '{table.heading(self.column)}'."]
        remarks: dict[str, list[Student]] = {}
        scales = set()
        for row, student in self.matched.items():
            if (total := totals.get(student.id)) is None:
                continue
            before = table.cell(row, self.column)
            if folded(before) in _EXCUSED:
                remarks.setdefault("Excused or not assigned, and left so", []).append(student)
                continue
            if folded(table.value(row, "changeable")) in ("no", "nein"):
                remarks.setdefault("Locked in Moodle, and left so", []).append(student)
                continue
            if (maximum := self._maximum(row)) and out_of and maximum != out_of:
                scales.add(maximum)
                total *= maximum / out_of
            grade = round(total, 2)
            if _number(before) not in (None, grade):
                remarks.setdefault("An earlier grade is replaced", []).append(student)
            if table.system == MOODLE and maximum and not 0 <= grade <= maximum:
                remarks.setdefault(f"Moodle skips grades outside 0 to {maximum:g}", []).append(student)
            rows[row] += [""] * (self.column + 1 - len(rows[row]))
            rows[row][self.column] = grade
        notes += [
            f"Totals out of {out_of:g} are scaled to the column's {each:g} points." for each in sorted(scales)
        ]
        present = set(self.matched.values())
        if absent := [student for student in self.students if student not in present]:
            remarks["Not in the export, so without a grade in it"] = absent
        notes += [f"{remark}: {listed(students)}." for remark, students in remarks.items()]
        notes += [
            f"Row {row + 1} is left as it is: {cause}." for row, cause in sorted(self.unmatched.items())
        ]
        if table.grid.is_workbook:
            notes.append(f"The export is a workbook; save it as CSV before you upload it to {table.system}.")
        return Filled(table.grid.saved(rows), notes)

    def _as_text(self) -> list[list[Cell]]:
        """The LMS matches on none of these columns, so an apostrophe there does no harm."""
        grid = self.table.grid
        roles = () if grid.is_workbook else _TYPED_BY_PEOPLE
        typed = {column for role in roles for column in self.table.columns.get(role, [])}
        return [
            [neutral(plain(cell)) if column in typed else cell for column, cell in enumerate(row)]
            for row in grid.rows
        ]

    def _maximum(self, row: int) -> float | None:
        if self.table.system == MOODLE:
            return _number(self.table.value(row, "maximum"))
        points = re.search(r"\d[\d.,]*", _stated_points(self.table, self.column))
        return _number(points[0]) if points else None


def read_gradebook(
    path: Path, students: Iterable[Student], title: str, column: str | None = None
) -> Gradebook:
    """The grades go to `column` if it is given, or else to the column that has the assignment's `title`."""
    with naming(path):
        return gradebook_in(read_class_list(Path(path)), students, title, column)


def gradebook_in(table: ClassList, students: Iterable[Student], title: str, column: str | None) -> Gradebook:
    directory = Directory(students)
    if not table.system:
        raise GraderError(
            "is not a Canvas gradebook, a Moodle grading worksheet or a Blackboard download with a grade column"
        )
    chosen = _moodle_column(table, column) if table.system == MOODLE else _column(table, title, column)
    matched, unmatched = students_by_row(table, directory)
    if not matched:
        example = "".join(f"; row {row + 1}: {unmatched[row]}" for row in table.rows[:1])
        raise GraderError(f"no row fits a student on the roster{example}")
    return Gradebook(table, chosen, directory.students, matched, unmatched)


def _moodle_column(table: ClassList, wanted: str | None) -> int:
    if not {"grade", "maximum"} <= table.columns.keys():
        raise GraderError(
            "lacks the columns 'Grade' and 'Maximum Grade'; set the assignment's grade type to points"
        )
    column = table.columns["grade"][0]
    if wanted and folded(wanted) != folded(table.heading(column)):
        raise GraderError(
            f"a Moodle worksheet has only the grade column '{table.heading(column)}'; omit --column"
        )
    return column


def _column(table: ClassList, title: str, wanted: str | None) -> int:
    names = {
        column: {_squashed(each) for each in (found[0], found["title"], found["number"])}
        for column in range(len(table.grid.rows[table.header]))
        if (found := _GRADE_HEADINGS[table.system].fullmatch(table.heading(column)))
        and not _CALCULATED.search(_stated_points(table, column))
    }
    if not names:
        raise GraderError(f"has no grade column; create the assignment in {table.system}, and export again")
    fitting = [column for column in names if _squashed(wanted or title) in names[column]]
    if len(fitting) == 1:
        return fitting[0]
    # A lone column of another name is taken only if no grades would be lost.
    first = min(names)
    if not wanted and len(names) == 1 and all(_number(table.cell(row, first)) is None for row in table.rows):
        return first
    candidates = ", ".join(f"'{table.heading(column)}'" for column in fitting or names)
    count = "several grade columns are" if fitting else "no grade column is"
    raise GraderError(f"{count} called '{wanted or title}'; choose with --column among {candidates}")


def _stated_points(table: ClassList, column: int) -> str:
    if table.maxima is not None:
        return table.cell(table.maxima, column)
    found = _GRADE_HEADINGS[BLACKBOARD].fullmatch(table.heading(column))
    return found["points"] or "" if found else ""


def _squashed(title: str) -> str:
    return re.sub(r"[\s_]", "", folded(title))


def _number(cell: str) -> float | None:
    """An LMS writes two decimals, or five in old versions, so a sign before three digits groups thousands."""
    found = re.fullmatch(r"(-?(?:[1-9]\d{0,2}(?:[., ]\d{3})+|\d+))(?:[.,](\d+))?", cell)
    return float(f"{re.sub('[., ]', '', found[1])}.{found[2] or 0}") if found else None
