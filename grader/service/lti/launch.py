"""Takes a launch, and leads each person to their page."""

from datetime import timedelta
from urllib.parse import urlencode

from fastapi import APIRouter, Request
from fastapi.responses import Response
from sqlalchemy.orm import Session

from grader.service.access import Db, Service, service_of
from grader.service.accounts import sign_in_path
from grader.service.lti import members
from grader.service.lti.deep_linking import choice_page
from grader.service.lti.login import Fields, asking_for_proof, pending_login, use_up, with_cookie
from grader.service.lti.messages import Message, verified_message
from grader.service.lti.protocol import LAUNCH_PATH
from grader.service.refusals import Refusal
from grader.service.rendering import page, see
from grader.service.storage.tables import Course, Instructor, Platform

router = APIRouter()

STUDENT_LINK = timedelta(hours=12)


@router.get(LAUNCH_PATH)
def opened_by_hand() -> Response:
    raise Refusal(400, "lti-outside")


@router.post(LAUNCH_PATH)
def launch(request: Request, fields: Fields, db: Db) -> Response:
    service, login = service_of(request), pending_login(db, fields.get("state", ""))
    if "error" in fields:
        raise Refusal(403, "lti-declined", cause=(fields.get("error_description") or fields["error"])[:200])
    platform = db.get_one(Platform, login.platform_id)
    if asking := asking_for_proof(request, login, platform, fields):
        return asking
    message = verified_message(
        service, platform, fields.get("id_token", ""), login.nonce, service.url(request)
    )
    use_up(db, login)
    if not (message.is_instructor or (message.is_learner and message.link_request is None)):
        raise Refusal(403, "lti-role")
    course = members.course_of(db, platform, message)
    if not message.is_instructor:
        response = _for_learner(service, db, course, message)
    elif message.link_request:
        instructor = members.instructor_of(db, course, message)
        response = choice_page(request, db, course, instructor, message.deployment, message.link_request)
    else:
        response = _for_instructor(db, course, members.instructor_of(db, course, message), message)
    db.commit()
    return with_cookie(response, login)


def _for_learner(service: Service, db: Session, course: Course, message: Message) -> Response:
    """A link that names no assignment leads to the list of all."""
    enrolment = members.enrolment_of(db, course, message)
    path = service.student_path(enrolment, STUDENT_LINK)
    if (number := members.linked_number(message)) is None:
        return see(path)
    if (assignment := members.assignment_in(db, course, number)) is None:
        raise Refusal(404, "lti-other-course")
    if not assignment.is_published:
        raise Refusal(404, "lti-unpublished")
    if message.grades.lineitem:
        members.connect_column(db, assignment, enrolment, message.grades.lineitem)
    return see(f"{path}/{assignment.id}")


def _for_instructor(db: Session, course: Course, instructor: Instructor, message: Message) -> Response:
    """The instructor's pages need a cookie and refuse to be framed, so they open in a new tab."""
    number, assignment = members.linked_number(message), None
    if number is not None:
        assignment = members.assignment_in(db, course, number) or members.copied_into(
            db, course, instructor, number
        )
    target = f"/teach/assignments/{assignment.id}" if assignment else f"/teach/courses/{course.id}"
    return page(
        "lti/instructor.html",
        course=course,
        assignment=assignment,
        is_lost=number is not None and assignment is None,
        has_column=bool(message.grades.lineitem),
        link=f"{sign_in_path(db, instructor)}&{urlencode({'next': target})}",
    )
