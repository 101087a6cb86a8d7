"""A problem's statement with its mathematics marked, as sheets and solutions show it."""

from dataclasses import dataclass

from exercises.statement import DataTable, Words, statement_of
from exercises.wording import Text, say
from grader.answer_sheet import hand_in_table
from grader.documents.contents import Task
from grader.documents.mathematics import Node
from grader.documents.prose import column_heading, prose
from grader.numbers import printed


@dataclass(frozen=True)
class Table:
    title: Node
    header: list[Node]
    rows: list[list[Node]]


@dataclass(frozen=True)
class ProblemText:
    title: str
    points: str
    task: Node
    tables: list[Table]
    hand_in: Table
    conventions: list[Node]


def task_title(task_id: str, title: str, language: str) -> str:
    if not task_id:
        return title
    return Text("document.problem" if title else "document.untitled", id=task_id, title=title)(language)


def problem_text(task: Task, language: str) -> ProblemText:
    key, statement = task.key, statement_of(task.key)
    typed = {key.name_of(name) for name in key.ask}
    nodes = set(getattr(key.problem, "nodes", None) or ()) - set(key.problem.symbols)

    def marked(words: Words) -> Node:
        # Names of units look like variables.
        is_plain = isinstance(words, Text) and words.key in ("convention.units", "convention.mass_unit")
        return say(words, language) if is_plain else prose(say(words, language), typed, nodes)

    def table(data: DataTable) -> Table:
        header = [column_heading(say(heading, language), typed) for heading in data.header]
        return Table(marked(data.title), header, [[marked(cell) for cell in cells] for cells in data.rows])

    weights = [key.problem.points.get(name, 1) for name in key.ask]
    points = sum(weights) if task.points is None else task.points
    asked = hand_in_table(key)
    asked_rows: list[list[Node]] = [
        [("typed", name), marked(what), *map(str, units), printed(points * weight / sum(weights), 3)]
        for (name, what, *units, _), weight in zip(asked.rows, weights, strict=True)
    ]
    return ProblemText(
        title=task_title(task.id, say(statement.title, language), language),
        points=Text("document.point" if points == 1 else "document.points", points=printed(points))(language),
        task=key.problem.text or marked(statement.task),
        tables=[table(data) for data in statement.tables],
        hand_in=Table(marked(asked.title), [marked(heading) for heading in asked.header], asked_rows),
        conventions=[marked(convention) for convention in statement.conventions],
    )
