"""Weighs what stands around a value: comments, captions, remarks and the lines below it."""

from collections.abc import Iterator

from grader.reading.statements.drafts import lines_in
from grader.reading.statements.prefaces import mentions
from grader.reading.statements.statement import Writing
from grader.reading.tokens import tokens_of
from grader.reading.tokens.token import (
    COMMENT,
    TIMES,
    Tokens,
    first_of,
    holds,
    kinds_of,
    refused,
)
from grader.reading.values.extents import Extent
from grader.reading.values.lines import has_signs, width_of
from grader.reading.values.numerals import is_power
from grader.reading.values.qualifiers import Qualifiers, after_entries
from grader.reading.values.remarks import check_scale, is_scale, said_in
from grader.reading.values.stated_directions import direction_in
from grader.reading.values.stated_scales import scale_in
from grader.reading.values.tagging import DIRECTION, NAME, UNIT, tagged
from grader.reading.values.target import Target

_LONGEST_COMMENT = 80
_MOST_COMMENTS = 3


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
        if is_direction and width_of(line) == 1 and not has_signs(line):
            kept.insert(len(kept) - (kept[-1].kind in (",", ";")), comment[0]._replace(gap=" "))
        else:
            comments.append(comment)
    return kept, comments[:_MOST_COMMENTS]


def said_around(extent: Extent, hints: list[Tokens], writing: Writing, target: Target) -> Qualifiers:
    """The last caption is left out, since it may be the header of a table."""
    _check_factored(writing.prefaces, extent)
    said = after_entries(extent.factor, target) if extent.factor else Qualifiers()
    for further in (
        *(said_in(remark, target) for remark in (*extent.remarks, *extent.captions[:-1])),
        *(scale_in(preface, target) for preface in writing.prefaces),
        *(said_in(hint, target) for hint in hints),
        direction_in([*writing.headings, *writing.prefaces], extent.tokens, target),
        *_said_below(extent, target),
    ):
        said += _unless_repeated(further, extent, said)
    return said


def _check_factored(prefaces: list[Tokens], extent: Extent) -> None:
    """After `Common factor EI/L³ = 125 taken out`, a value without one may lack it."""
    factored = [preface for preface in prefaces if mentions([preface], "factoring") and holds(preface, {"="})]
    if factored and first_of(extent.tokens).kind == "[" and not holds(extent.tokens, {NAME, *TIMES}):
        raise refused("remark-scale", factored[0])


def _said_below(extent: Extent, target: Target) -> Iterator[Qualifiers]:
    """Only words right below the value can give it a factor."""
    for at, line in enumerate(extent.near):
        said = said_in(line.whole, target)
        if not said.factors or (at == 0 and not line.core):
            yield said


def said_in_header(extent: Extent, said: Qualifiers, target: Target) -> Qualifiers:
    """What the last caption says of a value that is no table."""
    check_scale(extent.captions[-1], target, has_unit=bool(said.units) or holds(extent.tokens, {UNIT}))
    return _unless_repeated(said_in(extent.captions[-1], target), extent, said)


def _unless_repeated(further: Qualifiers, extent: Extent, said: Qualifiers) -> Qualifiers:
    """A remark that names a power of ten only repeats it, if the value has one."""
    is_repeated = further.factors and (said.factors or _has_scale(extent.tokens))
    return Qualifiers() if is_repeated else further


def _has_scale(tokens: Tokens) -> bool:
    opens_with_scale = is_scale(first_of(tokens)) and holds(tokens[1:2], {*TIMES, "["})
    return opens_with_scale or any(map(is_power, tokens))
