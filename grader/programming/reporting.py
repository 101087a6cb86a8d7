"""Runs a function on all its problems, and words the failure that tells the student most."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from exercises.wording import Text, catalogue, say
from grader.checking.verdict import DESCRIPTIONS, Cause, Verdict
from grader.course.issued import Folder
from grader.programming.assignment import Assignment
from grader.programming.judging import first_wrong, indices_of
from grader.programming.student_code import Fault, StudentModule
from grader.programming.task import Case, Task

_LONGEST_CALL = 400
_MOST_EXPLANATIONS = 3
# A program's numbers do not show how many figures it kept, so rounding is only a guess here.
_UNNAMED = DESCRIPTIONS | {"rounding"}


@dataclass(frozen=True)
class Failure:
    """`causes` are the codes of the best explanation, if it names any. `rivals` counts those that fit too."""

    number: int
    lines: list[Text]
    causes: tuple[str, ...]
    rivals: int = 0


def report(assignment: Assignment, student: StudentModule, name: str, cases: list[Case]) -> str:
    """What the student is told, which is nothing if the function is right."""
    task = assignment.task(name)
    try:
        function = student.function(name, task)
    except Fault as fault:
        return fault.text(assignment.language)
    failures = []
    for number, case in enumerate(cases, start=1):
        try:
            result = student.call(function, task, case)
            with np.errstate(all="ignore"):
                if wrong := first_wrong(task, case, result):
                    failures.append(_diagnosed(number, task, case, *wrong))
        except Fault as fault:
            failures.append(Failure(number, [fault.text], (fault.cause,)))
    if not failures:
        return ""
    shown = _most_telling(failures)
    count = Text("programming.count", name=name, failed=len(failures), all=len(cases), number=shown.number)
    call = _call(assignment, student.path, name, shown.number, cases[shown.number - 1])
    lines = [*shown.lines, "", count, *(f"    {line}" for line in call)]
    return "\n".join(say(line, assignment.language) for line in lines)


def _most_telling(failures: list[Failure]) -> Failure:
    """The commonest outcome. One bug can look like another on a single problem, such as a vertical bar."""
    counts = Counter(failure.causes for failure in failures)
    return min(failures, key=lambda each: (-counts[each.causes], not each.causes, each.rivals))


def _diagnosed(number: int, task: Task, case: Case, part: str, verdict: Verdict) -> Failure:
    name = task.returns[case.key.ask.index(part)]
    best, *others = verdict.explanations[:_MOST_EXPLANATIONS]
    lines = [Text("programming.wrong", name=name, message=_worded(best[0])), *map(_worded, best[1:])]
    if _codes(best):
        others = [each for each in others if _codes(each) != _codes(best)]
        lines += [Text("finding.frame.alternative", message=_worded(c)) for each in others for c in each]
    if verdict.wrong is not None and verdict.wrong.any():
        lines.append(Text("programming.entries", entries=indices_of(verdict.wrong)))
    return Failure(number, lines, _codes(best), len(others))


def _codes(causes: tuple[Cause, ...]) -> tuple[str, ...]:
    return tuple(cause.code for cause in causes if cause.code not in _UNNAMED)


def _worded(cause: Cause) -> Text:
    """The checker's message, unless that speaks of sheets and pencils and the catalogue has one for programs."""
    text = cause.text
    if (own := f"programming.{text.key}") in catalogue("en"):
        text = Text(own, **text.arguments)
    if cause.code in _UNNAMED:
        return text
    return Text("programming.named", message=text, code=cause.code)


def _call(assignment: Assignment, module: Path, name: str, number: int, case: Case) -> Iterator[str]:
    """Lines of Python that repeat a call. Long arguments are fetched, not printed."""
    written = ", ".join(map(_literal, case.arguments))
    if len(written) > _LONGEST_CALL:
        seed = [] if assignment.other_seed is None else [assignment.other_seed]
        where = [Folder(module.parent).way_to(assignment.path), name, number, *seed]
        written = f"*arguments({', '.join(map(repr, where))})"
        yield "from grader.programming import arguments"
    elif "np." in written:
        yield "import numpy as np"
    if module.stem.isidentifier():
        yield f"from {module.stem} import {name}"
    else:
        yield f"{name} = __import__({module.stem!r}).{name}"
    yield f"{name}({written})"


def _literal(value: Any) -> str:
    return f"np.array({value.tolist()!r})" if isinstance(value, np.ndarray) else repr(value)
