"""Fits rows of entries to the shape of a part: a row for a column, a triangle for a symmetric matrix."""

from collections.abc import Sequence
from math import prod
from typing import Generic, NamedTuple, TypeVar

from grader.reading.answer import Unreadable
from grader.reading.values.doubts import RARE, UNUSUAL
from reference_solutions.steps.layout import Layout

Entry = TypeVar("Entry")


class Arranged(NamedTuple, Generic[Entry]):
    """`rearranged` says that the entries were mirrored, or wrapped into other rows than were typed."""

    entries: list[Entry]
    shape: tuple[int, ...]
    rearranged: bool = False
    doubt: int = 0


def arranged(rows: Sequence[Sequence[Entry]], layouts: Sequence[Layout], line: int = 0) -> Arranged[Entry]:
    """The entries row by row, in the shape of one of `layouts` if they can have it, and else in their own."""
    lengths = [len(row) for row in rows]
    flat = [entry for row in rows for entry in row]
    rectangular = len(set(lengths)) == 1
    is_line = len(rows) == 1 or max(lengths) == 1
    for layout in layouts:
        wants_line = prod(layout.shape) == max(layout.shape, default=1)
        if len(flat) == prod(layout.shape) and (
            is_line if wants_line else rectangular and len(rows) == layout.shape[0]
        ):
            return Arranged(flat, layout.shape)
    size = len(rows)
    if layouts[0].symmetric and size > 1 and sorted(lengths) == list(range(1, size + 1)):
        pairs = [(min(i, j), max(i, j)) for i in range(size) for j in range(size)]
        if lengths == sorted(lengths):
            return Arranged([rows[far][near] for near, far in pairs], (size, size), True, doubt=UNUSUAL)
        if lengths == sorted(lengths, reverse=True):
            return Arranged(
                [rows[near][far - near] for near, far in pairs], (size, size), True, doubt=UNUSUAL
            )
    for layout in layouts:
        if len(flat) == prod(layout.shape) and (is_line or len(layout.shape) == 1):
            return Arranged(flat, layout.shape, True, doubt=RARE)
    if is_line:
        if len(layouts[0].shape) < 2:
            return Arranged(flat, (len(flat),))
        return Arranged(flat, (len(flat), 1) if layouts[0].shape[1] == 1 else (1, len(flat)))
    if not rectangular:
        row = next(at for at, length in enumerate(lengths) if length != lengths[0])
        raise Unreadable("ragged", line=line, first=lengths[0], row=row + 1, length=lengths[row])
    return Arranged(flat, (len(rows), lengths[0]))


def distance(shape: tuple[int, ...], layout: Layout) -> tuple[bool, bool, int]:
    """How unlike the expected shape this one is, to choose among readings of which none fits."""
    lopsided = layout.symmetric and len(set(shape)) > 1
    return len(shape) != max(1, len(layout.shape)), lopsided, abs(prod(shape) - prod(layout.shape))
