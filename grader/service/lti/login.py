"""The login that precedes a launch, and the proof that both happen in one browser.

The proof follows from the state, so only the server can make it. The browser keeps it in a partitioned cookie.
Where a frame may set none, static/lti.js leaves it with the platform or in the frame's own storage.
"""

import secrets
from datetime import timedelta
from typing import Annotated, Any

import httpx
from fastapi import APIRouter, Depends, Request
from fastapi.responses import Response
from sqlalchemy import delete, select
from sqlalchemy.orm import Session

from grader.service.access import Db, refuse_other_sites, service_of
from grader.service.lti.protocol import LAUNCH_PATH, LOGIN_PATH
from grader.service.refusals import Refusal
from grader.service.rendering import language_of, page, see
from grader.service.signing import is_same
from grader.service.storage.columns import now
from grader.service.storage.tables import Login, Platform

router = APIRouter()

_LIFETIME = timedelta(minutes=10)
_LONGEST_PARAMETER = 8000


async def _fields(request: Request) -> dict[str, str]:
    given = await request.form() if request.method == "POST" else request.query_params
    return {name: value for name, value in given.items() if isinstance(value, str)}


Fields = Annotated[dict[str, str], Depends(_fields)]


@router.api_route(LOGIN_PATH, methods=["GET", "POST"])
def log_in(request: Request, fields: Fields, db: Db) -> Response:
    if not all(map(fields.get, ("iss", "login_hint"))) or len("".join(fields.values())) > _LONGEST_PARAMETER:
        raise Refusal(400, "lti-outside")
    platform = _platform_of(db, fields)
    state, nonce = secrets.token_urlsafe(24), secrets.token_urlsafe(24)
    storage = fields.get("lti_storage_target", "")[:100]
    db.execute(delete(Login).where(Login.expires < now()))
    login = Login(
        state=state, nonce=nonce, storage=storage, platform_id=platform.id, expires=now() + _LIFETIME
    )
    db.add(login)
    db.commit()
    query = {name: fields[name] for name in ("login_hint", "lti_message_hint") if name in fields} | {
        "scope": "openid",
        "response_type": "id_token",
        "response_mode": "form_post",
        "prompt": "none",
        "client_id": platform.client_id,
        "redirect_uri": service_of(request).url(request) + LAUNCH_PATH,
        "state": state,
        "nonce": nonce,
    }
    onward, proof = str(httpx.URL(platform.login_url).copy_merge_params(query)), _proof(request, login)
    response: Response
    if request.headers.get("sec-fetch-dest") == "document":  # Not in a frame, so the cookie will do.
        response = see(onward)
    else:
        # A new tab must be offered now: the platform's hint works only once.
        values = _script_values(login, platform)
        response = page(
            "lti/login.html", language_of(request), proof=proof, onward=onward, fields=fields, **values
        )
    return with_cookie(response, login, proof)


def _platform_of(db: Session, fields: dict[str, str]) -> Platform:
    """All hosted Canvas sites share one issuer, and a login need not name its client."""
    found = db.scalars(select(Platform).filter_by(issuer=fields["iss"])).all()
    if client := fields.get("client_id"):
        found = [each for each in found if each.client_id == client]
    if len(found) > 1:
        deployment = fields.get("lti_deployment_id") or fields.get("deployment_id")
        found = [each for each in found if deployment in each.deployments]
    if len(found) != 1:
        raise Refusal(400, "lti-platform", issuer=fields["iss"][:100], client=(client or "–")[:100])
    return found[0]


def _proof(request: Request, login: Login) -> str:
    return service_of(request).signer.signature("lti-browser", login.state)


def _key(login: Login) -> str:
    """One for each login, since a page may frame several. The prefix keeps other hosts from setting the cookie."""
    return f"__Host-lti-{login.state}"


def _script_values(login: Login, platform: Platform) -> dict[str, Any]:
    return {"key": _key(login), "storage": login.storage, "platform_url": platform.login_url}


def with_cookie(response: Response, login: Login, proof: str = "") -> Response:
    """Without a proof the cookie is removed. The script reads it, to learn whether the browser took it."""
    seconds = int(_LIFETIME.total_seconds()) if proof else 0
    attributes = f"Max-Age={seconds}; Path=/; Secure; SameSite=None; Partitioned"
    response.headers.append("Set-Cookie", f"{_key(login)}={proof}; {attributes}")
    return response


def pending_login(db: Session, state: str) -> Login:
    if (login := db.get(Login, state)) is None or login.expires < now():
        raise Refusal(403, "lti-stale")
    return login


def asking_for_proof(
    request: Request, login: Login, platform: Platform, fields: dict[str, str]
) -> Response | None:
    """None if this browser began the login. Without the cookie, a page that posts the launch again with the proof."""
    proof = _proof(request, login)
    if is_same(request.cookies.get(_key(login), ""), proof):
        return None
    if "proof" not in fields:
        again = {"state": login.state, "id_token": fields.get("id_token", "")}
        return page("lti/proof.html", language_of(request), fields=again, **_script_values(login, platform))
    # Anybody knows the proof of their own login, and could have another's browser post it from their site.
    refuse_other_sites(request)
    if not is_same(fields["proof"], proof):
        raise Refusal(403, "lti-browser")
    return None


def use_up(db: Session, login: Login) -> None:
    """Of the same launch at several servers, one gets past this."""
    if db.scalar(delete(Login).filter_by(state=login.state).returning(Login.state)) is None:
        raise Refusal(403, "lti-stale")
    db.commit()
