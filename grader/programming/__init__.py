"""A pytest plugin that tests students' own functions. Every pytest run imports this file, so it stays light."""

from os import PathLike
from pathlib import Path
from typing import Any


def arguments(
    file: str | PathLike[str], function: str, number: int, seed: int | str | None = None
) -> tuple[Any, ...]:
    """What the assignment in `file` passes to `function` in the problem `number`, counted from 1."""
    from grader.files.shadowing import refuse_shadows

    refuse_shadows()
    from grader.errors import GraderError
    from grader.programming.assignment import Assignment

    assignment = Assignment.read(Path(file), seed)
    cases = assignment.cases(function)
    if not 1 <= number <= len(cases):
        raise GraderError(f"{file}: {function} has the problems 1 to {len(cases)}, not {number}")
    return cases[number - 1].fresh_arguments()
