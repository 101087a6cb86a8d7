"""Entries by name that follow one another, with the statement that heads them."""

from dataclasses import dataclass, field, replace

from grader.reading.statements.statement import Entry, Name, Statement, Weight, Writing, first_line_of
from grader.reading.tokens.token import (
    CLOSERS,
    COMMENT,
    NEWLINE,
    OPENERS,
    Tokens,
    depth_change,
    is_count,
    split,
    text_of,
    token_at,
    without,
)


@dataclass(eq=False)
class Run:
    """`parts` are those that it may belong to, the likeliest first. It `is_headed` by the name of one."""

    parts: tuple[str, ...]
    line: int  # Its last so far.
    writing: Writing = field(default_factory=Writing)
    is_headed: bool = False

    @classmethod
    def under(
        cls, parts: tuple[str, ...], name: Name, statement: Statement, is_chained: bool = False
    ) -> "Run":
        """In a chain such as `X = X1 = 5` the value is the entry's, and else it can be only a bracket or a remark."""
        lines = [] if is_chained else split(without(statement.tokens, OPENERS | CLOSERS), {NEWLINE})
        writing = replace(statement.written(name), tokens=[], data=None, listed=())
        if text_of(name.heading) in (
            f"({part})" for part in parts if part != name.text
        ):  # As in `Axial forces (N):`.
            writing.headings = []
        writing.hints += filter(None, lines)
        return cls(parts, statement.line if is_chained else statement.last_line, writing, is_headed=True)

    def add(self, names: tuple[str, ...], statement: Statement, name: Name, is_own: bool = True) -> None:
        """What follows the bracket that closes the entries holds for all of them."""
        writing = replace(statement.written(name), listed=())
        writing.tokens, after = _up_to_closer(writing.tokens)
        if after and after not in self.writing.headings:
            self.writing.headings.append(after)
        self.writing.entries.append(
            Entry(
                names,
                writing,
                statement.line,
                is_own,
                name.index_bracket,
                min(statement.weight, Weight.PLAIN),
            )
        )
        self.line = statement.last_line

    def add_stranger(self, name: Name, statement: Statement) -> None:
        self.writing.strangers.append(Entry((name.text,), statement.written(name), statement.line))
        self.line = max(self.line, statement.last_line)

    def adjoins(self, statement: Statement) -> bool:
        return statement.line <= self.line + 1


def _up_to_closer(tokens: Tokens) -> tuple[Tokens, Tokens]:
    depth = 0
    for at, token in enumerate(tokens):
        depth += depth_change(token)
        if depth < 0 and not _ends_numbering(tokens, at):
            after = without(first_line_of(tokens[at:]), {COMMENT})
            start = next(
                (at for at, each in enumerate(after) if each.kind not in {*CLOSERS, ";", ",", "'"}),
                len(after),
            )
            return tokens[:at], after[start:]
        depth = max(depth, 0)
    return tokens, []


def _ends_numbering(tokens: Tokens, at: int) -> bool:
    """As in a line that starts with `2)` or `b)`."""
    before = token_at(tokens, at - 1)
    return token_at(tokens, at - 2).kind == NEWLINE and (is_count(before) or bool(before.word))
