"""Sets the trees of mathematics.py for a browser: prose as HTML, and formulas as MathML. All text is escaped."""

import re
from html import escape

from grader.documents.html_setting import HtmlSetter, tagged

_TAGS = {"row": "mrow", "fraction": "mfrac", "root": "msqrt", "power": "msup", "index": "msub"}


class _MathML(HtmlSetter):
    """Each piece of a formula is one element, since fractions and scripts count their children."""

    thin_space = '<mspace width="0.17em"></mspace>'

    def text(self, text: str) -> str:
        return escape(text)

    def matrix(self, cells: list[list[str]]) -> str:
        rows = ("".join(f"<mtd><mtext><span>{cell}</span></mtext></mtd>" for cell in row) for row in cells)
        table = tagged("mtable", "".join(tagged("mtr", row) for row in rows))
        return f"<math><mrow><mo>[</mo>{table}<mo>]</mo></mrow></math>"

    def displayed(self, formula: str) -> str:
        return f'<math displaystyle="true">{formula}</math>'

    def upright(self, text: str) -> str:
        return tagged("mn" if re.fullmatch(r"[\d.]+", text) else "mtext", escape(text))

    def variable(self, letters: str) -> str:
        """Only a single letter is set in italics."""
        return tagged("mrow", "".join(tagged("mi", escape(letter)) for letter in letters))

    def operator(self, sign: str) -> str:
        return tagged("mo", escape(sign))

    def arranged(self, kind: str, parts: list[str]) -> str:
        inside = "".join(parts)
        return (
            f"<mrow><mo>(</mo>{inside}<mo>)</mo></mrow>"
            if kind == "brackets"
            else tagged(_TAGS[kind], inside)
        )


html_of = _MathML().prose
