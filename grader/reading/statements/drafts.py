"""The statement that is being read, to which further lines may still belong."""

from dataclasses import dataclass, field

from grader.reading.statements.statement import Statement
from grader.reading.tokens.token import (
    CLOSERS,
    NEWLINE,
    NUMBERS,
    OPENERS,
    Token,
    Tokens,
    first_of,
    holds,
    kinds_of,
    stripped,
)

_LINE_END = Token(NEWLINE, NEWLINE)
_WALLS = (("[", "]"), ("|", "|"), ("(", ")"), ("{", "}"))
_MOST_ABOVE = 400  # Tokens in the rows above a name.


@dataclass
class Draft:
    """`depth` is that of its open brackets. It `is_chain` if an equals sign began it, so that more names may follow.

    `earlier` is the member of its chain of equalities before the last.
    """

    statement: Statement
    names_a_part: bool = False
    is_chain: bool = False
    depth: int = 0
    has_numbers: bool = False
    earlier: Tokens = field(default_factory=list)

    @property
    def awaits_value(self) -> bool:
        return self.names_a_part and not self.has_numbers

    @property
    def has_ended(self) -> bool:
        """By its closing bracket, or by an empty line below its numbers."""
        tokens = self.statement.tokens
        is_closed = first_of(stripped(tokens[:20], {NEWLINE})).kind == "[" and not self.depth
        return is_closed or (self.has_numbers and kinds_of(tokens[-2:]) == [NEWLINE] * 2)

    def extend(self, tokens: Tokens) -> None:
        self.statement.tokens += tokens
        self.has_numbers = self.has_numbers or holds(tokens, NUMBERS)
        for token in tokens:
            if token.kind in OPENERS:
                self.depth += 1
            elif self.depth and token.kind in CLOSERS:
                self.depth -= 1

    def end_line(self) -> None:
        self.statement.tokens.append(_LINE_END)

    def begin_member(self, end_of_last: Tokens) -> None:
        self.earlier = self.statement.tokens + end_of_last
        self.statement.tokens, self.statement.listed = [], ()
        self.depth, self.has_numbers = 0, False

    def finish(self) -> Statement:
        """In `u = [1 2] = K\\F` the last member is no value, so the one before it counts."""
        is_formula = not self.has_numbers and not holds(self.statement.tokens, {"/", "["})
        if is_formula and holds(self.earlier, {"[", "{"}):
            self.statement.tokens = self.earlier
        return self.statement

    def give_up_rows(self) -> Tokens:
        """Its last lines, if they are the upper rows of a matrix whose name stands beside its middle."""
        tokens = self.statement.tokens
        if self.depth or len(tokens) < 2 or tokens[-2].kind not in CLOSERS | {"|"}:
            return []
        lines = lines_in(tokens[-_MOST_ABOVE:-1])
        length = 0
        while lines and _is_indented_row(lines[-1]):
            length += len(lines.pop()) + 1
        is_own = bool(lines) and holds(lines[-1], {"[", "|", "{"})
        if not length or is_own or (self.statement.names and not holds(tokens[:-length], NUMBERS)):
            return []
        self.statement.tokens = tokens[:-length]
        return tokens[-length:]


def lines_in(tokens: Tokens) -> list[Tokens]:
    ends = [at for at, token in enumerate(tokens) if token.kind == NEWLINE]
    return [tokens[start + 1 : end] for start, end in zip([-1, *ends], [*ends, len(tokens)], strict=True)]


def _is_indented_row(line: Tokens) -> bool:
    return len(line) > 2 and len(line[0].gap.expandtabs()) > 2 and (line[0].kind, line[-1].kind) in _WALLS
