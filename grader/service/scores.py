"""A student's points in an assignment, and the queue in which they wait for the LMS."""

from sqlalchemy import bindparam, select, update
from sqlalchemy.orm import Session

from grader.course.recording import points_for
from grader.service.storage.columns import now
from grader.service.storage.tables import Assignment, Delivery, Seat, Work

_LOCK = update(Seat).filter_by(id=bindparam("seat")).values(extra_attempts=Seat.extra_attempts)
_LINE_ITEM = select(Seat.line_item).filter_by(id=bindparam("seat"))


def lock_seat(db: Session, seat_id: int) -> None:
    """Until the commit, nobody else changes this student's points. A write locks on both databases."""
    db.flush()
    db.connection().execute(_LOCK, {"seat": seat_id})


def worth_of(assignment: Assignment) -> dict[str, float]:
    return {exercise["id"]: exercise["points"] for exercise in assignment.plan["exercises"]}


def earned(best: float | None, override: float | None, worth: float) -> float | None:
    """The best attempt counts, unless the instructor has set the points. None if there is neither."""
    if override is not None:
        return override
    return None if best is None else points_for(best, worth)


def total_of(db: Session, assignment: Assignment, seat: Seat) -> float | None:
    worth = worth_of(assignment)
    rows = db.execute(select(Work.exercise, Work.best, Work.override).filter_by(seat_id=seat.id))
    points = [
        each for name, best, override in rows if (each := earned(best, override, worth[name])) is not None
    ]
    return round(sum(points), 2) if points else None


def queue_score(db: Session, assignment: Assignment, seat: Seat, is_new_attempt: bool = False) -> None:
    """Call this with the seat locked, in the transaction that changed its points."""
    if db.scalar(_LINE_ITEM, {"seat": seat.id}) is None:
        return
    points, out_of = total_of(db, assignment, seat), sum(worth_of(assignment).values())
    delivery = db.scalar(
        select(Delivery)
        .filter_by(seat_id=seat.id)
        .with_for_update()
        .execution_options(populate_existing=True)
    )
    if delivery is None and points is None:
        return
    if delivery is None:
        db.add(delivery := Delivery(seat_id=seat.id, version=0, is_new_attempt=False))
    elif (delivery.points, delivery.out_of) == (points, out_of) and not is_new_attempt:
        return
    delivery.is_new_attempt = is_new_attempt or (delivery.is_new_attempt and delivery.state != "sent")
    delivery.submitted = now() if is_new_attempt else delivery.submitted
    delivery.points, delivery.out_of, delivery.version = points, out_of, delivery.version + 1
    delivery.state, delivery.next_try, delivery.tries, delivery.error = "pending", now(), 0, ""
