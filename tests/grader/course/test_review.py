import csv

import numpy as np
import pytest

import grader
from grader.cli import course as commands
from grader.course.resemblance import Numbers, Resemblances
from grader.documents.answer_sheet import filled_sheet
from tests.grader.course.classes import Course
from tests.helpers import own_key

TRUSS = """
kind = "truss"
ask = {ask}
section = {{ EA = 42000 }}
nodes = [{{ id = 1, x = 0 }}, {{ id = 2, x = 7 }}, {{ id = 3, x = 4, y = 3 }}]
elements = [{{ id = 1, nodes = [1, 3] }}, {{ id = 2, nodes = [3, 2] }}, {{ id = 3, nodes = [1, 2] }}]
supports = [{{ node = 1, fix = ["u", "v"] }}, {{ node = 2, fix = ["v"] }}]
loads = [{{ node = 3, Fx = 12, Fy = "-F" }}]
parameters = {{ F = {{ choose = [35, 53] }} }}
"""


def review(course):
    with (course.out / "review.csv").open(encoding="utf-8", newline="") as file:
        header, *rows = csv.reader(file)
    assert header == ["id", "problem", "reason", "other"]
    return rows


@pytest.fixture
def course(tmp_path):
    course = Course(tmp_path)
    course.issue()
    return course


def neighbours(tmp_path, ask=("K_sys", "F_sys", "u", "N")):
    """Two students whose variants differ in one load."""
    (tmp_path / "own.toml").write_text(TRUSS.format(ask=list(ask)), encoding="utf-8")
    course = Course(tmp_path, 'problems = [{ id = "p1", file = "own.toml" }]', students=2)
    course.fix_secret()
    course.issue()
    return course


def test_a_file_that_gave_no_answer_needs_a_look(course):
    course.hand_in("001/p1.jpg", b"\xff\xd8\xff\xe0")
    course.hand_in("001/p1 (2).jpg", b"\xff\xd8\xff\xe0")
    course.hand_in("001/p2.txt", course.answers("001", "p2"))
    course.hand_in("002/scan.pdf", b"%PDF-")
    course.hand_in("003/p2.txt", "omega = see the back of the page")
    course.hand_in("004/p1.txt", course.answers("004", "p1"))
    course.hand_in("004/p1 (2).txt", course.answers("004", "p1", u=-1))
    course.grade()
    assert review(course) == [
        ["001", "p1", "unread", ""],
        ["002", "p1", "unread", ""],
        ["002", "p2", "unread", ""],
        ["003", "p2", "unread", ""],
    ]


def test_late_and_copied_work_is_listed_and_counted(course, capsys):
    both = f"[p1]\n{course.answers('002', 'p1')}\n[p2]\n{course.answers('002', 'p2')}"
    course.hand_in("student2_LATE_77_5001_answers.txt", both)
    course.hand_in("student1_76_5002_p1.txt", course.answers("004", "p1"))
    commands.grade(course.folder.path, course.inbox, course.out, no_pdf=True)
    assert review(course) == [
        ["001", "p1", "other-variant", "004"],
        ["002", "p1", "late", ""],
        ["002", "p2", "late", ""],
    ]
    assert "Rows that need a look: 3 (2 late, 1 other-variant)" in capsys.readouterr().out


def test_a_mended_file_leaves_the_list(course, capsys):
    course.hand_in("001/p1.txt", "")
    assert len(course.grade().reviews) == 1
    course.hand_in("001/p1.txt", course.answers("001", "p1"))
    commands.grade(course.folder.path, course.inbox, course.out, no_pdf=True)
    assert review(course) == []
    assert "need a look" not in capsys.readouterr().out


def test_ids_stay_text(tmp_path):
    course = Course(tmp_path)
    course.roster.write_text("id,name\n=1+1,A\n@b,B\n", encoding="utf-8")
    one, other = course.issue().added
    course.hand_in(f"{one.folder}/p1.txt", course.answers(other.folder, "p1"))
    course.grade()
    assert review(course) == [["'=1+1", "p1", "other-variant", "'@b"]]


@pytest.mark.parametrize("ask", [("K_sys", "F_sys", "u", "N"), ("k_glob_1", "k_glob_2", "K_sys", "u")])
def test_a_classmates_sheet_is_flagged_though_a_misread_datum_explains_it(tmp_path, ask):
    course = neighbours(tmp_path, ask)
    copied = course.hand_in("001/p1.txt", course.answers("002", "p1"))
    causes = grader.check(course.problem("001", "p1"), copied).likeliest_causes
    assert "data-misread" in [finding.code for finding in causes]
    course.grade()
    assert review(course) == [["001", "p1", "other-variant", "002"]]


def test_working_does_not_hide_a_classmates_sheet(course):
    parts = grader.solve(grader.load(course.problem("004", "p1"))).parts
    course.hand_in("001/p1.txt", filled_sheet({name: part.value for name, part in parts.items()}, 4))
    assert [each.others for each in course.grade().resemblances] == [["004"]]


def test_a_classmates_number_in_one_entry_is_no_evidence(tmp_path):
    course = neighbours(tmp_path)
    own, other = (own_key(grader.load(course.problem(each, "p1"))) for each in ("001", "002"))
    course.hand_in("001/p1.txt", filled_sheet(own | {"F_sys": other["F_sys"]}, 4))
    summary = course.grade()
    assert summary.totals["001"] < 10
    assert summary.reviews == []


@pytest.mark.parametrize(("count", "is_flagged"), [(4, False), (8, True)])
def test_a_share_of_a_sheet_needs_more_numbers_than_a_whole_one(count, is_flagged):
    theirs = {"u": np.arange(1.0, count + 1), "N": np.array([5.0, 7.0])}
    own = {name: 1.5 * values for name, values in theirs.items()}

    def flagged(unlike, right):
        resemblances = Resemblances()
        resemblances.add("a", "p1", Numbers(own, unlike, right))
        resemblances.add("b", "p1", Numbers(theirs))
        return bool(list(resemblances.found()))

    assert flagged({"u": theirs["u"]}, {})
    assert not flagged({"u": 1.02 * theirs["u"]}, {})
    assert flagged({"u": theirs["u"]}, {"N": own["N"]}) == is_flagged


def test_a_misread_datum_that_is_nobodys_is_not_flagged(tmp_path):
    course = neighbours(tmp_path)
    misread = grader.loads(
        TRUSS.format(ask=["K_sys", "F_sys", "u", "N"]).partition("parameters")[0].replace('"-F"', "-45")
    )
    course.hand_in("001/p1.txt", filled_sheet(own_key(misread), 4))
    assert course.grade().reviews == []
    assert "By datum:\n<code>Fy</code>" in (course.out / "report.html").read_text(encoding="utf-8")
