"""An instructor's API tokens, and the administrator's list of instructors."""

from datetime import timedelta

from fastapi import APIRouter, Response
from sqlalchemy import select

from grader.service import accounts
from grader.service.access import AsAdministrator
from grader.service.refusals import not_found
from grader.service.storage.tables import Instructor, Token
from grader.service.teaching.pages import Visit

router = APIRouter(prefix="/teach")

_INVITATION = timedelta(days=7)


def _tokens(visit: Visit, secret: str = "") -> Response:
    own = select(Token).filter_by(instructor_id=visit.instructor.id, kind="api", is_revoked=False)
    return visit.show("tokens", tokens=visit.db.scalars(own.order_by(Token.id)).all(), secret=secret)


@router.get("/tokens")
def tokens_page(visit: Visit) -> Response:
    return _tokens(visit)


@router.post("/tokens")
def create_token(visit: Visit) -> Response:
    secret = ""
    with visit.trying():
        secret = accounts.new_token(
            visit.db, visit.instructor, "api", None, visit.form.line("label", "Label")
        )
        visit.db.commit()
    return _tokens(visit, secret)


@router.post("/tokens/revoke")
def revoke_token(visit: Visit) -> Response:
    token = visit.db.get(Token, visit.form.row_id("id"))
    if token is None or token.instructor_id != visit.instructor.id:
        raise not_found()
    accounts.revoke(visit.db, token)
    return visit.saved("/teach/tokens")


def _instructors(visit: Visit, invited: Instructor | None = None) -> Response:
    link = invited and visit.url + accounts.sign_in_path(visit.db, invited, _INVITATION)
    visit.db.commit()
    everyone = visit.db.scalars(select(Instructor).order_by(Instructor.id)).all()
    return visit.show("instructors", everyone=everyone, invited=invited, link=link, days=_INVITATION.days)


@router.get("/instructors")
def instructors_page(_: AsAdministrator, visit: Visit) -> Response:
    return _instructors(visit)


@router.post("/instructors")
def add_instructor(_: AsAdministrator, visit: Visit) -> Response:
    added = None
    with visit.trying():
        visit.db.add(added := Instructor(name=visit.form.line("name", "Name")))
        visit.db.flush()
    return _instructors(visit, added)


@router.post("/instructors/link")
def invite_again(_: AsAdministrator, visit: Visit) -> Response:
    if (invited := visit.db.get(Instructor, visit.form.row_id("id"))) is None:
        raise not_found()
    return _instructors(visit, invited)
