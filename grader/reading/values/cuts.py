"""Cuts rows into cells. A space may part two entries or multiply, so there are several cuts."""

from collections.abc import Iterator
from enum import IntEnum
from itertools import product
from typing import NamedTuple

from grader.reading.tokens.token import (
    NUMBER,
    OPERATORS,
    WORD,
    Token,
    Tokens,
    holds,
    items,
    single_numbers,
    token_at,
)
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
            yield (3 if spacing.products is Products.ALL else 0), cells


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
    if first.kind in (
        UNIT,
        DIRECTION,
    ):  # They may have a column of their own, and a direction may come first.
        leads = first.kind == DIRECTION and parting == "," and following.kind in QUANTITIES
        return (
            holds(cell, QUANTITIES) and not holds(cell, {first.kind}) and not leads if parting else not leads
        )
    last = cell[-1]
    if parting or SYMMETRY in (first.kind, last.kind):
        return False
    if (
        not first.gap
        or last.kind in OPERATORS
        or first.kind in ("*", "×", "/", "^")
        or is_function(last.text)
    ):
        return True
    if last.kind in (UNIT, DIRECTION, LABEL) or first.kind == LABEL:
        return (
            last.kind == DIRECTION
            and len(cell) == 1
            or first.kind in ("+", "-")
            and bool(following.gap)
            and spacing.sums
        )
    if spacing.products is Products.ALL:
        return True
    if first.kind in ("+", "-"):
        return spacing.sums and bool(following.gap)
    return first.gap == " " and first.kind in (NAME, WORD, "(", "√") and _multiplies(cell, spacing.products)


def _multiplies(cell: Tokens, products: Products) -> bool:
    last = cell[-1]
    is_number = last.kind == NUMBER and (len(cell) == 1 or bool(last.gap))
    if is_number and last.text == "0":
        return False
    return products is Products.BEFORE_NAMES or (products is Products.AFTER_NUMBERS and is_number)
