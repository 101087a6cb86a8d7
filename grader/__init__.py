"""Draws exercises in structural analysis, solves them, and names the mistake behind a wrong answer."""

from grader.api import check, check_text, generate, load, loads, solve
from grader.errors import (
    AnswerFileError,
    GraderError,
    ModelError,
    NoClosedFormError,
    ProblemError,
    ProblemWarning,
)
from grader.problem_files import problem_toml as dumps
from grader.results import CheckResult, Finding, PartResult, PartSolution, Solution
from reference_solutions.problem import Problem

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
