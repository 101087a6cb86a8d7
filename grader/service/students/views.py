"""The pieces of a problem's page. Those that depend only on the problem are slow to make, and are kept."""

import re
import secrets
from dataclasses import dataclass
from datetime import datetime
from functools import lru_cache
from html import escape
from typing import Any
from urllib.parse import urlencode
from zoneinfo import ZoneInfo

from fastapi import Request
from markupsafe import Markup

from exercises.key import Key
from exercises.presenting import figure_of
from exercises.wording import Text
from grader.documents.answer_sheet import problem_title, takes_dofs
from grader.documents.contents import Task
from grader.documents.fields import Field, fields_of
from grader.documents.markup import environment
from grader.results import CheckResult
from grader.service.access import service_of
from grader.service.rendering import LANGUAGES
from grader.service.students.form import Form, field_of

_KEPT = 1024
_QUERY = ("family", "level", "seed", "aim", "at", "attempt")


@dataclass(frozen=True)
class Shown:
    title: str
    statement: Markup
    fields: list[Field]
    takes_dofs: bool


@lru_cache(_KEPT)
def _shown(key: Key, language: str) -> Shown:
    statement = _macro("statement", Task(key), language, False)
    return Shown(problem_title(key, language), statement, fields_of(key, language), takes_dofs(key))


@lru_cache(_KEPT // 8)
def solution_of(key: Key, language: str) -> Markup:
    return _macro("solution", key, language)


def _macro(name: str, *arguments: object) -> Markup:
    return Markup(getattr(environment().get_template("problems.html").module, name)(*arguments))


@lru_cache(_KEPT)
def _figure(key: Key) -> str:
    return figure_of(key.problem) or ""


def _suspects(key: Key, result: CheckResult) -> tuple[list[str], str]:
    """The elements that the likeliest findings name, and the figure with these marked."""
    findings = result.likeliest_causes
    named = dict.fromkeys(name for each in findings for name in each.elements or [each.element or ""] if name)
    svg, marked = _figure(key) if named else "", []
    for name in named:
        svg, count = re.subn(re.escape(f'data-element="{escape(name)}"'), r'\g<0> class="suspect"', svg)
        marked += [name] * bool(count)
    return marked, svg


def problem_view(request: Request, form: Form, result: CheckResult | None) -> dict[str, Any]:
    """What students/problem.html needs. Each form gets a request key of its own."""
    suspects, figure = _suspects(form.key, result) if result else ([], "")
    return {
        "shown": _shown(form.key, form.language),
        "form": form,
        "field_of": field_of,
        "result": result,
        "suspects": suspects,
        "figure": figure,
        "request_key": secrets.token_urlsafe(12),
        "most_bytes": service_of(request).settings.most_bytes,
    }


class Links:
    """Addresses that keep the language, if the student has chosen one."""

    languages = LANGUAGES

    def __init__(self, request: Request) -> None:
        self._request = request

    def to(self, path: str, **query: object) -> str:
        chosen = self._request.query_params.get("lang")
        query = {"lang": chosen if chosen in LANGUAGES else None} | query
        given = {name: value for name, value in query.items() if value not in (None, "")}
        return f"{path}?{urlencode(given)}" if given else path

    def here(self, **changes: object) -> str:
        kept = {name: value for name, value in self._request.query_params.items() if name in _QUERY}
        return self.to(self._request.url.path, **kept | changes)


def local_time(moment: datetime, timezone: str, language: str) -> str:
    local = moment.astimezone(ZoneInfo(timezone))
    fields = {"year": "%Y", "month": "%m", "day": "%d", "time": "%H:%M", "zone": "%Z"}
    return Text("web.moment", **{name: local.strftime(code) for name, code in fields.items()})(language)
