"""What an instructor should know about an assignment before students run into it."""

from collections import defaultdict
from collections.abc import Iterator
from functools import lru_cache

from sqlalchemy import select
from sqlalchemy.orm import Session

from grader.course.assignment import Exercise
from grader.course.lms.matching import listed
from grader.course.student import Student
from grader.course.variants import can_vary, draw_variant
from grader.service.courses import plan_of
from grader.service.storage.tables import Assignment, Enrolment, Seat, Work


def cautions(db: Session, assignment: Assignment) -> Iterator[str]:
    sharing = _sharing(db, assignment)
    for exercise in plan_of(assignment).exercises:
        if not can_vary(exercise):
            yield f"Problem {exercise.id} has no parameters, so every student gets the same one."
        elif students := sharing.get(exercise.id):
            yield f"In problem {exercise.id}, these students share a variant with a classmate: {listed(students)}."
        for warning in _warnings(exercise.model_dump_json(exclude_none=True)):
            yield f"Problem {exercise.id}: {warning}"
    if assignment.feedback == "full" and assignment.attempts != 1:
        yield "Full feedback shows the key, which students can copy into their next attempt."
    if assignment.solutions == "always":
        yield "Students can read the solution before they answer."
    if assignment.is_published and assignment.solutions == "after-due" and not assignment.due:
        yield "There is no due date, so the solutions never appear."


@lru_cache(256)
def _warnings(exercise: str) -> tuple[str, ...]:
    return draw_variant(Exercise.model_validate_json(exercise), "sample", "0").warnings


def _sharing(db: Session, assignment: Assignment) -> dict[str, list[Student]]:
    """By problem, the students whose variant is not theirs alone."""
    query = select(Work.exercise, Work.digest, Enrolment.student, Enrolment.name).select_from(Work).join(Seat)
    holders = defaultdict(list)
    sharing: dict[str, list[Student]] = defaultdict(list)
    for problem, digest, student, name in db.execute(
        query.filter_by(assignment_id=assignment.id).join(Enrolment)
    ):
        holders[problem, digest].append(Student(student, name))
    for (problem, _), students in holders.items():
        if len(students) > 1:
            sharing[problem] += students
    return sharing
