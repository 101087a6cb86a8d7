"""Walks the trees of mathematics.py into HTML. A subclass says how its readers' systems want each leaf."""

from abc import ABC, abstractmethod
from collections.abc import Mapping
from typing import ClassVar

from grader.documents.mathematics import Node


class HtmlSetter(ABC):
    # The tag for each kind of node in prose.
    tags: ClassVar[Mapping[str, str]] = {"variable": "var", "sub": "sub", "sup": "sup", "typed": "code"}
    thin_space: ClassVar[str]

    def prose(self, node: Node) -> str:
        if isinstance(node, str):
            return self.text(node)
        kind, *items = node
        if kind == "formula":
            return self.displayed(self._formula(items[0]))
        if kind == "matrix":
            return self.matrix([[self.prose(entry) for entry in row] for row in items[0]])
        inside = "".join(map(self.prose, items))
        return inside if kind == "row" else tagged(self.tags[kind], inside)

    def _formula(self, node: Node) -> str:
        if isinstance(node, str):
            return self.thin_space if node.isspace() else self.upright(node)
        kind, *items = node
        if kind == "variable":
            return self.variable(items[0])
        if kind == "operator":
            return self.operator(items[0])
        return self.arranged(kind, [self._formula(item) for item in items])

    @abstractmethod
    def text(self, text: str) -> str:
        """Prose, escaped."""

    @abstractmethod
    def matrix(self, cells: list[list[str]]) -> str: ...

    @abstractmethod
    def displayed(self, formula: str) -> str:
        """A whole formula within prose."""

    @abstractmethod
    def upright(self, text: str) -> str:
        """A number or a word within a formula."""

    @abstractmethod
    def variable(self, letters: str) -> str: ...

    @abstractmethod
    def operator(self, sign: str) -> str: ...

    @abstractmethod
    def arranged(self, kind: str, parts: list[str]) -> str:
        """A row, fraction, root, power, index or pair of brackets, from its parts."""


def tagged(tag: str, inside: str, style: str = "") -> str:
    return f'<{tag} style="{style}">{inside}</{tag}>' if style else f"<{tag}>{inside}</{tag}>"
