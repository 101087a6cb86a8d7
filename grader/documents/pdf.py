"""Problem sheets, worked solutions and feedback as PDF. The same input gives the same bytes."""

from collections.abc import Sequence
from typing import Any

from exercises.presenting import figure_of, plots_of
from exercises.wording import Text
from grader.documents.combining import combined_pdf
from grader.documents.contents import STATUS_SIGNS, Heading, MarkedTask, Task
from grader.documents.matrices import matrix_of
from grader.documents.numbers import percent, printed_points
from grader.documents.plain_text import harmless, one_line
from grader.documents.problem_text import problem_text, task_title
from grader.documents.prose import prose
from grader.documents.typesetting import typeset
from grader.documents.worked import worked_solution
from grader.results import PartResult

__all__ = ["combined_pdf", "feedback_pdf", "sheet_pdf", "sheet_png", "solution_pdf"]


def sheet_pdf(heading: Heading, tasks: Sequence[Task]) -> bytes:
    return typeset("sheet", _sheet(heading, tasks))


def sheet_png(heading: Heading, tasks: Sequence[Task]) -> bytes:
    """A picture of the sheet's first page."""
    return typeset("sheet", _sheet(heading, tasks), "png")


def solution_pdf(heading: Heading, tasks: Sequence[Task]) -> bytes:
    language = heading.language
    solved = [
        {
            "text": problem_text(task, language),
            "figure": figure_of(task.key.problem, solved=True),
            "worked": worked_solution(task.key, language),
            "plots": [(prose(caption(language)), svg) for caption, svg in plots_of(task.key.problem)],
        }
        for task in tasks
    ]
    asked = Text("document.asked")(language)
    return typeset("solution", {"head": _head(heading, "solution"), "tasks": solved, "asked": asked})


def feedback_pdf(heading: Heading, marked_tasks: Sequence[MarkedTask], overall: str = "") -> bytes:
    """`overall` stands in place of the sum of the points."""
    language = heading.language
    earned, total = sum(task.earned for task in marked_tasks), sum(task.points for task in marked_tasks)
    score = Text(
        "report.score",
        percent=percent(earned, total),
        earned=printed_points(earned),
        total=printed_points(total),
    )
    tasks = [_marked_task(task, language) for task in marked_tasks]
    return typeset(
        "feedback", {"head": _head(heading, "feedback"), "score": overall or score(language), "tasks": tasks}
    )


def _head(heading: Heading, kind: str) -> dict[str, str]:
    return {
        "language": heading.language[:2],
        "kind": Text(f"document.{kind}")(heading.language),
        "title": one_line(heading.title),
        "name": one_line(heading.student_name),
        "id": one_line(heading.student_id),
    }


def _sheet(heading: Heading, tasks: Sequence[Task]) -> dict[str, Any]:
    language = heading.language
    return {
        "head": _head(heading, "sheet"),
        "handing_in": Text("document.handing_in")(language) if any(task.id for task in tasks) else None,
        "conventions": Text("report.conventions")(language),
        "tasks": [
            {"text": problem_text(task, language), "figure": figure_of(task.key.problem)} for task in tasks
        ],
    }


def _earned(earned: float, total: float, language: str) -> str:
    return Text("report.points", earned=printed_points(earned), total=printed_points(total))(language)


def _marked_task(task: MarkedTask, language: str) -> dict[str, Any]:
    parts, notes = [], list(task.notes)
    if result := task.result:
        scale = task.points / sum(part.points for part in result.parts.values())
        typed = [part.name or name for name, part in result.all_parts.items()]
        for name, part in result.all_parts.items():
            worth = (
                _earned(part.credit * part.points * scale, part.points * scale, language)
                if name in result.parts
                else Text("report.working")(language)
            )
            parts.append({"name": part.name or name, "worth": worth} | _marked_part(part, typed, language))
        notes += result.notes or ()
    return {
        "title": task_title(task.id, task.title, language),
        "points": task.standing or _earned(task.earned, task.points, language),
        "parts": parts,
        "notes": [harmless(note) for note in dict.fromkeys(notes)],
    }


def _marked_part(part: PartResult, typed: list[str], language: str) -> dict[str, Any]:
    matrices = []
    if part.status == "wrong" and part.wrong_entries and (given := part.given):
        yours = matrix_of(given.exact or given.value, given, language, part.wrong_entries)
        matrices.append((Text("document.yours")(language), yours))
    messages = [harmless(finding.message) for finding in part.findings]
    if part.status != "correct" and (key := part.expected) and key.words:
        messages.append(f"{Text('report.key')(language)}: {key.words}")
    elif part.status != "correct" and (key := part.expected):
        values = key.exact if key.value is None else key.value
        matrices.append((Text("report.key")(language), matrix_of(values, key, language)))
    return {
        "status": part.status,
        "sign": STATUS_SIGNS[part.status],
        "verdict": Text(f"status.{part.status}")(language),
        "reading": part.reading and harmless(Text("report.read_as", reading=part.reading)(language)),
        # The cause of an unreadable answer quotes it, and so stays as it is.
        "findings": messages if part.status == "unreadable" else [prose(text, typed) for text in messages],
        "matrices": matrices,
    }
