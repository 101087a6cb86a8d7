"""The grades of a class: their table, the report, regrading, and the ways into an LMS."""

from base64 import b64encode

from fastapi import APIRouter, Response
from sqlalchemy import ColumnElement, func, select, update
from sqlalchemy.orm import Session, contains_eager

from grader.course.assignment import Plan
from grader.course.changes import rule_changes
from grader.course.grading import grade_row
from grader.course.lms.class_lists import class_list_in
from grader.course.lms.gradebooks import gradebook_in
from grader.course.report import ClassReport
from grader.errors import GraderError
from grader.service.access import RowId
from grader.service.courses import as_student, enrolments_of, plan_of
from grader.service.gradebook import records_of, regrade
from grader.service.results import BY_THIS_CHECKER
from grader.service.scores import worth_of
from grader.service.storage.columns import now
from grader.service.storage.tables import Assignment, Attempt, Delivery, Seat, Work
from grader.service.teaching.pages import Visit, csv_download

router = APIRouter(prefix="/teach/assignments/{assignment_id}")


def stale_attempts(db: Session, assignment: Assignment) -> int:
    """How many attempts a regrade has not reached yet."""
    return _attempts(db, assignment, Attempt.revision < assignment.revision)


def older_attempts(db: Session, assignment: Assignment) -> int:
    """How many attempts have the verdicts of an older checker."""
    return _attempts(db, assignment, ~BY_THIS_CHECKER)


def _attempts(db: Session, assignment: Assignment, condition: ColumnElement[bool]) -> int:
    counted = select(func.count(Attempt.id)).where(condition)
    return db.scalar(counted.join(Work).join(Seat).filter_by(assignment_id=assignment.id)) or 0


def regraded(
    visit: Visit, assignment: Assignment, before: Plan | None = None, *, keeps_older: bool = False
) -> Response:
    """Commits a new revision, regrades, and shows whose grade moved."""
    visit.db.commit()
    plan = plan_of(assignment)
    before = before or plan
    old, new = ({each.id: each.rules.model_dump() for each in one.exercises} for one in (before, plan))
    changes = regrade(visit.db, assignment, before.points, keeps_older=keeps_older)
    for change in changes:
        change.why = "; ".join([*rule_changes(old[change.problem], new[change.problem]), change.why])
    names = {each.student: each.name for each in enrolments_of(visit.db, assignment.course_id)}
    older = older_attempts(visit.db, assignment)
    return visit.show("regraded", assignment=assignment, changes=changes, names=names, older=older)


@router.post("/regrade")
def finish_regrade(visit: Visit, assignment_id: RowId) -> Response:
    return regraded(visit, visit.assignment(assignment_id))


@router.get("/grades")
def grades_page(visit: Visit, assignment_id: RowId) -> Response:
    assignment, db = visit.assignment(assignment_id), visit.db
    seats = db.scalars(select(Seat).filter_by(assignment_id=assignment.id))
    deliveries = select(Delivery).join(Seat).filter_by(assignment_id=assignment.id).order_by(Delivery.id)
    return visit.show(
        "grades",
        assignment=assignment,
        worth=worth_of(assignment),
        enrolments={each.student: each for each in enrolments_of(db, assignment.course_id)},
        records=list(records_of(db, assignment)),
        extended={seat.enrolment_id for seat in seats if seat.due or seat.extra_attempts},
        deliveries=db.scalars(deliveries.options(contains_eager(Delivery.seat))).all(),
        stale=stale_attempts(db, assignment),
        older=older_attempts(db, assignment),
    )


@router.get("/report")
def report_page(visit: Visit, assignment_id: RowId) -> Response:
    assignment = visit.assignment(assignment_id)
    report = ClassReport(assignment.plan["title"], worth_of(assignment))
    for record in records_of(visit.db, assignment, with_parts=True):
        report.add(record)
    return visit.show("report", assignment=assignment, report=report)


@router.get("/grades.csv")
def grades_file(visit: Visit, assignment_id: RowId) -> Response:
    assignment = visit.assignment(assignment_id)
    rows = map(grade_row, records_of(visit.db, assignment))
    return csv_download("grades.csv", [("id", "name", *worth_of(assignment), "total"), *rows])


@router.post("/export")
def fill_export(visit: Visit, assignment_id: RowId) -> Response:
    """The filled file travels in the page's link, so that its notes are read and nothing is stored."""
    assignment, db = visit.assignment(assignment_id), visit.db
    with visit.trying():
        upload, plan = visit.form.upload("Export"), plan_of(assignment)
        students = map(as_student, enrolments_of(db, assignment.course_id))
        try:
            book = gradebook_in(class_list_in(upload.data), students, plan.title, visit.form.text("column"))
        except GraderError as error:
            raise GraderError(f"{upload.name}: {error}".replace("--column", "the field Column")) from None
        totals = {record.id: record.total for record in records_of(db, assignment)}
        filled = book.filled(totals, sum(plan.points.values()))
        content = b64encode(filled.content).decode()
        return visit.show(
            "export",
            assignment=assignment,
            name=f"upload-{upload.name}",
            content=content,
            remarks=filled.notes,
        )
    return grades_page(visit, assignment_id)


@router.post("/resend")
def send_again(visit: Visit, assignment_id: RowId) -> Response:
    seats = select(Seat.id).filter_by(assignment_id=visit.assignment(assignment_id).id)
    waiting = update(Delivery).where(Delivery.seat_id.in_(seats), Delivery.state != "sent")
    visit.db.execute(waiting.values(state="pending", next_try=now(), tries=0))
    return visit.saved(f"/teach/assignments/{assignment_id}/grades")
