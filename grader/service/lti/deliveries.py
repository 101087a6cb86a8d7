"""Takes scores from the queue, and records what became of them.

A server leases a score while it sends it. Should a lease run out under a slow send, no harm is done: the next claim
has a later timestamp, by which the LMS orders the two, and only the latest claim may record its outcome.
"""

from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import Any, Literal

from sqlalchemy import ColumnElement, Select, and_, or_, select, update
from sqlalchemy.orm import Session

from grader.service.storage.columns import now
from grader.service.storage.tables import Course, Delivery, Enrolment, Platform, Seat

LEASE = timedelta(seconds=30)
LONGEST_WAIT = 300
_SPACING = timedelta(seconds=1)  # Moodle compares timestamps in whole seconds.


@dataclass(frozen=True)
class Claim:
    """A score as it was when its lease began."""

    delivery: Delivery
    stamp: datetime
    platform: Platform
    line_item: str
    user: str


@dataclass(frozen=True)
class Outcome:
    """`is_outage` says that other scores would fare no better. `wait` is the seconds that the LMS asked for."""

    state: Literal["sent", "pending", "refused"]
    error: str = ""
    is_outage: bool = False
    wait: float = 0


def back_off(failures: int, longest: float) -> float:
    """In seconds: 1, 2, 4 and so on."""
    return min(2.0 ** min(failures - 1, 20), longest)


def _is_due(moment: datetime) -> ColumnElement[bool]:
    return and_(
        Delivery.state == "pending",
        Delivery.next_try <= moment,
        or_(Delivery.leased.is_(None), Delivery.leased < moment),
        or_(Delivery.stamp.is_(None), Delivery.stamp <= moment - _SPACING),
    )


def _due(column: Any) -> Select[Any]:
    return select(column).select_from(Delivery).join(Seat).join(Enrolment).join(Course).where(_is_due(now()))


def waiting_platforms(db: Session) -> list[int]:
    return [each for each in db.scalars(_due(Course.platform_id).distinct()) if each is not None]


def claim(db: Session, platform_id: int) -> Claim | None:
    """The score that has waited longest, unless another server takes it first."""
    oldest = _due(Delivery.id).where(Course.platform_id == platform_id).order_by(Delivery.next_try).limit(1)
    if (number := db.scalar(oldest.with_for_update(of=Delivery, skip_locked=True))) is None:
        return None
    moment = now()
    lease = update(Delivery).where(Delivery.id == number, _is_due(moment))
    if (delivery := db.scalar(lease.values(leased=moment + LEASE, stamp=moment).returning(Delivery))) is None:
        return None
    seat, platform = delivery.seat, db.get_one(Platform, platform_id)
    return Claim(delivery, moment, platform, seat.line_item or "", seat.enrolment.subject or "")


def settle(db: Session, claimed: Claim, outcome: Outcome) -> None:
    """A score that was queued in the meantime stays pending."""
    sent = claimed.delivery
    ours = update(Delivery).filter_by(id=sent.id, stamp=claimed.stamp)
    db.execute(ours.values(leased=None))
    if outcome.state == "sent":
        db.execute(ours.filter_by(submitted=sent.submitted).values(is_new_attempt=False))
    tries = sent.tries + 1
    next_try = now() + timedelta(seconds=max(back_off(tries, LONGEST_WAIT), outcome.wait))
    db.execute(
        ours.filter_by(version=sent.version).values(
            state=outcome.state, error=outcome.error, tries=tries, next_try=next_try
        )
    )
