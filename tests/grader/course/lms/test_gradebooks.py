"""A filled export differs from the instructor's own in the grades alone."""

import io

import openpyxl
import pytest

from grader.course.lms.gradebooks import read_gradebook
from grader.course.lms.roster import roster_in
from grader.course.lms.spreadsheets import read_grid
from grader.course.student import Student
from reference_solutions.errors import GraderError
from tests.grader.course.lms import lms_exports as lms

STUDENTS = roster_in(lms.PARTICIPANTS.encode()).students
TOTALS = {"00123": 20.25, "00456": 10.0, "00789": None}


@pytest.fixture
def fill(tmp_path):
    def fill(data, title="Homework 3", column=None, students=STUDENTS, totals=TOTALS):
        (path := tmp_path / "export.csv").write_bytes(data.encode() if isinstance(data, str) else data)
        return read_gradebook(path, students, title, column).filled(totals, 25)

    return fill


def test_canvas(fill):
    filled = fill(lms.CANVAS)
    assert filled.content.decode() == lms.CANVAS.replace("9.50,,", "9.50,40.50,")
    assert "scaled to the column's 50 points" in filled.notes[1]
    assert filled.notes[2] == "Excused or not assigned, and left so: Jane Doe (00456)."


@pytest.mark.parametrize("encoding", ["utf-8-sig", "cp1252", "utf-16"])
def test_the_form_of_the_file_stays(fill, encoding):
    text = "sep=;\r\nStudent;ID;SIS User ID;Section;Homework 3 (7)\r\n    Points Possible;;;;1.000,00\r\n"
    text += "Müller, Jörg;101;00123;A;{}\r\n"
    assert fill(text.format("").encode(encoding)).content == text.format("810,00").encode(encoding)


def test_blackboard(fill):
    expected = lms.BLACKBOARD.replace('123","",""', '123","","20.25"').replace("Needs Grading", "10.00")
    assert fill(lms.blackboard_xls()).content == lms.blackboard_xls(expected)


@pytest.mark.parametrize(
    ("text", "grades"), [(lms.MOODLE, ["81.00", "40.00", ""]), (lms.MOODLE_GERMAN, ["81,00", "40,00", ""])]
)
def test_moodle(fill, text, grades):
    expected = read_grid(text.encode()).rows
    for row, grade in zip(expected[1:], grades, strict=True):
        row[4] = grade
    assert read_grid(fill(text).content).rows == expected


def test_locked_and_replaced_grades_are_noted(fill):
    assert "Locked in Moodle, and left so: Jane Doe (00789)." in fill(lms.MOODLE, totals={"00789": 1}).notes
    assert "An earlier grade is replaced: Jane Doe (00789)." in fill(lms.CANVAS, totals={"00789": 1}).notes


@pytest.mark.parametrize("column", ["homework 2", "Homework 2 (70)", "70"])
def test_column_by_title_heading_or_number(fill, column):
    assert fill(lms.CANVAS, column=column).content.decode() == lms.CANVAS.replace("9.50", "8.10")


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (lms.CANVAS.replace("work 3", "work 4"), r"--column among 'Homework 2 \(70\)', 'Homework 4 \(71\)'"),
        (lms.CANVAS.replace("work 2", "work 3"), "several grade columns"),
        (lms.BLACKBOARD.replace("Needs Grading", "7"), "--column among 'HW 3"),
        (lms.MOODLE.replace("Maximum Grade", "Scale"), "grade type to points"),
        (lms.MOODLE.replace("J", "K").replace("@", "@x."), "no row fits"),
        (lms.PARTICIPANTS, "is not a Canvas gradebook"),
    ],
)
def test_refusals(fill, text, cause):
    with pytest.raises(GraderError, match=f"export.csv: .*{cause}"):
        fill(text)


def test_a_namesake_or_a_crossed_number_gets_no_grade(fill):
    students = [Student("00123", "Jörg Müller"), Student("00456", "Ann Lee"), Student("x", "Jane Doe")]
    filled = fill(lms.CANVAS, students=students, totals={"00456": 1, "x": 2})
    assert filled.content.decode() == lms.CANVAS
    assert [note[:16] for note in filled.notes[1:]] == [
        "Not in the expor",
        "Row 5 is left as",
        "Row 6 is left as",
    ]


def test_a_name_stays_text(fill):
    content = fill(lms.CANVAS.replace('"Müller, Jörg"', "=1+1")).content
    assert b"\n'=1+1,101,00123,jm_1,Statics,9.50,40.50," in content
    assert fill(content).content == content


def test_workbook(fill):
    book = openpyxl.Workbook()
    for row in read_grid(lms.BLACKBOARD.replace("Müller", "=1+1").encode()).rows:
        book.active.append(row)
    book.active["A2"].data_type = "s"
    book.save(content := io.BytesIO())
    row = openpyxl.load_workbook(io.BytesIO(fill(content.getvalue()).content)).active[2]
    assert [cell.value for cell in row] == ["=1+1", "Jörg", "jm_1", "00123", None, 20.25]
    assert row[0].data_type == "s"
