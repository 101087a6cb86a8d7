"""Reads and writes problem files."""

import re
import tomllib
from pathlib import Path
from typing import Any

from exercises.key import key_of
from exercises.screening.template import Template
from grader.errors import naming
from grader.files.opening import MOST_BYTES, decoded, read_bytes
from reference_solutions.errors import GraderError, ProblemError
from reference_solutions.schema.conventions import Conventions
from reference_solutions.schema.problem import Problem
from reference_solutions.schema.validation import validated

_LINE_WIDTH = 100
_MOST_DOTS = 20


def toml_tables(text: str, error: type[GraderError] = ProblemError) -> dict[str, Any]:
    if len(text) > MOST_BYTES:
        raise error(f"is larger than the limit of {MOST_BYTES / 1e6:g} MB")
    # The TOML parser takes quadratic time on a dotted key.
    if re.search(
        rf"""(?:\.[ \t]*+(?:[\w-]++|"[^"\n]{{0,99}}"|'[^'\n]{{0,99}}')[ \t]*+){{{_MOST_DOTS}}}""", text
    ):
        raise error("has tables nested too deeply")
    try:
        return tomllib.loads(text)
    except tomllib.TOMLDecodeError as cause:
        raise error(f"is not valid TOML: {cause}{_advice(text, str(cause))}") from None
    except RecursionError:
        raise error("has brackets nested too deeply") from None
    except ValueError:
        raise error("holds a number with too many digits") from None


def _advice(text: str, cause: str) -> str:
    number = re.search(r"at line (\d+)", cause)
    line = text.split("\n")[int(number[1]) - 1] if number else ""
    if re.search("[“”„‘’]", line):
        return '; use straight quotes (") in place of typographic ones'
    if re.search(r"= *-?\d+,\d", line):
        return "; decimals are written with a point"
    if re.search(r"= *-?(?:[\d.]+ *[*/^]|(?!true|false)[A-Za-z])", line):
        return "; names and expressions go in quotes"
    return ""


def read_template(path: Path) -> Template:
    with naming(path):
        return Template(toml_tables(decoded(read_bytes(path, ProblemError), ProblemError)))


def read_conventions(path: Path) -> Conventions:
    with naming(path):
        tables = toml_tables(decoded(read_bytes(path, ProblemError), ProblemError))
        return validated(Conventions, tables.get("conventions", tables))


def concrete(template: Template) -> Problem:
    """The one problem that a file without parameters stands for, checked."""
    if template.parameters:
        raise ProblemError("has `parameters`; draw one problem from it with `grader new FILE --seed N`")
    key_of(template.problem)
    return template.problem


def problem_toml(problem: Problem) -> str:
    """The text of a problem file, with one node, element or load to a line."""
    return toml_text(problem_tables(problem))


def problem_tables(problem: Problem) -> dict[str, Any]:
    return {"format": 1} | problem.model_dump(
        mode="json", exclude_unset=True, exclude_none=True, by_alias=True
    )


def toml_text(tables: dict[str, Any], prefix: str = "") -> str:
    lines = []
    sections = {
        key: value
        for key, value in tables.items()
        if isinstance(value, dict) and len(_inline(value)) > _LINE_WIDTH
    }
    for key, value in tables.items():
        if key in sections and not prefix:
            continue
        line = _pair(key, value)
        nested = isinstance(value, list) and len(value) > 1 and isinstance(value[0], dict | list)
        if nested or (isinstance(value, list) and len(line) > _LINE_WIDTH):
            line = "\n".join([_pair(key, [])[:-1], *(f"  {_inline(item)}," for item in value), "]"])
        lines.append(line)
    below = "".join(f"\n[{key}]\n{toml_text(value, key)}" for key, value in sections.items() if not prefix)
    return "\n".join(lines) + "\n" + below


def _pair(key: str, value: Any) -> str:
    return f"{key if re.fullmatch(r'[A-Za-z0-9_-]+', key) else _inline(key)} = {_inline(value)}"


def _inline(value: Any) -> str:
    # tomli-w would spread every list over many lines, so it writes only the single values.
    from tomli_w import dumps

    if isinstance(value, dict):
        return "{ " + ", ".join(_pair(key, item) for key, item in value.items()) + " }" if value else "{}"
    if isinstance(value, list):
        return "[" + ", ".join(map(_inline, value)) + "]"
    return dumps({"x": value}).removeprefix("x = ").rstrip("\n")
