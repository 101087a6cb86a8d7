"""Fits rows of entries to the shape of a part: a row for a column, a triangle for a symmetric matrix."""

from collections.abc import Iterable, Sequence
from math import prod
from typing import Generic, NamedTuple, TypeVar

from grader.reading.answer import Unreadable
from grader.reading.values.doubts import RARE, UNUSUAL
from reference_solutions.steps.layout import Layout

Entry = TypeVar("Entry")
Rows = Sequence[Sequence[Entry]]


class Arranged(NamedTuple, Generic[Entry]):
    """`rearranged` says that the entries were mirrored, or wrapped into other rows than were typed."""

    entries: list[Entry]
    shape: tuple[int, ...]
    rearranged: bool = False
    doubt: int = 0


def arranged(rows: Rows[Entry], layouts: Sequence[Layout], line: int = 0) -> Arranged[Entry]:
    """The entries row by row, in the shape of one of `layouts` if they can have it, and else in their own."""
    flat = [entry for row in rows for entry in row]
    shapes = [layout.shape for layout in layouts if prod(layout.shape) == len(flat)]
    if typed := [shape for shape in shapes if _are_typed_in(shape, rows)]:
        return Arranged(flat, typed[0])
    if layouts[0].symmetric and (mirrored := _mirrored(rows)):
        return Arranged(mirrored, (len(rows), len(rows)), True, doubt=UNUSUAL)
    if wrapped := [shape for shape in shapes if _is_line(rows) or len(shape) == 1]:
        return Arranged(flat, wrapped[0], True, doubt=RARE)
    return Arranged(flat, _own_shape(rows, layouts[0].shape, line))


def transposed(rows: Iterable[Sequence[Entry]]) -> list[list[Entry]]:
    return list(map(list, zip(*rows, strict=True)))


def first_index(indices: Iterable[Sequence[int]]) -> int:
    """Rows and columns count from 1, unless some index is 0."""
    return 0 if any(0 in index for index in indices) else 1


def _is_line(rows: Rows[Entry]) -> bool:
    return len(rows) == 1 or max(map(len, rows)) == 1


def _are_typed_in(shape: tuple[int, ...], rows: Rows[Entry]) -> bool:
    if prod(shape) == max(shape, default=1):
        return _is_line(rows)
    return len(rows) == shape[0] and len(set(map(len, rows))) == 1


def _mirrored(rows: Rows[Entry]) -> list[Entry]:
    """The whole of which the rows are the lower or the upper triangle; empty if they are neither."""
    size, lengths = len(rows), list(map(len, rows))
    rising = list(range(1, size + 1))
    if size == 1 or lengths not in (rising, rising[::-1]):
        return []
    pairs = [(min(i, j), max(i, j)) for i in range(size) for j in range(size)]
    return [rows[far][near] if lengths == rising else rows[near][far - near] for near, far in pairs]


def _own_shape(rows: Rows[Entry], wanted: tuple[int, ...], line: int) -> tuple[int, ...]:
    lengths = list(map(len, rows))
    if _is_line(rows):
        count = sum(lengths)
        return (count,) if len(wanted) < 2 else (count, 1) if wanted[1] == 1 else (1, count)
    if row := next((at for at, length in enumerate(lengths) if length != lengths[0]), 0):
        raise Unreadable("ragged", line=line, first=lengths[0], row=row + 1, length=lengths[row])
    return len(rows), lengths[0]


def distance(shape: tuple[int, ...], layout: Layout) -> tuple[bool, bool, int]:
    """How unlike the expected shape this one is, to choose among readings of which none fits."""
    lopsided = layout.symmetric and len(set(shape)) > 1
    return len(shape) != max(1, len(layout.shape)), lopsided, abs(prod(shape) - prod(layout.shape))
