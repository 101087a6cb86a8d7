import shutil

import pytest
from pypdf import PdfReader

import grader
from exercises.registry import families
from grader.course import issuing
from grader.course.assignment import read_plan
from grader.course.starters import starters
from tests.grader.course.classes import Course
from tests.helpers import EXAMPLES, run

NARROW = """
kind = "quadrature"
tolerance = 0.01
parameters = { a = { choose = [2, 3, 4, 5] } }
integrand = "a*x^2"
x = [0, 3]
order = 3
"""


def with_file(tmp_path, text, students=4):
    (tmp_path / "own.toml").write_text(text, encoding="utf-8")
    return Course(tmp_path, 'problems = [{ id = "p1", file = "own.toml" }]', students)


def test_variants_depend_on_the_secret_and_the_id_alone(tmp_path):
    course = Course(tmp_path)
    course.fix_secret()  # With this one, nobody has to give way to a classmate.
    course.issue()
    first = course.issued()
    assert len(set(first.values())) == 8
    (course.folder.path / "issued.json").unlink()
    course.roster.write_text("id\n003\n001\n", encoding="utf-8")
    course.issue()
    assert course.issued() == first
    shutil.rmtree(course.folder.path)
    course.issue()
    assert set(course.issued().values()).isdisjoint(first.values())


def test_a_longer_roster_changes_nothing_that_was_issued(tmp_path):
    course = Course(tmp_path)
    arguments = "assign", "hw.toml", "--roster", "roster.csv", "-o", "issued"
    assert run(*arguments, cwd=tmp_path).returncode == 0
    before = course.issued()
    course.enrol(10)
    assert "6 of them new" in run(*arguments, cwd=tmp_path).stdout
    assert before.items() < course.issued().items()
    printed = "".join(page.extract_text() for page in PdfReader(course.folder.path / "all-sheets.pdf").pages)
    assert "Student 10" in printed
    assert len(list(course.folder.path.glob("solutions/*.pdf"))) == 10
    handouts = list(course.folder.path.glob("handouts/001/*"))
    assert {path.name for path in handouts} == {"sheet.pdf", "answers.txt", "answers.xlsx"}
    assert not any(course.folder.secret().encode() in path.read_bytes() for path in handouts)


@pytest.mark.parametrize(
    ("old", "new", "reason"),
    [
        ("level = 2", "level = 3", "p1: `level` was 2, and is now 3"),
        ("points = 5", 'ask = ["omega"]', "p2: `ask` was not set"),
        ('"p2"', '"p3"', "p2 was issued, and is now missing"),
        ("title", 'conventions = { y = "down" }\ntitle', "`conventions` was not set"),
    ],
)
def test_an_edit_that_would_change_issued_problems_is_refused(tmp_path, old, new, reason):
    course = Course(tmp_path, students=1)
    course.issue()
    before = course.issued()
    course.edit(old, new)
    with pytest.raises(grader.GraderError, match=reason):
        course.issue()
    assert course.issued() == before


def test_grading_keys_can_be_changed_and_changed_back(tmp_path):
    course = Course(tmp_path, students=1)
    course.issue()
    before = course.issued()
    rules = "tolerance = 0.05\npoints = { k_glob = 3 }\npartial_credit = false\n"
    course.edit("title", f"{rules}title")
    course.issue()
    problem = grader.load(course.problem("001", "p1"))
    assert (problem.tolerance, list(problem.points.values()), problem.partial_credit.named) == (0.05, [3], 0)
    course.edit(rules, "")
    course.issue()
    assert course.issued() == before


def test_parts_may_go_by_the_names_of_the_course(tmp_path):
    course = Course(tmp_path, students=1)
    course.edit("title", 'conventions = { names = { K_sys = "K_red" } }\ntitle')
    course.edit("points = 10", 'ask = ["K_red", "u"], weights = { K_red = 3 }')
    course.issue()
    problem = grader.load(course.problem("001", "p1"))
    assert (list(problem.ask), problem.points) == (["K_sys", "u"], {"K_sys": 3})


def test_an_unsure_encoding_is_pointed_out(tmp_path):
    course = Course(tmp_path, students=1)
    course.roster.write_text("id,name\n1,Jörg\n", encoding="cp1252")
    assert "If 'Jörg' is misspelt" in course.issue().notes[-1]
    course.assignment.write_bytes("# Größe\n".encode() + b"# \xe4" + course.assignment.read_bytes())
    with pytest.raises(grader.GraderError, match="line 2: a character is not UTF-8"):
        course.issue()


def test_a_problem_file_may_change_in_its_grading_keys_alone(tmp_path):
    course = with_file(tmp_path, NARROW)
    course.issue()
    (tmp_path / "own.toml").write_text("# A remark.\n" + NARROW.replace("0.01", "0.04"), encoding="utf-8")
    course.issue()
    assert grader.load(course.problem("002", "p1")).tolerance == 0.04
    (tmp_path / "own.toml").write_text(NARROW.replace("[0, 3]", "[0, 4]"), encoding="utf-8")
    with pytest.raises(grader.GraderError, match="its file has changed in `x`"):
        course.issue()


def test_no_two_share_a_variant_or_the_instructor_is_told(tmp_path):
    course = with_file(tmp_path, NARROW, students=3)
    assert course.issue().warnings == []
    assert len(set(course.issued().values())) == 3
    course.enrol(7)
    assert "get the same one as a classmate" in course.issue().warnings[0]


def test_a_file_without_parameters_is_pointed_out(tmp_path):
    course = with_file(tmp_path, (EXAMPLES / "braced-square/problem.toml").read_text(encoding="utf-8"))
    assert "every student gets the same one" in course.issue().warnings[0]


def test_a_roster_that_lost_its_zeros_is_refused(tmp_path):
    course = Course(tmp_path, students=1)
    course.issue()
    course.roster.write_text("id,name\n1,Student 1\n", encoding="utf-8")
    with pytest.raises(grader.GraderError, match="was issued problems as 001"):
        course.issue()


def test_an_interrupted_run_can_be_run_again(tmp_path, monkeypatch):
    def stop_at_the_third(path, text, write=issuing.write_whole):
        if "003" in path.parts:
            raise KeyboardInterrupt
        write(path, text)

    course = Course(tmp_path)
    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr(issuing, "write_whole", stop_at_the_third)
        course.issue()
    written = course.issued()
    assert len(course.issue().added) == 4
    assert written.items() < course.issued().items()


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('"truss"', '"trus"', "hw.toml: problem p1: there is no family 'trus'; did you mean 'truss'"),
        ("points = 5", "pionts = 5", "entry 2 .*unknown key 'pionts'; did you mean 'points'"),
        ('"p2"', '"../x"', "an id has up to 30 letters"),
        ('"p2"', '"P1"', "used twice"),
        ("points = 5", "weights = { omgea = 2 }", "no problem asks for 'omgea'; did you mean 'omega'"),
        ("points = 5", 'ask = ["N"]', "problem p2: ask: 'N' is no part"),
        ('family = "modal"', 'file = "none.toml"', "none.toml: there is no such file"),
    ],
)
def test_a_faulty_assignment_is_refused_with_its_place(tmp_path, old, new, message):
    course = Course(tmp_path)
    course.edit(old, new)
    with pytest.raises(grader.GraderError, match=message):
        course.issue()
    assert not course.folder.is_issued


def test_every_family_has_a_ready_assignment():
    plans = map(read_plan, starters().values())
    assert {exercise.origin.family for plan in plans for exercise in plan.exercises} == set(families())
