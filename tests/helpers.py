"""What many tests share: the examples, and ways to look at a result."""

import json
import os
import subprocess
import sys
import tomllib
from pathlib import Path

import grader
from grader.files.problems import toml_text

ROOT = Path(__file__).parent.parent
EXAMPLES = ROOT / "examples"
DATA = ROOT / "tests" / "data"


def example(name):
    return grader.load(EXAMPLES / name / "problem.toml")


def expected(name):
    """The values of an example from a separate solver."""
    return json.loads((EXAMPLES / name / "expected.json").read_text(encoding="utf-8"))


def values(problem):
    return {name: part.value for name, part in grader.solve(problem).parts.items()}


def own_key(problem):
    """A sheet with the key of every asked part."""
    solution = grader.solve(problem).parts
    asked = grader.check(problem, {}).parts
    return {name: solution[name].exact or solution[name].value for name in asked}


def claims(part):
    """The findings on a part as (code, element or DOF)."""
    return [(finding.code, finding.element or finding.dof) for finding in part.findings]


def problem_from(tables):
    return grader.loads(toml_text(tables))


def tables_of(name):
    """The tables of an example, to change."""
    return tomllib.loads((EXAMPLES / name / "problem.toml").read_text(encoding="utf-8"))


def pdf_of(text):
    """A PDF with this text as its own."""
    import typst

    return typst.compile(f"```\n{text}\n```".encode())


def run(*arguments, cwd=None, stdin=""):
    """The command line, as a process."""
    command = [sys.executable, "-m", "grader", *map(str, arguments)]
    environment = os.environ | {"PYTHONPATH": str(ROOT), "COLUMNS": "100"}
    return subprocess.run(
        command, cwd=cwd, env=environment, input=stdin, capture_output=True, encoding="utf-8", check=False
    )
