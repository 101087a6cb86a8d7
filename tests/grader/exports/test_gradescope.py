"""The autograder's zip is installed once into a new environment, and grades simulated students."""

import io
import shlex
import shutil
import subprocess
import sys
import zipfile
from importlib.metadata import version

import pytest

import grader
from grader.course.lms.matching import Directory, NoMatchError
from grader.course.student import Student
from grader.exports.gradescope import export
from grader.exports.gradescope.members import User, student_of
from tests.grader.course.classes import ASSIGNMENT, PHOTO, Course
from tests.grader.exports.gradescope_host import Gradescope, user
from tests.helpers import run

on_unix = pytest.mark.skipif(sys.platform == "win32", reason="Gradescope runs Bash scripts on Linux")
FIRST, SECOND = user("001", "Student 1"), user(None, "Student 2")


def exported(course, feedback="hint", name="autograder.zip"):
    export(course.folder, course.folder.manifest(), course.root / name, feedback)
    return course.root / name


def right(course, student):
    return {f"{name}.txt": course.answers(student, name) for name in ("p1", "p2")}


def zipped(files):
    with zipfile.ZipFile(data := io.BytesIO(), "w") as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return data.getvalue()


def assert_no_grade(results, words):
    assert words in results["output"]
    assert "is no grade" in results["output"]
    assert "tests" not in results


@pytest.fixture(scope="module")
def course(tmp_path_factory):
    course = Course(tmp_path_factory.mktemp("course"))
    course.issue()
    done = run("export", "gradescope", course.folder.path, "-o", course.root / "autograder.zip")
    assert "15 autograder points" in done.stdout, done.stderr
    return course


@pytest.fixture
def host(course, tmp_path):
    return Gradescope(course.root / "autograder.zip", tmp_path / "auto grader").borrow_environment()


@on_unix
def test_a_new_environment_grades_as_the_command_does(course, tmp_path):
    host = Gradescope(course.root / "autograder.zip", tmp_path / "auto grader").build()
    code = "import importlib.util as u, mpmath; print(mpmath.__version__, u.find_spec('grader'))"
    python = host.root / "environment/bin/python"
    assert subprocess.check_output([python, "-I", "-c", code], text=True) == f"{version('mpmath')} None\n"
    flawed = {"Problem 1.txt": course.answers("002", "p1", u=-1), "x.txt": course.answers("002", "p2")}
    corrupt = {"p1.xlsx": b"PK\x03\x04\x00\x01", "p2.txt": b"\x00\x01\xff\xfe" * 9, "more.zip": b"PK"}
    submissions = {
        "001": {"work.zip": zipped(right(course, "001")), ".DS_Store": b"\x00"},
        "002": flawed,
        "003": {},
        "004": corrupt,
    }
    results = {sid: host.submit(files, user(sid)) for sid, files in submissions.items()}
    for sid, files in submissions.items():
        for name, content in files.items():
            course.hand_in(f"{sid}/{name}", content)
    course.grade()
    grades = course.grades()
    assert grades.pop("004")["total"] == ""
    assert "tests" not in results["004"]
    for sid, row in grades.items():
        assert results[sid]["score"] == float(row["total"] or 0)
        for problem, points in (("p1", 10), ("p2", 5)):
            tests = [each for each in results[sid]["tests"] if each["extra_data"]["problem"] == problem]
            asked = grader.check(course.problem(sid, problem), {}).parts
            assert [each["extra_data"]["part"] for each in tests] == list(asked)
            assert sum(each["score"] for each in tests) == pytest.approx(float(row[problem] or 0))
            assert sum(each["max_score"] for each in tests) == pytest.approx(points)
            assert all((each["score"] == each["max_score"]) == (each["status"] == "passed") for each in tests)
    assert results["001"]["score"] == 15 > results["002"]["score"] > 5
    checked = grader.check(course.problem("002", "p1"), course.inbox / "002/Problem 1.txt")
    (failed,) = (each for each in results["002"]["tests"] if each["extra_data"]["part"] == "u")
    assert checked.parts["u"].findings[0].message in " ".join(failed["output"].split())
    assert "No answers were found" in results["003"]["output"]
    assert all(f"Not graded: the file {name}" in results["004"]["output"] for name in corrupt)


def test_the_zip_has_its_scripts_on_top_and_no_secret(course):
    with zipfile.ZipFile(course.root / "autograder.zip") as archive:
        for name in ("setup.sh", "run_autograder"):
            assert archive.getinfo(name).external_attr >> 16 & 0o777 == 0o755
            assert archive.read(name).startswith(b"#!/usr/bin/env bash\n")
            assert b"\r" not in archive.read(name)
        assert not any(course.folder.secret().encode() in archive.read(name) for name in archive.namelist())


def test_only_an_earlier_export_is_replaced(course):
    first = exported(course, name="again.zip").read_bytes()
    assert exported(course, "verdict", "again.zip").read_bytes() != first
    (course.root / "mine.zip").write_bytes(mine := zipped({"setup.sh": "mine"}))
    for name in ("mine.zip", "hw.toml", "inbox", "issued/handouts/new.zip"):
        with pytest.raises(grader.GraderError, match=r"no earlier export|students are given"):
            exported(course, name=name)
    assert (course.root / "mine.zip").read_bytes() == mine


@on_unix
def test_a_group_is_graded_on_the_variant_that_fits(course, host):
    results = host.submit(right(course, "002"), FIRST, user("999", "Visitor"), SECOND)
    assert results["score"] == 15
    assert "the problems of Student 2," in results["output"]
    assert "no clear match for Visitor" in results["output"]


@on_unix
def test_one_student_is_not_graded_on_the_variant_of_another(course, host):
    files = {f"002/002_{name}": text for name, text in right(course, "002").items()}
    assert host.submit(files, FIRST)["score"] < 7
    results = host.submit(files)
    assert results["score"] == 15
    assert "test run names no student, so it is graded on the problems of Student 2" in results["output"]
    assert host.submit(right(course, "001"))["score"] == 15


@on_unix
def test_what_cannot_be_graded_says_so(course, host):
    files = right(course, "001")
    assert_no_grade(host.submit(files, user("999", "Visitor")), "no clear match for Visitor")
    assert "not on the roster" in host.log
    assert_no_grade(host.submit(files, metadata='{"users": '), "whose submission")
    assert_no_grade(host.submit({f"{n}.txt": "u = 1" for n in range(201)}, FIRST), "more than 200 files")
    (host.root / "source/issued/problems/001/p1.toml").unlink()
    assert_no_grade(host.submit(files, FIRST), "stopped before its end")
    assert_no_grade(host.put_python("kill -9 $$").submit(files, FIRST), "stopped before its end")
    assert "status 137" in host.log
    shutil.rmtree(host.root / "environment")
    assert_no_grade(host.submit(files, FIRST), "not installed")


@on_unix
def test_a_photo_is_no_grade(course, host):
    results = host.submit({"IMG_1.jpg": PHOTO}, FIRST)
    assert_no_grade(results, "None of your files could be read")
    assert "IMG_1.jpg is a picture" in results["output"]
    results = host.submit({"p1.txt": course.answers("001", "p1"), "p2.jpg": PHOTO}, FIRST)
    assert (results["score"], results["extra_data"]["problems"]) == (10, {"p1": 10, "p2": None})
    assert "Natural vibration: not graded yet" in results["output"]


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces the limit")
def test_a_run_past_gradescope_s_memory_is_stopped_with_a_message(host):
    host.put_python(f"exec {shlex.quote(sys.executable)} -c 'bytearray(768_000_000)'")
    assert_no_grade(host.submit({}, FIRST), "stopped before its end")
    assert "Traceback" in host.log


@on_unix
def test_text_stays_text(host):
    results = host.submit({"<b>\x1b[31m.txt": "", "p1.txt": "u = [<script>\u202e]"}, FIRST)
    assert {results[f"{key}_format"] for key in ("output", "test_output", "test_name")} == {"text"}
    assert "the file <b>?[31m.txt is empty" in results["output"]
    assert all(each["output"].replace("\n", "").isprintable() for each in [results, *results["tests"]])


@on_unix
@pytest.mark.parametrize(("feedback", "shows_key"), [("hint", False), ("full", True)])
def test_language_and_feedback_level_are_kept(tmp_path, feedback, shows_key):
    course = Course(tmp_path, f'language = "de"\n{ASSIGNMENT}', students=1)
    course.issue()
    host = Gradescope(exported(course, feedback), tmp_path / "autograder")
    assert "nicht vollständig installiert" in host.submit({}, FIRST)["output"]
    results = host.borrow_environment().submit({"p1.txt": course.answers("001", "p1", u=-1)}, FIRST)
    assert "keine Antworten gefunden" in results["output"]
    assert any("  Lösung" in each["output"] for each in results["tests"]) == shows_key


ROSTER = Directory(
    [
        Student("001", "Student One", ("one@example.org",)),
        Student("002", "Student Twin", ("twin@example.org",)),
        Student("003", "Student Twin"),
    ]
)


@pytest.mark.parametrize(
    ("sid", "email", "name", "found"),
    [
        (1, None, None, "001"),
        (" 003 ", "private@example.com", "Twin, Student", "003"),
        (None, "TWIN@example.org", "Nickname", "002"),
        ("", "private@example.com", "student one", "001"),
        ("A7654321", None, "Student One", "001"),
    ],
)
def test_a_student_is_found(sid, email, name, found):
    assert student_of(User(sid=sid, email=email, name=name), ROSTER).id == found


@pytest.mark.parametrize(
    ("sid", "email", "name"),
    [
        (None, "private@example.com", "Student Twin"),
        ("001", "twin@example.org", "Student One"),
        ("002", None, "Student One"),
        ("002", None, "Simulated Visitor"),
        ("004", None, "Student One"),
        (None, "other@example.org", "Student One"),
        (None, None, None),
    ],
)
def test_a_doubtful_match_is_none(sid, email, name):
    with pytest.raises(NoMatchError):
        student_of(User(sid=sid, email=email, name=name), ROSTER)
