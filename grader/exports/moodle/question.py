"""One variant as a cloze question: its statement, its gaps and its worked solution."""

from base64 import b64encode
from collections.abc import Iterator, Mapping

from exercises.key import Key
from exercises.presenting import statement_of
from exercises.wording import Text
from grader.checking.scoring import points_of
from grader.documents.answer_sheet import part_units
from grader.documents.contents import Task
from grader.documents.fields import marked_title
from grader.documents.html_setting import tagged
from grader.documents.mathematics import Node
from grader.documents.matrices import Matrix
from grader.documents.numbers import printed
from grader.documents.pictures import problem_picture, solution_pictures
from grader.documents.problem_text import problem_text
from grader.documents.prose import prose
from grader.documents.worked import worked_solution
from grader.exports.moodle.escaping import html_text, xml_text
from grader.exports.moodle.gaps import part_gaps
from grader.exports.moodle.mistaken import replays
from grader.exports.moodle.parts import gap_weights
from grader.exports.moodle.typesetting import block, data_table, grid, image, listed, typeset
from grader.results import Feedback

# The conventions that offer what a gap cannot take, with the phrase that stands in for each, if any.
_REWORDED = {
    "convention.dof_order": "moodle.dof_order",
    "convention.pinned_ends": "moodle.pinned_ends",
    "convention.modified_stiffness": "moodle.modified_stiffness",
    "convention.units": "moodle.units",
    "fault.how": "moodle.any_place",
    "convention.symbols": None,
    "convention.plate.variables": None,
    "convention.dynamics.scale.free": None,
    "convention.dynamics.own_scale": None,
}


def cloze_question(key: Key, name: str, gaps: Mapping[str, int], language: str, feedback: Feedback) -> str:
    """`gaps` gives their number for each part that is asked."""
    figures: dict[str, str] = {}
    plots: dict[str, str] = {}
    text = "\n".join([*_statement(key, language, figures), *_parts(key, gaps, language, feedback)])
    solution = "\n".join(_solution(key, language, plots))
    fields = [_field("questiontext", text, figures), _field("generalfeedback", solution, plots)]
    return "\n".join(['<question type="cloze">', tagged("name", xml_text(name)), *fields, "</question>\n"])


def _field(tag: str, html: str, files: Mapping[str, str]) -> str:
    attached = "".join(
        f'\n<file name="{name}" path="/" encoding="base64">{b64encode(svg.encode()).decode()}</file>'
        for name, svg in files.items()
    )
    return f'<{tag} format="html">{xml_text(html)}{attached}</{tag}>'


def _statement(key: Key, language: str, files: dict[str, str]) -> Iterator[str]:
    text, statement = problem_text(Task(key), language), statement_of(key)
    yield tagged("h4", html_text(text.title))
    yield block(typeset(text.task).replace("\n", "<br>"))
    if picture := problem_picture(key, language):
        yield image(picture, files)
    for table in text.tables:
        rows = ([typeset(cell) for cell in cells] for cells in table.rows)
        yield data_table(typeset(table.title), [typeset(heading) for heading in table.header], rows)
    conventions: list[Node] = []
    for words, marked in zip(statement.conventions, text.conventions, strict=True):
        if not isinstance(words, Text) or words.key not in _REWORDED:
            conventions.append(marked)
        elif phrase := _REWORDED[words.key]:
            reworded = Text(phrase, **words.arguments)(language)
            conventions.append(reworded if phrase == "moodle.units" else prose(reworded))
    if statement.is_calculation:
        conventions.append(Text("moodle.gaps")(language))
    yield tagged("strong", html_text(Text("report.conventions")(language)))
    yield listed(map(typeset, conventions))


def _parts(key: Key, gaps: Mapping[str, int], language: str, feedback: Feedback) -> Iterator[str]:
    weights = gap_weights(gaps, {name: points_of(key, name) for name in gaps})
    total = sum(weights[name] * count for name, count in gaps.items())
    mistaken = replays(key, list(gaps), [] if feedback == "verdict" else key.mistakes)
    for name, count in gaps.items():
        units, fault = part_units(key, name), Text("moodle.fault")(language)
        title = typeset(prose(fault) if name == "fault" else marked_title(key, name, language))
        title += html_text(f" [{units}]" if units else "")
        share = printed(float(f"{100 * weights[name] * count / total:.2g}"))
        yield tagged("h5", f"{title} {tagged('small', f'({share}&nbsp;%)')}")
        fields = part_gaps(key, name, weights[name], mistaken[name], language)
        yield block(f"{tagged('code', html_text(key.name_of(name)))} = {fields}")


def _solution(key: Key, language: str, files: dict[str, str]) -> Iterator[str]:
    worked = worked_solution(key, language)
    yield tagged("h4", html_text(Text("document.solution")(language)))
    for number, step in enumerate(worked.steps, start=1):
        yield tagged("h5", f"{number}. {typeset(step.title)}")
        if step.formula:
            yield block(typeset(step.formula))
        values = " ≈ ".join(map(_value, step.values)) or html_text(step.words or "–")
        yield block(f"{tagged('code', html_text(step.name))} = {values}")
        if step.values and step.values[-1].note:
            yield tagged("p", tagged("small", html_text(step.values[-1].note)))
    for note in worked.notes:
        yield tagged("p", html_text(note))
    for picture in solution_pictures(key, language):
        yield tagged("h5", typeset(prose(picture.caption)))
        yield image(picture, files)


def _value(matrix: Matrix) -> str:
    cells = [[typeset(cell) for cell in row] for row in matrix.cells]
    if matrix.rows is None:
        body = cells[0][0]
    else:
        units = [html_text(f" [{unit}]" if unit else "") for unit in matrix.row_units or [""] * len(cells)]
        rows = [typeset(label) + unit for label, unit in zip(matrix.rows, units, strict=True)]
        body = grid(cells, rows, [typeset(label) for label in matrix.columns or ()])
    factor = f"{typeset(matrix.factor)} · " if matrix.factor else ""
    return f"{factor}{body} {html_text(matrix.unit)}".rstrip()
