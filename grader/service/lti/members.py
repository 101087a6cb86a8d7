"""The course, the people and the assignment that a launch stands for."""

import secrets

from sqlalchemy import select, update
from sqlalchemy.orm import Session

from grader.service.courses import enrolments_of
from grader.service.lti.messages import Message
from grader.service.scores import lock_seat, queue_score
from grader.service.storage.columns import now
from grader.service.storage.database import found_or_added
from grader.service.storage.tables import (
    Assignment,
    Course,
    Delivery,
    Enrolment,
    Instructor,
    Platform,
    Teaching,
)
from grader.service.works import seat_of


def course_of(db: Session, platform: Platform, message: Message) -> Course:
    context = message.context
    title = (context.title or context.label or context.id)[:200]
    return found_or_added(db, Course, {"platform_id": platform.id, "context": context.id}, title=title)


def instructor_of(db: Session, course: Course, message: Message) -> Instructor:
    """Never one who exists outside the LMS, whatever the name or address."""
    identity = {"platform_id": course.platform_id, "subject": message.sub}
    instructor = found_or_added(db, Instructor, identity, name=message.full_name or f"LMS user {message.sub}")
    found_or_added(db, Teaching, {"instructor_id": instructor.id, "course_id": course.id})
    return instructor


def enrolment_of(db: Session, course: Course, message: Message) -> Enrolment:
    known = select(Enrolment).filter_by(course_id=course.id, subject=message.sub)
    if (enrolment := db.scalar(known)) is None:
        # This locks the course, so that two people cannot take one entry of the roster.
        db.execute(update(Course).filter_by(id=course.id).values(title=Course.title))
        enrolment = db.scalar(known) or _joined_or_added(db, course, message)
    enrolment.name = enrolment.name or message.full_name
    db.commit()
    return enrolment


def _joined_or_added(db: Session, course: Course, message: Message) -> Enrolment:
    roster = {
        each: {name.casefold() for name in (each.student, *each.aliases)}
        for each in enrolments_of(db, course.id)
    }
    own = {name.casefold() for name in message.identifiers}
    matching = [each for each, names in roster.items() if names & own]
    if len(matching) == 1 and matching[0].subject is None:
        matching[0].subject = message.sub
        return matching[0]
    taken = set[str]().union(*roster.values())
    free = [name for name in message.identifiers if name.casefold() not in taken]
    student, *aliases = free or [f"lms-{message.sub}"]
    if student.casefold() in taken:
        student += f"-{secrets.token_hex(4)}"
    db.add(enrolment := Enrolment(course_id=course.id, student=student, aliases=aliases, subject=message.sub))
    return enrolment


def linked_number(message: Message) -> int | None:
    """The id of the assignment that the link names. 0, which no row has, if it names nonsense."""
    if not (text := str(message.custom.get("assignment") or "").strip()):
        return None
    return int(text) if text.isdecimal() and len(text) < 10 else 0


def assignment_in(db: Session, course: Course, number: int) -> Assignment | None:
    is_meant = (Assignment.id == number) | (Assignment.copied_from == number)
    return db.scalar(select(Assignment).where(Assignment.course_id == course.id, is_meant))


def copied_into(db: Session, course: Course, instructor: Instructor, number: int) -> Assignment | None:
    """After a course copy: a draft with new variants and no due date, if the original is this instructor's."""
    original = db.get(Assignment, number)
    if original is None or db.get(Teaching, (instructor.id, original.course_id)) is None:
        return None
    kept = {name: getattr(original, name) for name in ("plan", "attempts", "feedback", "solutions")}
    copy = {"course_id": course.id, "copied_from": number}
    return found_or_added(db, Assignment, copy, secret=secrets.token_hex(32), **kept)


def connect_column(db: Session, assignment: Assignment, enrolment: Enrolment, line_item: str) -> None:
    """Earlier points follow to a new column, and a score that was refused is tried again."""
    seat = seat_of(db, assignment, enrolment)
    lock_seat(db, seat.id)
    db.refresh(seat, ["line_item"])
    again = update(Delivery).filter_by(seat_id=seat.id)
    if seat.line_item == line_item:
        again = again.filter_by(state="refused")
    seat.line_item = line_item
    db.execute(again.values(state="pending", version=Delivery.version + 1, next_try=now(), tries=0, error=""))
    queue_score(db, assignment, seat)
    db.commit()
