"""The courses of the token's owner: who is in them, what they are set, and what they have earned."""

from datetime import datetime

from fastapi import APIRouter
from pydantic import BaseModel, Field
from sqlalchemy import select

from grader.service.access import AsApiUser, Db, RowId, own_assignment, own_course, own_courses
from grader.service.courses import enrolments_of
from grader.service.gradebook import records_of
from grader.service.scores import worth_of
from grader.service.storage.tables import Assignment as StoredAssignment

router = APIRouter()


class Course(BaseModel):
    id: int
    title: str


class Enrolment(BaseModel):
    id: int = Field(description="The `enrolment_id` in paths.")
    student: str = Field(description="The id in the roster.")
    name: str


class Assignment(BaseModel):
    id: int
    title: str
    problems: dict[str, float] = Field(description="The points of each problem, by its id.")
    is_published: bool
    due: datetime | None
    attempts: int | None = Field(description="For each problem; null is no limit.")
    feedback: str


class Grade(BaseModel):
    student: str = Field(description="The id in the roster.")
    name: str
    problems: dict[str, float | None] = Field(description="Points by problem id, with overrides.")
    total: float | None = Field(description="Null, like the points, for a student who handed in nothing.")


@router.get("/courses")
def list_courses(db: Db, user: AsApiUser) -> list[Course]:
    """The courses that the token's owner teaches."""
    return [Course(id=course.id, title=course.title) for course in own_courses(db, user)]


@router.get("/courses/{course_id}/students")
def list_students(course_id: RowId, db: Db, user: AsApiUser) -> list[Enrolment]:
    """The roster."""
    enrolled = enrolments_of(db, own_course(db, user, course_id).id)
    return [Enrolment(id=each.id, student=each.student, name=each.name) for each in enrolled]


@router.get("/courses/{course_id}/assignments")
def list_assignments(course_id: RowId, db: Db, user: AsApiUser) -> list[Assignment]:
    """Those that are not published too."""
    query = select(StoredAssignment).filter_by(course_id=own_course(db, user, course_id).id)
    return [
        Assignment(
            id=each.id,
            title=each.plan["title"],
            problems=worth_of(each),
            is_published=each.is_published,
            due=each.due,
            attempts=each.attempts,
            feedback=each.feedback,
        )
        for each in db.scalars(query.order_by(StoredAssignment.id))
    ]


@router.get("/assignments/{assignment_id}/grades")
def list_grades(assignment_id: RowId, db: Db, user: AsApiUser) -> list[Grade]:
    """The points of every student of the course. The best attempt at each problem counts."""
    return [
        Grade(student=record.id, name=record.name, problems=record.earned, total=record.total)
        for record in records_of(db, own_assignment(db, user, assignment_id))
    ]
