"""Refuses a reading if the text that it leaves over may belong to the value."""

from dataclasses import replace

from grader.reading.answer import excerpt
from grader.reading.statements.prefaces import mentions
from grader.reading.tokens.token import NUMBERS, POWER, Tokens, holds, refused, text_of
from grader.reading.values.candidates import Candidate
from grader.reading.values.extents import Extent
from grader.reading.values.lines import has_signs
from grader.reading.values.remarks import check_scale, check_signs
from grader.reading.values.tagging import LABEL, UNIT
from grader.reading.values.target import Target


def checked(best: Candidate, extent: Extent, has_heading: bool, target: Target) -> Candidate:
    """With the stray number below it, so that the report can say that it was left out."""
    if not (extent.remarks or extent.below or extent.header):
        return best
    if tolerances := [each for each in extent.remarks if each[0].kind == "±" and holds(each, {UNIT, POWER})]:
        raise refused("remark-scale", tolerances[0])
    if rest := _corrections(extent) if best.fits else _cut_off(extent):
        raise refused("left-over", rest[0])
    for remark in (*extent.remarks, *(line.whole for line in extent.below[:1])):
        check_scale(remark, target, has_unit=has_heading or holds(extent.tokens, {UNIT}))
    if not has_signs(extent.tokens) and best.answer.values.any():
        _check_signs(extent, target)
    strays = [line.core for line in extent.below if holds(line.core, NUMBERS) and not line.remark]
    best.answer = replace(best.answer, left_over=excerpt(text_of(strays[0])) if strays else "")
    return best


def _cut_off(extent: Extent) -> list[Tokens]:
    """The numbers that may be the missing entries."""
    rows = (
        line
        for line in extent.below
        if not extent.is_closed or (holds(line.core, {"["}) and not line.is_set_off)
    )
    return [each for each in (*extent.remarks, *(line.whole for line in rows)) if holds(each, NUMBERS)]


def _corrections(extent: Extent) -> list[Tokens]:
    """As `Edit: should be [1 2]` is."""
    lines = (line.whole for line in extent.near)
    return [line for line in lines if mentions([line], "correcting") and holds(line, {"[", LABEL, UNIT})]


def _check_signs(extent: Extent, target: Target) -> None:
    """Below a list of bar forces, a sentence may say which are in compression."""
    if target.is_single and mentions(extent.remarks, "reversing"):
        raise refused("remark-sign", extent.remarks[0])
    if target.is_signed:
        return
    for remark in extent.remarks:
        check_signs(remark, target, is_beside_entry=not extent.is_closed)
    below = [line.whole for line in extent.near] if target.lines == {"axial"} else []
    for line in filter(None, (extent.header, *below)):
        check_signs(line, target, is_beside_entry=False)
