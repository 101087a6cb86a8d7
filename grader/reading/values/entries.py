"""Reads entries whose places are known, and joins them into one answer."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from grader.reading.answer import Answer, Unreadable, excerpt
from grader.reading.names.entries import long_axis
from grader.reading.names.spelling import folded
from grader.reading.statements.statement import Entry
from grader.reading.tokens.token import NUMBERS, holds, text_of
from grader.reading.values.single import read_single
from grader.reading.values.target import Target
from reference_solutions.steps.layout import Axis, Layout

AGREEMENT = 0.01  # Two values of one entry that differ by less are the same, rounded twice.

Placed = list[tuple[list[int], Entry]]  # Each with its places, counted row by row.


class Source(NamedTuple):
    """The answer that holds an entry, and where."""

    answer: Answer
    at: int


def read_entries(placed: Placed, layout: Layout, target: Target, is_whole: bool) -> dict[int, Source]:
    rivals: dict[tuple[int, ...], list[Entry]] = {}
    for places, entry in placed:
        rivals.setdefault(tuple(places), []).append(entry)
    read: dict[int, Source] = {}
    for own, entries in rivals.items():
        answer = _read_last(entries, replace(target, layouts=[_picked(layout, own)]), is_whole)
        read |= {place: Source(answer, at) for at, place in enumerate(own)}
    return read


def _read_last(entries: list[Entry], target: Target, is_whole: bool) -> Answer:
    """The last counts, if it is plainly a correction: under the same name, on a later line of a whole answer."""
    *earlier, last = [entry for entry in entries if holds(entry.writing.tokens, NUMBERS)] or entries
    answer = _read(last, target)
    for entry in earlier:
        if is_whole and _corrects(last, entry):
            continue
        if not np.allclose(_read(entry, target).values, answer.values, rtol=AGREEMENT, atol=0):
            raise Unreadable("entry-twice", line=last.line, name=excerpt(last.names[0]))
    return answer


def _corrects(last: Entry, entry: Entry) -> bool:
    """`u5'` is another name than `u5`, and `θC (left)` another than `θC (right)`."""

    def spelling(each: Entry) -> tuple[object, ...]:
        return folded(each.names[0]), each.writing.is_transposed, list(map(text_of, each.writing.headings))

    is_as_sure = last.is_own >= entry.is_own and last.weight >= entry.weight
    return entry.line < last.line and is_as_sure and spelling(last) == spelling(entry)


def _read(entry: Entry, target: Target) -> Answer:
    answer = read_single(entry.writing, target)
    if answer.shape != target.layout.shape:
        raise Unreadable("entry-shape", line=entry.line, name=excerpt(", ".join(entry.names)))
    return answer


def _picked(layout: Layout, places: Sequence[int]) -> Layout:
    """A vector of these entries."""
    dimensions = tuple(layout.dimensions[place] for place in places)
    axis = long_axis(layout)
    picked = axis.pick(places, axis.of) if axis else Axis.alike([f"({place})" for place in places])
    return Layout(replace(picked, dimensions=dimensions), polynomial=layout.polynomial)


def joined_entries(
    read: dict[int, Source], order: Sequence[int], shape: tuple[int, ...], target: Target
) -> Answer:
    """A place that has no entry is zero."""
    points = len(target.vocabulary.points)
    zero = Source(Answer(np.zeros((points, 1)), (1,)), 0)
    sources = [read.get(place, zero) for place in order]
    return Answer(
        np.array([answer.values[:, at] for answer, at in sources]).T,
        shape,
        factors=np.array(
            [np.broadcast_to(answer.factors, answer.values.shape)[:, at] for answer, at in sources]
        ).T,
        wrong_dimension=tuple(
            place for place, (answer, at) in enumerate(sources) if at in answer.wrong_dimension
        ),
        written=tuple(map(_written, sources)) if points > 1 else (),
        left_over=next((answer.left_over for answer, _ in sources if answer.left_over), ""),
    )


def _written(source: Source) -> str:
    answer, at = source
    return answer.written[at] if answer.written else f"{answer.values[0, at]:g}"
