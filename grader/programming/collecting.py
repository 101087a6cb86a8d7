"""An assignment as pytest sees it: a file with one test for each function."""

from collections.abc import Iterator
from pathlib import Path

import pytest

from grader.errors import GraderError
from grader.programming.assignment import Assignment
from grader.programming.reporting import report
from grader.programming.student_code import StudentModule


class AssignmentFile(pytest.File):
    assignment: Assignment
    student: StudentModule

    def collect(self) -> Iterator[pytest.Item]:
        try:
            self.assignment = Assignment.read(self.path, self.config.getoption("grader_seed"))
        except GraderError as error:
            raise self.CollectError(str(error)) from None
        other = self.config.getoption("grader_module")
        self.student = StudentModule(
            self.config.invocation_params.dir / other if other else self.assignment.module
        )
        for name in self.assignment.functions:
            yield FunctionTest.from_parent(self, name=name)

    def teardown(self) -> None:
        self.student.unload()


class FunctionTest(pytest.Item):
    parent: AssignmentFile

    def setup(self) -> None:
        """A fault in the instructor's problems is an error, and not the student's failure."""
        try:
            self.cases = self.parent.assignment.cases(self.name)
        except GraderError as error:
            raise pytest.fail.Exception(str(error), pytrace=False) from None

    def runtest(self) -> None:
        if message := report(self.parent.assignment, self.parent.student, self.name, self.cases):
            pytest.fail(message, pytrace=False)

    def reportinfo(self) -> tuple[Path, int, str]:
        return self.path, 0, self.name
