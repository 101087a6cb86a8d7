"""Courses, their students and their assignments."""

import secrets
from collections.abc import Iterable

from sqlalchemy import select
from sqlalchemy.orm import Session

from grader.course.assignment import Exercise, Plan
from grader.course.reissuing import check_weights, refuse_changes
from grader.course.student import Student
from grader.course.variants import draw_variant
from grader.service.refusals import not_found
from grader.service.storage.database import found_or_added
from grader.service.storage.tables import Assignment, Course, Enrolment, Instructor, Seat, Teaching, Work


def new_course(db: Session, instructor: Instructor, title: str, timezone: str = "UTC") -> Course:
    db.add(course := Course(title=title, timezone=timezone))
    db.flush()
    db.add(Teaching(instructor_id=instructor.id, course_id=course.id))
    return course


def enrolments_of(db: Session, course_id: int) -> list[Enrolment]:
    return list(db.scalars(select(Enrolment).filter_by(course_id=course_id).order_by(Enrolment.id)))


def as_student(enrolment: Enrolment) -> Student:
    return Student(enrolment.student, enrolment.name, tuple(enrolment.aliases))


def enrol(db: Session, course: Course, students: Iterable[Student]) -> list[Enrolment]:
    """Adds those who are new, and brings the names of the others up to date. Nobody is removed."""
    known = {each.student.casefold(): each for each in enrolments_of(db, course.id)}
    enrolled = []
    for student in students:
        enrolment = known.get(student.id.casefold()) or found_or_added(
            db, Enrolment, {"course_id": course.id, "student": student.id}
        )
        enrolment.name = student.name or enrolment.name
        enrolment.aliases = list(dict.fromkeys([*enrolment.aliases, *student.aliases]))
        enrolled.append(enrolment)
    return enrolled


def plan_of(assignment: Assignment) -> Plan:
    return Plan.model_validate(assignment.plan)


def exercise_of(assignment: Assignment, name: str) -> Exercise:
    for stored in assignment.plan["exercises"]:
        if stored["id"] == name:
            return Exercise.model_validate(stored)
    raise not_found()


def new_assignment(db: Session, course: Course, plan: Plan) -> Assignment:
    """It is not published yet. Raises GraderError unless every problem can be drawn."""
    _try_out(plan)
    stored = plan.model_dump(mode="json", exclude_none=True)
    db.add(assignment := Assignment(course_id=course.id, plan=stored, secret=secrets.token_hex(32)))
    db.flush()
    return assignment


def is_issued(db: Session, assignment: Assignment) -> bool:
    return db.scalar(select(Work.id).join(Seat).filter_by(assignment_id=assignment.id).limit(1)) is not None


def change_plan(db: Session, assignment: Assignment, plan: Plan) -> None:
    """Once a student has a variant, only the grading keys may change. Commit, and then regrade."""
    if is_issued(db, assignment):
        refuse_changes(plan_of(assignment), plan)
    _try_out(plan)
    assignment.plan = plan.model_dump(mode="json", exclude_none=True)
    assignment.revision = Assignment.revision + 1


def _try_out(plan: Plan) -> None:
    check_weights(plan)
    for exercise in plan.exercises:
        draw_variant(exercise, "sample", "0")
