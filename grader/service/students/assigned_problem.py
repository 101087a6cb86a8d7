"""One problem of an assignment: its draft, its attempts and its solution."""

import secrets
from dataclasses import dataclass
from functools import partial
from typing import Annotated, Any

from fastapi import APIRouter, Depends, Request
from fastapi.responses import Response
from sqlalchemy import select
from sqlalchemy.orm import Session

from grader.service.access import AsStudent, Db, RowId, published_for
from grader.service.attempts import submit
from grader.service.refusals import Refusal
from grader.service.rendering import language_of, page, see
from grader.service.results import shown
from grader.service.scores import earned, worth_of
from grader.service.storage.tables import Assignment, Attempt, Enrolment, Work
from grader.service.students.answering import kept_on_refusal, take
from grader.service.students.assignments import surroundings
from grader.service.students.form import Form, FromForm
from grader.service.students.preview import readings_of
from grader.service.students.views import Links, local_time, problem_view, solution_of
from grader.service.works import key_of_work, terms_of, work_of

router = APIRouter(prefix="/s/{token}/{assignment_id}/{problem}")

_LONGEST_REQUEST_KEY = 64


@dataclass(frozen=True)
class Desk:
    """A student at one of their problems, with the form as they left it."""

    request: Request
    db: Session
    token: str
    student: Enrolment
    assignment: Assignment
    work: Work
    form: Form

    def keep_draft(self) -> None:
        if self.form.typed != (self.work.draft or {}):
            self.work.draft = self.form.typed
            self.db.commit()


def _desk(
    request: Request, db: Db, token: str, student: AsStudent, assignment_id: RowId, problem: str
) -> Desk:
    assignment = published_for(db, student, assignment_id)
    work = work_of(db, assignment, student, problem)
    language = language_of(request, assignment.plan["language"])
    form = Form(key_of_work(assignment, work), language, dict(work.draft or {}))
    return Desk(request, db, token, student, assignment, work, form)


AtDesk = Annotated[Desk, Depends(_desk)]


@router.get("")
def show_problem(desk: AtDesk, attempt: int | None = None) -> Response:
    return _page(desk, attempt or desk.work.used)


@router.post("")
def answer_problem(desk: AtDesk, posted: FromForm) -> Response:
    form, action = desk.form, posted["action"]
    take(form, posted, desk.work.exercise, list(worth_of(desk.assignment)))
    desk.keep_draft()
    readings = {}
    with kept_on_refusal(form):
        if action == "preview":
            readings = readings_of(form)
        elif action == "submit" and (number := _handed_in(desk, posted["request"])):
            return see(Links(desk.request).here(attempt=number) + "#outcome")
    if action in ("preview", "submit") or form.errors:
        return _page(desk, None, 422 if form.errors or action == "submit" else 200, action, readings)
    return see(Links(desk.request).here())


@router.post("/draft")
def save_draft(desk: AtDesk, posted: FromForm) -> Response:
    desk.form.fill(posted)
    desk.keep_draft()
    return Response(status_code=204)


@router.get("/solution")
def show_solution(desk: AtDesk) -> Response:
    if not terms_of(desk.assignment, desk.work.seat, desk.work.used).shows_solution:
        raise Refusal(403, "no-solution")
    form = desk.form
    view = _surroundings(desk) | problem_view(desk.request, form, None)
    return page(
        "students/solution.html", form.language, **view, solution=solution_of(form.key, form.language)
    )


def _handed_in(desk: Desk, request_key: str) -> int | None:
    """The number of the attempt, or None if the sheet goes back to the student."""
    form = desk.form
    answers = form.answers()
    if form.errors:
        return None
    request_key = request_key[:_LONGEST_REQUEST_KEY] or secrets.token_urlsafe(12)
    receipt = submit(desk.db, desk.assignment, desk.work, answers, request_key, form.language)
    form.take_back(receipt)
    return receipt.attempt.number if receipt.attempt else None


def _surroundings(desk: Desk) -> dict[str, Any]:
    return surroundings(desk.request, desk.token, desk.student) | {
        "assignment": desk.assignment,
        "work": desk.work,
    }


def _page(
    desk: Desk, number: int | None, status: int = 200, action: str = "", readings: object = None
) -> Response:
    """With the result of the attempt `number`, if there is one."""
    assignment, work, form = desk.assignment, desk.work, desk.form
    listed = select(Attempt.id, Attempt.number, Attempt.submitted, Attempt.score).filter_by(work_id=work.id)
    attempts = desk.db.execute(listed.order_by(Attempt.number)).all() if work.used else []
    attempt = next((desk.db.get(Attempt, each.id) for each in attempts if each.number == number), None)
    worth = worth_of(assignment)[work.exercise]
    return page(
        "students/assigned.html",
        form.language,
        status,
        **_surroundings(desk),
        **problem_view(desk.request, form, shown(attempt.result, assignment.feedback) if attempt else None),
        action=action,
        readings=readings or {},
        attempts=attempts,
        attempt=attempt,
        worth=worth,
        earned=earned(work.best, work.override, worth),
        terms=terms_of(assignment, work.seat, work.used),
        local_time=partial(local_time, timezone=desk.student.course.timezone, language=form.language),
    )
