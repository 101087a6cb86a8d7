"""Pairs the rows of an LMS's export with the students of the roster."""

from collections import Counter

from grader.course.lms.class_lists import CANVAS, ClassList
from grader.course.lms.matching import Directory, NoMatchError, listed, lms_alias
from grader.course.student import Student


def students_by_row(table: ClassList, directory: Directory) -> tuple[dict[int, Student], dict[int, str]]:
    """The student of each row, and for the other rows the cause."""
    found = {row: _holders(table, row, directory) for row in table.rows}
    telling = {column for holders in found.values() for column, students in holders.items() if students}
    matched, causes = {}, {}
    for row, holders in found.items():
        try:
            matched[row] = _student(table, row, holders, telling, directory)
        except NoMatchError as cause:
            causes[row] = str(cause)
    rows_of = Counter(student.id for student in matched.values())
    for row in [row for row, student in matched.items() if rows_of[student.id] > 1]:
        causes[row] = f"another row fits {listed([matched.pop(row)])} as well"
    return matched, causes


def _holders(table: ClassList, row: int, directory: Directory) -> dict[int, list[Student]]:
    """For each filled column of identifiers, who has the one in this row."""
    holders = {
        column: directory.holders(table.cell(row, column))
        for role in ("number", "login", "email")
        for column in table.columns.get(role, [])
        if table.cell(row, column)
    }
    if number := table.lms_number(row):
        own = directory.with_alias(lms_alias(table.system, number))
        if not own and table.system == CANVAS and not any(holders.values()):
            own = directory.holders(number)  # A plain roster may use Canvas's numbers as ids.
        holders[table.columns["id"][0]] = own
    return holders


def _student(
    table: ClassList, row: int, holders: dict[int, list[Student]], telling: set[int], directory: Directory
) -> Student:
    name = table.name(row)
    shown = ", ".join(table.cell(row, column) for column in holders) or "the row"
    candidates = list(dict.fromkeys(student for students in holders.values() for student in students))
    personal = any(
        students for column, students in holders.items() if column not in table.columns.get("id", [])
    )
    if len(candidates) == 1 and personal and not directory.namesakes(name):
        return candidates[0]  # Names change; student numbers and addresses do not.
    if not candidates and len(namesakes := directory.namesakes(name)) > 1:
        raise NoMatchError(
            f"'{name}' fits several students: {listed(namesakes)}; add the export's e-mail addresses or logins "
            "to the roster, and run `grader assign` again"
        )
    student = directory.agreed(candidates, shown, name)
    if not candidates and telling & holders.keys():
        raise NoMatchError(f"the name is that of {listed([student])}, but {shown} is not on the roster")
    return student
