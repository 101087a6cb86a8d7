"""One student's work at one problem, for a program that stands between the student and the service."""

import secrets
from datetime import datetime
from typing import Annotated

from fastapi import APIRouter, Header
from fastapi.responses import JSONResponse, Response
from pydantic import BaseModel, Field
from sqlalchemy import select
from sqlalchemy.orm import Session

from exercises.wording import DEFAULT_LANGUAGE, Text
from grader.results import CheckResult
from grader.service import attempts
from grader.service.access import AsApiUser, Db, RowId, enrolment_in, own_assignment
from grader.service.api.models import Answers, Body, Language, Refused
from grader.service.api.problems import Drawn, drawn
from grader.service.courses import exercise_of
from grader.service.refusals import Refusal
from grader.service.results import shown
from grader.service.storage import tables
from grader.service.works import key_of_work, terms_of, work_of

router = APIRouter(prefix="/assignments/{assignment_id}/students/{enrolment_id}/problems/{problem}")

RequestName = Annotated[
    str | None,
    Header(min_length=1, max_length=200, description="A repeat under the same key counts once."),
]


class Variant(Drawn):
    due: datetime | None = Field(description="With this student's extension.")
    attempts_left: int | None = Field(description="Null is no limit.")


class Submission(Body):
    answers: Answers
    language: Language | None = Field(None, description="Of the messages; the assignment's if left out.")


class Attempt(BaseModel):
    number: int
    submitted: datetime
    answers: Answers
    result: CheckResult


class HandedBack(Refused):
    unreadable: dict[str, str] = Field(default_factory=dict, description="The cause for each such part.")
    notes: list[str] = Field(default_factory=list)


@router.get("")
def get_variant(assignment_id: RowId, enrolment_id: RowId, problem: str, db: Db, user: AsApiUser) -> Variant:
    """The student's own problem. It is drawn when it is first needed, and stays the same."""
    assignment, work = _work(db, user, assignment_id, enrolment_id, problem)
    terms = terms_of(assignment, work.seat, work.used)
    variant = drawn(key_of_work(assignment, work), _language(assignment))
    return Variant(**dict(variant), due=terms.due, attempts_left=terms.attempts_left)


@router.post(
    "/attempts",
    status_code=201,
    response_model=Attempt,
    responses={422: {"model": HandedBack, "description": "The sheet was not graded, and costs no attempt."}},
)
def submit(
    assignment_id: RowId,
    enrolment_id: RowId,
    problem: str,
    body: Submission,
    db: Db,
    user: AsApiUser,
    idempotency_key: RequestName = None,
) -> Response:
    """Checks and stores a sheet on the student's terms. The result shows what the student may see."""
    assignment, work = _work(db, user, assignment_id, enrolment_id, problem)
    request, language = idempotency_key or secrets.token_hex(16), body.language or _language(assignment)
    receipt = attempts.submit(db, assignment, work, body.answers, request, language)
    if receipt.attempt:
        return Response(
            _attempt(receipt.attempt, assignment.feedback).model_dump_json(), 201, None, "application/json"
        )
    detail = Text("refusal.handed-back")(language)
    returned = HandedBack(
        detail=detail, code="handed-back", unreadable=receipt.unreadable, notes=receipt.notes
    )
    return JSONResponse(returned.model_dump(), 422)


@router.get("/attempts")
def list_attempts(
    assignment_id: RowId, enrolment_id: RowId, problem: str, db: Db, user: AsApiUser
) -> list[Attempt]:
    """Every attempt in order, as the instructor sees it: with findings even where students get none."""
    assignment = own_assignment(db, user, assignment_id)
    enrolment = enrolment_in(db, assignment.course_id, enrolment_id)
    query = select(tables.Attempt).join(tables.Work).filter_by(exercise=exercise_of(assignment, problem).id)
    query = query.join(tables.Seat).filter_by(assignment_id=assignment.id, enrolment_id=enrolment.id)
    return [_attempt(each, "full") for each in db.scalars(query.order_by(tables.Attempt.number))]


def _work(
    db: Session, user: tables.Instructor, assignment_id: int, enrolment_id: int, problem: str
) -> tuple[tables.Assignment, tables.Work]:
    assignment = own_assignment(db, user, assignment_id)
    enrolment = enrolment_in(db, assignment.course_id, enrolment_id)
    if not assignment.is_published:  # The first variant fixes the problems, so a draft gets none.
        raise Refusal(409, "unpublished")
    return assignment, work_of(db, assignment, enrolment, problem)


def _language(assignment: tables.Assignment) -> str:
    return str(assignment.plan.get("language", DEFAULT_LANGUAGE))


def _attempt(attempt: tables.Attempt, feedback: str) -> Attempt:
    return Attempt(
        number=attempt.number,
        submitted=attempt.submitted,
        answers=attempt.answers,
        result=shown(attempt.result, feedback),
    )
