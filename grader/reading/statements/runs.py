"""Entries by name that follow one another, with the statement that heads them."""

from dataclasses import dataclass, field, replace

from grader.reading.statements.statement import Entry, Name, Statement, Writing
from grader.reading.tokens.token import NEWLINE, OPENERS, Tokens, depth_change, split, stripped, without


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
        lines = [] if is_chained else split(without(statement.tokens, OPENERS), {NEWLINE})
        writing = replace(statement.written(name), tokens=[], data=None, listed=())
        writing.hints += filter(None, lines)
        return cls(parts, statement.line if is_chained else statement.last_line, writing, is_headed=True)

    def add(self, names: tuple[str, ...], statement: Statement, name: Name, is_own: bool) -> None:
        """What follows the bracket that closes the entries holds for all of them."""
        writing = replace(statement.written(name), listed=())
        writing.tokens, after = _up_to_closer(writing.tokens)
        if after and after not in self.writing.headings:
            self.writing.headings.append(after)
        self.writing.entries.append(Entry(names, writing, statement.line, is_own, name.is_zero_based))
        self.line = statement.last_line

    def add_stranger(self, name: Name, statement: Statement) -> None:
        self.writing.strangers.append(Entry((name.text,), statement.written(name), statement.line))
        self.line = max(self.line, statement.last_line)

    def adjoins(self, statement: Statement) -> bool:
        return statement.line <= self.line + 1


def _up_to_closer(tokens: Tokens) -> tuple[Tokens, Tokens]:
    depth = 0
    for at, token in enumerate(tokens):
        if (
            (depth := depth + depth_change(token)) < 0
            and at
            and tokens[at - 1].kind != "number"
            or depth < 0
            and token.kind != ")"
            or depth < 0
            and NEWLINE not in (each.kind for each in tokens[:at])
        ):
            after = split(tokens[at:], {NEWLINE})[0]
            return tokens[:at], stripped(
                after,
                {"]", "}", ")", ";", ",", "'"} - ({")"} if "(" in (each.kind for each in after) else set()),
            )
        depth = max(depth, 0)
    return tokens, []
