"""The example assignment, with a simulated student's module that can be spoiled."""

from functools import cache
from pathlib import Path

from grader.programming.assignment import Assignment
from grader.programming.reporting import report
from grader.programming.student_code import StudentModule
from tests.helpers import EXAMPLES

EXAMPLE = EXAMPLES / "programming"
ASSIGNMENT = Assignment.read(EXAMPLE / "fem.grader.toml")
STUDENT = Path(__file__).with_name("student.py").read_text(encoding="utf-8")

cases_of = cache(ASSIGNMENT.cases)


def written(folder, old="", new=""):
    """The student's module in `folder`, with one edit."""
    assert old in STUDENT
    (folder / "fem.py").write_text(STUDENT.replace(old, new), encoding="utf-8")
    return folder / "fem.py"


def told(path, name, assignment=None):
    student = StudentModule(path)
    try:
        return report(
            assignment or ASSIGNMENT, student, name, assignment.cases(name) if assignment else cases_of(name)
        )
    finally:
        student.unload()
