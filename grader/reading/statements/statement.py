"""A statement, and what a sheet's statements amount to for one part."""

from dataclasses import dataclass, field
from itertools import pairwise
from numbers import Number
from typing import NamedTuple

from grader.reading.tokens import tokens_of
from grader.reading.tokens.token import (
    CLOSERS,
    COMMENT,
    LINE,
    NEWLINE,
    NUMBERS,
    OPENERS,
    ROW,
    SEPARATORS,
    Tokens,
    holds,
    split,
    text_of,
    without,
)
from reference_solutions.schema.units import parse_unit

_FILLING = OPENERS | CLOSERS | {",", ";", "?", ".", "...", NEWLINE, COMMENT, ">>"}


class Name(NamedTuple):
    """`heading` is what stood beside it, such as `[mm]`. An index is part of `text`: K(1,2) is K_1_2."""

    text: str
    heading: Tokens = []  # noqa: RUF012
    is_transposed: bool = False
    is_indexed: bool = False
    is_zero_based: bool = False  # As an index in square brackets may be.


@dataclass(eq=False)
class Statement:
    """Its value is `tokens`, or the `data` of a file or a program. It `is_aside` if it stands amid a sentence.

    `listed` are the names of its entries, as in `[u_2, u_1] = [2, 1]`. `hints` are lines before it that name a unit.
    """

    names: list[Name]
    at: int
    tokens: Tokens = field(default_factory=list)
    data: object = None
    is_aside: bool = False
    listed: tuple[str, ...] = ()
    hints: list[Tokens] = field(default_factory=list)
    holds_from: int = 0

    @property
    def line(self) -> int:
        return (
            next((token.line for token in self.tokens if token.kind != NEWLINE), 0)
            if self.at < LINE
            else self.at // LINE
        )

    @property
    def last_line(self) -> int:
        return next((token.line for token in reversed(self.tokens) if token.kind != NEWLINE), self.line)

    @property
    def first_line(self) -> Tokens:
        return split(self.tokens, {NEWLINE})[0]

    @property
    def end(self) -> int:
        """From where on its name stands for it: `c = -c` still takes the one before."""
        return self.holds_from or max([self.at, *(token.at for token in self.first_line)])

    @property
    def has_numbers(self) -> bool:
        return self.data is not None or holds(self.tokens, NUMBERS)

    @property
    def is_blank(self) -> bool:
        """Whether nothing was filled in, though a template's brackets and unit may be there."""
        if self.has_numbers:
            return False
        rest = text_of([token for token in without(self.tokens, _FILLING) if token.text.strip("_")])
        return not rest or parse_unit(rest) is not None

    @property
    def is_list(self) -> bool:
        """Whether it looks like several entries. What follows a number on the name's own line does not count."""
        if self.data is not None:
            if isinstance(self.data, str):
                return Statement([], 0, tokens_of(self.data[:200])).is_list or "=" in self.data
            return not isinstance(self.data, Number) and getattr(self.data, "size", 2) != 1
        first, *rest = split(self.tokens, {NEWLINE})
        tokens = first if holds(first, NUMBERS) or not rest else self.tokens
        if holds(tokens, {ROW}) or (holds(tokens, {"[", "{"}) and holds(tokens, SEPARATORS)):
            return True
        kinds = (token.kind for token in without(tokens, {*SEPARATORS, NEWLINE, "[", "]"}))
        return any(one in NUMBERS and other in NUMBERS for one, other in pairwise(kinds))

    def written(self, name: Name) -> "Writing":
        headings = [name.heading] if name.heading else []
        return Writing(self.tokens, self.data, headings, list(self.hints), name.is_transposed, self.listed)

    @property
    def text(self) -> str:
        """Text that reads the same again."""
        names = [
            name.text + "'" * name.is_transposed + f" {text_of(name.heading)}".rstrip() for name in self.names
        ]
        listed = [f"[{', '.join(self.listed)}]"] if self.listed else []
        return "".join(f"{text_of(hint)}:\n" for hint in self.hints) + " = ".join(
            [*names, *listed, text_of(self.tokens)]
        )


class Entry(NamedTuple):
    """One given by name; or several, where the names are a list. It `is_own` unless its name may mean much else."""

    names: tuple[str, ...]
    writing: "Writing"
    line: int = 0
    is_own: bool = True
    is_zero_based: bool = False


@dataclass(eq=False)
class Writing:
    """What was written for a part or an entry: `tokens`, `data` or `entries`. Beside a value, entries change it.

    `headings` hold units and factors for the whole. `hints` may name a unit, which serves where no other is given.
    `strangers` are the unknown names that stood among its entries.
    """

    tokens: Tokens = field(default_factory=list)
    data: object = None
    headings: list[Tokens] = field(default_factory=list)
    hints: list[Tokens] = field(default_factory=list)
    is_transposed: bool = False
    listed: tuple[str, ...] = ()
    entries: list[Entry] = field(default_factory=list)
    strangers: list[Entry] = field(default_factory=list)

    @property
    def has_value(self) -> bool:
        return bool(self.tokens) or self.data is not None

    def __str__(self) -> str:
        return text_of(without(self.tokens, {COMMENT}))
