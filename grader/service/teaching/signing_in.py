"""Signing in and out."""

import re
from typing import Annotated

from fastapi import APIRouter, Query, Request, Response

from grader.service import accounts
from grader.service.access import COOKIE, Db, refuse_other_sites, service_of
from grader.service.rendering import page, see
from grader.service.teaching.forms import Posted
from grader.service.teaching.pages import Visit

router = APIRouter()


def _destination(path: str) -> str:
    return path if re.fullmatch(r"/teach(?:/[A-Za-z0-9_-]+)*", path) else "/teach"


@router.get("/sign-in")
def sign_in_page(code: str = "", then: Annotated[str, Query(alias="next")] = "") -> Response:
    """Mail scanners open links, so only the button uses the code up."""
    return page("teaching/sign_in.html", code=code, next=_destination(then), failed=False)


@router.post("/sign-in")
def sign_in(request: Request, db: Db, form: Posted) -> Response:
    refuse_other_sites(request)
    destination = _destination(form.text("next"))
    if (session := accounts.new_session(db, form.text("code"))) is None:
        return page("teaching/sign_in.html", status=401, code="", next=destination, failed=True)
    db.commit()
    response = see(destination)
    response.set_cookie(
        COOKIE,
        session,
        max_age=int(accounts.SESSION.total_seconds()),
        secure=service_of(request).url(request).startswith("https:"),
        httponly=True,
        samesite="lax",
    )
    return response


@router.post("/teach/sign-out")
def sign_out(visit: Visit) -> Response:
    if session := accounts.valid_token(visit.db, visit.request.cookies[COOKIE], "session"):
        accounts.revoke(visit.db, session)
    visit.db.commit()
    response = see("/sign-in")
    response.delete_cookie(COOKIE)
    return response
