"""Sets mathematics and tables in what survives Moodle's editor: plain HTML, inline styles, and TeX for MathJax."""

import re
from collections.abc import Iterable, Mapping, Sequence
from typing import ClassVar

from grader.documents.html_setting import HtmlSetter, tagged
from grader.documents.pictures import Picture
from grader.exports.moodle.escaping import html_text

_IN_TEX = {
    "fraction": r"\frac{{{}}}{{{}}}",
    "root": r"\sqrt{{{}}}",
    "brackets": r"\left({}\right)",
    "power": "{{{}}}^{{{}}}",
    "index": "{{{}}}_{{{}}}",
}
_OPERATORS = {"+": "+", "−": "-", "⋅": r"\cdot "}
_LINE = "1px solid"


class _Moodle(HtmlSetter):
    tags: ClassVar[Mapping[str, str]] = {**HtmlSetter.tags, "variable": "i"}
    thin_space = r"\,"

    def text(self, text: str) -> str:
        return html_text(text)

    def matrix(self, cells: list[list[str]]) -> str:
        return grid(cells)

    def displayed(self, formula: str) -> str:
        return rf"\(\displaystyle {formula}\)"

    def upright(self, text: str) -> str:
        return rf"\mathrm{{{_in_tex(text)}}}"

    def variable(self, letters: str) -> str:
        return _in_tex(letters)

    def operator(self, sign: str) -> str:
        return _OPERATORS[sign]

    def arranged(self, kind: str, parts: list[str]) -> str:
        return "".join(parts) if kind == "row" else _IN_TEX[kind].format(*parts)


typeset = _Moodle().prose


def _in_tex(text: str) -> str:
    return re.sub(r"[^\w.,′+*/()-]|_", " ", text)


def block(inside: str) -> str:
    """A paragraph that may hold tables, and scrolls if they are too wide."""
    return tagged("div", inside, "margin-bottom:1em;overflow-x:auto")


def listed(items: Iterable[str]) -> str:
    return tagged("ul", "".join(tagged("li", item) for item in items))


def data_table(title: str, header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    head = _row("".join(f'<th scope="col">{heading}</th>' for heading in header), f"border-bottom:{_LINE}")
    body = "".join(_row("".join(tagged("td", cell) for cell in cells)) for cells in rows)
    style = f"border-collapse:collapse;border-top:{_LINE};border-bottom:{_LINE}"
    table = f'<table cellpadding="5" style="{style}">{head if header else ""}{body}</table>'
    return block(tagged("strong", title) + table)


def grid(cells: Sequence[Sequence[str]], rows: Sequence[str] = (), columns: Sequence[str] = ()) -> str:
    """A matrix in square brackets, with its labels above and on the right."""
    labels = "".join(f'<th scope="col" style="font-weight:normal">{label}</th>' for label in columns)
    lines = [_row(f"<td></td>{labels}")] if columns else []
    bracket = f'<td rowspan="{len(cells)}" style="border:{_LINE};border-{{}}:0;padding:2px"></td>'.format
    for i, entries in enumerate(cells):
        line = "".join(tagged("td", entry) for entry in entries)
        label = f'<th scope="row" style="font-weight:normal;text-align:left">{rows[i]}</th>' if rows else ""
        lines.append(_row((line if i else bracket("right") + line + bracket("left")) + label))
    style = "display:inline-table;vertical-align:middle;border-collapse:collapse;text-align:center"
    return f'<table cellpadding="5" style="{style};white-space:nowrap">{"".join(lines)}</table>'


def _row(cells: str, style: str = "") -> str:
    return tagged("tr", cells, style)


def image(picture: Picture, files: dict[str, str]) -> str:
    """Adds the drawing to `files`, since the editor would drop an inline SVG."""
    files[name := f"figure-{len(files) + 1}.svg"] = picture.svg
    source = f'src="@@PLUGINFILE@@/{name}" alt="{html_text(picture.caption)}"'
    return tagged("p", f'<img {source} style="max-width:100%;height:auto">')
