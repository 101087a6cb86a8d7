"""Practice with no account. Nothing is stored: the address says which problem it is."""

import secrets
from functools import lru_cache
from typing import Annotated

from fastapi import APIRouter, Query, Request
from fastapi.responses import Response
from pydantic import BaseModel, Field
from sqlalchemy import select
from sqlalchemy.orm import Session

from exercises.key import Key, key_of
from exercises.registry import families
from exercises.wording import DEFAULT_LANGUAGE, Text, catalogue
from grader.checking.sheet_check import OpenSheet
from grader.course.practice import aimed_problem, followed_up, mistakes_in, place_in
from grader.files.problems import problem_tables
from grader.results import CheckResult
from grader.service.access import Db
from grader.service.attempts import handed_back
from grader.service.refusals import Refusal, not_found
from grader.service.rendering import language_of, page, see
from grader.service.storage.tables import Course
from grader.service.students.answering import kept_on_refusal, take
from grader.service.students.form import Form, FromForm, Posted
from grader.service.students.preview import readings_of
from grader.service.students.views import Links, problem_view, solution_of
from grader.service.works import is_assigned

router = APIRouter()

_SEEDS = 10**9
_MOST_DRAWS = 12
_MOST_CODES = 4
_LONGEST_PLACE = 40


class Choice(BaseModel, frozen=True):
    """`aim` holds the codes of the mistakes to aim at, between commas, and `at` the place of the first."""

    family: str = ""
    level: int | None = None
    seed: int | None = Field(None, ge=0, lt=_SEEDS)
    aim: str = Field("", max_length=200)
    at: str = Field("", max_length=_LONGEST_PLACE)


Chosen = Annotated[Choice, Query()]


def is_practice_open(db: Session) -> bool:
    return db.scalar(select(Course.id).filter_by(blocks_practice=True).limit(1)) is None


@router.get("/")
@router.get("/practice")
def topics(request: Request, db: Db) -> Response:
    offered = list(families().values()) if is_practice_open(db) else []
    return page("students/topics.html", language_of(request), links=Links(request), families=offered)


@router.get("/practice/problem")
def show_problem(request: Request, db: Db, choice: Chosen) -> Response:
    if not is_practice_open(db):
        raise Refusal(403, "practice-off")
    if choice.seed is not None and _is_free(db, choice):
        return _page(request, choice, Form(_drawn(choice)[0], language_of(request)))
    for _ in range(_MOST_DRAWS):
        if _is_free(db, other := choice.model_copy(update={"seed": secrets.randbelow(_SEEDS)})):
            return see(Links(request).here(seed=other.seed))
    raise Refusal(409, "all-assigned")


@router.post("/practice/problem")
def answer_problem(request: Request, db: Db, choice: Chosen, posted: FromForm) -> Response:
    if choice.seed is None:
        raise not_found()
    if not is_practice_open(db):
        return _withheld(request, posted, Refusal(403, "practice-off"))
    if not _is_free(db, choice):
        return _withheld(request, posted, Refusal(409, "assigned"))
    form = Form(_drawn(choice)[0], language_of(request))
    take(form, posted)
    action, result, readings = posted["action"], None, {}
    with kept_on_refusal(form):
        if action == "preview":
            readings = readings_of(form)
        elif action == "check" or (action == "solution" and form.typed):
            result = _checked(form)
    values = {"action": action, "readings": readings, **_last_mistakes(result, posted)}
    if action == "solution":
        values["solution"] = solution_of(form.key, form.language)
    return _page(request, choice, form, result, **values)


def _last_mistakes(result: CheckResult | None, posted: Posted) -> dict[str, object]:
    """A mistake that has been mended is still worth practising, so the form carries it along."""
    if result and (codes := mistakes_in(result)):
        place = place_in(result)
    else:
        codes, place = _codes(posted["mistakes"]), posted["at"][:_LONGEST_PLACE]
    return {"mistakes": ",".join(codes[:_MOST_CODES]), "at": place}


def _checked(form: Form) -> CheckResult | None:
    sheet = OpenSheet.of(form.key, form.answers())
    if returned := handed_back(sheet, form.language):
        form.take_back(returned)
    return None if returned or form.errors else sheet.result("hint", form.language)


def _codes(listed: str) -> list[str]:
    known = catalogue(DEFAULT_LANGUAGE)
    return [code for code in listed.split(",") if f"finding.{code}.title" in known]


@lru_cache(512)
def _drawn(choice: Choice) -> tuple[Key, Text | None]:
    family = families().get(choice.family)
    if family is None or choice.level not in (None, *family.levels):
        raise not_found()
    codes = _codes(choice.aim)
    problem, aim = aimed_problem(family, choice.level, choice.seed or 0, codes)
    problem, advice = followed_up(problem, aim, codes, choice.at)
    return key_of(problem), advice


def _is_free(db: Session, choice: Choice) -> bool:
    return not is_assigned(db, problem_tables(_drawn(choice)[0].problem))


def _page(
    request: Request, choice: Choice, form: Form, result: CheckResult | None = None, **values: object
) -> Response:
    view = {
        "links": Links(request),
        "choice": choice,
        "advice": _drawn(choice)[1],
        "action": "",
        "readings": {},
        "mistakes": "",
        "at": "",
        "solution": None,
    }
    view |= problem_view(request, form, result) | values
    return page("students/practice.html", form.language, 422 if form.errors else 200, **view)


def _withheld(request: Request, posted: Posted, refusal: Refusal) -> Response:
    """The problem is not shown again, but the student's own work is."""
    language = language_of(request)
    return page(
        "students/withheld.html",
        language,
        refusal.status,
        links=Links(request),
        message=refusal.text(language),
        typed=posted.answers,
    )
