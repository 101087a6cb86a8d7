"""Sets the trees of mathematics.py for a browser: prose as HTML, and formulas as MathML. All text is escaped."""

import re
from html import escape

from grader.documents.mathematics import Node

_IN_PROSE = {"variable": "var", "sub": "sub", "sup": "sup", "typed": "code"}
_IN_FORMULA = {"row": "mrow", "fraction": "mfrac", "root": "msqrt", "power": "msup", "index": "msub"}


def html_of(node: Node) -> str:
    if isinstance(node, str):
        return escape(node)
    kind, *items = node
    if kind == "formula":
        return f'<math displaystyle="true">{_mathml(items[0])}</math>'
    if kind == "matrix":
        cell = "<mtd><mtext><span>{}</span></mtext></mtd>".format
        rows = ("".join(cell(html_of(entry)) for entry in row) for row in items[0])
        table = _tagged("mtable", "".join(_tagged("mtr", row) for row in rows))
        return f"<math><mrow><mo>[</mo>{table}<mo>]</mo></mrow></math>"
    inside = "".join(map(html_of, items))
    return inside if kind == "row" else _tagged(_IN_PROSE[kind], inside)


def _mathml(node: Node) -> str:
    """Always one element, since fractions and scripts count their children."""
    if isinstance(node, str):
        if node.isspace():
            return '<mspace width="0.17em"></mspace>'
        return _tagged("mn" if re.fullmatch(r"[\d.]+", node) else "mtext", escape(node))
    kind, *items = node
    if kind == "variable":  # Only a single letter is set in italics.
        return _tagged("mrow", "".join(_tagged("mi", escape(letter)) for letter in items[0]))
    if kind == "operator":
        return _tagged("mo", escape(items[0]))
    inside = "".join(map(_mathml, items))
    if kind == "brackets":
        return f"<mrow><mo>(</mo>{inside}<mo>)</mo></mrow>"
    return _tagged(_IN_FORMULA[kind], inside)


def _tagged(tag: str, inside: str) -> str:
    return f"<{tag}>{inside}</{tag}>"
