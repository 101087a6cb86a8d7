import json
import shutil

import pytest

import grader
from grader.cli import course as commands
from grader.course import marked_files, student_grading
from grader.course.sorting import problem_named
from tests.grader.course.classes import ASSIGNMENT, Course
from tests.helpers import run


@pytest.fixture
def course(tmp_path):
    course = Course(tmp_path)
    course.issue()
    return course


def test_a_class_is_graded_as_check_grades_each_sheet(course):
    course.hand_in("001/p1.txt", course.answers("001", "p1"))
    course.hand_in("001/p2.txt", course.answers("001", "p2"))
    flawed = course.hand_in("002/p1.txt", course.answers("002", "p1", u=-1))
    course.hand_in("002/p2.xlsx", b"PK\x03\x04 cut short")
    course.hand_in("003/p1.txt", "")
    course.hand_in("999/p1.txt", "u = 1")
    shutil.make_archive(course.root / "inbox", "zip", course.inbox)
    done = run("grade", "issued", "inbox.zip", "-o", "out", cwd=course.root)
    assert done.returncode == 0, done.stderr
    earned = round(10 * grader.check(course.problem("002", "p1"), flawed).score, 2)
    assert 0 < earned < 10
    assert list(course.grades()["001"]) == ["id", "name", "p1", "p2", "total"]
    assert [course.points(f"00{n}") for n in (1, 2, 3, 4)] == [
        [10, 5, 15],
        [earned, None, None],
        [0] * 3,
        [None] * 3,
    ]
    assert "Handed in nothing (1):\n  004" in done.stdout
    assert "Files not graded (3)" in done.stdout
    assert len((course.out / "files.csv").read_text(encoding="utf-8").splitlines()) == 7
    assert {path.name for path in course.out.glob("feedback/002.*")} == {"002.html", "002.pdf"}
    assert "p2.xlsx" in (course.out / "feedback/002.html").read_text(encoding="utf-8")


def test_answers_find_their_problem_under_any_name(course):
    course.hand_in("001.txt", f"[p1]\n{course.answers('001', 'p1')}\n[p2]\n{course.answers('001', 'p2')}")
    course.hand_in("002/Aufgabe 1.TXT", course.answers("002", "p1"))
    course.hand_in("002/final version.txt", course.answers("002", "p2"))
    course.hand_in("003/p1.txt", course.answers("003", "p1"))
    course.hand_in("003/answers.txt", "[p1]\nu =\n[p2]\nomega =\n")
    summary = course.grade()
    assert summary.totals == {"001": 15, "002": 15, "003": 10, "004": None}
    assert [each.file for each in summary.files if each.cause] == ["003/answers.txt"]


@pytest.mark.parametrize(
    ("name", "problem"),
    [
        ("P10.txt", "p10"),
        ("p1 (2).txt", "p1"),
        ("p1-1.txt", "p1"),
        ("hw3_p2.m", "p2"),
        ("p1_p2.txt", ""),
        ("3.txt", ""),
    ],
)
def test_a_file_name_points_to_one_problem_or_to_none(name, problem):
    assert problem_named(name, ["p1", "p2", "p10"]) == problem


def test_answers_under_the_name_of_another_problem(tmp_path):
    course = Course(tmp_path, ASSIGNMENT.replace('family = "modal"', 'family = "truss", level = 2'))
    course.issue()
    course.hand_in("001/p1.txt", course.answers("001", "p2"))
    course.hand_in("001/p2.txt", course.answers("001", "p1"))
    course.hand_in("002.txt", f"[p2]\n{course.answers('002', 'p1')}")
    course.hand_in("003/p1.txt", course.answers("003", "p1"))
    twice = course.hand_in("003/p2.txt", course.answers("003", "p1"))
    course.hand_in("004/p1.txt", course.answers("001", "p1"))
    graded = [each.problems for each in course.grade().files]
    assert graded == [["p2"], ["p1"], ["p1"], ["p1"], ["p2"], ["p1"]]
    assert [course.points(each)[:2] for each in ("001", "002", "003")] == [
        [10, 5],
        [10, 0],
        [10, round(5 * grader.check(course.problem("003", "p2"), twice).score, 2)],
    ]


def test_every_cause_continues_the_name_of_its_file(course):
    course.edit("title", 'language = "de"\ntitle')
    files = {"a.txt": b"", "b.txt": b"Hello", "c.txt": b"\0\1\2\x80", "d.zip": b"PK", "e.pdf": b"%PDF-"}
    for name, content in files.items():
        course.hand_in(f"001/{name}", content)
    course.hand_in("nobody.txt", "u = 1")
    summary = course.grade()
    assert [each.cause.split()[0] for each in summary.files] == ["is", "holds", "is", "is", "is", "has"]
    assert "seem absent: 1" in summary.notes[-1]
    page = (course.out / "feedback/001.html").read_text(encoding="utf-8")
    assert "Die Datei a.txt ist leer." in page
    assert "Die Datei d.zip ist kein Zip-Archiv" in page


@pytest.mark.parametrize("keys", ["tolerence = 0.1", "tolerance = 5", "weights = { uu = 2 }", "tolerance ="])
def test_a_faulty_grading_key_stops_the_run(course, keys):
    course.edit("title", f"{keys}\ntitle")
    with pytest.raises(grader.GraderError, match=r"(?s)hw\.toml: .*mend the file"):
        course.grade()


def test_the_instructor_is_told_when_the_assignment_file_does_not_count(course):
    course.edit("level = 2, points = 10", "level = 3, points = 20")
    summary = course.grade()
    assert summary.out_of == 15
    assert "grading keys are ignored" in summary.notes[0]
    course.assignment.unlink()
    assert "there is no assignment file" in course.grade().notes[0]


def test_lateness_and_an_old_upload_are_pointed_out(course):
    course.hand_in("student2_LATE_77_5001_p1.txt", course.answers("002", "p1"))
    course.out.mkdir()
    (course.out / "upload-canvas.csv").touch()
    late, old = course.grade().notes
    assert late.endswith("in full: 002.")
    assert old.startswith("upload-canvas.csv is from an earlier run")


def test_grades_are_not_written_among_the_handouts(course):
    course.out = course.folder.path / "handouts" / "graded"
    with pytest.raises(grader.GraderError, match="what students are given"):
        course.grade()


def test_ctrl_c_says_how_to_go_on(course, monkeypatch, capsys):
    def stop(*_):
        raise KeyboardInterrupt

    monkeypatch.setattr(marked_files, "sorted_files", stop)
    with pytest.raises(KeyboardInterrupt):
        commands.grade(course.folder.path, course.inbox, course.out)
    assert "run the same command again" in capsys.readouterr().err


def test_the_instructor_reads_the_course_s_names_of_parts(tmp_path):
    course = Course(tmp_path, f'conventions = {{ names = {{ K_sys = "K_red" }} }}\n{ASSIGNMENT}')
    course.issue()
    course.hand_in("001/p1.txt", course.answers("001", "p1"))
    course.grade()
    course.hand_in("001/p1.txt", course.answers("004", "p1"))
    summary = course.grade()
    assert "K_red correct (1) → wrong" in summary.changes[0].why
    assert "K_red" in summary.resemblances[0].parts
    report = (course.out / "report.html").read_text(encoding="utf-8")
    assert "<code>K_red</code>" in report
    assert "K_sys" not in report


def test_a_copied_sheet_is_flagged_and_a_flawed_one_is_not(course):
    course.hand_in("001/p1.txt", course.answers("004", "p1"))
    course.hand_in("002/p1.txt", course.answers("002", "p1", K_sys=1.3, u=0.7))
    assert [(each.student, each.problem, each.others) for each in course.grade().resemblances] == [
        ("001", "p1", ["004"])
    ]


def test_grading_again_says_whose_grade_moved_and_why(course):
    course.hand_in("001/p2.txt", course.answers("001", "p2"))
    near = course.hand_in("002/p2.txt", course.answers("002", "p2", omega=1.08).split("modes")[0])
    assert course.grade().changes == []
    course.edit("points = 5", "points = 5, tolerance = 0.1")
    (change,) = course.grade().changes
    assert (change.student, change.problem) == ("002", "p2")
    assert change.after == round(5 * grader.check(course.problem("002", "p2"), near).score, 2) > change.before
    assert "tolerance 0.02 → 0.1; omega wrong" in change.why


def test_overrides_survive_grading_again(course):
    course.hand_in("001/p1.txt", course.answers("001", "p1"))
    course.grade()
    (course.out / "overrides.csv").write_text(
        "ID;Problem;Points;Reason\n4;P2;2,5;on paper\n", encoding="utf-16"
    )
    grades = course.out / "grades.csv"
    grades.write_text(
        grades.read_text(encoding="utf-8").replace("Student 1,10", "Student 1,7"), encoding="utf-8"
    )
    assert [change.why for change in course.grade().changes if change.after] == [
        "set by hand",
        "set by hand: on paper",
    ]
    course.edit("title", "tolerance = 0.1\ntitle")
    assert course.grade().changes == []
    assert (course.points("001"), course.points("004")) == ([7, 0, 7], [0, 2.5, 2.5])


def test_a_faulty_override_stops_the_run_with_its_row(course):
    course.grade()
    (course.out / "overrides.csv").write_text("id,problem,points\n001,p1,many\n", encoding="utf-8")
    with pytest.raises(grader.GraderError, match=r"overrides\.csv: row 2: 'many' is no number"):
        course.grade()


def test_an_interrupted_run_leaves_the_last_grades_whole(course, monkeypatch):
    def stop(*_):
        raise KeyboardInterrupt

    course.grade()
    before = {path: path.read_bytes() for path in course.out.iterdir() if path.is_file()}
    course.hand_in("003/p1.txt", course.answers("003", "p1"))
    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr(student_grading, "feedback_page", stop)
        course.grade()
    assert {path: path.read_bytes() for path in course.out.iterdir() if path.is_file()} == before
    assert {change.why for change in course.grade().changes} == {"handed in since"}


def test_hostile_names_stay_text(tmp_path):
    course = Course(tmp_path)
    course.roster.write_text('id,name\n../x,=1+1\nCON,<b>\n7,"#read(""x"")"\n', encoding="utf-8")
    assert run("assign", "hw.toml", "--roster", "roster.csv", "-o", "issued", cwd=tmp_path).returncode == 0
    for student in course.folder.manifest().students:
        course.hand_in(f"{student.folder}/p2.json", json.dumps({"omega": [1, 2]}))
    assert None not in course.grade(with_pdf=True).totals.values()
    assert course.grades()["../x"]["name"] == "'=1+1"
    assert not any("<b>" in path.read_text(encoding="utf-8") for path in course.out.rglob("*.html"))
    assert {path.name for path in tmp_path.iterdir()} == {"hw.toml", "roster.csv", "issued", "inbox", "out"}
    assert len(list(course.folder.path.glob("problems/*/p1.toml"))) == 3


def test_a_grade_from_an_older_checker_moves_with_that_reason(course):
    course.hand_in("001/p1.txt", course.answers("001", "p1"))
    course.grade()
    records = course.out / "records.jsonl"
    first, *others = records.read_text(encoding="utf-8").splitlines(keepends=True)
    record = json.loads(first)
    record["problems"]["p1"] |= {"checked": 7, "earned": 7}
    del record["problems"]["p1"]["checker"]
    records.write_text("".join([json.dumps(record), "\n", *others]), encoding="utf-8")
    assert [(each.before, each.after, each.why) for each in course.grade().changes] == [
        (7, 10, "the checker is newer")
    ]
    course.edit("points = 10", "points = 20")
    assert [each.why for each in course.grade().changes] == ["worth 20 points, not 10"]
