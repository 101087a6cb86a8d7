"""An instructor chooses the assignment behind a link. The form carries a signed ticket, so it needs no cookie."""

import secrets
from datetime import timedelta
from typing import Any

from fastapi import APIRouter, Request
from fastapi.responses import Response
from pydantic import BaseModel
from sqlalchemy import select
from sqlalchemy.orm import Session

from grader.course.assignment import read_plan
from grader.course.starters import starters
from grader.service.access import Db, own_course, service_of
from grader.service.courses import new_assignment
from grader.service.lti.keys import signed_by_tool
from grader.service.lti.login import Fields
from grader.service.lti.messages import LinkRequest
from grader.service.lti.protocol import DEEP_LINKING, LAUNCH_PATH, LTI, VERSION
from grader.service.refusals import Refusal, not_found
from grader.service.rendering import LANGUAGES, language_of, page
from grader.service.scores import worth_of
from grader.service.storage.tables import Assignment, Course, Instructor, Platform

router = APIRouter()

_LIFETIME = timedelta(hours=1)


class _Ticket(BaseModel):
    instructor_id: int
    course_id: int
    deployment: str
    asked: LinkRequest


def choice_page(
    request: Request, db: Session, course: Course, instructor: Instructor, deployment: str, asked: LinkRequest
) -> Response:
    ticket = _Ticket(instructor_id=instructor.id, course_id=course.id, deployment=deployment, asked=asked)
    return page(
        "lti/choice.html",
        course=course,
        assignments=_assignments(db, course),
        ready={name: read_plan(path) for name, path in starters().items()},
        languages=LANGUAGES,
        preferred=language_of(request),
        ticket=service_of(request).signer.signed("lti-link", ticket.model_dump_json(), _LIFETIME),
    )


@router.post("/lti/link")
def make_link(request: Request, fields: Fields, db: Db) -> Response:
    service = service_of(request)
    if (text := service.signer.verified("lti-link", fields.get("ticket", ""))) is None:
        raise Refusal(403, "lti-stale")
    ticket = _Ticket.model_validate_json(text)
    if (instructor := db.get(Instructor, ticket.instructor_id)) is None:
        raise not_found()
    course = own_course(db, instructor, ticket.course_id)
    assignment = _chosen(db, course, fields)
    assignment.is_published = assignment.is_published or "publish" in fields
    platform = db.get_one(Platform, course.platform_id)
    db.commit()
    claims: dict[str, Any] = {
        "iss": platform.client_id,
        "aud": platform.issuer,
        "nonce": secrets.token_urlsafe(24),
        f"{LTI}deployment_id": ticket.deployment,
        f"{LTI}message_type": "LtiDeepLinkingResponse",
        f"{LTI}version": VERSION,
        f"{DEEP_LINKING}content_items": [_item(assignment, service.url(request))],
    }
    if ticket.asked.data is not None:
        claims[f"{DEEP_LINKING}data"] = ticket.asked.data
    return page(
        "lti/return.html", url=ticket.asked.deep_link_return_url, answer=signed_by_tool(service, claims)
    )


def _assignments(db: Session, course: Course) -> list[Assignment]:
    return list(db.scalars(select(Assignment).filter_by(course_id=course.id).order_by(Assignment.id)))


def _chosen(db: Session, course: Course, fields: dict[str, str]) -> Assignment:
    choice = fields.get("choice", "")
    if path := starters().get(choice):
        plan = read_plan(path)
        if fields.get("language") in LANGUAGES:
            plan.language = fields["language"]
        return new_assignment(db, course, plan)
    if own := next((each for each in _assignments(db, course) if str(each.id) == choice), None):
        return own
    raise not_found()


def _item(assignment: Assignment, own_url: str) -> dict[str, Any]:
    title, points = assignment.plan["title"], sum(worth_of(assignment).values())
    item = {
        "type": "ltiResourceLink",
        "title": title,
        "url": own_url + LAUNCH_PATH,
        "custom": {"assignment": str(assignment.id)},
    }
    column = {"scoreMaximum": points, "label": title, "resourceId": str(assignment.id)}
    return item | {"lineItem": column} if points else item
