"""A student's variants, and the terms on which they work on them."""

import json
from dataclasses import dataclass
from datetime import datetime
from functools import lru_cache
from typing import Any

from sqlalchemy import bindparam, select
from sqlalchemy.orm import Session, contains_eager

from exercises.key import Key, checked_key
from exercises.registry import validated_problem
from grader.course.variants import Variant, digest_of, draw_variant
from grader.service.courses import exercise_of
from grader.service.storage.columns import now
from grader.service.storage.database import found_or_added
from grader.service.storage.tables import Assignment, Enrolment, Seat, Work

_KEPT_KEYS = 512
_PRESENTATION = ("ask", "conventions", "title", "text")
_WORK = (
    select(Work)
    .filter_by(exercise=bindparam("name"))
    .join(Seat)
    .filter_by(assignment_id=bindparam("assignment"), enrolment_id=bindparam("enrolment"))
    .options(contains_eager(Work.seat))
)


def seat_of(db: Session, assignment: Assignment, enrolment: Enrolment) -> Seat:
    return found_or_added(db, Seat, {"assignment_id": assignment.id, "enrolment_id": enrolment.id})


def work_of(db: Session, assignment: Assignment, enrolment: Enrolment, name: str) -> Work:
    """A variant is drawn and committed when it is first needed."""
    if work := db.scalar(_WORK, {"name": name, "assignment": assignment.id, "enrolment": enrolment.id}):
        return work
    taken = select(Work.digest).filter_by(exercise=name).join(Seat).filter_by(assignment_id=assignment.id)
    variant = draw_variant(
        exercise_of(assignment, name), assignment.secret, enrolment.student, set(db.scalars(taken))
    )
    work = add_work(db, seat_of(db, assignment, enrolment), name, variant)
    db.commit()
    return work


def add_work(db: Session, seat: Seat, name: str, variant: Variant) -> Work:
    return found_or_added(
        db,
        Work,
        {"seat_id": seat.id, "exercise": name},
        tables=variant.tables,
        asked=variant.asked,
        digest=variant.digest,
        structure=_structure(variant.tables),
    )


def _structure(tables: dict[str, Any]) -> str:
    return digest_of({key: value for key, value in tables.items() if key not in _PRESENTATION})


def is_assigned(db: Session, tables: dict[str, Any]) -> bool:
    """Whether any student has this problem, even with other parts asked or in other signs."""
    return db.scalar(select(Work.id).filter_by(structure=_structure(tables)).limit(1)) is not None


def key_of_work(assignment: Assignment, work: Work) -> Key:
    """The key under the assignment's grading keys of today."""
    return _key(json.dumps(exercise_of(assignment, work.exercise).rules.applied(work.tables, work.asked)))


@lru_cache(_KEPT_KEYS)
def _key(tables: str) -> Key:
    return checked_key(validated_problem(json.loads(tables)))


@dataclass(frozen=True)
class Terms:
    """What a student may do with one problem just now. None is no deadline, or no limit."""

    due: datetime | None
    attempts_left: int | None
    is_overdue: bool
    shows_solution: bool

    @property
    def is_open(self) -> bool:
        return not self.is_overdue and self.attempts_left != 0


def terms_of(assignment: Assignment, seat: Seat | None, used: int) -> Terms:
    """An extension never shortens the time, and it holds back that student's solution too."""
    due = assignment.due and max(assignment.due, (seat and seat.due) or assignment.due)
    extra = seat.extra_attempts if seat else 0
    left = None if assignment.attempts is None else max(0, assignment.attempts + extra - used)
    is_overdue = due is not None and now() > due
    released = {"always": True, "after-due": is_overdue, "after-attempts": is_overdue or left == 0}
    return Terms(due, left, is_overdue, released.get(assignment.solutions, False))
