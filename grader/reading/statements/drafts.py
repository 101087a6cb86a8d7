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

    `earlier` is the member of its chain of equalities before the last. `title` is the line up to its colon, as in
    `Check:`, while it is open whether a value or another statement follows.
    """

    statement: Statement
    names_a_part: bool = False
    is_chain: bool = False
    depth: int = 0
    has_numbers: bool = False
    earlier: Tokens = field(default_factory=list)
    title: Tokens = field(default_factory=list)
    ends_in_row: bool = False
    last_row_start: str = ""  # The kind of the first token.

    @property
    def awaits_value(self) -> bool:
        return self.names_a_part and not self.has_numbers

    @property
    def awaits_member(self) -> bool:
        """Whether an equation on the next line goes on from its equals sign."""
        return self.is_chain and self.awaits_value and kinds_of(self.statement.tokens[-2:]) != [NEWLINE] * 2

    @property
    def has_ended(self) -> bool:
        """By its closing bracket, or by an empty line below rows that have no labels."""
        tokens = self.statement.tokens
        is_closed = first_of(stripped(tokens[:20], {NEWLINE})).kind == "[" and not self.depth
        return is_closed or (self.last_row_start in NUMBERS and kinds_of(tokens[-2:]) == [NEWLINE] * 2)

    def goes_on_in(self, start_of_line: Tokens) -> bool:
        """Whether a line starts with the rest of its value, before another statement."""
        if self.depth:
            return holds(start_of_line, {"]", "}"})
        is_awaited = self.is_chain and not self.has_numbers and first_of(start_of_line).kind in NUMBERS
        return is_awaited and holds(start_of_line, {",", ";"})

    def extend(self, tokens: Tokens) -> None:
        self.statement.tokens += tokens
        self.last_row_start = first_of(tokens).kind or self.last_row_start
        self.ends_in_row = _is_indented_row(tokens)
        self.has_numbers = self.has_numbers or holds(tokens, NUMBERS)
        for token in tokens:
            if token.kind in OPENERS:
                self.depth += 1
            elif self.depth and token.kind in CLOSERS:
                self.depth -= 1

    def end_line(self) -> None:
        self.statement.tokens.append(_LINE_END)

    def give_up(self, last_line: Tokens) -> None:
        tokens = self.statement.tokens
        while tokens and (tokens[-1].kind == NEWLINE or tokens[-1].at >= last_line[0].at):
            tokens.pop()
        self.end_line()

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
        if self.depth or not self.ends_in_row:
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
