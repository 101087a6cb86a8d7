"""Lists families, and draws, solves and checks problems. Nothing is stored."""

from fastapi import APIRouter
from pydantic import BaseModel, Field

from exercises.key import Key
from exercises.presenting import figure_of
from exercises.registry import families, family_named
from exercises.screening.families import screened
from exercises.wording import DEFAULT_LANGUAGE
from grader import api
from grader.documents.answer_sheet import blank_sheet
from grader.errors import naming
from grader.files.problems import problem_toml
from grader.results import CheckResult, Feedback, Solution
from grader.service.access import NEEDS_TOKEN
from grader.service.api.models import Answers, Body, Language, ProblemText
from reference_solutions.schema.problem import Problem

router = APIRouter(dependencies=[NEEDS_TOKEN])


class Family(BaseModel):
    name: str
    kind: str
    title: str
    levels: list[int]


class Draw(Body):
    family: str
    seed: int | str = Field(description="The same seed gives the same problem.")
    level: int | None = Field(None, description="The lowest if left out.")
    language: Language = DEFAULT_LANGUAGE


class Drawn(BaseModel):
    problem: ProblemText
    ask: list[str] = Field(description="The parts that are graded.")
    sheet: str = Field(description="A blank answer sheet.")
    figure: str | None = Field(description="SVG that gives no answer away.")


class Solve(Body):
    problem: ProblemText
    exact: bool = Field(False, description="Also give every step in closed form.")
    language: Language = DEFAULT_LANGUAGE


class Check(Body):
    problem: ProblemText
    answers: Answers
    feedback: Feedback = "hint"
    language: Language = DEFAULT_LANGUAGE


def drawn(key: Key, language: str) -> Drawn:
    return Drawn(
        problem=problem_toml(key.problem),
        ask=list(key.ask),
        sheet=blank_sheet(key, language),
        figure=figure_of(key.problem),
    )


@router.get("/families")
def list_families(language: Language = DEFAULT_LANGUAGE) -> list[Family]:
    """The families of exercises, as `grader list --json` gives them."""
    return [
        Family(name=each.name, kind=each.kind, title=each.title(language), levels=list(each.levels))
        for each in families().values()
    ]


@router.post("/draw")
def draw(body: Draw) -> Drawn:
    """One problem of a family, as `grader new` gives it."""
    # Not `api.generate`, which would take the name of a file on the server too.
    return drawn(screened(family_named(body.family), body.seed, body.level), body.language)


@router.post("/solve")
def solve(body: Solve) -> Solution:
    """Every step of the solution, as `grader solve --json` gives it."""
    return api.solve(_loaded(body.problem), body.exact, language=body.language)


@router.post("/check")
def check(body: Check) -> CheckResult:
    """Grades a sheet and names its mistakes, as `grader check --json` does."""
    problem = _loaded(body.problem)
    with naming("answers"):
        if isinstance(body.answers, str):
            return api.check_text(problem, body.answers, body.feedback, language=body.language)
        return api.check(problem, body.answers, body.feedback, language=body.language)


def _loaded(text: str) -> Problem:
    with naming("problem"):
        return api.loads(text)
