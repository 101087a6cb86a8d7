"""Finds the header and the students' rows in a roster or a gradebook, and tells which LMS wrote it."""

import re
import unicodedata
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from grader.course.lms.spreadsheets import MOST_BYTES, Grid, plain, read_grid
from grader.files.opening import read_bytes
from reference_solutions.errors import GraderError

CANVAS, MOODLE, BLACKBOARD = "Canvas", "Moodle", "Blackboard"
IDENTIFIERS = ("id", "number", "login", "email")
PARTICIPANT = re.compile(r"(?:participant|teilnehmer[/:*_]?(?:in)?)\s*(\d*)", re.IGNORECASE)

_HEADERS = {
    "id": "id identifier kennung",
    "number": "studentid studentnumber studentno sisuserid sisid sid idnumber matriculationnumber matriculation "
    "matrikelnummer matrikelnr matrikel matrnr matnr mtknr idnummer studentenid studierendenid teilnehmerid "
    "kursteilnehmerid sisbenutzerid",
    "login": "username login loginid sisloginid userid netid benutzername anmeldename benutzerkennung "
    "nutzername sisanmeldeid",
    "email": "email emailaddress mail emailadresse mailadresse",
    "other": "integrationid",
    "name": "name fullname student studentname vollständigername vollstaendigername studentin studierender",
    "first": "firstname givenname forename first vorname",
    "last": "lastname surname familyname last nachname familienname",
    "text": "onlinetext texteingabeonline group groups gruppe gruppen section",
    "grade": "grade bewertung",
    "maximum": "maximumgrade bestwertung höchstbewertung maximalebewertung",
    "changeable": "gradecanbechanged bewertungkanngeändertwerden",
}
_ROLES = {header: role for role, headers in _HEADERS.items() for header in headers.split()}
_POINTS_POSSIBLE = ("pointspossible", "möglichepunkte")
_TEST_STUDENT = ("studenttest", "teststudent", "testteilnehmer")
_BLACKBOARD_COLUMN = re.compile(r"\|\s*\d+$")


@dataclass(frozen=True)
class ClassList:
    """Rows and columns count from 0. `columns` holds those of each role, and `maxima` is a row of Canvas's."""

    grid: Grid
    header: int
    columns: dict[str, list[int]]
    system: str
    maxima: int | None
    rows: list[int]
    notes: list[str]

    def cell(self, row: int, column: int) -> str:
        cells = self.grid.rows[row]
        return _clean(cells[column]) if column < len(cells) else ""

    def value(self, row: int, role: str) -> str:
        return self.cell(row, self.columns[role][0]) if role in self.columns else ""

    def heading(self, column: int) -> str:
        return self.cell(self.header, column)

    def name(self, row: int) -> str:
        first, last, name = (self.value(row, role) for role in ("first", "last", "name"))
        if "first" in self.columns and "last" not in self.columns:
            last = name  # German lists call the family name "Name".
        if self.system == MOODLE and PARTICIPANT.fullmatch(name):
            return ""
        return f"{first} {last}".strip() if first else name or last

    def lms_number(self, row: int) -> str:
        """The number that Canvas or Moodle puts into the names of this student's files."""
        number = re.search(r"(?<!\d)\d++$", self.value(row, "id"))
        return number[0] if number and self.system in (CANVAS, MOODLE) else ""


@contextmanager
def naming(path: Path) -> Iterator[None]:
    """Puts the file's name in front of an error."""
    try:
        yield
    except GraderError as error:
        raise GraderError(f"{path}: {error}") from None


def read_class_list(path: Path) -> ClassList:
    return class_list_in(read_bytes(path, most=MOST_BYTES))


def class_list_in(data: bytes) -> ClassList:
    grid = read_grid(data)
    header = _header(grid)
    headings = grid.rows[header]
    columns = _columns(headings)
    below = [row for row in range(header + 1, len(grid.rows)) if any(map(_key, grid.rows[row]))]
    maxima = next((row for row in below[:3] if set(map(_key, grid.rows[row])) & {*_POINTS_POSSIBLE}), None)
    system = ""
    if "id" in columns and (maxima is not None or any(_key(cell).startswith("sis") for cell in headings)):
        system = CANVAS
    elif "id" in columns and below and _is_worksheet(grid.rows[below[0]], columns):
        system = MOODLE
    elif "login" in columns and any(_BLACKBOARD_COLUMN.search(cell.strip()) for cell in headings):
        system = BLACKBOARD
    table = ClassList(grid, header, columns, system, maxima, [], [])
    for row in below:
        if maxima is not None and row <= maxima and not table.value(row, "id"):
            continue
        if reason := _why_no_student(table, row):
            table.notes.append(f"Row {row + 1} is skipped: it is {reason}.")
        else:
            table.rows.append(row)
    return table


def _why_no_student(table: ClassList, row: int) -> str:
    cells = table.grid.rows[row]
    if all(_key(table.cell(row, each[0])) == _key(table.heading(each[0])) for each in table.columns.values()):
        return "the header again"
    if table.system == CANVAS and not table.value(row, "number") and _key(table.name(row)) in _TEST_STUDENT:
        return "Canvas's test student"
    if table.value(row, "login").endswith("_previewuser"):
        return "Blackboard's preview user"
    if cells[0].startswith("# ") and not any(cells[1:]):
        return "a comment"
    return ""


def _is_worksheet(first_row: list[str], columns: dict[str, list[int]]) -> bool:
    identifier = "".join(first_row[columns["id"][0] :][:1])
    return {"grade", "maximum"} <= columns.keys() or bool(PARTICIPANT.fullmatch(_clean(identifier)))


def _header(grid: Grid) -> int:
    """Of the first rows that head an identifier, the one with the most known headings."""
    found = {row: _columns(cells) for row, cells in enumerate(grid.rows[:100])}
    if candidates := [row for row, columns in found.items() if columns.keys() & {*IDENTIFIERS}]:
        return max(candidates, key=lambda row: len(found[row]))
    filled = [row for row in found if any(map(_clean, grid.rows[row]))]
    if not filled:
        raise GraderError("is empty")
    likeliest = max(filled, key=lambda row: len(found[row]))
    raise GraderError(
        "no column is headed id, Student ID, Matrikelnummer, Username or Email; "
        f"row {likeliest + 1} has: {', '.join(grid.rows[likeliest])[:200]}"
    )


def _columns(headings: list[str]) -> dict[str, list[int]]:
    columns: dict[str, list[int]] = {}
    for column, heading in enumerate(headings):
        if role := _ROLES.get(_key(heading)):
            columns.setdefault(role, []).append(column)
    return columns


def _key(heading: str) -> str:
    return re.sub(r"[\W_]", "", _clean(heading).lower())


def _clean(cell: str) -> str:
    """Without stray spaces, the wrapping that keeps leading zeros in Excel, or the `.0` that scripts add."""
    text = " ".join(unicodedata.normalize("NFC", cell).replace("\u200b", "").split())
    wrapped = re.fullmatch(r"""="(\w*)"|'(\d+)|(\d+)\.0""", text)
    return "".join(wrapped.groups("")) if wrapped else plain(text)
