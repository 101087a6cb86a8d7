"""Finds the rows of a value, and what stands before and after them."""

from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from grader.reading.tokens.token import (
    CLOSERS,
    NEWLINE,
    NUMBERS,
    OPENERS,
    OPERATORS,
    POWER,
    ROW,
    SEPARATORS,
    TIMES,
    WORD,
    Token,
    Tokens,
    first_of,
    flat,
    holds,
    is_bracketed,
    items,
    joined,
    refused,
    split,
    stripped,
    token_at,
    without,
)
from grader.reading.values.blocks import dense, side_by_side
from grader.reading.values.doubts import RARE
from grader.reading.values.numerals import is_power
from grader.reading.values.tagging import FILLER, UNIT
from grader.reading.values.target import Target
from grader.reading.words import table
from reference_solutions.algebra.expressions import is_function
from reference_solutions.algebra.expressions.grammar import MOST_NESTING

_BETWEEN_ROWS = frozenset({",", ";", NEWLINE})
_ANGLES = {"<": "[", ">": "]"}
_PAIRS = {"(": ")", "[": "]", "{": "}"}


class Frame(NamedTuple):
    """One way to find the rows. They are columns if it `is_transposed`."""

    rows: list[Tokens]
    before: Tokens = []  # noqa: RUF012
    after: Tokens = []  # noqa: RUF012
    is_bracketed: bool = False
    is_transposed: bool = False
    doubt: int = 0


class _Parted(NamedTuple):
    """A line with the lists in it."""

    before: Tokens
    lists: list[Tokens]
    after: Tokens


def frames(tokens: Tokens, captions: list[Tokens], target: Target) -> Iterator[Frame]:
    _check_brackets(tokens)
    before, lines = _after_factor(split(tokens, {NEWLINE}))
    lines = side_by_side(lines)
    if rows := dense(lines, captions, target):
        yield Frame(rows, before, is_bracketed=True)
        return
    lines = [_squared(line) for line in _with_walls(lines)]
    found = _bracketed(lines) if any(holds(line, {"["}) for line in lines) else _bare(lines)
    yield from (frame._replace(before=before + frame.before) for frame in found)


def _check_brackets(tokens: Tokens) -> None:
    opened: list[int] = []
    for at, token in enumerate(tokens):
        if token.kind in OPENERS:
            opened.append(at)
            if len(opened) > MOST_NESTING:
                raise refused("too-deep", tokens, most=MOST_NESTING)
        elif token.kind in CLOSERS and not (opened and _PAIRS[tokens[opened.pop()].kind] == token.kind):
            raise refused("closed", tokens[max(at - 3, 0) : at + 1], bracket=token.kind)
    if opened:
        raise refused("open", tokens[opened[-1] :], bracket=tokens[opened[-1]].kind)


def _after_factor(lines: list[Tokens]) -> tuple[Tokens, list[Tokens]]:
    """A first line that ends in a times sign holds a factor for all, and so does MATLAB's `1.0e+03 *`."""
    first = lines[0]
    if len(lines) > 1 and len(first) > 1 and first[-1].kind in ("*", "×") and not holds(first, {"["}):
        return first, lines[1:]
    if (
        len(first) > 2
        and first[0].text.startswith("1.0")
        and is_power(first[0])
        and first[1].kind == "*"
        and first[1].gap
    ):
        return first[:2], [first[2:], *lines[1:]]
    return [], lines


def _with_walls(lines: list[Tokens]) -> list[Tokens]:
    """Two bars on every line are brackets, and so are < and > around the whole."""
    first, *others = lines
    if first_of(first).kind == "<" and holds(first, {">"}):
        return [
            [token.as_sign(_ANGLES[token.kind]) if token.kind in _ANGLES else token for token in first],
            *others,
        ]
    walled = [split(line, {"|"}) for line in lines] if holds(first, {"|"}) else []
    if {len(pieces) for pieces in walled} != {3}:
        return lines
    return [[*before, Token("[", "[", " "), *row, Token("]", "]"), *after] for before, row, after in walled]


def _squared(line: Tokens) -> Tokens:
    """Braces become square brackets, and so do round ones around a list."""
    if not holds(line, {"(", "{"}):
        return line
    found, opened = list(line), []
    for at, token in enumerate(line):
        if token.kind in OPENERS:
            opened.append(at)
        elif token.kind in CLOSERS:
            start = opened.pop()
            is_round_list = not _is_argument(token_at(line, start - 1), line[start]) and _is_list(
                found[start + 1 : at]
            )
            if token.kind == "}" or is_round_list:
                found[start], found[at] = line[start].as_sign("["), token.as_sign("]")
    return found


def _is_argument(before: Token, opener: Token) -> bool:
    is_word = before.kind in (WORD, FILLER) and before.text not in table("program")["diagonal"]
    return is_function(before.text) or (is_word and not opener.gap)


def _is_list(inner: Tokens) -> bool:
    if holds(inner, {*SEPARATORS, NEWLINE, ROW, "["}):
        return True
    return any(
        one.kind in NUMBERS | {UNIT} and other.kind in NUMBERS and other.gap for one, other in pairwise(inner)
    )


def _bracketed(lines: list[Tokens]) -> Iterator[Frame]:
    """What stands beside only one of several rows belongs to all. Otherwise it labels its own row."""
    parted = list(map(_parted, lines))
    befores, afters = (
        [each.before for each in parted if each.before],
        [each.after for each in parted if each.after],
    )
    lists = [found for each in parted for found in each.lists]
    if empty := next((each for each in lists if len(each) == 2), None):
        raise refused("no-number", empty)
    if len(befores) > 1 or len(afters) > 1 or not all(each.lists for each in parted):
        if operation := next((each for each in befores + afters if holds(each, OPERATORS - {"-"})), None):
            raise refused("operation", operation)
        yield Frame([without(line, {"[", "]"}) for line in lines])
        return
    inner = _unwrapped(lists[0]) if len(lists) == 1 else joined(lists, ";" if len(lines) > 1 else ",")
    for frame in [_nested(inner)] if holds(inner, {"["}) else _in_rows(inner):
        yield frame._replace(before=flat(befores), after=flat(afters), is_bracketed=True)


def _unwrapped(tokens: Tokens) -> Tokens:
    """Without its brackets, however many there are around the whole."""
    while tokens[1].kind == "[" and is_bracketed(tokens[1:-1]):
        tokens = tokens[1:-1]
    return tokens[1:-1]


def _parted(line: Tokens) -> _Parted:
    pieces = list(items(line))
    places = [at for at, item in enumerate(pieces) if item[0].kind == "["]
    if not places:
        return _Parted(line, [], [])
    inner = pieces[places[0] : places[-1] + 1]
    if any(item[0].kind not in {"[", *_BETWEEN_ROWS} for item in inner):
        raise refused("matrices", flat(inner))
    after = stripped(flat(pieces[places[-1] + 1 :]), {",", ";", "."})
    return _Parted(flat(pieces[: places[0]]), [pieces[at] for at in places], after)


def _nested(tokens: Tokens) -> Frame:
    """Lists in a list are its rows; but `[[1; 2], [3; 4]]` joins columns."""
    pieces = list(items(tokens))
    if holds(tokens, {"..."}):
        raise refused("elided", tokens)
    if stray := next((item for item in pieces if item[0].kind not in {"[", *_BETWEEN_ROWS}), None):
        raise refused("nested", stray)
    lists = [item[1:-1] for item in pieces if item[0].kind == "["]
    if deeper := next((each for each in lists if holds(each, {"["})), None):
        raise refused("cube", deeper)
    is_side_by_side = not any(item[0].kind in (";", NEWLINE) for item in pieces)
    are_columns = is_side_by_side and all(holds(each, {";"}) for each in lists)
    return Frame([list(map(_within_row, each)) for each in lists], is_transposed=are_columns)


def _within_row(token: Token) -> Token:
    return token.as_sign(",") if token.kind in (";", NEWLINE) else token


def _in_rows(tokens: Tokens) -> Iterator[Frame]:
    """Semicolons and line ends part rows. But a German spreadsheet parts cells by the first, and a long line wraps."""
    yield Frame(split(tokens, {";", NEWLINE}))
    lines = split(tokens, {NEWLINE})
    with_semicolons = sum(holds(stripped(line, {";"}), {";"}) for line in lines)
    if with_semicolons > 1:
        yield Frame([list(map(_within_row, line)) for line in lines])
    if len(lines) > 1 and holds(tokens, {";"}):
        yield Frame([list(map(_within_row, row)) for row in split(tokens, {";"})], doubt=RARE)


def _bare(lines: list[Tokens]) -> Iterator[Frame]:
    tokens, units = _without_units(stripped(joined(lines, NEWLINE), {",", ";", "."}))
    yield from (frame._replace(after=units) for frame in _in_rows(tokens))
    if span := _only_power(tokens):
        rest, power = tokens[: span.start] + tokens[span.stop :], tokens[span.start : span.stop]
        yield from (frame._replace(after=power + units) for frame in _in_rows(rest))
    if len(lines) > 2 and len(lines[0]) == 1 and is_power(lines[0][0]):
        yield from (
            frame._replace(before=lines[0], after=units, doubt=RARE) for frame in _in_rows(tokens[2:])
        )


def _only_power(tokens: Tokens) -> range | None:
    """Where a single power of ten stands that ends a line, with its unit. It may belong to its entry or to all."""
    powers = [
        at
        for at, token in enumerate(tokens)
        if token.kind == POWER or (token.kind in NUMBERS and "e" in token.text.lower())
    ]
    if (
        len(powers) != 1
        or not is_power(tokens[at := powers[0]])
        or at < 2
        or tokens[at - 1].kind not in TIMES
    ):
        return None
    end = at + 1 + (token_at(tokens, at + 1).kind == UNIT)
    return range(at - 1, end) if token_at(tokens, end).kind in ("", NEWLINE) else None


def _without_units(tokens: Tokens) -> tuple[Tokens, Tokens]:
    """Several units at the end, as in `1 2 mm, mrad`, are those of the whole."""
    start = len(tokens)
    while start and tokens[start - 1].kind in (UNIT, ",", "/"):
        start -= 1
    are_several = sum(token.kind == UNIT for token in tokens[start:]) > 1
    return (tokens[:start], tokens[start:]) if are_several else (tokens, [])
