"""One student in one assignment: every attempt, the extension, and points set by hand."""

from fastapi import APIRouter, Response
from sqlalchemy import select

from grader.course.overrides import points_in
from grader.documents.contents import Task
from grader.errors import GraderError, naming
from grader.service.access import RowId, enrolment_in
from grader.service.attempts import attempts_of
from grader.service.courses import exercise_of
from grader.service.gradebook import set_override
from grader.service.refusals import not_found
from grader.service.results import shown
from grader.service.scores import earned, total_of, worth_of
from grader.service.storage.tables import Assignment, Enrolment, Seat, Work
from grader.service.teaching.pages import Visit
from grader.service.works import key_of_work, seat_of, work_of

router = APIRouter(prefix="/teach/assignments/{assignment_id}/students/{enrolment_id}")


def _rows(visit: Visit, assignment_id: int, enrolment_id: int) -> tuple[Assignment, Enrolment]:
    assignment = visit.assignment(assignment_id)
    return assignment, enrolment_in(visit.db, assignment.course_id, enrolment_id)


def _seat(visit: Visit, assignment: Assignment, enrolment: Enrolment) -> tuple[Seat | None, dict[str, Work]]:
    """Looking draws no variant, which would fix the assignment's problems."""
    seat = visit.db.scalar(select(Seat).filter_by(assignment_id=assignment.id, enrolment_id=enrolment.id))
    works = visit.db.scalars(select(Work).filter_by(seat_id=seat.id)) if seat else ()
    return seat, {work.exercise: work for work in works}


def _path(assignment: Assignment, enrolment: Enrolment) -> str:
    return router.prefix.format(assignment_id=assignment.id, enrolment_id=enrolment.id)


@router.get("")
def student_page(visit: Visit, assignment_id: RowId, enrolment_id: RowId) -> Response:
    assignment, enrolment = _rows(visit, assignment_id, enrolment_id)
    seat, works = _seat(visit, assignment, enrolment)
    return visit.show(
        "student",
        assignment=assignment,
        enrolment=enrolment,
        path=_path(assignment, enrolment),
        seat=seat,
        total=seat and total_of(visit.db, assignment, seat),
        worth=worth_of(assignment),
        works=works,
        attempts={name: attempts_of(visit.db, work) for name, work in works.items()},
        earned=earned,
        shown=shown,
    )


@router.get("/variant/{problem}")
def variant_page(visit: Visit, assignment_id: RowId, enrolment_id: RowId, problem: str) -> Response:
    assignment, enrolment = _rows(visit, assignment_id, enrolment_id)
    if (work := _seat(visit, assignment, enrolment)[1].get(problem)) is None:
        raise not_found()
    task = Task(key_of_work(assignment, work), problem, worth_of(assignment)[problem])
    return visit.show("variant", assignment=assignment, enrolment=enrolment, task=task)


@router.post("/extension")
def extend(visit: Visit, assignment_id: RowId, enrolment_id: RowId) -> Response:
    assignment, enrolment = _rows(visit, assignment_id, enrolment_id)
    with visit.trying():
        due = visit.form.moment("due", "Due", assignment.course.timezone)
        extra = visit.form.count("extra", "Extra attempts", 0) or 0
        if due and not (assignment.due and due > assignment.due):
            cause = (
                "must be later than the class's due date" if assignment.due else "the class has no due date"
            )
            raise GraderError(f"Due: {cause}")
        seat = seat_of(visit.db, assignment, enrolment)
        seat.due, seat.extra_attempts = due, extra
        return visit.saved(_path(assignment, enrolment))
    return student_page(visit, assignment_id, enrolment_id)


@router.post("/override/{problem}")
def override(visit: Visit, assignment_id: RowId, enrolment_id: RowId, problem: str) -> Response:
    assignment, enrolment = _rows(visit, assignment_id, enrolment_id)
    form, name = visit.form, exercise_of(assignment, problem).id
    with visit.trying():
        with naming(f"Points for {name}"):
            points = None if "remove" in form.fields else round(points_in(form.text(f"points-{name}")), 2)
        reason = form.line(f"reason-{name}", "Reason", is_needed=False)
        set_override(visit.db, assignment, work_of(visit.db, assignment, enrolment, name), points, reason)
        return visit.saved(_path(assignment, enrolment))
    return student_page(visit, assignment_id, enrolment_id)
