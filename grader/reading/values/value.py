"""Reads the tokens of one value in every way, and chooses by shape, by dimension and by how usual each way is."""

from collections.abc import Iterator
from dataclasses import replace
from math import prod

import numpy as np

from grader.reading.answer import Answer, Unreadable, excerpt
from grader.reading.statements.statement import Writing
from grader.reading.tokens import tokens_of
from grader.reading.tokens.token import (
    COMMENT,
    NEWLINE,
    NUMBERS,
    NUMERAL,
    ROW,
    Tokens,
    holds,
    refused,
    split,
    text_of,
    without,
)
from grader.reading.values.candidates import Candidate, candidates
from grader.reading.values.cuts import cuts
from grader.reading.values.extents import Extent, extents
from grader.reading.values.frames import Frame, frames
from grader.reading.values.lines import width_of
from grader.reading.values.numerals import is_power, styles
from grader.reading.values.qualifiers import Qualifiers, after_entries, before_entries
from grader.reading.values.remarks import check_scale, check_signs, said_in, said_in_heading
from grader.reading.values.shapes import distance
from grader.reading.values.tables import tables
from grader.reading.values.tagging import DIRECTION, NAME, UNIT, tagged
from grader.reading.values.target import Target

# Parsing is slow, so a part has room for this many numbers and words, and as many more for each entry.
PIECES, PIECES_PER_ENTRY = 600, 12
EXPRESSION_ROOM, ROOM_PER_ENTRY = 600, 120
MOST_CHARACTERS = 20_000
_VAGUE = ("syntax", "ragged", "numeral")


def room_for(target: Target) -> int:
    return PIECES + PIECES_PER_ENTRY * sum(prod(layout.shape) for layout in target.layouts)


def read_value(writing: Writing, target: Target) -> Candidate:
    tokens = writing.tokens
    if sum(len(token.text) for token in tokens if token.kind != COMMENT) > MOST_CHARACTERS:
        raise Unreadable("too-long", line=tokens[0].line, most=MOST_CHARACTERS)
    tokens, comments = _with_comments(tagged(tokens, target), target)
    said = Qualifiers(is_transposed=writing.is_transposed)
    for heading in writing.headings:
        said += said_in_heading(tagged(heading, target), target)
    hints = comments + [tagged(hint, target) for hint in writing.hints]
    found: list[tuple[Candidate, Extent]] = []
    faults: list[Unreadable] = []
    for extent in extents(tokens, target):
        _check_room(extent.tokens, target)
        whole = said + _said_around(extent, hints, target)
        found += [(each, extent) for each in _readings(extent, whole, target, faults)]
    if not found:
        raise next((fault for fault in faults if fault.cause not in _VAGUE), faults[0])
    best = chosen([each for each, _ in found], target)
    return _checked(
        best, next(extent for each, extent in found if each is best), bool(writing.headings), target
    )


def _with_comments(tokens: Tokens, target: Target) -> tuple[Tokens, list[Tokens]]:
    """A comment may name the unit; and beside a single number, its direction."""
    kept: Tokens = []
    comments = []
    for token in tokens:
        if token.kind != COMMENT:
            kept.append(token)
            continue
        comment = tagged(tokens_of(token.text[:80].lstrip("#%/"), token.line), target)
        line = split(without(kept[-12:], {"[", "]", "(", ")"}), {NEWLINE})[-1]
        is_direction = [each.kind for each in comment] == [DIRECTION] and target.admits(comment[0].text)
        if is_direction and width_of(line) == 1 and not _has_signs(line):
            kept.insert(len(kept) - (kept[-1].kind in (",", ";")), comment[0]._replace(gap=" "))
        else:
            comments.append(comment)
    return kept, comments


def _check_room(tokens: Tokens, target: Target) -> None:
    if width_of(tokens) + len(without(tokens, NUMBERS)) // 2 > (most := room_for(target)):
        raise Unreadable("pieces", line=tokens[0].line, most=most)
    most = EXPRESSION_ROOM + ROOM_PER_ENTRY * prod(target.layout.shape)
    if (
        len(tokens) > 50
        and sum(len(token.text) + 1 for token in tokens if token.kind in (NAME, *"+-*×/^()")) > 2 * most
    ):
        raise Unreadable("expressions", line=tokens[0].line, most=most)


def _said_around(extent: Extent, hints: list[Tokens], target: Target) -> Qualifiers:
    said = after_entries(extent.factor, target) if extent.factor else Qualifiers()
    below = [line.whole for line in extent.below[:2]]
    for remark in (*extent.remarks, *extent.captions[:-1], *below, *hints):
        said += _said_of(extent, remark, target, may_scale=remark not in below[1:] and not said.factors)
    return said


def _said_of(extent: Extent, remark: Tokens, target: Target, may_scale: bool) -> Qualifiers:
    """A remark that names a power of ten only repeats it, if the value has one."""
    said = said_in(remark, target)
    return said if not said.factors or (may_scale and not any(map(is_power, extent.tokens))) else Qualifiers()


def _readings(extent: Extent, said: Qualifiers, target: Target, faults: list[Unreadable]) -> list[Candidate]:
    found: list[Candidate] = []
    for doubt, tokens in styles(extent.tokens, target.vocabulary.decimal_sign):
        try:
            for frame in frames(tokens, extent.captions, target):
                for each in _in_frame(frame, extent, said, target, faults):
                    each.doubt += doubt + frame.doubt + extent.doubt
                    each.is_shown |= tokens is not extent.tokens or bool(extent.factor)
                    found.append(each)
        except Unreadable as fault:
            faults.append(fault)
        is_settled = any(each.fits and each.doubt == extent.doubt for each in found)
        if is_settled and not holds(extent.tokens, {NUMERAL, "×"}):
            break
    return found


def _in_frame(
    frame: Frame, extent: Extent, said: Qualifiers, target: Target, faults: list[Unreadable]
) -> Iterator[Candidate]:
    if frame.before:
        said += before_entries(frame.before, target)
    if frame.after or frame.is_transposed:
        said += after_entries(frame.after, target) + Qualifiers(is_transposed=frame.is_transposed)
    caption = extent.captions[-1] if extent.captions else []
    for doubt, rows in cuts(frame.rows):
        may_be_table = rows and (caption or len(rows) > 1)
        found = list(tables(rows, caption, target)) if may_be_table else []
        is_table = any(not table.doubt for table in found)
        ways = [(table.doubt, table.rows) for table in found] + [(0, rows)] * (not is_table)
        for extra, cells in ways:
            try:
                if caption and cells is rows:
                    check_scale(caption, target, has_unit=bool(said.units) or holds(extent.tokens, {UNIT}))
                whole = (
                    said + _said_of(extent, caption, target, not said.factors)
                    if caption and cells is rows
                    else said
                )
                for each in candidates(cells, whole, frame.is_bracketed or cells is not rows, target):
                    each.doubt += doubt + extra
                    each.is_shown |= cells is not rows
                    yield each
            except Unreadable as fault:
                faults.append(fault)


def chosen(found: list[Candidate], target: Target) -> Candidate:
    def merit(each: Candidate) -> tuple[object, ...]:
        answer = each.answer
        if each.fits:
            return 0, each.doubt, len(answer.wrong_dimension), answer.shape != target.layout.shape
        return 1, each.doubt, distance(answer.shape, target.layout)

    best, *others = sorted(found, key=merit)
    others = [each for each in others if not _same(each.answer, best.answer)]
    if best.fits and not best.answer.wrong_dimension and others and merit(others[0]) == merit(best):
        return _settled_by_data(best, others[0], target)
    best.is_shown |= any(each.doubt <= best.doubt for each in others)
    return best


def _same(first: Answer, second: Answer) -> bool:
    return first.shape == second.shape and np.allclose(first.values, second.values, rtol=1e-12, atol=0)


def _settled_by_data(first: Candidate, second: Candidate, target: Target) -> Candidate:
    """`EI = 8,000` is eight thousand if the problem has that datum, and not eight."""
    problem = target.vocabulary.problem
    if target.part is None and problem:
        data = set(_numbers_in(problem.model_dump()))
        stated = [each for each in (first, second) if float(f"{each.answer.values[0, 0]:.10g}") in data]
        if len(stated) == 1:
            return stated[0]
    raise Unreadable("ambiguous", first=first.answer.shown[:400], second=second.answer.shown[:400])


def _numbers_in(data: object) -> Iterator[float]:
    if isinstance(data, dict | list | tuple):
        for each in data.values() if isinstance(data, dict) else data:
            yield from _numbers_in(each)
    elif isinstance(data, int | float):
        yield data


def _has_signs(tokens: Tokens) -> bool:
    return any(
        token.text[:1] == "-" or token.kind == DIRECTION or (token.kind == ROW and " -" in token.text)
        for token in tokens
    )


def _checked(best: Candidate, extent: Extent, has_heading: bool, target: Target) -> Candidate:
    """Refuses a reading whose leftovers may belong to it, and else reports them."""
    below = [line.whole for line in extent.below]
    if not (extent.remarks or below):
        return best
    is_closed = holds(extent.tokens, {"]", "}"})
    if (
        not best.fits
        and not is_closed
        and (cut_off := [each for each in extent.remarks + below if holds(each, NUMBERS)])
    ):
        raise refused("left-over", cut_off[0])
    for remark in (*extent.remarks, *below[:1]):
        check_scale(remark, target, has_heading or holds(extent.tokens, {UNIT}))
    if not target.is_signed and not _has_signs(extent.tokens) and best.answer.values.any():
        for remark in extent.remarks:
            check_signs(remark, target, is_one_entry=not is_closed)
        for line in below[:3] if target.lines == {"axial"} else ():
            check_signs(line, target, is_one_entry=False)
    if stray := next(
        (line.whole for line in extent.below if line.core and not line.remark and holds(line.core, NUMBERS)),
        None,
    ):
        best.answer = replace(best.answer, left_over=excerpt(text_of(stray)))
    return best
