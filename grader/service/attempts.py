"""Takes a student's sheet: checks it, and stores the attempt with its score in one transaction."""

from dataclasses import dataclass, field
from typing import Any

from sqlalchemy import bindparam, select
from sqlalchemy.orm import Session

from grader.checking.sheet_check import OpenSheet
from grader.results import Feedback
from grader.service.refusals import Refusal
from grader.service.results import stored
from grader.service.scores import lock_seat, queue_score
from grader.service.storage.tables import Assignment, Attempt, Seat, Work
from grader.service.works import key_of_work, terms_of

# The text of a sheet, or JSON values by the names of parts.
Answers = str | dict[str, Any]

_REQUEST = select(Attempt).filter_by(work_id=bindparam("work"), request=bindparam("request"))
_STANDING = (
    select(Work.used, Work.best, Assignment.revision)
    .where(Work.id == bindparam("work"))
    .join_from(Work, Seat)
    .join(Assignment)
)


@dataclass(frozen=True)
class Receipt:
    """Without an `attempt` the sheet was handed back: `unreadable` has the cause for each part, if any."""

    attempt: Attempt | None
    unreadable: dict[str, str] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)


def submit(
    db: Session, assignment: Assignment, work: Work, answers: Answers, request: str, language: str
) -> Receipt:
    """A second call with the same `request` returns the first one's attempt."""
    while True:
        if earlier := _repeated(db, work, request, answers):
            return Receipt(earlier)
        _refuse_if_closed(assignment, work)
        revision = assignment.revision
        sheet = OpenSheet.of(key_of_work(assignment, work), answers)
        if returned := handed_back(sheet, language):
            return returned
        # The check is the slow part, so it runs before the lock is taken.
        result = sheet.result(stored_level(assignment), language)
        lock_seat(db, work.seat_id)
        if db.execute(_STANDING, {"work": work.id}).one() == (work.used, work.best, revision):
            break
        db.rollback()  # Another attempt or a regrade came first, so all is decided anew.
    work.used, work.best = work.used + 1, max(result.score, work.best or 0)
    attempt = Attempt(
        work_id=work.id,
        number=work.used,
        request=request,
        answers=answers,
        language=language,
        revision=revision,
        score=result.score,
        result=stored(result),
    )
    db.add(attempt)
    queue_score(db, assignment, work.seat, is_new_attempt=True)
    db.commit()
    return Receipt(attempt)


def handed_back(sheet: OpenSheet, language: str) -> Receipt | None:
    """A sheet with an unreadable part, or with no asked one, is not graded."""
    causes = sheet.unreadable(language)
    if not causes and sheet.is_attempt:
        return None
    return Receipt(None, causes, sheet.neutral_notes(language))


def stored_level(assignment: Assignment) -> Feedback:
    """The instructor sees the findings even where students do not."""
    return "full" if assignment.feedback == "full" else "hint"


def attempts_of(db: Session, work: Work) -> list[Attempt]:
    return list(db.scalars(select(Attempt).filter_by(work_id=work.id).order_by(Attempt.number)))


def _repeated(db: Session, work: Work, request: str, answers: Answers) -> Attempt | None:
    earlier = db.scalar(_REQUEST, {"work": work.id, "request": request}) if work.used else None
    if earlier and repr(earlier.answers) != repr(answers):
        raise Refusal(409, "other-answers")
    return earlier


def _refuse_if_closed(assignment: Assignment, work: Work) -> None:
    terms = terms_of(assignment, work.seat, work.used)
    if not terms.is_open:
        raise Refusal(409, "overdue" if terms.is_overdue else "no-attempts")
