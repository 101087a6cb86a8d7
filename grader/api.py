"""The functions of the public API. The reader and the checker load with the first sheet."""

import os
from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING, get_args

from exercises.key import key_of
from exercises.registry import family_named, find_family
from exercises.screening.families import screened
from exercises.screening.template import Template
from exercises.wording import DEFAULT_LANGUAGE, catalogue
from grader.errors import GraderError, naming
from grader.files.problems import concrete, read_conventions, read_template, toml_tables
from grader.results import CheckResult, Feedback, Solution
from grader.results.solving import solution_of
from reference_solutions.schema.problem import Problem

if TYPE_CHECKING:
    from grader.reading.sources import Source

PathLike = str | os.PathLike[str]


def load(path: PathLike) -> Problem:
    """The problem in a file. Raises ProblemError, naming the place, if it cannot be read or solved."""
    template = read_template(Path(path))
    with naming(path):
        return concrete(template)


def loads(text: str) -> Problem:
    """The problem in the text of a problem file."""
    return concrete(Template(toml_tables(text.removeprefix("\ufeff"))))


def generate(
    family: PathLike, seed: int | str = 0, level: int | None = None, *, conventions: PathLike | None = None
) -> Problem:
    """One problem from a family, or from a problem file with `parameters`. A seed always gives the same one.

    `conventions` is a file of the course's signs and names. Warns with ProblemWarning if no draw of a file's
    parameters passes the screen.
    """
    if conventions is not None:
        problem = generate(family, seed, level).changed(conventions=read_conventions(Path(conventions)))
        with naming(conventions):
            key_of(problem)
        return problem
    name = os.fspath(family)
    is_file = bool(Path(name).suffix) or (Path(name).exists() and not find_family(name.lower()))
    if not is_file:
        return screened(family_named(name), seed, level).problem
    if level is not None:
        raise GraderError(f"{name}: a problem file has no levels")
    template = read_template(Path(name))
    with naming(name):
        return template.generate(seed)


def solve(problem: Problem | PathLike, exact: bool = False, *, language: str = DEFAULT_LANGUAGE) -> Solution:
    """Every step of the solution. With `exact`, and always for a symbolic problem, also in closed form."""
    return solution_of(key_of(_loaded(problem)), exact, language)


def check(
    problem: Problem | PathLike,
    answers: PathLike | Mapping[str, object],
    feedback: Feedback = "hint",
    *,
    language: str = DEFAULT_LANGUAGE,
    problem_id: str | None = None,
) -> CheckResult:
    """Grades a file of answers, or a mapping of part names to arrays, lists or text, and names the mistakes.

    In a file with several problems, `problem_id` chooses the section. It defaults to the problem file's stem.
    """
    from grader.reading.answer_files import answers_to

    loaded = _loaded(problem)
    if isinstance(answers, Mapping):
        return _checked(loaded, answers, feedback, language)
    path = None if isinstance(problem, Problem) else Path(problem)
    issued = _issued_ids(path.resolve()) if path else []
    return _checked(loaded, answers_to(path, Path(answers), problem_id, issued), feedback, language)


def check_text(
    problem: Problem | PathLike, text: str, feedback: Feedback = "hint", *, language: str = DEFAULT_LANGUAGE
) -> CheckResult:
    """As `check`, for the text of an answer sheet."""
    return _checked(_loaded(problem), text.replace("\r\n", "\n"), feedback, language)


def _checked(problem: Problem, source: "Source", feedback: Feedback, language: str) -> CheckResult:
    from grader.checking.sheet_check import check_sheet

    if feedback not in get_args(Feedback):
        raise GraderError(f"feedback must be one of {', '.join(get_args(Feedback))}, not {feedback!r}")
    if language != DEFAULT_LANGUAGE:
        catalogue(language)
    return check_sheet(key_of(problem), source, feedback, language)


def _loaded(problem: Problem | PathLike) -> Problem:
    return problem if isinstance(problem, Problem) else load(problem)


def _issued_ids(problem_file: Path) -> list[str]:
    """The problems of the assignment in their order, if the file lies where `assign` wrote it."""
    if problem_file.parent.parent.name != "problems":
        return []
    from grader.course.issued import Folder

    folder = Folder(problem_file.parents[2])
    return [exercise.id for exercise in folder.manifest().plan.exercises] if folder.is_issued else []
