"""Work that only a person can read is no 0."""

import io

import pytest
from pypdf import PdfReader

from grader.cli import course as commands
from tests.grader.course.classes import PHOTO, Course
from tests.helpers import pdf_of
from tests.pages import Page

CANVAS = """\
Student,ID,SIS User ID,SIS Login ID,Section,Homework 3 (71)
    Points Possible,,,,,15.00
"1, Student",101,001,a,Statics,7.50
"2, Student",102,002,b,Statics,
"3, Student",103,003,c,Statics,
"""


@pytest.fixture
def course(tmp_path):
    course = Course(tmp_path, students=3)
    course.issue()
    return course


def test_a_photo_leaves_the_grade_blank_and_the_upload_alone(course, capsys):
    course.hand_in("001/IMG_7.jpg", PHOTO)
    course.hand_in("002/p1.txt", course.answers("002", "p1"))
    course.hand_in("002/p2.jpg", PHOTO)
    course.hand_in("003/p1.txt", course.answers("003", "p1"))
    (export := course.root / "canvas.csv").write_text(CANVAS, encoding="utf-8")
    commands.grade(course.folder.path, course.inbox, course.out, gradebook=export, no_pdf=True)
    assert [course.points(f"00{n}") for n in (1, 2, 3)] == [[None] * 3, [10, None, None], [10, 0, 10]]
    assert [row[-1] for row in course.cells("upload-canvas.csv")[1:]] == ["7.50", "", "10.00"]
    assert course.cells("review.csv") == [
        ["001", "p1", "unread", ""],
        ["001", "p2", "unread", ""],
        ["002", "p2", "unread", ""],
    ]
    said = capsys.readouterr().out
    assert "Graded 1 of 3 students, with a mean of 10.0" in said
    assert "you have to read their work (2):\n  001\n  002\n" in said
    assert "Handed in nothing" not in said
    report = (course.out / "report.html").read_text(encoding="utf-8")
    unread = Page(report.partition('id="unread"')[2].partition("</section>")[0])
    assert [cell.strip() for cell in unread.texts("td")] == ["p1, p2", "001/IMG_7.jpg", "p2", "002/p2.jpg"]


def test_a_blank_template_is_a_0_unless_a_photo_comes_with_it(course):
    for student in ("001", "002"):
        course.hand_in(f"{student}/answers.txt", "[p1]\nu =\n[p2]\nomega =\n")
    course.hand_in("002/scan.jpg", PHOTO)
    assert course.grade().totals == {"001": 0, "002": None, "003": None}
    assert [row[:2] for row in course.cells("review.csv")] == [["001", ""], ["002", "p1"], ["002", "p2"]]


def test_the_problem_sheet_is_no_work_unless_it_was_changed(course):
    for student, added in (("001", b""), ("002", b"% drawn on")):
        sheet = pdf_of("Find K_sys = ? for E = 200 and A = 3.")
        (handouts := course.folder.path / "handouts" / student).mkdir(parents=True, exist_ok=True)
        (handouts / "sheet.pdf").write_bytes(sheet)
        course.hand_in(f"{student}/sheet.pdf", sheet + added)
        course.hand_in(f"{student}/p1.txt", course.answers(student, "p1"))
    assert course.grade().totals == {"001": 10, "002": None, "003": None}


def test_feedback_on_unread_work_gives_the_causes_and_no_zeros(course):
    course.hand_in("001/p1.txt", "u = [1 2 3")
    course.hand_in("001/p2.jpg", PHOTO)
    course.grade(with_pdf=True)
    pdf = PdfReader(io.BytesIO((course.out / "feedback/001.pdf").read_bytes()))
    for text in (course.feedback("001"), pdf.pages[0].extract_text()):
        truss, _, vibration = text.partition("Natural vibration")
        assert "No score yet" in truss and "bracket" in truss
        assert "p2.jpg is a picture" in vibration
        assert text.count("not graded yet") == 2
        assert "0 of" not in text


def test_a_photo_beside_typed_answers_needs_a_look_only_if_points_are_missing(course):
    course.hand_in("001/p1.txt", course.answers("001", "p1"))
    course.hand_in("002/p1.txt", course.answers("002", "p1").partition("\nu =")[0])
    for student in ("001", "002"):
        course.hand_in(f"{student}/p1.jpg", PHOTO)
    assert course.grade().totals == {"001": 10, "002": 5, "003": None}
    assert course.cells("review.csv") == [["002", "p1", "unread", ""]]


def test_points_given_by_hand_settle_it(course):
    for student in ("001", "002"):
        course.hand_in(f"{student}/IMG_7.jpg", PHOTO)
    course.grade()
    course.type_in("001", p1="8")
    course.type_in("002", total="11")
    course.grade()
    assert (course.points("001"), course.points("002")) == ([8, None, None], [None, None, 11])
    assert course.cells("review.csv") == [["001", "p2", "unread", ""]]
    assert "11 of 15 points, set by your instructor" in course.feedback("002")
    assert "yet" not in course.feedback("002")


def test_a_pdf_is_graded_only_if_all_its_answers_can_be_read(course):
    course.hand_in("001/p2.pdf", pdf_of(course.answers("001", "p2")))
    flattened = course.answers("002", "p2").partition("modes")[0] + "modes = [1 2 3]"
    course.hand_in("002/p2.pdf", pdf_of(flattened))
    summary = course.grade()
    assert (course.points("001"), course.points("002")) == ([0, 5, 5], [0, None, None])
    assert "Graded on the text of a PDF: 001." in summary.notes
    assert "PDF" in course.feedback("001")
    assert course.cells("review.csv") == [["002", "p2", "unread", ""]]
