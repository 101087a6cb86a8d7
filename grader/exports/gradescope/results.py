"""The contents of results.json. All of it is plain text, so that nothing a student wrote is taken for markup."""

import io
from collections.abc import Iterator, Sequence
from itertools import accumulate, pairwise
from typing import Any

from rich.console import Console

from exercises.key import Key
from exercises.wording import Text
from exercises.wording.statement import part_title
from grader.checking.sheet_check import check_sheet
from grader.course.marked_files import MarkedProblem
from grader.documents.contents import MarkedTask
from grader.documents.numbers import printed_points
from grader.documents.plain_text import harmless
from grader.documents.terminal.reports import print_details
from grader.results import PartResult

Results = dict[str, Any]
_FORMATS = {"output_format": "text", "test_output_format": "text", "test_name_format": "text"}
_WIDTH = 100


def ungraded(cause: Text, language: str, notes: Sequence[Text] = ()) -> Results:
    """Gradescope shows no message without a score, so the message says that this one is no grade."""
    output = harmless("\n".join(line(language) for line in (*notes, cause, Text("gradescope.no-grade"))))
    return {"score": 0, "output": output, **_FORMATS, "extra_data": {"graded": False}}


def graded(problems: Sequence[MarkedProblem], notes: Sequence[Text], language: str) -> Results:
    if any(each.record.unread for each in problems) and not any(each.offer for each in problems):
        return ungraded(Text("gradescope.unread"), language, notes)
    tasks = [problem.task for problem in problems]
    lines = [note(language) for note in notes]
    tests: list[Results] = []
    for number, problem in enumerate(problems, 1):
        lines += ["", *_summary(problem, language)]
        tests += _tests(number, problem.key, problem.task, language)
    earned = {each.task.id: None if each.record.unread else each.task.earned for each in problems}
    return {
        "score": round(sum(task.earned for task in tasks), 2),
        "output": harmless("\n".join(lines).strip()),
        **_FORMATS,
        "tests": tests,
        "extra_data": {"graded": True, "problems": earned},
    }


def _summary(problem: MarkedProblem, language: str) -> Iterator[str]:
    task = problem.task
    points = Text("page.points", earned=printed_points(task.earned), total=printed_points(task.points))
    standing = Text("course.pending") if problem.record.unread else points
    yield f"{task.id} {task.title}: {standing(language)}"
    yield from task.notes
    if task.result:
        yield from task.result.notes or ()
        for name, part in (task.result.working or {}).items():
            label = f"{part.name or name} ({Text('report.working')(language)})"
            yield f"{label}: {_diagnosis(part, language)}"


def _tests(number: int, key: Key, task: MarkedTask, language: str) -> Iterator[Results]:
    parts = (task.result or check_sheet(key, {}, "verdict", language)).parts
    # Won and lost points are shared out apart, so that both add up, and a right part shows full marks.
    won = _shares(task.earned, [part.points * part.credit for part in parts.values()])
    lost = _shares(task.points - task.earned, [part.points * (1 - part.credit) for part in parts.values()])
    for index, (name, part) in enumerate(parts.items()):
        title = part_title(key.chain.steps[name])(language)
        yield {
            "number": f"{number}.{index + 1}",
            "name": harmless(f"{task.id} {part.name or name}: {title}"),
            "score": won[index] / 100,
            "max_score": (won[index] + lost[index]) / 100,
            "status": "passed" if part.credit == 1 else "failed",
            "output": _diagnosis(part, language),
            "extra_data": {"problem": task.id, "part": name, "status": part.status},
        }


def _shares(points: float, weights: Sequence[float]) -> list[int]:
    """Hundredths of a point in proportion to `weights`, which add up to `points`."""
    sums = [0.0, *accumulate(weights)]
    marks = [round(round(100 * points) * each / (sums[-1] or 1)) for each in sums]
    return [after - before for before, after in pairwise(marks)]


def _diagnosis(part: PartResult, language: str) -> str:
    console = Console(
        file=(page := io.StringIO()), width=_WIDTH, color_system=None, markup=False, emoji=False
    )
    print_details(console, part, language)
    lines = [Text(f"status.{part.status}")(language), *page.getvalue().splitlines()]
    return harmless("\n".join(line.rstrip() for line in lines))
