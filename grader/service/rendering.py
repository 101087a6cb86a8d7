"""Turns templates into responses, in the reader's language."""

import re
from pathlib import Path
from urllib.parse import quote

from starlette.requests import Request
from starlette.responses import HTMLResponse, JSONResponse, RedirectResponse, Response

from exercises.wording import DEFAULT_LANGUAGE, languages
from grader.documents.markup import environment
from grader.service.refusals import Refusal

TEMPLATES = Path(__file__).parent / "templates"
LANGUAGES = tuple(languages())


def language_of(request: Request, default: str | None = None) -> str:
    """The one in the query `lang`, else `default`, else the browser's."""
    accepted = re.findall(r"(?:^|,)\s*([a-z]{2})", request.headers.get("accept-language", "")[:200].lower())
    wishes = (request.query_params.get("lang"), default, *accepted)
    return next((wish for wish in wishes if wish in LANGUAGES), DEFAULT_LANGUAGE)


def page(
    template: str, language: str = DEFAULT_LANGUAGE, status: int = 200, **values: object
) -> HTMLResponse:
    text = environment(TEMPLATES).get_template(template).render(values, language=language)
    return HTMLResponse(text.encode(errors="replace"), status)


def see(path: str) -> RedirectResponse:
    """Where to go after a form, so that a reload does not send it again."""
    return RedirectResponse(path, 303)


def refused(request: Request, refusal: Refusal) -> Response:
    """JSON for programs, and a page for people."""
    if refusal.cause == "sign-in" and request.method == "GET":
        return see(f"/sign-in?next={quote(request.scope['path'])}")
    response: Response
    if request.scope["path"].startswith(("/api/", "/health")):
        response = JSONResponse({"detail": refusal.text(), "code": refusal.cause}, refusal.status)
    else:
        language = language_of(request)
        response = page("refusal.html", language, refusal.status, message=refusal.text(language))
    if refusal.cause == "token":
        response.headers["WWW-Authenticate"] = "Bearer"
    if refusal.status in (429, 503):
        response.headers["Retry-After"] = "2"
    return response
