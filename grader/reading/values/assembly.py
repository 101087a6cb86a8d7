"""Puts entries that are given by name together, each read with the named numbers of its own place."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from grader.reading.answer import Answer, Unreadable, excerpt
from grader.reading.names.entries import dof_of, long_axis, modes_axis
from grader.reading.names.spelling import counted, folded, paired
from grader.reading.statements.statement import Entry, Writing
from grader.reading.tokens.token import NEWLINE, NUMBER, NUMBERS, holds, split
from grader.reading.values.candidates import check_last_unit
from grader.reading.values.numerals import decimal_sign_of
from grader.reading.values.placing import Placing, placing
from grader.reading.values.single import read_single
from grader.reading.values.tagging import UNIT, tagged
from grader.reading.values.target import Target
from reference_solutions.steps.layout import Axis, Layout

_MOST_NAMES_SHOWN = 24
_AGREEMENT = 0.01

_Placed = list[tuple[list[int], Entry]]  # Each entry with its places, counted row by row.


def assembled(writing: Writing, target: Target) -> Answer:
    numbers = [token for entry in writing.entries for token in split(entry.writing.tokens, {NEWLINE})[0]]
    decimal_sign = decimal_sign_of(numbers) or target.vocabulary.decimal_sign
    is_signed = any(token.text[:1] == "-" for token in numbers)
    target = replace(
        target, vocabulary=replace(target.vocabulary, decimal_sign=decimal_sign), is_signed=is_signed
    )
    writing = replace(writing, entries=[_under(writing, entry) for entry in writing.entries])
    if writing.has_value:
        answer = _changed(read_single(writing, target), writing.entries, target)
    else:
        answer = _vector(writing, target) if long_axis(target.layout) else _matrix(writing, target)
    return replace(answer, reading=answer.shown)


def _under(whole: Writing, entry: Entry) -> Entry:
    own = entry.writing
    headings = own.headings + ([] if whole.has_value else whole.headings)
    return entry._replace(
        writing=replace(own, headings=headings, hints=own.hints + ([] if whole.has_value else whole.hints))
    )


def placing_of(entries: Sequence[Entry], target: Target) -> Placing:
    names = [name for entry in entries for name in entry.names]
    return placing(names, [_is_zero(entry) for entry in entries for _ in entry.names], target)


def _is_zero(entry: Entry) -> bool:
    if entry.writing.data is not None:
        return isinstance(entry.writing.data, int | float) and entry.writing.data == 0
    first = split(entry.writing.tokens, {NEWLINE})[0]
    return holds(first[:1], {NUMBER}) and float(first[0].text) == 0 and len(entry.names) == 1


def _vector(writing: Writing, target: Target) -> Answer:
    entries = [entry for entry in writing.entries if entry.is_own]
    if not entries or not (found := placing_of(entries, target)).is_whole:
        entries, found = writing.entries, placing_of(writing.entries, target)
    places = iter(found.places)
    placed: _Placed = []
    for entry in entries:
        own = [next(places) for _ in entry.names]
        if None in own and not _is_zero(entry):
            raise unknown_entry(entry.names[own.index(None)], entry.line, target)
        if None not in own and own != [-1]:
            placed.append(([place or 0 for place in own], entry))
    if not found.is_whole:
        _check_partial(writing, placed, found.layout, target)
    read = _read_all(placed, found.layout, target, is_whole=found.is_whole)
    size = len(found.layout.dimensions)
    answer = _joined(
        read,
        range(size) if found.is_whole else sorted(read),
        found.layout.shape if found.is_whole else (len(read),),
        target,
    )
    _check_units(answer, placed, found.layout, target)
    return answer


def _check_units(answer: Answer, placed: _Placed, layout: Layout, target: Target) -> None:
    if answer.shape != layout.shape or len(set(np.abs(np.ravel(answer.factors)))) == 1:
        return
    units = [
        [token for token in tagged(entry.writing.tokens, target) if token.kind == UNIT] for _, entry in placed
    ]
    if units[-1] and not any(units[:-1]) and placed[-1][0] == [len(layout.dimensions) - 1]:
        check_last_unit(answer, units[-1][0], layout)


def _check_partial(writing: Writing, placed: _Placed, layout: Layout, target: Target) -> None:
    """Too few DOFs are a mistake in the model, and are marked as one. Other entries were more likely not understood."""
    if writing.strangers:
        raise unknown_entry(writing.strangers[0].names[0], writing.strangers[0].line, target)
    axis = long_axis(layout)
    assert axis
    if not placed or not all(map(dof_of, axis.labels)):
        given = {place for places, _ in placed for place in places}
        lacking = [name for place, name in enumerate(_names(axis, target)) if place not in given]
        raise Unreadable("lacking", line=writing.entries[0].line, names=_listed(lacking if placed else ["…"]))


def unknown_entry(name: str, line: int, target: Target) -> Unreadable:
    """Which DOFs are free is for the student to find, so the list names all."""
    axis = long_axis(target.layout)
    if not axis:
        return Unreadable("unknown-place", line=line, name=excerpt(name))
    every = target.vocabulary.dofs() if axis.of in ("free", "dof") else ()
    is_choice = (
        set(axis.labels) < set(every)
        and not any(map(str.isupper, target.name.rpartition("_")[2][-1:]))
        and (axis.of == "free" or target.name == "reactions")
    )
    names = _names(Axis.alike(every) if is_choice else axis, target)
    return Unreadable(
        "unknown-dof" if is_choice else "unknown-entry", line=line, name=excerpt(name), names=_listed(names)
    )


def _names(axis: Axis, target: Target) -> list[str]:
    """As the part's first pattern for each entry spells them."""

    def spelt(label: str) -> str:
        if dof := dof_of(label):
            pattern = next((each for row, each in target.patterns if row == dof.component), "")
            return pattern.format(f"_{dof.node}") if pattern and dof.node and target.name != "u" else label
        return (
            f"{target.name}_{label}"
            if axis.of == "element" and target.name or label.isdecimal() and target.name
            else label
        )

    return list(map(spelt, axis.labels))


def _listed(names: Sequence[str]) -> str:
    return ", ".join(names[:_MOST_NAMES_SHOWN]) + ", …" * (len(names) > _MOST_NAMES_SHOWN)


def _matrix(writing: Writing, target: Target) -> Answer:
    layout = target.layout
    if not writing.entries or not layout.axes:
        raise unknown_entry(writing.strangers[0].names[0], writing.strangers[0].line, target)
    placed = _in_matrix(writing.entries, layout, target)
    read = _read_all(placed, layout, target, is_whole=True)
    height, width = layout.shape
    if layout.symmetric:
        read = {place % width * width + place // width: each for place, each in read.items()} | read
    rows, columns = 1 + max(place // width for place in read), 1 + max(place % width for place in read)
    order = [row * width + column for row in range(rows) for column in range(columns)]
    if lacking := [f"({place // width + 1}, {place % width + 1})" for place in order if place not in read]:
        raise Unreadable("lacking", line=writing.entries[0].line, names=_listed(lacking))
    return _joined(read, order, (rows, columns), target)


def _in_matrix(entries: Sequence[Entry], layout: Layout, target: Target) -> _Placed:
    """An entry has a row and a column. One with a single number is a mode, or else a row."""
    height, width = layout.shape
    indices = [(paired(entry.names[0]) or counted(entry.names[0]) or ("",))[1:] for entry in entries]
    first = 0 if any(0 in index for index in indices) else 1
    placed: _Placed = []
    for entry, index in zip(entries, indices, strict=True):
        spans = [[number - first] for number in index]
        if len(index) == 1:
            spans = [list(range(height)), *spans] if modes_axis(layout) else [*spans, list(range(width))]
        if len(spans) != 2 or spans[0][-1] >= height or spans[1][-1] >= width or ":" in entry.names[0]:
            raise unknown_entry(entry.names[0], entry.line, target)
        placed.append(([row * width + column for row in spans[0] for column in spans[1]], entry))
    return placed


def _changed(whole: Answer, changes: Sequence[Entry], target: Target) -> Answer:
    """`K(1,2) = 5` after the whole changes that entry, unless it is in doubt which unit or factor it has."""
    layout = target.layout
    if whole.shape != layout.shape or not layout.axes:
        return whole
    if long_axis(layout):
        places = placing_of(changes, replace(target, layouts=[layout])).places
        counts = [(counted(entry.names[0]) or ("", 0))[1] - 1 for entry in changes]
        is_clear = all(
            0 <= count < whole.values.shape[1] and ":" not in entry.names[0]
            for count, entry in zip(counts, changes, strict=True)
        )
        placed = [([count], entry) for count, entry in zip(counts, changes, strict=True)] if is_clear else []
        del places
    else:
        placed = _in_matrix(changes, layout, target)
    values = whole.values.copy()
    for place, (answer, at) in _read_all(placed, layout, target, is_whole=True).items():
        values[:, place] = answer.values[:, at]
    if placed and np.allclose(values, whole.values, rtol=_AGREEMENT, atol=0):
        return whole
    is_python = any(entry.is_zero_based for entry in changes)
    if not placed or is_python or whole.written or np.any(np.not_equal(whole.factors, 1)):
        raise Unreadable("changed", line=changes[0].line, name=excerpt(changes[0].names[0]))
    return replace(whole, values=values)


def _read_all(
    placed: _Placed, layout: Layout, target: Target, is_whole: bool
) -> dict[int, tuple[Answer, int]]:
    """By place, the answer that holds the entry, and where."""
    rivals: dict[tuple[int, ...], list[Entry]] = {}
    for places, entry in placed:
        rivals.setdefault(tuple(places), []).append(entry)
    read = {}
    for places, entries in rivals.items():
        answer = _read_last(entries, replace(target, layouts=[_picked(layout, places)]), is_whole)
        read |= {place: (answer, at) for at, place in enumerate(places)}
    return read


def _read_last(entries: list[Entry], target: Target, is_whole: bool) -> Answer:
    """The last counts, if it is plainly a correction: under the same name, on a later line of a whole answer."""
    *earlier, last = [entry for entry in entries if holds(entry.writing.tokens, NUMBERS)] or entries
    answer = _read_entry(last, target)
    for entry in earlier:
        is_corrected = (
            is_whole
            and entry.line < last.line
            and folded(entry.names[0]) == folded(last.names[0])
            and last.is_own >= entry.is_own
        )
        if not is_corrected and not np.allclose(
            _read_entry(entry, target).values, answer.values, rtol=_AGREEMENT, atol=0
        ):
            raise Unreadable("entry-twice", line=last.line, name=excerpt(last.names[0]))
    return answer


def _read_entry(entry: Entry, target: Target) -> Answer:
    answer = read_single(entry.writing, target)
    if answer.shape != target.layout.shape:
        raise Unreadable("entry-shape", line=entry.line, name=excerpt(", ".join(entry.names)))
    return answer


def _picked(layout: Layout, places: Sequence[int]) -> Layout:
    """A vector of these entries."""
    axis = long_axis(layout) or Axis.alike([""] * len(layout.dimensions))
    picked = replace(
        axis.pick(places, axis.of), dimensions=tuple(layout.dimensions[place] for place in places)
    )
    return Layout(picked, polynomial=layout.polynomial)


def _joined(
    read: dict[int, tuple[Answer, int]], order: Sequence[int], shape: tuple[int, ...], target: Target
) -> Answer:
    """A place without an entry is a held DOF."""
    points = len(target.vocabulary.points)
    zero = Answer(np.zeros((points, 1)), (1,)), 0
    entries = [read.get(place, zero) for place in order]
    values = np.array([answer.values[:, at] for answer, at in entries]).T
    factors = np.array(
        [np.broadcast_to(answer.factors, answer.values.shape)[:, at] for answer, at in entries]
    ).T
    return Answer(
        values,
        shape,
        factors=factors,
        wrong_dimension=tuple(
            place for place, (answer, at) in enumerate(entries) if at in answer.wrong_dimension
        ),
        written=tuple(
            answer.written[at] if answer.written else f"{answer.values[0, at]:g}"
            for answer, at in entries
            if points > 1
        ),
        left_over=next((answer.left_over for answer, _ in entries if answer.left_over), ""),
    )
