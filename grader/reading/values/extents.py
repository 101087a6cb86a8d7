"""Finds where a value begins and ends among the lines after its name."""

import re
from typing import NamedTuple

from grader.reading.tokens.speech import is_prose
from grader.reading.tokens.token import (
    NEWLINE,
    NUMBER,
    NUMBERS,
    OPERATORS,
    POWER,
    TIMES,
    WORD,
    Tokens,
    first_of,
    holds,
    joined,
    kinds_of,
    only,
    single_numbers,
    stripped,
    text_of,
    token_at,
    without,
)
from grader.reading.values.blocks import BLOCK, has_index, marks_a_block
from grader.reading.values.doubts import FAR_FETCHED, UNUSUAL
from grader.reading.values.lines import Line, is_size, is_table_row, lines_of, width_of, with_empty_cells_zero
from grader.reading.values.numerals import is_power
from grader.reading.values.tagging import DIRECTION, FILLER, LABEL, NAME, QUANTITIES, UNIT
from grader.reading.values.target import Target
from grader.reading.words import words

_MOST_ENDS = 3
_NEAR = 3
_BRACKETS = frozenset("[{")
# A page, a student's number, the number of a heading, a date or a time.
_STRAY = re.compile(r"(?:- )?[(\[]?\d+[.)\]]?(?: -)?|\d+([-./:])\d+\1\d+(?: \d+:\d.*)?")


class Extent(NamedTuple):
    """`captions` stand above the value, `remarks` beside it, and `below` under it. `factor` is on a line of its own."""

    tokens: Tokens
    captions: list[Tokens]
    remarks: list[Tokens]
    factor: Tokens
    below: list[Line]
    doubt: int = 0

    @property
    def header(self) -> Tokens:
        return _header_in(self.captions)

    @property
    def near(self) -> list[Line]:
        """The lines below that may still speak of the value."""
        return self.below[:_NEAR]

    @property
    def is_closed(self) -> bool:
        return holds(self.tokens, {"]", "}"})


def _header_in(captions: list[Tokens]) -> Tokens:
    """The last caption, if it is plainly that of a table, as `Node  Rx  Ry` is."""
    titles = stripped(captions[-1], {"|"}) if captions else []
    is_header = len(titles) > 1 and (titles[0].text.lower() in words("thing") or holds(titles[:3], {"\\"}))
    return titles if is_header and titles[-1].kind != ":" else []


def extents(tokens: Tokens, target: Target) -> list[Extent]:
    """The longest first. There are more where a line may be a further row or something else."""
    captions, lines = _after_captions(lines_of(tokens, target))
    lines = [
        Line([line.whole[0].as_sign(BLOCK)], []) if marks_a_block(line.whole) else line for line in lines
    ]
    if _header_in(captions):
        lines = [line._replace(core=with_empty_cells_zero(line.core)) for line in lines]
    return [_extent(captions, lines[:end], lines[end:], doubt) for end, doubt in _ends(lines, target).items()]


def _extent(captions: list[Tokens], body: list[Line], below: list[Line], doubt: int) -> Extent:
    factor = below[0].core if below and _is_factor(below[0], body[-1]) else []
    remarks = [line.remark for line in body if line.remark]
    return Extent(
        joined([line.core for line in body], NEWLINE), captions, remarks, factor, below[bool(factor) :], doubt
    )


def _after_captions(lines: list[Line]) -> tuple[list[Tokens], list[Line]]:
    """Where no value follows, the first words stand for it, so that a refusal can quote them."""
    count = 0
    while count < len(lines) - 1 and _is_caption(
        lines[count], is_beside_name=count == 0 and first_of(lines[1].core).kind != LABEL
    ):
        count += 1
    if not lines[count].core and not marks_a_block(lines[count].whole):
        count = next((at for at, line in enumerate(lines) if line.whole), 0)
        lines = [*lines[:count], Line(lines[count].whole, []), *lines[count + 1 :]]
    return [line.whole for line in lines[:count] if line.whole], lines[count:]


def _is_caption(line: Line, is_beside_name: bool) -> bool:
    """The header of a table, or what a program prints above a matrix."""
    tokens = line.whole
    if not tokens or _is_banner(tokens):
        return True
    is_sentence = sum(map(is_prose, tokens[:3])) > 1
    has_list = holds(tokens, {"["}) and holds(tokens, NUMBERS) and not (is_table_row(tokens) or is_sentence)
    if line.core or has_list or tokens[-1].kind in OPERATORS or marks_a_block(tokens):
        return False
    is_spoken = holds(tokens, {FILLER, UNIT, LABEL}) or any(map(is_prose, tokens))
    return not is_beside_name or is_spoken or is_table_row(tokens)


def _is_banner(tokens: Tokens) -> bool:
    """`5×1 double`, Julia's `2-element Vector`, SciPy's `<Compressed Sparse Row ...`."""
    is_sized = is_size(tokens[:3]) and token_at(tokens, 3).kind not in QUANTITIES | OPERATORS | _BRACKETS
    return (
        is_sized or token_at(tokens, 2).text == "element" or (tokens[0].kind == "<" and holds(tokens, {WORD}))
    )


def _ends(lines: list[Line], target: Target) -> dict[int, int]:
    """After how many lines the value may end, with how far-fetched each end is."""
    earlier: dict[int, int] = {}
    rows: list[Line] = []
    for at, line in enumerate(lines):
        if (at and not line.core) or (rows and _ends_before(line, rows, target)):
            return {at: 0, **earlier}
        if rows and len(earlier) < _MOST_ENDS and (doubt := _doubt_of_end(line, rows, target)) is not None:
            earlier[at] = doubt
        if line.core and line.core[0].kind == BLOCK:
            rows = []
        elif holds(line.core, QUANTITIES) and line.core[-1].kind not in TIMES:  # Not a factor above the rows.
            rows.append(line)
    return {len(lines): 0, **earlier}


def _is_bracketed(line: Line) -> bool:
    return holds(line.core, _BRACKETS) and not has_index(line.core)


def _ends_before(line: Line, rows: list[Line], target: Target) -> bool:
    above = rows[-1]
    if line.core[0].kind == BLOCK:
        return False
    if _is_factor(line, above):
        return True
    if _is_bracketed(above):
        return not _is_bracketed(line) or holds(above.core, {NEWLINE}) or _is_other_list(line, above)
    if not line.is_set_off or not _is_stray(line):
        return False
    width = width_of(above.core)
    is_double_spaced = width == 1 and (len(rows) == 1 or above.is_set_off) and not target.is_single
    ends_a_triangle = target.layout.symmetric and width == 2
    return not (is_double_spaced or ends_a_triangle)


def _is_other_list(line: Line, above: Line) -> bool:
    """As `[1]` is in a list of sources."""
    return width_of(line.core) == 1 and (
        width_of(above.core) > 2 or (bool(line.remark) and width_of(above.core) > 1)
    )


def _is_factor(line: Line, above: Line) -> bool:
    """`× 10^-3` is one, and so is a power of ten alone below brackets."""
    meant = without(line.core, {UNIT})
    if len(meant) == 1:
        return is_power(meant[0]) and _is_bracketed(above)
    return first_of(meant).kind in {*TIMES, "/"} and not line.remark and not line.is_set_off


def _is_stray(line: Line) -> bool:
    is_heading = bool(line.remark) and not holds(line.core, {UNIT, DIRECTION})
    return is_heading or bool(_STRAY.fullmatch(text_of(line.core[:10])))


def _doubt_of_end(line: Line, rows: list[Line], target: Target) -> int | None:
    """How far-fetched it is that the value ends before this line; None if it cannot."""
    above = rows[-1]
    if line.core[0].kind == BLOCK:
        return None
    if target.is_single or (holds(line.core, {WORD}) and not is_table_row(line.core)):
        return 0
    if _is_stray(line) and (line.remark or len(single_numbers(above.core)) > 1 or _is_unlike(line, rows)):
        return 0
    if _is_stray(line) and line.is_set_off:
        return UNUSUAL
    is_new_paragraph = line.is_set_off and (len(rows) == 1 or not above.is_set_off)
    has_first_names = holds(line.core, {NAME}) and not holds(above.core, {NAME})
    return FAR_FETCHED if is_new_paragraph or has_first_names else None


def _is_unlike(line: Line, rows: list[Line]) -> bool:
    """Whether a whole number stands below a column that has none, or none nearly as large."""
    if kinds_of(line.core) != [NUMBER]:
        return True
    sizes = [
        abs(float(token.text))
        for row in rows[-50:]
        for token in only(single_numbers(row.core), {NUMBER, POWER})
    ]
    own = float(line.core[0].text)
    has_whole = any(size and size.is_integer() for size in sizes)
    return own > 0 and (not has_whole or own > 1000 * max(sizes))
