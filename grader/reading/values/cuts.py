"""Cuts rows into cells. A space may part two entries or multiply, so there are several cuts."""

from collections.abc import Iterator
from enum import IntEnum
from itertools import product
from typing import NamedTuple

from grader.reading.tokens.token import (
    NUMBER,
    OPERATORS,
    TIMES,
    WORD,
    Token,
    Tokens,
    holds,
    items,
    kinds_of,
    single_numbers,
    token_at,
)
from grader.reading.values.doubts import FAR_FETCHED
from grader.reading.values.tagging import DIRECTION, LABEL, NAME, QUANTITIES, SYMMETRY, UNIT
from reference_solutions.algebra.expressions import is_function

Cells = list[list[Tokens]]  # By row.

_PARTING = frozenset({",", "|", "&"})


class Products(IntEnum):
    """Which spaces multiply."""

    NONE = 0
    AFTER_NUMBERS = 1
    BEFORE_NAMES = 2
    ALL = 3


class Spacing(NamedTuple):
    """With `sums`, a sign between spaces joins its neighbours."""

    sums: bool
    products: Products


_USUAL = [Spacing(*each) for each in product((True, False), list(Products)[:-1])]


def cuts(rows: list[Tokens]) -> Iterator[tuple[int, Cells]]:
    """Each different cut, with how far-fetched it is."""
    rows = [single_numbers(row) for row in rows]
    is_plain = not any(holds(row, {NAME, WORD, "(", "√", "+", "-"}) for row in rows)
    seen = set()
    for spacing in _USUAL[:1] if is_plain else [*_USUAL, Spacing(True, Products.ALL)]:
        cells = [found for row in rows if (found := cells_of(row, spacing))]
        if (sizes := tuple(tuple(map(len, row)) for row in cells)) not in seen:
            seen.add(sizes)
            yield (FAR_FETCHED if spacing.products is Products.ALL else 0), cells


def cells_of(row: Tokens, spacing: Spacing = _USUAL[0]) -> list[Tokens]:
    cells: list[Tokens] = []
    parting, at = "", 0
    for item in items(row):
        at += len(item)
        first = item[0]
        if first.kind in _PARTING:
            parting = first.kind
            continue
        parting = parting or "\t" * ("\t" in first.gap)
        if cells and _joins(cells[-1], first, token_at(row, at), parting, spacing):
            cells[-1] += item
        else:
            cells.append(item)
        parting = ""
    return cells


def _joins(cell: Tokens, first: Token, following: Token, parting: str, spacing: Spacing) -> bool:
    """Whether the item that starts with `first` belongs to the cell before it."""
    last = cell[-1]
    if first.kind in (UNIT, DIRECTION):
        return _qualifies(cell, first, following, parting)
    if kinds_of(cell) == [DIRECTION]:
        return first.kind != LABEL
    if parting or SYMMETRY in (first.kind, last.kind):
        return False
    if not first.gap or last.kind in OPERATORS or first.kind in (*TIMES, "/", "^") or is_function(last.text):
        return True
    if first.kind in ("+", "-"):
        return spacing.products is Products.ALL or (spacing.sums and bool(following.gap))
    return (
        last.kind not in (UNIT, DIRECTION, LABEL)
        and first.kind != LABEL
        and _multiplies(cell, first, spacing.products)
    )


def _qualifies(cell: Tokens, first: Token, following: Token, parting: str) -> bool:
    """Units and directions may have a column of their own, and a direction may come before its number."""
    if first.kind == DIRECTION and parting == "," and following.kind in QUANTITIES:
        return False
    return not parting or (holds(cell, QUANTITIES) and not holds(cell, {first.kind}))


def _multiplies(cell: Tokens, first: Token, products: Products) -> bool:
    last = cell[-1]
    is_number = last.kind == NUMBER and (len(cell) == 1 or bool(last.gap))
    if first.gap != " " or first.kind not in (NAME, WORD, "(", "√") or (is_number and last.text == "0"):
        return products is Products.ALL
    return products >= (Products.AFTER_NUMBERS if is_number else Products.BEFORE_NAMES)
