"""A student's assignments, and how they stand in each. No variant is drawn for these lists."""

from dataclasses import dataclass
from typing import Any

from fastapi import APIRouter, Request
from fastapi.responses import Response
from sqlalchemy import select
from sqlalchemy.orm import Session

from exercises.registry import families
from grader.course.assignment import Exercise
from grader.service.access import AsStudent, Db, RowId, published_for
from grader.service.courses import plan_of
from grader.service.rendering import language_of, page
from grader.service.scores import earned
from grader.service.storage.tables import Assignment, Enrolment, Seat, Work
from grader.service.students.views import Links, local_time
from grader.service.works import Terms, terms_of

router = APIRouter()


@dataclass(frozen=True)
class ProblemStanding:
    id: str
    title: str
    worth: float
    earned: float | None
    used: int
    has_draft: bool
    terms: Terms


@dataclass(frozen=True)
class Standing:
    id: int
    title: str
    due: str | None
    is_overdue: bool
    problems: list[ProblemStanding]


@router.get("/s/{token}")
def list_assignments(request: Request, db: Db, token: str, student: AsStudent) -> Response:
    query = select(Assignment).filter_by(course_id=student.course_id, is_published=True)
    assignments = db.scalars(query.order_by(Assignment.id)).all()
    language = language_of(request, assignments[-1].plan["language"] if assignments else None)
    standings = [_standing(db, assignment, student, language) for assignment in assignments]
    return page(
        "students/course.html", language, **surroundings(request, token, student), standings=standings
    )


@router.get("/s/{token}/{assignment_id}")
def show_assignment(
    request: Request, db: Db, token: str, student: AsStudent, assignment_id: RowId
) -> Response:
    assignment = published_for(db, student, assignment_id)
    language = language_of(request, assignment.plan["language"])
    standing = _standing(db, assignment, student, language)
    return page(
        "students/assignment.html", language, **surroundings(request, token, student), standing=standing
    )


def surroundings(request: Request, token: str, student: Enrolment) -> dict[str, Any]:
    return {"links": Links(request), "home": f"/s/{token}", "student": student}


def _standing(db: Session, assignment: Assignment, student: Enrolment, language: str) -> Standing:
    seat = db.scalar(select(Seat).filter_by(assignment_id=assignment.id, enrolment_id=student.id))
    works = (
        {work.exercise: work for work in db.scalars(select(Work).filter_by(seat_id=seat.id))} if seat else {}
    )
    plan, problems = plan_of(assignment), []
    for exercise in plan.exercises:
        work = works.get(exercise.id)
        used = work.used if work else 0
        problems.append(
            ProblemStanding(
                id=exercise.id,
                title=_title(exercise, language),
                worth=exercise.points,
                earned=earned(work.best, work.override, exercise.points) if work else None,
                used=used,
                has_draft=bool(work and work.draft),
                terms=terms_of(assignment, seat, used),
            )
        )
    terms = terms_of(assignment, seat, 0)
    due = local_time(terms.due, student.course.timezone, language) if terms.due else None
    return Standing(assignment.id, plan.title, due, terms.is_overdue, problems)


def _title(exercise: Exercise, language: str) -> str:
    if family := families().get(exercise.origin.family or ""):
        return family.title(language)
    return str((exercise.origin.tables or {}).get("title", ""))
