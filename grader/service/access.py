"""Who is asking, and what is theirs. Every route gets its rows through here.

Students carry a signed token in the path and need no cookie, so their pages work in any frame and no other site
can act for them. Instructors have a session cookie, and every form of theirs carries a token against that.
"""

from collections.abc import AsyncIterator
from datetime import timedelta
from typing import Annotated

from fastapi import Depends, Path, Request
from fastapi.security import HTTPAuthorizationCredentials, HTTPBearer
from sqlalchemy import bindparam, select
from sqlalchemy.orm import Session

from grader.service.accounts import valid_token
from grader.service.refusals import Refusal, not_found
from grader.service.settings import Settings
from grader.service.signing import Signer, is_same
from grader.service.storage.database import Database
from grader.service.storage.tables import Assignment, Course, Enrolment, Instructor, Teaching

COOKIE = "grader_session"
RowId = Annotated[int, Path(ge=1, lt=2**31)]

# Building a query costs more than running it, so those of every submission are built once.
_ENROLMENT = select(Enrolment).filter_by(id=bindparam("id"))
_ASSIGNMENT = select(Assignment).filter_by(id=bindparam("id"))
_OWN_ASSIGNMENT = _ASSIGNMENT.join(Teaching, Teaching.course_id == Assignment.course_id).filter_by(
    instructor_id=bindparam("instructor")
)


class Service:
    """What all requests of one server share."""

    def __init__(self, settings: Settings, database: Database, signer: Signer) -> None:
        self.settings, self.database, self.signer = settings, database, signer

    def url(self, request: Request) -> str:
        """The public address, without a slash at its end."""
        return (self.settings.url or str(request.base_url)).rstrip("/")

    def student_path(self, enrolment: Enrolment, lifetime: timedelta | None = None) -> str:
        """The personal link. One that an LMS launched has a lifetime."""
        return f"/s/{self.signer.signed('student', f'{enrolment.id}-{enrolment.link_version}', lifetime)}"


def service_of(request: Request) -> Service:
    service: Service = request.app.state.service
    return service


async def _session(request: Request) -> AsyncIterator[Session]:
    with service_of(request).database.session() as db:
        yield db


# A route commits for itself, before it answers. What it has not committed is rolled back.
Db = Annotated[Session, Depends(_session)]


def _student(token: str, request: Request, db: Db) -> Enrolment:
    number, _, version = (service_of(request).signer.verified("student", token) or "").partition("-")
    enrolment = db.scalar(_ENROLMENT, {"id": int(number)}) if number else None
    if enrolment is None or enrolment.link_version != int(version):
        raise Refusal(403, "link")
    return enrolment


def form_token(request: Request) -> str:
    """The value of the hidden field `csrf` in an instructor's form."""
    return service_of(request).signer.signature("form", request.cookies.get(COOKIE, ""))


def refuse_other_sites(request: Request) -> None:
    origin = request.headers.get("origin")
    if site := request.headers.get("sec-fetch-site"):
        is_foreign = site not in ("same-origin", "none")
    else:
        is_foreign = origin not in (None, service_of(request).url(request), str(request.base_url).rstrip("/"))
    if is_foreign:
        raise Refusal(403, "cross-site")


def _signed_in(request: Request, db: Db) -> Instructor:
    if (token := valid_token(db, request.cookies.get(COOKIE, ""), "session")) is None:
        raise Refusal(401, "sign-in")
    return token.instructor


def require_session(request: Request) -> None:
    """For a check before any route runs."""
    with service_of(request).database.session() as db:
        _signed_in(request, db)


async def _instructor(request: Request, instructor: Annotated[Instructor, Depends(_signed_in)]) -> Instructor:
    if request.method not in ("GET", "HEAD"):
        refuse_other_sites(request)
        if not is_same(str((await request.form()).get("csrf", "")), form_token(request)):
            raise Refusal(403, "cross-site")
    return instructor


def _administrator(instructor: Annotated[Instructor, Depends(_instructor)]) -> Instructor:
    if not instructor.is_admin:
        raise not_found()
    return instructor


_Bearer = Annotated[HTTPAuthorizationCredentials | None, Depends(HTTPBearer(auto_error=False))]


def _api_user(bearer: _Bearer, db: Db) -> Instructor:
    if bearer is None or (token := valid_token(db, bearer.credentials, "api")) is None:
        raise Refusal(401, "token")
    return token.instructor


AsStudent = Annotated[Enrolment, Depends(_student)]
AsInstructor = Annotated[Instructor, Depends(_instructor)]
AsAdministrator = Annotated[Instructor, Depends(_administrator)]
NEEDS_TOKEN = Depends(_api_user)
AsApiUser = Annotated[Instructor, NEEDS_TOKEN]


def own_courses(db: Session, instructor: Instructor) -> list[Course]:
    query = select(Course).join(Teaching).where(Teaching.instructor_id == instructor.id)
    return list(db.scalars(query.order_by(Course.id)))


def own_course(db: Session, instructor: Instructor, course_id: int) -> Course:
    if db.get(Teaching, (instructor.id, course_id)) is None:
        raise not_found()
    return db.get_one(Course, course_id)


def own_assignment(db: Session, instructor: Instructor, assignment_id: int) -> Assignment:
    assignment = db.scalar(_OWN_ASSIGNMENT, {"id": assignment_id, "instructor": instructor.id})
    if assignment is None:
        raise not_found()
    return assignment


def enrolment_in(db: Session, course_id: int, enrolment_id: int) -> Enrolment:
    enrolment = db.scalar(_ENROLMENT, {"id": enrolment_id})
    if enrolment is None or enrolment.course_id != course_id:
        raise not_found()
    return enrolment


def published_for(db: Session, enrolment: Enrolment, assignment_id: int) -> Assignment:
    assignment = db.scalar(_ASSIGNMENT, {"id": assignment_id})
    if assignment is None or assignment.course_id != enrolment.course_id or not assignment.is_published:
        raise not_found()
    return assignment
