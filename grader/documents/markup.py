"""The templates behind every page, and what they may call. Whatever a template prints is escaped."""

from collections.abc import Collection, Sequence
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

from exercises.wording import Text
from grader.documents.contents import STATUS_SIGNS
from grader.documents.mathematics import Node, formula, number
from grader.documents.mathml import html_of
from grader.documents.numbers import percent, printed, printed_points
from grader.documents.pictures import problem_picture, solution_pictures
from grader.documents.problem_text import problem_text
from grader.documents.prose import prose
from grader.documents.worked import worked_solution
from grader.results import PartSolution

if TYPE_CHECKING:
    from jinja2 import Environment
    from markupsafe import Markup

TEMPLATES = Path(__file__).parent / "templates"


class Entry(NamedTuple):
    text: Node
    unit: str
    is_wrong: bool


@cache
def stylesheet() -> str:
    return (TEMPLATES / "style.css").read_text(encoding="utf-8")


@cache
def environment(*folders: Path) -> "Environment":
    """Templates in `folders` may extend and import those of the documents."""
    from jinja2 import Environment, FileSystemLoader, StrictUndefined

    made = Environment(
        loader=FileSystemLoader([*folders, TEMPLATES]),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        auto_reload=False,
    )
    made.globals.update(phrase=_phrase, entries=_entries, stylesheet=stylesheet, status_signs=STATUS_SIGNS)
    made.globals.update(problem_text=problem_text, worked_solution=worked_solution)
    made.globals.update(problem_picture=problem_picture, solution_pictures=solution_pictures)
    made.filters.update(points=printed_points, percent=percent, typeset=_typeset, prose=_prose)
    return made


def rendered(template: str, **values: object) -> str:
    page = environment().get_template(template).render(values)
    return page.encode(errors="replace").decode()  # A file's name may hold bytes that are no text.


def _phrase(key: str, language: str, /, **arguments: object) -> str:
    return Text(key, **arguments)(language)


def _typeset(node: Node) -> "Markup":
    from markupsafe import Markup

    return Markup(html_of(node))


def _prose(text: str, typed: Collection[str] = ()) -> "Markup":
    return _typeset(prose(text, typed))


def _entry(value: float | str) -> Node:
    if isinstance(value, str) and not value.lstrip("-").isdecimal():
        return formula(value)
    return number(value if isinstance(value, str) else printed(value))


def _entries(part: PartSolution, wrong: Collection[Sequence[int]]) -> list[list[Entry]]:
    """A part row by row. Where units differ, each entry has its own, but for the zeros of a matrix."""
    marked = {(row, column) for row, column in wrong}
    units = _rows(part.unit) if isinstance(part.unit, list) else None
    return [
        [
            Entry(
                _entry(value),
                units[i][j] if units and (value or len(row) == 1) else "",
                (i + 1, j + 1) in marked,
            )
            for j, value in enumerate(row)
        ]
        for i, row in enumerate(_rows(part.exact or part.value))
    ]


def _rows(values: Any) -> list[list[Any]]:
    """A number or a vector as one column."""
    rows = values if isinstance(values, list) else [values]
    return [row if isinstance(row, list) else [row] for row in rows]
