"""What is done with an input. Each function goes as far as a user's command would."""

import json
from contextlib import suppress
from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory

from pydantic import BaseModel

import grader
from exercises.key import Key, key_of
from exercises.presenting import figure_of
from exercises.screening.template import Template
from grader.checking.sheet_check import check_sheet
from grader.course.assignment import read_plan
from grader.course.lms.class_lists import class_list_in
from grader.course.lms.gradebooks import gradebook_in
from grader.course.lms.roster import roster_in
from grader.course.lms.submissions import open_submissions
from grader.course.student import Student
from grader.course.variants import draw_variant
from grader.documents.answer_sheet import blank_sheet
from grader.documents.contents import Task
from grader.documents.problem_text import problem_text
from grader.files.opening import decoded
from grader.files.problems import toml_tables
from grader.reading.sources import sections_in

ROOT = Path(__file__).parents[1]
EXAMPLES = ROOT / "examples"
CASES = ("braced-square", "propped-cantilever", "two-masses-newmark", "two-masses-modal")
_SUFFIXES = ("txt", "csv", "json", "html", "mat", "docx", "odt", "ods", "xls", "rtf", "ipynb", "pdf")
STUDENTS = [
    Student("00123", "Jörg Müller", ("jm_1", "jm@example.org", "101")),
    Student("00456", "Jane Doe", ("jdoe", "jd@example.org", "102")),
]


@cache
def keys() -> dict[str, Key]:
    """Numeric, symbolic and dynamics problems."""
    return {
        f"p{at}": key_of(grader.load(EXAMPLES / case / "problem.toml")) for at, case in enumerate(CASES, 1)
    }


def sheet(data: bytes) -> None:
    """The first byte chooses the problem."""
    key = list(keys().values())[sum(data[:1]) % len(CASES)]
    _check_json(grader.check_text(key.problem, data[1:].decode(errors="replace"), "full"))


def answer_file(data: bytes) -> None:
    name = f"p1.{_SUFFIXES[len(data) % len(_SUFFIXES)]}"
    for problem_id, source in sections_in(data, name, list(keys())).items():
        _check_json(check_sheet(keys()[problem_id or "p1"], source, "hint", "de"))


def problem(data: bytes) -> None:
    drawn, _ = Template(toml_tables(decoded(data))).drawn(0)
    key = key_of(grader.loads(grader.dumps(drawn)))
    problem_text(Task(key), "en")
    figure_of(key.problem, solved=True)
    _check_json(grader.solve(key.problem))
    _check_json(grader.check_text(key.problem, blank_sheet(key, "en")))


def assignment(data: bytes) -> None:
    with TemporaryDirectory() as folder:
        for name in ("roof-truss.toml", "conventions.toml"):
            Path(folder, name).write_bytes((EXAMPLES / name).read_bytes())
        (path := Path(folder, "homework.toml")).write_bytes(data)
        plan = read_plan(path)
    _check_json(plan)
    draw_variant(plan.exercises[0], "secret", STUDENTS[0].id)


def class_list(data: bytes) -> None:
    students = STUDENTS
    with suppress(grader.GraderError):
        students = roster_in(data).students
    gradebook = gradebook_in(class_list_in(data), students, "Homework 3", None)
    gradebook.filled({student.id: 7.5 for student in students}, 25)


def archive(data: bytes) -> None:
    with TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        (path := Path(folder, "submissions.zip")).write_bytes(data)
        for files in open_submissions(path, STUDENTS).files.values():
            for file in files:
                with suppress(grader.AnswerFileError):
                    file.read()


def _check_json(result: BaseModel) -> None:
    """Raises on NaN, infinity and text that cannot be saved."""
    json.dumps(result.model_dump(), allow_nan=False, ensure_ascii=False, default=str).encode()
    result.model_dump_json()
