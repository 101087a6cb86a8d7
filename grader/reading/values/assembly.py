"""Puts entries that are given by name together, each read with the named numbers of its own place."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from grader.reading.answer import Answer, Unreadable, excerpt
from grader.reading.names.entries import by_labels, dof_of, long_axis, modes_axis
from grader.reading.names.spelling import counted, folded, paired
from grader.reading.statements.drafts import lines_in
from grader.reading.statements.statement import Entry, Weight, Writing, first_line_of
from grader.reading.tokens.token import Tokens, is_bracketed, is_negative, only
from grader.reading.values.entries import AGREEMENT, Placed, joined_entries, read_entries
from grader.reading.values.entry_faults import lacking, unknown_entry
from grader.reading.values.numerals import decimal_sign_of
from grader.reading.values.placing import Placing, is_zero, placing
from grader.reading.values.scaling import check_last_unit
from grader.reading.values.shapes import first_index
from grader.reading.values.single import read_single
from grader.reading.values.stated_scales import units_named_in
from grader.reading.values.tagging import UNIT, tagged
from grader.reading.values.target import Target
from reference_solutions.steps.layout import Layout


def assembled(writing: Writing, target: Target) -> Answer:
    beside = [token for entry in writing.entries for token in first_line_of(entry.writing.tokens)]
    target = replace(
        target, own_decimal_sign=decimal_sign_of(beside), is_signed=any(map(is_negative, beside))
    )
    if writing.has_value:
        answer = _changed(read_single(writing, target), writing.entries, target)
    elif not writing.entries:
        entries = [_without_node(entry, target) for entry in writing.strangers]
        return assembled(replace(writing, entries=entries, strangers=[]), target)
    else:
        writing = replace(writing, hints=_closing_units(writing.entries[-1], target) + writing.hints)
        entries = [entry._replace(writing=entry.writing.under(writing)) for entry in writing.entries]
        answer = (
            _vector(entries, writing.strangers, target)
            if long_axis(target.layout)
            else _matrix(entries, target)
        )
    return replace(answer, reading=answer.shown)


def _closing_units(last: Entry, target: Target) -> list[Tokens]:
    """Those of a remark on all entries, such as `(deflections in mm)` on the line below the last."""
    below = lines_in(last.writing.tokens)[1:2]
    return [units_named_in(line, target) for line in below if is_bracketed(line) and len(line) > 3]


def _without_node(entry: Entry, target: Target) -> Entry:
    """`Ry` and `M` name the reactions of a cantilever, which has only one of each."""
    components = {
        row for row, pattern in target.patterns if folded(pattern.format("")) == folded(entry.names[0])
    }
    axis = long_axis(target.layout)
    dofs = {label: dof_of(label) for label in (axis.labels if axis else ())}
    labels = tuple(label for label, dof in dofs.items() if dof and dof.component in components)
    if len(labels) != 1:
        raise unknown_entry(entry, target)
    return entry._replace(names=labels)


def placing_of(entries: Sequence[Entry], target: Target) -> Placing:
    names = [name for entry in entries for name in entry.names]
    return placing(names, [_is_zero(entry) for entry in entries for _ in entry.names], target)


def _is_zero(entry: Entry) -> bool:
    data = entry.writing.data
    if data is not None:
        return isinstance(data, int | float) and data == 0
    return len(entry.names) == 1 and is_zero(first_line_of(entry.writing.tokens))


def _vector(entries: list[Entry], strangers: list[Entry], target: Target) -> Answer:
    entries = _surest(entries, target)
    found = placing_of(entries, target)
    placed = _placed(entries, found, target)
    is_whole = found.is_whole or _leaves_out_zeros(entries, strangers, target)
    if not is_whole:
        _check_partial(placed, strangers, entries[0].line, target)
    read = read_entries(placed, found.layout, target, is_whole)
    if not is_whole:
        return joined_entries(read, sorted(read), (len(read),), target)
    answer = joined_entries(read, range(len(found.layout.dimensions)), found.layout.shape, target)
    _check_units(answer, placed, found.layout, target)
    return answer


def _surest(entries: list[Entry], target: Target) -> list[Entry]:
    """Where they give every entry, asides are left out, and so are names that may mean much else."""
    plain, unchecked = (
        [entry for entry in entries if entry.weight >= least] for least in (Weight.PLAIN, Weight.ASIDE)
    )
    for surer in ([entry for entry in plain if entry.is_own], plain, unchecked):
        if 0 < len(surer) < len(entries) and placing_of(surer, target).is_whole:
            return surer
    return entries


def _placed(entries: list[Entry], found: Placing, target: Target) -> Placed:
    places = iter(found.places)
    placed: Placed = []
    for entry in entries:
        own = [next(places) for _ in entry.names]
        known = [place for place in own if place is not None and place >= 0]
        if len(known) == len(own):
            placed.append((known, entry))
        elif not _is_zero(entry):
            raise unknown_entry(entry._replace(names=(entry.names[own.index(None)],)), target)
    return placed


def _leaves_out_zeros(entries: list[Entry], strangers: list[Entry], target: Target) -> bool:
    """Loads are given where they act."""
    return (
        target.name == "F_sys"
        and not strangers
        and not any(map(_is_zero, entries))
        and len(entries) < len(target.layout.dimensions) - 1
    )


def _check_partial(placed: Placed, strangers: list[Entry], line: int, target: Target) -> None:
    """Too few DOFs are a mistake in the model, and are marked as one. Other entries were more likely not understood."""
    if strangers:
        raise unknown_entry(strangers[0], target)
    axis = long_axis(target.layout)
    if not placed:
        raise Unreadable("empty", line=line)
    if axis and not all(map(dof_of, axis.labels)):
        given = {place for places, _ in placed for place in places}
        raise lacking([place for place in range(len(axis)) if place not in given], line, target)


def _check_units(answer: Answer, placed: Placed, layout: Layout, target: Target) -> None:
    if len(set(np.abs(np.ravel(answer.factors)))) == 1 or placed[-1][0] != [len(layout.dimensions) - 1]:
        return
    *others, last = (only(tagged(entry.writing.tokens, target), {UNIT}) for _, entry in placed)
    if last and not any(others):
        check_last_unit(answer, last[0], layout)


def _matrix(entries: list[Entry], target: Target) -> Answer:
    """It is as large as its indices say."""
    layout = target.layout
    read = read_entries(_in_matrix(entries, target), layout, target, is_whole=True)
    width = layout.shape[1]
    if layout.symmetric:
        read = {place % width * width + place // width: each for place, each in read.items()} | read
    rows, columns = 1 + max(place // width for place in read), 1 + max(place % width for place in read)
    order = [row * width + column for row in range(rows) for column in range(columns)]
    if missing := [place for place in order if place not in read]:
        raise lacking(missing, entries[0].line, target)
    return joined_entries(read, order, (rows, columns), target)


def _in_matrix(entries: Sequence[Entry], target: Target) -> Placed:
    """An entry has a row and a column. One with a single number is a mode, or else a row."""
    if not target.layout.axes:
        raise unknown_entry(entries[0], target)
    height, width = target.layout.shape
    indices = [by_labels(entry.names[0], target.layout) or _index_of(entry) for entry in entries]
    first = first_index(indices)
    placed: Placed = []
    for entry, index in zip(entries, indices, strict=True):
        spans = [range(number - first, number - first + 1) for number in index]
        if len(spans) == 1:
            spans = [range(height), *spans] if modes_axis(target.layout) else [*spans, range(width)]
        if len(spans) != 2 or spans[0][-1] >= height or spans[1][-1] >= width:
            raise unknown_entry(entry, target)
        placed.append(([row * width + column for row in spans[0] for column in spans[1]], entry))
    return placed


def _index_of(entry: Entry) -> Sequence[int]:
    name = entry.names[0]
    found = None if ":" in name or len(entry.names) > 1 else paired(name) or counted(name)
    return [each for each in found or () if isinstance(each, int)]


def _changed(whole: Answer, changes: Sequence[Entry], target: Target) -> Answer:
    """`K(1,2) = 5` after the whole changes that entry, unless it is in doubt which entry, unit or factor it has."""
    if whole.shape != target.layout.shape:
        return whole
    placed = _in_vector(changes, whole, target) if long_axis(target.layout) else _in_matrix(changes, target)
    values = whole.values.copy()
    for place, (answer, at) in read_entries(placed, target.layout, target, is_whole=True).items():
        values[:, place] = answer.values[:, at]
    if placed and np.allclose(values, whole.values, rtol=AGREEMENT, atol=0):
        return whole
    is_scaled = bool(whole.written) or bool(np.any(np.not_equal(whole.factors, 1)))
    if not placed or is_scaled or any(entry.index_bracket == "]" for entry in changes):
        raise Unreadable("changed", line=changes[0].line, name=excerpt(changes[0].names[0]))
    return replace(whole, values=values)


def _in_vector(changes: Sequence[Entry], whole: Answer, target: Target) -> Placed:
    """None, unless each has a known name, or one index within the vector."""
    if not any(entry.index_bracket for entry in changes):
        found = placing_of(changes, target)
        return _placed(list(changes), found, target) if found.layout == target.layout else []
    indices = [_index_of(entry) for entry in changes]
    first = first_index(indices)
    if not all(len(index) == 1 and index[0] - first < whole.values.shape[1] for index in indices):
        return []
    return [([index[0] - first], entry) for index, entry in zip(indices, changes, strict=True)]
