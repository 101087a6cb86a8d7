"""The grades of a class: reading them, setting them by hand, and working them out again."""

from collections.abc import Iterator, Mapping

from sqlalchemy import select
from sqlalchemy.orm import Session

from grader.checking.sheet_check import check_sheet
from grader.course.changes import NEWER_CHECKER
from grader.course.recording import part_records
from grader.course.records import CHECKER_VERSION, Change, ProblemRecord, StudentRecord
from grader.results import CheckResult
from grader.service.attempts import attempts_of, stored_level
from grader.service.courses import enrolments_of
from grader.service.results import BY_THIS_CHECKER, checker_of, shown, stored, with_key
from grader.service.scores import earned, lock_seat, queue_score, worth_of
from grader.service.storage.tables import Assignment, Attempt, Seat, Work
from grader.service.works import key_of_work


def records_of(db: Session, assignment: Assignment, with_parts: bool = False) -> Iterator[StudentRecord]:
    """One for each student of the course. The parts are those of the best attempt."""
    rows = db.execute(select(Seat.enrolment_id, Work).join(Work).where(Seat.assignment_id == assignment.id))
    works = {(enrolment_id, work.exercise): work for enrolment_id, work in rows}
    worth = worth_of(assignment)
    for enrolment in enrolments_of(db, assignment.course_id):
        own = {name: works.get((enrolment.id, name)) for name in worth}
        problems = {name: _record(work, worth[name]) for name, work in own.items()}
        for name, work in own.items() if with_parts else ():
            if work and work.used:
                best = max(reversed(attempts_of(db, work)), key=lambda attempt: attempt.score)
                problems[name].parts = part_records(key_of_work(assignment, work), shown(best.result))
                problems[name].checker = checker_of(best.result)
        handed_in = any(work and work.used for work in own.values())
        yield StudentRecord(id=enrolment.student, name=enrolment.name, handed_in=handed_in, problems=problems)


def _record(work: Work | None, worth: float) -> ProblemRecord:
    if work is None:
        return ProblemRecord(points=worth)
    return ProblemRecord(
        points=worth,
        checked=earned(work.best, None, worth) or 0,
        earned=earned(work.best, work.override, worth) or 0,
        overridden=work.override is not None,
        reason=work.override_reason,
    )


def set_override(db: Session, assignment: Assignment, work: Work, points: float | None, reason: str) -> None:
    """None removes the override."""
    lock_seat(db, work.seat_id)
    work.override, work.override_reason = points, "" if points is None else reason
    queue_score(db, assignment, work.seat)
    db.commit()


def regrade(
    db: Session,
    assignment: Assignment,
    worth_before: Mapping[str, float] | None = None,
    *,
    keeps_older: bool = False,
) -> list[Change]:
    """Checks every attempt from before the assignment's revision, or by an older checker, again.

    After an interruption it goes on from there. If it `keeps_older`, an older checker's verdicts stay, and
    only get the key.
    """
    worth_before = worth_before or worth_of(assignment)
    is_stale = (Attempt.revision < assignment.revision) | ~BY_THIS_CHECKER
    changes: list[Change] = []
    for seat in db.scalars(select(Seat).filter_by(assignment_id=assignment.id)).all():
        lock_seat(db, seat.id)  # An attempt under the old keys may be about to be stored.
        db.commit()
        stale = select(Attempt).where(is_stale).join(Work).filter_by(seat_id=seat.id)
        results = {
            each: check_sheet(
                key_of_work(assignment, each.work), each.answers, stored_level(assignment), each.language
            )
            for each in db.scalars(stale).all()
        }
        older = {attempt.work for attempt in results if _is_older(attempt)}
        lock_seat(db, seat.id)
        for attempt, result in results.items():
            db.refresh(attempt, ["revision", "result"])
            if attempt.revision <= assignment.revision:  # A regrade by later keys may have come first.
                _renew(attempt, result, assignment.revision, keeps_older)
        for work in dict.fromkeys(attempt.work for attempt in results):
            changes += _settled(db, assignment, work, worth_before[work.exercise], work in older)
        queue_score(db, assignment, seat)
        db.commit()
    return changes


def _is_older(attempt: Attempt) -> bool:
    return checker_of(attempt.result) < CHECKER_VERSION


def _renew(attempt: Attempt, result: CheckResult, revision: int, keeps_older: bool) -> None:
    if keeps_older and _is_older(attempt):
        attempt.result = with_key(attempt.result, result)
    else:
        attempt.score, attempt.result = result.score, stored(result)
    attempt.revision = revision


def _settled(
    db: Session, assignment: Assignment, work: Work, worth_before: float, had_older_checker: bool
) -> list[Change]:
    db.refresh(work, ["best", "override"])
    worth, was = worth_of(assignment)[work.exercise], work.best or 0
    work.best = max(db.scalars(select(Attempt.score).filter_by(work_id=work.id)))
    before, after = earned(was, work.override, worth_before), earned(work.best, work.override, worth)
    reasons = {
        f"worth {worth:g} points, not {worth_before:g}": worth != worth_before,
        NEWER_CHECKER: had_older_checker and work.best != was,
        f"the best attempt now scores {work.best:.1%}, not {was:.1%}": work.best != was,
    }
    why = "; ".join(reason for reason, holds in reasons.items() if holds)
    change = Change(
        student=work.seat.enrolment.student, problem=work.exercise, before=before, after=after, why=why
    )
    return [change] if before != after else []
