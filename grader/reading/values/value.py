"""Reads the tokens of one value in every way that they allow."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from math import prod

from grader.reading.answer import Unreadable, layout_of_shape
from grader.reading.statements.statement import Writing
from grader.reading.tokens.characters import PICTURE
from grader.reading.tokens.token import (
    COMMENT,
    NUMBERS,
    OPERATORS,
    Tokens,
    first_of,
    flat,
    holds,
    only,
    refused,
    without,
)
from grader.reading.values.blocks import with_sparse_zeros
from grader.reading.values.candidates import Candidate, candidates
from grader.reading.values.choosing import chosen
from grader.reading.values.cuts import Cells, cuts
from grader.reading.values.doubts import RARE
from grader.reading.values.extents import Extent, extents
from grader.reading.values.frames import Frame, frames
from grader.reading.values.leftovers import checked
from grader.reading.values.lines import width_of
from grader.reading.values.numerals import Style, rare_styles, usual_styles
from grader.reading.values.qualifiers import Qualifiers, after_entries, before_entries
from grader.reading.values.remarks import said_in_heading
from grader.reading.values.surroundings import said_around, said_in_header, without_comments
from grader.reading.values.tables import tables
from grader.reading.values.tagging import NAME, tagged
from grader.reading.values.target import Target

MOST_CHARACTERS = 20_000
# Parsing is slow, so a part has room for this much, and for as much more with each entry.
_PIECES, _PIECES_PER_ENTRY = 600, 12
_EXPRESSIONS, _EXPRESSIONS_PER_ENTRY = 1200, 240
# These faults come from a wrong way of reading as often as from the text.
_VAGUE = ("syntax", "ragged", "numeral")


def room_for(target: Target) -> int:
    return _PIECES + _PIECES_PER_ENTRY * sum(prod(layout.shape) for layout in target.layouts)


def read_value(writing: Writing, target: Target) -> Candidate:
    if sum(len(token.text) for token in without(writing.tokens, {COMMENT})) > MOST_CHARACTERS:
        raise Unreadable("too-long", line=writing.tokens[0].line, most=MOST_CHARACTERS)
    tokens, hints = without_comments(tagged(with_sparse_zeros(writing.tokens), target), target)
    hints += [tagged(hint, target) for hint in writing.hints]
    said = Qualifiers(is_transposed=writing.is_transposed)
    for heading in writing.headings:
        said += said_in_heading(tagged(heading, target), target)
    faults: list[Unreadable] = []
    searches = [
        _Search(each, said + said_around(each, hints, writing, target), target, faults)
        for each in extents(tokens, target)
    ]
    if not (found := [each for search in searches for each in search.run()]):
        raise next((fault for fault in faults if fault.cause not in _VAGUE), faults[0])
    best = chosen(found, target)
    extent = next(search.extent for search in searches if best in search.found)
    return checked(best, extent, bool(writing.headings), target)


@dataclass
class _Search:
    """Tries every style of numbers, frame, cut and table on one extent. `said` is what stands around it."""

    extent: Extent
    said: Qualifiers
    target: Target
    faults: list[Unreadable]
    found: list[Candidate] = field(default_factory=list)

    def run(self) -> list[Candidate]:
        tokens, sign = self.extent.tokens, self.target.decimal_sign
        with self._noting_faults():
            if holds([*tokens, *flat(self.extent.remarks)], {PICTURE}):
                raise Unreadable("picture")
            _check_room(tokens, self.target)
            self._try_styles(usual_styles(tokens, sign))
            if not any(each.fits and each.doubt < self.extent.doubt + RARE for each in self.found):
                self._try_styles(rare_styles(tokens, sign))
        return self.found

    @contextmanager
    def _noting_faults(self) -> Iterator[None]:
        try:
            yield
        except Unreadable as fault:
            self.faults.append(fault)

    def _try_styles(self, styles: Iterable[Style]) -> None:
        for doubt, tokens in styles:
            is_shown = tokens is not self.extent.tokens or bool(self.extent.factor)
            with self._noting_faults():
                for frame in frames(tokens, self.extent.captions, self.target):
                    self._try_frame(frame, self.extent.doubt + doubt + frame.doubt, is_shown)

    def _try_frame(self, frame: Frame, doubt: int, is_shown: bool) -> None:
        said = self.said
        if frame.before:
            said += before_entries(frame.before, self.target)
        if frame.after or frame.is_transposed:
            said += after_entries(frame.after, self.target) + Qualifiers(is_transposed=frame.is_transposed)
        for extra, rows in cuts(frame.rows):
            found = list(tables(rows, self.extent.captions, self.target))
            for table in found:
                self._try_cells(table.rows, said, doubt + extra + table.doubt, is_bare=False, is_shown=True)
            if self.extent.header and not found and not layout_of_shape(self.target.layouts, _shape_of(rows)):
                self.faults.append(refused("table", self.extent.header))
            elif all(table.doubt for table in found):
                whole = (
                    said + said_in_header(self.extent, said, self.target) if self.extent.captions else said
                )
                self._try_cells(rows, whole, doubt + extra, not frame.is_bracketed, is_shown)

    def _try_cells(self, rows: Cells, said: Qualifiers, doubt: int, is_bare: bool, is_shown: bool) -> None:
        with self._noting_faults():
            for each in list(candidates(rows, said, is_bare, self.target)):
                each.doubt += doubt
                each.is_shown |= is_shown
                self.found.append(each)


def _shape_of(rows: Cells) -> tuple[int, ...]:
    sizes = len(rows), max(map(len, rows), default=0)
    return sizes if min(sizes) > 1 else (max(sizes),)


def _check_room(tokens: Tokens, target: Target) -> None:
    if not tokens:
        raise Unreadable("empty")
    line = first_of(tokens).line
    if width_of(tokens) + len(without(tokens, NUMBERS)) // 2 > (most := room_for(target)):
        raise Unreadable("pieces", line=line, most=most)
    most = _EXPRESSIONS + _EXPRESSIONS_PER_ENTRY * prod(target.layout.shape)
    if sum(len(token.text) + 1 for token in only(tokens, {NAME, *OPERATORS, "("})) > most:
        raise Unreadable("expressions", line=line, most=most)
    if holds(tokens, {"..."}) and not target.layout.symmetric:
        raise refused("elided", only(tokens, {"..."}))
