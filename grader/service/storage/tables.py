"""What the service stores. Any change here needs a migration."""

from datetime import datetime
from typing import Any, ClassVar

from sqlalchemy import Double, ForeignKey, MetaData, UniqueConstraint
from sqlalchemy.orm import DeclarativeBase, Mapped, mapped_column, relationship

from grader.service.storage.columns import Document, Moment, Words, now


class Base(DeclarativeBase):
    type_annotation_map: ClassVar = {str: Words, datetime: Moment, float: Double, Any: Document}
    metadata = MetaData(
        naming_convention={
            "pk": "pk_%(table_name)s",
            "fk": "fk_%(table_name)s_%(column_0_name)s",
            "uq": "uq_%(table_name)s_%(column_0_N_name)s",
            "ix": "ix_%(table_name)s_%(column_0_N_name)s",
        }
    )


class Row(Base):
    __abstract__ = True

    id: Mapped[int] = mapped_column(primary_key=True, sort_order=-1)


class Secret(Base):
    """A key that all servers share."""

    __tablename__ = "secrets"

    name: Mapped[str] = mapped_column(primary_key=True)
    value: Mapped[str]


class Platform(Row):
    """An LMS that may launch the service."""

    __tablename__ = "platforms"
    __table_args__ = (UniqueConstraint("issuer", "client_id"),)

    name: Mapped[str]
    issuer: Mapped[str]
    client_id: Mapped[str]
    deployments: Mapped[Any] = mapped_column(default=list)
    login_url: Mapped[str]
    token_url: Mapped[str]
    keys_url: Mapped[str]
    token_audience: Mapped[str] = mapped_column(default="")


class Login(Base):
    """An LTI login whose launch has not arrived yet. `storage` names the platform's frame that keeps data."""

    __tablename__ = "logins"

    state: Mapped[str] = mapped_column(primary_key=True)
    nonce: Mapped[str]
    storage: Mapped[str] = mapped_column(default="")
    platform_id: Mapped[int] = mapped_column(ForeignKey("platforms.id"))
    expires: Mapped[datetime] = mapped_column(index=True)


class Instructor(Row):
    """An administrator may also add instructors and platforms. `subject` is the id that a platform sends."""

    __tablename__ = "instructors"
    __table_args__ = (UniqueConstraint("platform_id", "subject"),)

    name: Mapped[str]
    is_admin: Mapped[bool] = mapped_column(default=False)
    platform_id: Mapped[int | None] = mapped_column(ForeignKey("platforms.id"))
    subject: Mapped[str | None]


class Token(Row):
    """Only a token's digest is kept. `kind` is api, session or sign-in."""

    __tablename__ = "tokens"

    digest: Mapped[str] = mapped_column(unique=True)
    kind: Mapped[str]
    label: Mapped[str] = mapped_column(default="")
    instructor_id: Mapped[int] = mapped_column(ForeignKey("instructors.id"), index=True)
    created: Mapped[datetime] = mapped_column(default=now)
    expires: Mapped[datetime | None]
    is_revoked: Mapped[bool] = mapped_column(default=False)

    instructor: Mapped[Instructor] = relationship(lazy="joined", innerjoin=True)


class Course(Row):
    """Open practice is off while any course `blocks_practice`. `context` is the course's id on its platform."""

    __tablename__ = "courses"
    __table_args__ = (UniqueConstraint("platform_id", "context"),)

    title: Mapped[str]
    timezone: Mapped[str] = mapped_column(default="UTC")
    blocks_practice: Mapped[bool] = mapped_column(default=False)
    platform_id: Mapped[int | None] = mapped_column(ForeignKey("platforms.id"))
    context: Mapped[str | None]


class Teaching(Base):
    __tablename__ = "teaching"

    instructor_id: Mapped[int] = mapped_column(ForeignKey("instructors.id"), primary_key=True)
    course_id: Mapped[int] = mapped_column(ForeignKey("courses.id"), primary_key=True)


class Enrolment(Row):
    """A student in a course. `student` is the roster's id; raising `link_version` revokes their links."""

    __tablename__ = "enrolments"
    __table_args__ = (UniqueConstraint("course_id", "student"), UniqueConstraint("course_id", "subject"))

    course_id: Mapped[int] = mapped_column(ForeignKey("courses.id"))
    student: Mapped[str]
    name: Mapped[str] = mapped_column(default="")
    aliases: Mapped[Any] = mapped_column(default=list)
    subject: Mapped[str | None]
    link_version: Mapped[int] = mapped_column(default=1)

    course: Mapped[Course] = relationship()


class Assignment(Row):
    """`attempts` is for each problem, and None for no limit. `revision` counts changes of the grading keys.

    `solutions` says when they appear: never, after-due, after-attempts or always. `copied_from` is the
    assignment that the links of a copied LMS course still name.
    """

    __tablename__ = "assignments"
    __table_args__ = (UniqueConstraint("course_id", "copied_from"),)

    course_id: Mapped[int] = mapped_column(ForeignKey("courses.id"), index=True)
    plan: Mapped[Any]
    secret: Mapped[str]
    revision: Mapped[int] = mapped_column(default=1)
    is_published: Mapped[bool] = mapped_column(default=False)
    due: Mapped[datetime | None]
    attempts: Mapped[int | None]
    feedback: Mapped[str] = mapped_column(default="hint")
    solutions: Mapped[str] = mapped_column(default="after-due")
    copied_from: Mapped[int | None]

    course: Mapped[Course] = relationship()


class Seat(Row):
    """A student in an assignment, with their extension and the LMS's column for their score."""

    __tablename__ = "seats"
    __table_args__ = (UniqueConstraint("assignment_id", "enrolment_id"),)

    assignment_id: Mapped[int] = mapped_column(ForeignKey("assignments.id"))
    enrolment_id: Mapped[int] = mapped_column(ForeignKey("enrolments.id"), index=True)
    due: Mapped[datetime | None]
    extra_attempts: Mapped[int] = mapped_column(default=0)
    line_item: Mapped[str | None]

    assignment: Mapped[Assignment] = relationship()
    enrolment: Mapped[Enrolment] = relationship()


class Work(Row):
    """A student's variant of one problem, stored whole. `best` is the score of the best of the attempts `used`.

    `digest` tells variants apart, and `structure` does so whatever is asked of them.
    """

    __tablename__ = "works"
    __table_args__ = (UniqueConstraint("seat_id", "exercise"),)

    seat_id: Mapped[int] = mapped_column(ForeignKey("seats.id"))
    exercise: Mapped[str]
    tables: Mapped[Any]
    asked: Mapped[Any]
    digest: Mapped[str] = mapped_column(index=True)
    structure: Mapped[str] = mapped_column(index=True)
    draft: Mapped[Any | None] = mapped_column(Document)
    used: Mapped[int] = mapped_column(default=0)
    best: Mapped[float | None]
    override: Mapped[float | None]
    override_reason: Mapped[str] = mapped_column(default="")

    seat: Mapped[Seat] = relationship()


class Attempt(Row):
    """`request` is the sender's name for the request, so that a repeat counts once."""

    __tablename__ = "attempts"
    __table_args__ = (UniqueConstraint("work_id", "number"), UniqueConstraint("work_id", "request"))

    work_id: Mapped[int] = mapped_column(ForeignKey("works.id"))
    number: Mapped[int]
    request: Mapped[str]
    submitted: Mapped[datetime] = mapped_column(default=now)
    answers: Mapped[Any]
    language: Mapped[str]
    revision: Mapped[int]
    score: Mapped[float]
    result: Mapped[Any]

    work: Mapped[Work] = relationship()


class Delivery(Row):
    """The latest score of a seat on its way to the LMS. `state` is pending, sent or refused.

    `version` counts the scores, `stamp` is the timestamp last sent, and until `leased` one server is sending.
    """

    __tablename__ = "deliveries"

    seat_id: Mapped[int] = mapped_column(ForeignKey("seats.id"), unique=True)
    points: Mapped[float | None]
    out_of: Mapped[float]
    submitted: Mapped[datetime | None]
    is_new_attempt: Mapped[bool] = mapped_column(default=False)
    version: Mapped[int] = mapped_column(default=0)
    state: Mapped[str] = mapped_column(default="pending", index=True)
    next_try: Mapped[datetime] = mapped_column(default=now)
    leased: Mapped[datetime | None]
    stamp: Mapped[datetime | None]
    tries: Mapped[int] = mapped_column(default=0)
    error: Mapped[str] = mapped_column(default="")

    seat: Mapped[Seat] = relationship()
