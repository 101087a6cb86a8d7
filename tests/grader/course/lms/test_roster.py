"""Rosters give the same students however they were saved, and students are found without guessing."""

import io
import unicodedata

import openpyxl
import pytest

from grader.course.lms.matching import Directory
from grader.course.lms.roster import MOST_STUDENTS, read_roster, roster_in
from grader.course.lms.spreadsheets import csv_text, plain, read_grid
from grader.course.student import Student
from reference_solutions.errors import GraderError
from tests.grader.course.lms import lms_exports as lms

PLAIN = 'id,name\n00123,"Müller, Jörg"\n00456,"Doe, Jane"\n'
SEMICOLONS = "id;name\n00123;Müller, Jörg\n00456;Doe, Jane\n"
STUDENTS = [Student("00123", "Müller, Jörg"), Student("00456", "Doe, Jane")]


@pytest.mark.parametrize(
    "data",
    [
        *(PLAIN.encode(each) for each in ("utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252")),
        PLAIN.replace("\n", "\r").encode(),
        PLAIN.replace(',"', ', "').encode(),
        unicodedata.normalize("NFD", PLAIN).encode(),
        SEMICOLONS.encode(),
        f"{SEMICOLONS}---;---\n".encode(),
        SEMICOLONS.replace(";", "\t").encode(),
        f"sep=;\n{SEMICOLONS}".encode(),
        f"Statics, winter\n\n{SEMICOLONS};\n\n".encode(),
        SEMICOLONS.replace("id;name", " Matrikel-Nr. ;NAME").encode(),
        SEMICOLONS.replace("00123", '="00123"').encode(),
    ],
)
def test_plain_roster_however_saved(data):
    assert roster_in(data).students == STUDENTS


def test_workbook_keeps_zeros_of_text_and_of_number_formats():
    book = openpyxl.Workbook()
    sheet = book.create_sheet()
    book.active.append(["A cover sheet"])
    for row in (["Statics"], [], ["ID", "Name"], [123, "Müller, Jörg"], ["00456", "Doe, Jane"]):
        sheet.append(row)
    sheet["A4"].number_format = "00000"
    book.save(content := io.BytesIO())
    assert roster_in(content.getvalue()).students == STUDENTS


@pytest.mark.parametrize(
    ("data", "first_id", "alias", "column"),
    [
        (lms.CANVAS.encode(), "00123", "101", "SIS User ID"),
        (lms.CANVAS.replace("00456", "").encode(), "jm_1", "00123", "SIS Login ID"),
        (lms.CANVAS.replace("101", "101.0").encode(), "00123", "101", "SIS User ID"),
        (lms.MOODLE.encode(), "jm@example.org", "11", "Email address"),
        (lms.MOODLE_GERMAN.encode(), "jm@example.org", "11", "E-Mail-Adresse"),
        (lms.PARTICIPANTS.encode(), "00123", "jm@example.org", "ID number"),
        (lms.blackboard_xls(), "00123", "jm_1", "Student ID"),
    ],
)
def test_exports(data, first_id, alias, column):
    roster = roster_in(data)
    directory = Directory(roster.students)
    assert len(roster.students) == 3
    assert directory.find(alias).id == directory.by_name("Jörg Müller").id == first_id
    assert column in roster.notes[0]


def test_german_lists_call_the_family_name_name():
    assert roster_in(b"Name;Vorname;Matrikelnummer\nDoe;Jane;1\n").students == [Student("1", "Jane Doe")]


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"id,name\nab,A\n\nAB,B\n", "row 4: the id 'AB' is already in row 2"),
        (b"id,name,email\n1,A,a@x\n,B,b@x\n", "row 3: B has no id"),
        (b'id,name\n1,"A\n2,B\n', "row 2: a quotation mark"),
        (b"id,name\n1,Doe, Jane\n", "row 2: there are more cells"),
        (b"id,name\n1.23E+11,A\n", "row 2: a spreadsheet rounded"),
        (b"1,A\n2,B\n", "no column is headed id"),
        (b"id,name\n", "no students"),
        (b"", "is empty"),
        (PLAIN.encode() + b"7,Ren\xe9\n", "line 4: a character is not UTF-8"),
        (b"PK\x03\x04broken", "corrupt"),
        pytest.param(b"id\n" + b"1\n" * (MOST_STUDENTS + 1), "limit of 50,000", id="too many"),
    ],
)
def test_faults_name_the_file_and_the_cause(data, cause, tmp_path):
    (path := tmp_path / "class.csv").write_bytes(data)
    with pytest.raises(GraderError, match=f"class.csv: .*{cause}"):
        read_roster(path)


def test_own_output_holds_no_formula_and_reads_back():
    assert csv_text([["=1+1", -1.5, None, 3.0, "007"]]) == "'=1+1,-1.5,,3,007\n"
    texts = ["=1+1", "'=1+1", " @x", "+1", "-a", "'t Hart", 'a,"b"', "-"]
    (row,) = read_grid(csv_text([texts]).encode()).rows
    assert [plain(cell) for cell in row] == texts
    assert csv_text([["a\r=1"]]) == '"a\r=1"\n'


def test_identifiers():
    a, b, c = Student("007", aliases=("B", "A@x")), Student("b"), Student("../x", aliases=("012", "0012"))
    d = Student("08", aliases=("00012",))
    find = Directory([a, b, c, d]).find
    assert [find(each) for each in ("7", "a@X", "B", c.folder, "012", "12", "")] == [
        a,
        a,
        b,
        c,
        c,
        None,
        None,
    ]


def test_names():
    a, b = Student("1", "von Müller, Jörg Paul"), Student("2", "Jane Doe")
    by_name = Directory([a, b, Student("3", "Doe, Jane"), Student("4")]).by_name
    for name in ("Jörg Paul von Müller", "vonmüllerjörgpaul", "von_Mueller_Joerg_Paul", "vonmullerjorgpaul"):
        assert by_name(name) == a
    assert [by_name(name) for name in ("Jane Doe", "Müller", "")] == [None] * 3
