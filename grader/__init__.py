"""Draws exercises in structural analysis, solves them, and names the mistake behind a wrong answer."""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from grader.api import check, check_text, generate, load, loads, solve
    from grader.errors import (
        AnswerFileError,
        GraderError,
        ModelError,
        NoClosedFormError,
        ProblemError,
        ProblemWarning,
    )
    from grader.files.problems import problem_toml as dumps
    from grader.results import CheckResult, Finding, PartResult, PartSolution, Solution
    from reference_solutions.schema.problem import Problem

__all__ = [
    "AnswerFileError",
    "CheckResult",
    "Finding",
    "GraderError",
    "ModelError",
    "NoClosedFormError",
    "PartResult",
    "PartSolution",
    "Problem",
    "ProblemError",
    "ProblemWarning",
    "Solution",
    "check",
    "check_text",
    "dumps",
    "generate",
    "load",
    "loads",
    "solve",
]

# Names load on first use, because every pytest run imports this package for its plugin.
_HOMES = {
    "grader.api": ("check", "check_text", "generate", "load", "loads", "solve"),
    "grader.errors": (
        "AnswerFileError",
        "GraderError",
        "ModelError",
        "NoClosedFormError",
        "ProblemError",
        "ProblemWarning",
    ),
    "grader.files.problems": ("dumps",),
    "grader.results": ("CheckResult", "Finding", "PartResult", "PartSolution", "Solution"),
    "reference_solutions.schema.problem": ("Problem",),
}

if not TYPE_CHECKING:  # A type checker would take any misspelt name for one of these.

    def __getattr__(name: str) -> object:
        for home, names in _HOMES.items():
            if name in names:
                from grader.files.shadowing import refuse_shadows

                refuse_shadows()
                globals()[name] = getattr(import_module(home), "problem_toml" if name == "dumps" else name)
                return globals()[name]
        raise AttributeError(f"module 'grader' has no attribute {name!r}")


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
