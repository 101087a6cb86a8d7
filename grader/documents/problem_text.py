"""A problem's statement with its mathematics marked, as sheets and solutions show it."""

import re
from dataclasses import dataclass

from exercises.presenting import statement_of
from exercises.wording import Text, say
from exercises.wording.statement import DataTable, Words
from grader.documents.answer_sheet import hand_in_table
from grader.documents.contents import Task
from grader.documents.fields import shares_of
from grader.documents.mathematics import Node, row
from grader.documents.numbers import printed
from grader.documents.prose import column_heading, prose

# The units N and m would pass for variables in these.
_NAMING_UNITS = ("convention.units", "convention.mass_unit")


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
    nodes = {
        say(cells[0], language)
        for data in statement.tables
        if _phrase(data.title) == "table.nodes"
        for cells in data.rows
    } - set(key.problem.symbols)

    def marked(words: Words) -> Node:
        text = say(words, language)
        if _phrase(words) == "convention.symbols":  # Students type rho, wherever the sheet prints ρ.
            pieces = re.split(r"(\w+)", text)
            return row(*(("typed", piece) if piece in key.problem.symbols else piece for piece in pieces))
        return text if _phrase(words) in _NAMING_UNITS else prose(text, typed, nodes)

    def table(data: DataTable) -> Table:
        header = [column_heading(say(heading, language), typed) for heading in data.header]
        return Table(marked(data.title), header, [[marked(cell) for cell in cells] for cells in data.rows])

    points = sum(key.problem.points.get(name, 1) for name in key.ask) if task.points is None else task.points
    asked = hand_in_table(key)
    asked_rows: list[list[Node]] = [
        [("typed", name), marked(what), *map(str, units), printed(points * share, 3)]
        for (name, what, *units, _), share in zip(asked.rows, shares_of(key).values(), strict=True)
    ]
    return ProblemText(
        title=task_title(task.id, say(statement.title, language), language),
        points=Text("document.point" if points == 1 else "document.points", points=printed(points))(language),
        task=key.problem.text or marked(statement.task),
        tables=[table(data) for data in statement.tables],
        hand_in=Table(marked(asked.title), [marked(heading) for heading in asked.header], asked_rows),
        conventions=[marked(convention) for convention in statement.conventions],
    )


def _phrase(words: Words) -> str:
    return words.key if isinstance(words, Text) else ""
