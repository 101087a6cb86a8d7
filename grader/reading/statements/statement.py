"""A statement, and what a sheet's statements amount to for one part."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from enum import IntEnum
from functools import cached_property
from itertools import pairwise, takewhile
from numbers import Number
from typing import NamedTuple

from grader.reading.tokens import tokens_of
from grader.reading.tokens.token import (
    COMMENT,
    LINE,
    NEWLINE,
    NUMBERS,
    ROW,
    SEPARATORS,
    Tokens,
    holds,
    is_bracketed,
    kinds_of,
    split,
    stripped,
    text_of,
    without,
)
from reference_solutions.schema.units import parse_unit

_FILLING = {"[", "]", "(", ")", ",", ";", "?", ".", "...", NEWLINE, COMMENT}
_BETWEEN_ENTRIES = SEPARATORS | {NEWLINE, "[", "]"}


class Weight(IntEnum):
    """How plainly a statement is meant as an answer."""

    CHECK = 0
    ASIDE = 1  # It stands amid a sentence.
    PLAIN = 2
    CORRECTION = 3


class Name(NamedTuple):
    """`heading` is what stood beside it, such as `[mm]`. An index is part of `text`: K(1,2) is K_1_2."""

    text: str
    heading: Tokens = []  # noqa: RUF012
    is_transposed: bool = False
    index_bracket: str = ""


@dataclass(eq=False)
class Statement:
    """Its value is `tokens`, or the `data` of a file or a program.

    `listed` are the names of its entries, as in `[u_2, u_1] = [2, 1]`. `prefaces` are the words before it.
    An afterthought, such as `where k = 5`, `holds_from` the statement before it.
    """

    names: list[Name]
    at: int
    tokens: Tokens = field(default_factory=list)
    data: object = None
    weight: Weight = Weight.PLAIN
    listed: tuple[str, ...] = ()
    prefaces: list[Tokens] = field(default_factory=list)
    holds_from: int = 0

    @property
    def line(self) -> int:
        return self.at // LINE

    @property
    def is_aside(self) -> bool:
        return self.weight < Weight.PLAIN

    @property
    def last_line(self) -> int:
        return next((token.line for token in reversed(self.tokens) if token.kind != NEWLINE), self.line)

    @property
    def first_line(self) -> Tokens:
        return first_line_of(self.tokens)

    @property
    def start(self) -> int:
        """From where on its name stands for it: the value of `c = -c` still takes the c before."""
        return self.holds_from or max(self.at, *(token.at for token in self.first_line), 0)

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

    @cached_property
    def is_list(self) -> bool:
        """Whether it looks like several entries."""
        if isinstance(self.data, str):
            return "=" in self.data or _is_list(tokens_of(self.data[:200]))
        if self.data is not None:
            return not isinstance(self.data, Number) and getattr(self.data, "size", 2) != 1
        return _is_list(self.tokens)

    def written(self, name: Name) -> "Writing":
        headings = [name.heading] if name.heading else []
        return Writing(self.tokens, self.data, headings, [], name.is_transposed, self.listed, self.prefaces)


def first_line_of(tokens: Tokens) -> Tokens:
    return list(takewhile(lambda token: token.kind != NEWLINE, tokens))


def _is_list(tokens: Tokens) -> bool:
    """What follows a number on the name's own line does not count."""
    if tokens and tokens[0].kind == "[" and holds(tokens[:3], {ROW}):
        return True
    first, *below = split(tokens, {NEWLINE})
    if holds(first, NUMBERS):
        tokens = first
    elif any(holds(one, NUMBERS) and holds(other, NUMBERS) for one, other in pairwise(below[:6])):
        return True
    if holds(tokens, {ROW}) or (holds(tokens, {"[", "{"}) and holds(tokens, SEPARATORS)):
        return True
    kinds = kinds_of(without(tokens, _BETWEEN_ENTRIES))
    return any(one in NUMBERS and other in NUMBERS for one, other in pairwise(kinds)) and not _is_call(tokens)


def _is_call(tokens: Tokens) -> bool:
    """As `hypot(3, 4)` is."""
    return len(tokens) > 1 and tokens[0].word != "" and tokens[1].kind == "(" and not holds(tokens, {"["})


class Entry(NamedTuple):
    """One given by name; or several, where the names are a list. It `is_own` unless its name may mean much else."""

    names: tuple[str, ...]
    writing: "Writing"
    line: int = 0
    is_own: bool = True
    index_bracket: str = ""
    weight: Weight = Weight.PLAIN

    def as_text(self, of_data: Callable[[object], str]) -> str:
        return self.writing.as_text(
            self.names[0] if len(self.names) == 1 else f"[{', '.join(self.names)}]", of_data
        )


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
    prefaces: list[Tokens] = field(default_factory=list)
    entries: list[Entry] = field(default_factory=list)
    strangers: list[Entry] = field(default_factory=list)

    @property
    def has_value(self) -> bool:
        return bool(self.tokens) or self.data is not None

    @property
    def is_bare(self) -> bool:
        """Whether its tokens or data are all that there is to it."""
        return not (
            self.headings or self.hints or self.prefaces or self.is_transposed or self.listed or self.entries
        )

    @property
    def given(self) -> object:
        """Data stands for itself."""
        return self if self.data is None or self.entries else self.data

    def under(self, head: "Writing") -> "Writing":
        """With what `head` says of all its entries."""
        return replace(
            self,
            headings=self.headings + head.headings,
            hints=self.hints + head.hints,
            prefaces=self.prefaces + head.prefaces,
        )

    def __str__(self) -> str:
        return text_of(without(self.tokens, {COMMENT}))

    def as_text(self, name: str, of_data: Callable[[object], str]) -> str:
        """Statements that read the same again."""
        headings = [text_of(each) if is_bracketed(each) else f"[{text_of(each)}]" for each in self.headings]
        head = " ".join([name + "'" * self.is_transposed, *headings[:1], "="])
        listed = f" [{', '.join(self.listed)}] =" if self.listed else ""
        value = text_of(self.tokens) if self.data is None else of_data(self.data)
        above = [text_of(stripped(each, {":", ","})) + ":" for each in self.prefaces[:1]]
        own = [*above, f"{head}{listed} {value}".rstrip(), *headings[1:], *map(text_of, self.hints)]
        return "\n".join([*own, *(entry.as_text(of_data) for entry in self.entries + self.strangers)])
