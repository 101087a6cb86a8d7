"""Takes over what `grader assign` issued, so that every student keeps the variants on their sheet."""

from collections.abc import Callable
from pathlib import Path

from sqlalchemy import select
from sqlalchemy.orm import Session

from exercises.key import checked_key
from exercises.registry import validated_problem
from grader.course.assignment import Exercise
from grader.course.issued import MANIFEST, SECRET, Folder, Manifest
from grader.course.issuing import enrolled
from grader.course.lms.archives import MOST_INNER_UNPACKED, files_in_zip
from grader.course.rules import Rules, stems_of, without_rules
from grader.course.student import Student
from grader.course.variants import Variant
from grader.errors import GraderError, naming
from grader.files.opening import decoded
from grader.files.problems import toml_tables
from grader.service.courses import as_student, enrol, enrolments_of, new_assignment
from grader.service.storage.tables import Assignment, Course
from grader.service.teaching.drafts import Draft
from grader.service.works import add_work, seat_of

MOST_VARIANTS = 20_000


class _ZippedFolder:
    """The folder that holds the manifest, however deep in the zip it lies."""

    def __init__(self, data: bytes) -> None:
        files = files_in_zip(data)
        roots = [name.removesuffix(MANIFEST) for name in files if name.rpartition("/")[2] == MANIFEST]
        if len(roots) != 1:
            count = "more than one" if roots else "no"
            raise GraderError(f"holds {count} {MANIFEST}; zip one folder that `grader assign` wrote")
        self.files: dict[str, Callable[[], bytes]] = {
            name.removeprefix(roots[0]): read for name, read in files.items() if name.startswith(roots[0])
        }
        self._allowance = MOST_INNER_UNPACKED

    def read(self, name: str) -> bytes:
        if name not in self.files:
            raise GraderError("is missing")
        data = self.files[name]()
        self._allowance -= len(data)
        if self._allowance < 0:
            raise GraderError(f"takes the files past the limit of {MOST_INNER_UNPACKED / 1e6:g} MB")
        return data


def import_issued(db: Session, course: Course, data: bytes) -> Assignment:
    """Everything is read and checked before the first row is written. The caller commits."""
    folder = _ZippedFolder(data)
    with naming(MANIFEST):
        _check(manifest := Manifest.parsed(folder.read(MANIFEST)))
    with naming(SECRET):
        secret = decoded(folder.read(SECRET)).strip() if SECRET in folder.files else ""
    if secret and db.scalar(select(Assignment.id).filter_by(course_id=course.id, secret=secret).limit(1)):
        raise GraderError("is already in this course; add late students to the roster")
    enrolled([as_student(each) for each in enrolments_of(db, course.id)], manifest.students)
    variants = [
        {exercise.id: _variant(folder, student, exercise) for exercise in manifest.plan.exercises}
        for student in manifest.students
    ]
    assignment = new_assignment(db, course, manifest.plan)
    assignment.secret = secret or assignment.secret
    for enrolment, own in zip(enrol(db, course, manifest.students), variants, strict=True):
        seat = seat_of(db, assignment, enrolment)
        for name, variant in own.items():
            add_work(db, seat, name, variant)
    return assignment


def _check(manifest: Manifest) -> None:
    Draft.of_plan(manifest.plan).plan()  # The file may have been edited, so it passes the form's checks.
    ids = [student.id.strip().casefold() for student in manifest.students]
    if not all(ids) or len(set(ids)) < len(ids):
        raise GraderError("every student needs an id of their own")
    if len(ids) * len(manifest.plan.exercises) > MOST_VARIANTS:
        raise GraderError(f"lists more than the limit of {MOST_VARIANTS:,} variants")


def _variant(folder: _ZippedFolder, student: Student, exercise: Exercise) -> Variant:
    with naming(name := Folder(Path()).problem(student, exercise.id).as_posix()):
        tables = toml_tables(decoded(folder.read(name)))
        asked = stems_of(checked_key(validated_problem(tables)))
        if Rules.of_file(tables) != Rules.of_file(exercise.rules.applied(tables, asked)):
            raise GraderError(f"its grading keys differ from those in {MANIFEST}, which hold for everybody")
        return Variant(without_rules(tables), asked)
