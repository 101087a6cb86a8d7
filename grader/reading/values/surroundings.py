"""Weighs what stands around a value: comments, captions, remarks and the lines below it."""

from dataclasses import replace

from grader.reading.answer import excerpt
from grader.reading.statements.drafts import lines_in
from grader.reading.statements.prefaces import mentions
from grader.reading.statements.statement import Writing
from grader.reading.tokens import tokens_of
from grader.reading.tokens.token import (
    COMMENT,
    NUMBERS,
    POWER,
    ROW,
    TIMES,
    Tokens,
    first_of,
    holds,
    is_negative,
    kinds_of,
    refused,
    text_of,
)
from grader.reading.values.candidates import Candidate
from grader.reading.values.extents import Extent
from grader.reading.values.lines import width_of
from grader.reading.values.numerals import is_power
from grader.reading.values.prefaces import direction_in, scale_in
from grader.reading.values.qualifiers import Qualifiers, after_entries
from grader.reading.values.remarks import check_scale, check_signs, is_scale, said_in
from grader.reading.values.tagging import DIRECTION, LABEL, UNIT, tagged
from grader.reading.values.target import Target

_LONGEST_COMMENT = 80
_NEAR = 3  # Lines below a value that may still speak of it.


def without_comments(tokens: Tokens, target: Target) -> tuple[Tokens, list[Tokens]]:
    """Also their words, which may name a unit. A direction beside a single number stays as its direction."""
    if not holds(tokens, {COMMENT}):
        return tokens, []
    kept: Tokens = []
    comments = []
    for token in tokens:
        if token.kind != COMMENT:
            kept.append(token)
            continue
        comment = tagged(tokens_of(token.text[:_LONGEST_COMMENT].lstrip("#%/"), token.line), target)
        line = lines_in(kept[-12:])[-1]
        is_direction = kinds_of(comment) == [DIRECTION] and target.admits(comment[0].text)
        if is_direction and width_of(line) == 1 and not _has_signs(line):
            kept.insert(len(kept) - (kept[-1].kind in (",", ";")), comment[0]._replace(gap=" "))
        else:
            comments.append(comment)
    return kept, comments[:_NEAR]


def said_around(extent: Extent, hints: list[Tokens], writing: Writing, target: Target) -> Qualifiers:
    """The last caption is left out, since it may be the header of a table."""
    said = after_entries(extent.factor, target) if extent.factor else Qualifiers()
    below = [line.whole for line in extent.below[:_NEAR]]
    for further in (
        *(said_in(remark, target) for remark in (*extent.remarks, *extent.captions[:-1])),
        *(scale_in(preface, target) for preface in writing.prefaces),
        *(said_in(hint, target) for hint in hints),
    ):
        said += _unless_repeated(further, extent, said)
    said += direction_in(
        [*writing.headings, *writing.prefaces], extent.tokens, not _has_signs(extent.tokens), target
    )
    for remark in below:
        further = _unless_repeated(said_in(remark, target), extent, said)
        said += (
            further
            if not further.factors or (remark is below[0] and not extent.below[0].core)
            else Qualifiers()
        )
    return said


def said_in_header(extent: Extent, said: Qualifiers, target: Target) -> Qualifiers:
    """What the last caption says of a value that is no table."""
    check_scale(extent.captions[-1], target, has_unit=bool(said.units) or holds(extent.tokens, {UNIT}))
    return _unless_repeated(said_in(extent.captions[-1], target), extent, said)


def _unless_repeated(further: Qualifiers, extent: Extent, said: Qualifiers) -> Qualifiers:
    """A remark that names a power of ten only repeats it, if the value has one."""
    has_scale = any(map(is_power, extent.tokens)) or (
        is_scale(first_of(extent.tokens)) and holds(extent.tokens[1:2], {*TIMES, "["})
    )
    is_repeated = further.factors and (said.factors or has_scale)
    return Qualifiers() if is_repeated else further


def checked(best: Candidate, extent: Extent, has_heading: bool, target: Target) -> Candidate:
    """Refuses a reading whose leftovers may belong to it, and else reports them."""
    if extent.header and not _has_signs(extent.tokens):
        check_signs(extent.header, target, is_beside_entry=False)
    below = [line.whole for line in extent.below]
    if not extent.remarks and not below:
        return best
    is_closed = holds(extent.tokens, {"]", "}"})
    if tolerance := next(
        (each for each in extent.remarks if each[0].kind == "±" and holds(each, {UNIT, POWER})), None
    ):
        raise refused("remark-scale", tolerance)
    near = [
        line.whole
        for line in extent.below
        if not is_closed or (holds(line.core, {"["}) and not line.is_set_off)
    ]
    cut_off = [each for each in extent.remarks + near if holds(each, NUMBERS)]
    if cut_off and not best.fits:
        raise refused("left-over", cut_off[0])
    for remark in (*extent.remarks, *below[:1]):
        check_scale(remark, target, has_unit=has_heading or holds(extent.tokens, {UNIT}))
    if corrections := [
        each for each in below[:_NEAR] if mentions([each], "correcting") and holds(each, {"[", LABEL, UNIT})
    ]:
        raise refused("left-over", corrections[0])
    if not _has_signs(extent.tokens) and best.answer.values.any():
        _check_signs(extent, is_closed, target)
    strays = [line.core for line in extent.below if holds(line.core, NUMBERS) and not line.remark]
    best.answer = replace(best.answer, left_over=excerpt(text_of(strays[0])) if strays else "")
    return best


def _check_signs(extent: Extent, is_closed: bool, target: Target) -> None:
    """Below a list of bar forces, a sentence may say which are in compression."""
    if target.is_single and mentions(extent.remarks, "reversing"):
        raise refused("remark-sign", extent.remarks[0])
    if target.is_signed:
        return
    for remark in extent.remarks:
        check_signs(remark, target, is_beside_entry=not is_closed)
    for line in extent.below[:_NEAR] if target.lines == {"axial"} else ():
        check_signs(line.whole, target, is_beside_entry=False)


def _has_signs(tokens: Tokens) -> bool:
    return holds(tokens, {DIRECTION}) or any(
        is_negative(token) or (token.kind == ROW and " -" in token.text) for token in tokens
    )
