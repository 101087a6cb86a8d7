"""Writes LaTeX out as it would be typed. The table `latex` says what each command stands for."""

import re
from collections.abc import Iterator

from grader.reading.tokens.characters import lowered, raised
from grader.reading.words import meanings

SOFT_BREAK = "\v"  # It counts as a line, but ends no row.

_PIECE = re.compile(
    r"\\[A-Za-z]+\*?|\\\\(?:\[\d[\w.]*\])?|\\.|\{,\}|[_^]\s?(?=\{)|\d|[^\\{}_^\d]+|.", re.DOTALL
)
_MATRIX = re.compile(r"\w{0,6}matrix\*?|array|cases")
_WITH_COLUMNS = re.compile(r"\w*matrix\*|array|tabular")
_MOST_NESTING = 20


def without_latex(text: str) -> str:
    return _Expansion(text).whole()


class _Expansion:
    def __init__(self, text: str) -> None:
        self._pieces: list[str] = _PIECE.findall(text)
        self._at = 0
        self._depth = 0
        self._in_matrix = False

    def whole(self) -> str:
        return "".join(self._expanded_until(len(self._pieces)))

    def _peek(self, ahead: int = 0) -> str:
        return "".join(self._pieces[self._at + ahead : self._at + ahead + 1])

    def _expanded_until(self, end: int) -> Iterator[str]:
        while self._at < end:
            piece = self._peek()
            self._at += 1
            yield self._expanded(piece)

    def _expanded(self, piece: str) -> str:
        if piece.startswith("\\\\"):
            return ";" if self._in_matrix or "\n" not in self._peek()[:5] else ""
        if piece[0] == "\\" and len(piece) > 1:
            return self._command(piece[1:].rstrip("*"))
        if piece[0] == "_" and self._peek() == "{":
            return lowered(self._argument())
        if piece[0] == "^" and self._peek() == "{":
            return raised(self._argument().strip())
        if piece == "{,}":
            return ","
        if not self._in_matrix:
            return piece
        self._in_matrix = "=" not in piece  # One that was never ended must not spoil the next part.
        return piece.replace("\n", SOFT_BREAK) if self._in_matrix else piece

    def _command(self, name: str) -> str:
        if name in ("begin", "end"):
            return self._environment(is_start=name == "begin")
        if name == "frac" and (unit := self._fraction_of_units()):
            return unit
        if name == ",":
            return "_" if self._is_within_digits() else " "
        if name in ("left", "right") and self._peek().startswith("."):
            self._pieces[self._at] = " " + self._peek()[1:]
        if (meaning := meanings("latex").get(name)) is None:
            return self._unlisted(name)
        if meaning.isalpha() and re.fullmatch(r" +(?:[ms]|rad)?", self._peek()) and name in ("mu", "Delta"):
            self._pieces[self._at] = self._peek().strip() or "\\!"
        arguments = ["", *(self._argument() for _ in range(meaning.count("#")))]
        return re.sub(r"#(\d)", lambda mark: arguments[int(mark[1])], meaning)

    def _unlisted(self, name: str) -> str:
        """A function, an escaped sign, or the backslash of `K\\F`."""
        if name in ("sin", "cos", "tan", "exp", "log", "ln", "pi", "det"):
            return f" {name}({self._argument()})" if self._peek() == "{" else f" {name}"
        return name if name in "_{} &%#$" else f"\\{name}"

    def _fraction_of_units(self) -> str:
        """The brackets of other fractions would hide that this is a unit."""
        if self._peek(1) not in ("\\text", "\\mathrm", "\\rm"):
            return ""
        return f" {self._argument().strip()}/{self._argument().strip()}"

    def _is_within_digits(self) -> bool:
        following = "".join(self._pieces[self._at : self._at + 4])
        return self._pieces[self._at - 2].isdigit() and bool(re.match(r"\d{3}(?!\d)", following))

    def _environment(self, is_start: bool) -> str:
        name = self._argument()
        if is_start and _WITH_COLUMNS.fullmatch(name):
            self._skip_columns()
        if not _MATRIX.fullmatch(name):
            return ""
        self._in_matrix = is_start
        return "[" if is_start else "]"

    def _skip_columns(self) -> None:
        if self._peek() == "{":
            self._argument()
        elif self._peek()[:1] == "[" and self._peek()[2:3] == "]":
            self._pieces[self._at] = " " + self._peek()[3:]

    def _argument(self) -> str:
        """A group in braces, or else one digit, letter or command."""
        if self._peek().isspace() and "\n" not in self._peek():
            self._at += 1
        if self._depth >= _MOST_NESTING:
            return ""
        self._depth += 1
        if (closer := self._closer()) is None:
            found = "".join(self._expanded_until(min(self._at + 1, len(self._pieces))))
        else:
            self._at += 1
            found = "".join(self._expanded_until(closer))
            self._at = max(self._at, closer + 1)
        self._depth -= 1
        return found

    def _closer(self) -> int | None:
        if self._peek() != "{":
            return None
        depth = 0
        for at, piece in enumerate(self._pieces[self._at : self._at + 1000], self._at):
            if not (depth := depth + (piece == "{") - (piece == "}")):
                return at
        return None
