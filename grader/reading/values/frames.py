"""Finds the rows of a value, and what stands before and after them."""

from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from grader.reading.tokens.token import (
    CLOSERS,
    NEWLINE,
    NUMBER,
    NUMBERS,
    OPENERS,
    OPERATORS,
    POWER,
    ROW,
    SEPARATORS,
    WORD,
    Token,
    Tokens,
    depth_change,
    first_of,
    holds,
    is_bracketed,
    items,
    joined,
    last_of,
    refused,
    split,
    stripped,
    token_at,
    without,
)
from grader.reading.values.blocks import dense, side_by_side
from grader.reading.values.doubts import RARE
from grader.reading.values.numerals import is_power
from grader.reading.values.tagging import UNIT
from grader.reading.values.target import Target
from grader.reading.words import table
from reference_solutions.algebra.expressions import is_function
from reference_solutions.algebra.expressions.grammar import MOST_NESTING

_BETWEEN_ROWS = frozenset({",", ";", NEWLINE})
_PAIRS = {"(": ")", "[": "]", "{": "}"}


class Frame(NamedTuple):
    """One way to find the rows. They are columns if it `is_transposed`."""

    rows: list[Tokens]
    before: Tokens = []  # noqa: RUF012
    after: Tokens = []  # noqa: RUF012
    is_bracketed: bool = False
    is_transposed: bool = False
    doubt: int = 0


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
    first = lines[0]
    if first_of(first).kind == "<" and holds(first, {">"}):
        return [
            [
                token.as_sign({"<": "[", ">": "]"}[token.kind]) if token.kind in ("<", ">") else token
                for token in first
            ],
            *lines[1:],
        ]
    if not all(len(split(line, {"|"})) == 3 for line in lines):
        return lines
    walled = (split(line, {"|"}) for line in lines)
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
            before = token_at(line, start - 1)
            is_argument = is_function(before.text) or (
                before.kind == WORD
                and before.text not in table("program")["diagonal"]
                and not line[start].gap
            )
            if token.kind == "}" or (not is_argument and _is_list(found[start + 1 : at])):
                found[start], found[at] = line[start].as_sign("["), token.as_sign("]")
    return found


def _is_list(inner: Tokens) -> bool:
    if holds(inner, {*SEPARATORS, NEWLINE, ROW, "["}):
        return True
    return any(
        one.kind in NUMBERS | {UNIT} and other.kind in NUMBERS and other.gap for one, other in pairwise(inner)
    )


def _bracketed(lines: list[Tokens]) -> Iterator[Frame]:
    """What stands beside only one of several rows belongs to all. Otherwise it labels its own row."""
    parts = [_around_lists(line) for line in lines]
    befores, afters = ([each[side] for each in parts if each[side]] for side in (0, 2))
    lists = [each for _, found, _ in parts for each in found]
    if len(befores) > 1 or len(afters) > 1 or any(not found for _, found, _ in parts):
        if any(holds(each, OPERATORS - {"-"}) for each in befores + afters):
            raise refused("operation", (befores + afters)[-1])
        yield Frame([without(line, {"[", "]"}) for line in lines])
        return
    if empty := next((each for each in lists if len(each) == 2), None):
        raise refused("no-number", empty)
    before, after = (each[0] if each else [] for each in (befores, afters))
    while (
        len(lists) == 1
        and first_of(lists[0][1:]).kind == "["
        and is_bracketed(lists[0][1:-1])
        and holds(lists[0], {";"})
    ):
        lists = [lists[0][1:-1]]  # Word writes a matrix as [■(1&2@3&4)].
    outer = lists[0][1:-1] if len(lists) == 1 else joined(lists, ";" if len(lines) > 1 else ",")
    if holds(outer, {"["}):
        yield _nested(outer)._replace(before=before, after=after)
    else:
        yield from (Frame(rows, before, after, is_bracketed=True) for rows in _rows(outer))


def _around_lists(line: Tokens) -> tuple[Tokens, list[Tokens], Tokens]:
    pieces = list(items(line))
    places = [at for at, item in enumerate(pieces) if item[0].kind == "["]
    if not places:
        return line, [], []
    inner = pieces[places[0] : places[-1] + 1]
    if any(item[0].kind not in {"[", *_BETWEEN_ROWS} for item in inner):
        raise refused("matrices", [token for item in inner for token in item])
    before, after = (
        [token for item in side for token in item] for side in (pieces[: places[0]], pieces[places[-1] + 1 :])
    )
    return before, [item for item in inner if item[0].kind == "["], stripped(after, {",", ";", "."})


def _nested(outer: Tokens) -> Frame:
    """Lists in a list are its rows; but `[[1; 2], [3; 4]]` joins columns."""
    pieces = list(items(outer))
    if holds(outer, {"..."}):
        raise refused("elided", outer)
    if stray := next((item for item in pieces if item[0].kind not in {"[", *_BETWEEN_ROWS}), None):
        raise refused("nested", stray)
    lists = [item[1:-1] for item in pieces if item[0].kind == "["]
    if any(holds(each, {"["}) for each in lists):
        if len(lists) > 1 or max(_depths(outer)) > 2:
            raise refused("cube", outer)
        return _nested(lists[0])
    are_columns = all(holds(each, {";"}) for each in lists) and not any(
        item[0].kind in (";", NEWLINE) for item in pieces
    )
    rows = [[_within_row(token) for token in each] for each in lists]
    return Frame(rows, is_bracketed=True, is_transposed=are_columns)


def _depths(tokens: Tokens) -> Iterator[int]:
    depth = 0
    for token in tokens:
        yield (depth := depth + (depth_change(token) if token.kind in "[]" else 0))


def _within_row(token: Token) -> Token:
    return token.as_sign(",") if token.kind in (";", NEWLINE) else token


def _rows(tokens: Tokens) -> Iterator[list[Tokens]]:
    yield split(tokens, {";", NEWLINE})
    lines = split(tokens, {NEWLINE})
    if (
        sum(holds(stripped(line, {";"}), {";"}) for line in lines) > 1
    ):  # As a German spreadsheet parts its cells.
        yield [list(map(_within_row, line)) for line in lines]


def _bare(lines: list[Tokens]) -> Iterator[Frame]:
    tokens, after = _without_units(stripped(joined(lines, NEWLINE), {",", ";", "."}))
    yield from (Frame(rows, after=after) for rows in _rows(tokens))
    # A single power of ten at the end may belong to the last entry or to all.
    end = len(tokens) - (last_of(tokens).kind == UNIT)
    has_power = end > 3 and tokens[end - 2].kind in ("*", "×") and is_power(tokens[end - 1])
    others = tokens[: end - 2] if has_power else []
    if others and not any(
        token.kind == POWER or (token.kind in (NUMBER, ROW) and "e" in token.text.lower()) for token in others
    ):
        yield from (Frame(rows, after=tokens[end - 2 :] + after) for rows in _rows(others))
    if len(lines) > 2 and len(lines[0]) == 1 and is_power(lines[0][0]):
        yield from (Frame(rows, lines[0], after, doubt=RARE) for rows in _rows(tokens[2:]))


def _without_units(tokens: Tokens) -> tuple[Tokens, Tokens]:
    """Several units at the end, as in `1 2 mm, mrad`, are those of the whole."""
    start = len(tokens)
    while start and tokens[start - 1].kind in (UNIT, ",", "/"):
        start -= 1
    are_several = sum(token.kind == UNIT for token in tokens[start:]) > 1
    return (tokens[:start], tokens[start:]) if are_several else (tokens, [])
