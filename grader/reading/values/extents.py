"""Finds where a value begins and ends among the lines after its name."""

from typing import NamedTuple

from grader.reading.statements.leads import is_prose
from grader.reading.tokens.token import (
    NEWLINE,
    NUMBER,
    NUMBERS,
    NUMERAL,
    OPERATORS,
    POWER,
    WORD,
    Token,
    Tokens,
    holds,
    is_count,
    joined,
    single_numbers,
    stripped,
    token_at,
    without,
)
from grader.reading.values.lines import Line, is_size, is_table_row, lines_of, width_of
from grader.reading.values.numerals import is_power
from grader.reading.values.tagging import DIRECTION, FILLER, LABEL, NAME, QUANTITIES, UNIT
from grader.reading.values.target import Target
from grader.reading.words import table

_MOST_ENDS = 3
_BRACKETS = frozenset("[{")


class Extent(NamedTuple):
    """`captions` stand above the value, `remarks` beside it, and `below` under it. `factor` is on a line of its own."""

    tokens: Tokens
    captions: list[Tokens]
    remarks: list[Tokens]
    factor: Tokens
    below: list[Line]
    doubt: int = 0


def extents(tokens: Tokens, target: Target) -> list[Extent]:
    """The longest first. There are more where a line may be a further row or something else."""
    captions, lines = _after_captions(lines_of(tokens, target))
    count, doubts = _length(lines, target)
    return [_extent(captions, lines[:end], lines[end:], doubt) for end, doubt in {count: 0, **doubts}.items()]


def _extent(captions: list[Tokens], body: list[Line], below: list[Line], doubt: int) -> Extent:
    factor = below[0].core if below and _is_factor(below[0], body) else []
    remarks = [line.remark for line in body if line.remark]
    tokens = joined([line.core for line in body], NEWLINE)
    return Extent(tokens, captions, remarks, factor, below[bool(factor) :], doubt)


def _after_captions(lines: list[Line]) -> tuple[list[Tokens], list[Line]]:
    """Where all lines are words, the first stands for the value, so that a refusal can quote it."""
    count = 0
    while count < len(lines) - 1 and _is_caption(lines[count], is_beside_name=count == 0):
        count += 1
    first, *rest = lines[count:]
    if not first.core:
        count = next((at for at, line in enumerate(lines) if line.whole), 0)
        first, *rest = lines[count:]
        first = Line(first.whole, [], False)
    return [line.whole for line in lines[:count] if line.whole], [first, *rest]


def _is_caption(line: Line, is_beside_name: bool) -> bool:
    """A size, the header of a table, or what a program prints above a matrix."""
    tokens = line.whole
    if not tokens or (
        is_size(tokens[:3]) and token_at(tokens, 3).kind not in QUANTITIES | OPERATORS | _BRACKETS
    ):
        return True
    if _marks_a_block(tokens):
        return False
    if (
        token_at(tokens, 2).word == "element" or token_at(tokens, 2).text == "element"
    ):  # Julia's 2-element Vector
        return True
    if (
        line.core
        or tokens[-1].kind in OPERATORS
        or (holds(tokens, {"["}) and holds(tokens, NUMBERS) and not is_table_row(tokens))
    ):
        return token_at(tokens, 0).kind == "<" and holds(tokens, {WORD})
    return (
        not is_beside_name
        or is_table_row(tokens)
        or any(is_prose(token) or token.kind in (FILLER, UNIT, LABEL) for token in tokens)
    )


def _marks_a_block(tokens: Tokens) -> bool:
    return token_at(tokens, 0).text in table("program")["columns"] and is_count(token_at(tokens, 1))


def _length(lines: list[Line], target: Target) -> tuple[int, dict[int, int]]:
    """How many lines may belong to the value; and earlier places where it may end, with how doubtful each is."""
    doubts: dict[int, int] = {}
    for at, line in enumerate(lines):
        if _marks_a_block(line.whole):
            lines[at] = Line([Token("block", "", "", line.whole[0].at)], [], False)
            continue
        rows = [each for each in lines[max(at - 3, 0) : at] if _is_row(each)]
        if not rows:
            if at and not line.core:
                return at, doubts
        elif _ends_before(line, rows, lines[at - 1], target):
            return at, doubts
        elif (doubt := _doubt_of_end(line, lines[:at], target)) is not None and len(doubts) < _MOST_ENDS:
            doubts[at] = doubt
    return len(lines), doubts


def _is_row(line: Line) -> bool:
    """It is neither a factor above the rows nor the title of a block of columns."""
    return holds(line.core, QUANTITIES) and line.core[-1].kind not in ("*", "×")


def _is_bracketed(line: Line) -> bool:
    is_index = (
        len(line.core) > 3
        and line.core[0].kind == "["
        and line.core[-1].kind != "]"
        and width_of(line.core[:3]) == 1
    )
    return holds(line.core, _BRACKETS) and not is_index and token_at(line.core, 1).kind != ","


def _ends_before(line: Line, rows: list[Line], above: Line, target: Target) -> bool:
    if not line.core or _is_factor(line, rows):
        return True
    if _is_bracketed(rows[-1]):
        is_whole = holds(rows[-1].core, {NEWLINE}) and not holds(line.core, {NEWLINE})
        return (
            is_whole
            or not _is_bracketed(line)
            or line.core[0].kind in (NAME, NUMBER)
            and not rows[-1].core[0].kind == "["
        )
    if above.core[0].kind == "block" or not line.is_set_off or not _is_stray(line):
        return False
    width = width_of(rows[-1].core)
    is_double_spaced = width == 1 and (len(rows) == 1 or rows[-1].is_set_off) and not target.is_single
    return not is_double_spaced and not (target.layout.symmetric and width == 2)


def _is_factor(line: Line, rows: list[Line]) -> bool:
    """`× 10^-3` is one, and so is a power of ten alone below brackets."""
    meant = without(line.core, {UNIT})
    if len(meant) > 1 and meant[0].kind in ("*", "×", "/") and not line.remark:
        return True
    return len(meant) == 1 and is_power(meant[0]) and _is_bracketed(rows[-1])


def _is_stray(line: Line) -> bool:
    """Whether it looks like a page number, a student number, a date or a heading."""
    first = single_numbers(line.core[:1])[0]
    if first.kind == NUMERAL and first.text.count(".") > 1 and "," not in first.text:
        return True
    meant = stripped(line.core, {"-", "(", ")", "[", "]"})
    is_whole = all(
        is_count(token._replace(text=token.text.rstrip("."))) or token.kind in ("/", ":", "-")
        for token in meant
    )
    return bool(line.remark and not holds(line.core, {UNIT, DIRECTION})) or (
        is_whole
        and width_of(meant) in (1, 3)
        and (len(meant) == 1 or width_of(meant) == 3 and len(meant) == 5)
    )


def _doubt_of_end(line: Line, above: list[Line], target: Target) -> int | None:
    """How doubtful it is that the value ends before this line; None if it cannot."""
    if above[-1].core[0].kind == "block":
        return None
    if (
        target.is_single
        or holds(line.core, {WORD, NAME})
        and not holds(above[-1].core, {NAME, WORD})
        and not is_table_row(line.core)
    ):
        return 0 if target.is_single or holds(line.core, {WORD}) else 3
    if _is_stray(line) and (
        line.remark or width_of(above[-1].core) > 1 or line.is_set_off or _is_unlike(line, above)
    ):
        return 0 if not line.is_set_off or width_of(above[-1].core) > 1 or line.remark else 1
    return 3 if line.is_set_off and not above[-1].is_set_off or line.is_set_off and len(above) == 1 else None


def _is_unlike(line: Line, above: list[Line]) -> bool:
    """Whether a whole number stands below a column that has none, or none nearly as large."""
    numbers = [
        abs(float(token.text))
        for each in above
        for token in single_numbers(each.core)
        if token.kind in (NUMBER, POWER)
    ]
    if line.core[0].kind != NUMBER or len(line.core) > 1:
        return True
    own = float(line.core[0].text)
    has_whole = any(number and number.is_integer() for number in numbers)
    return own > 0 and (not has_whole or own > 1000 * max(numbers, default=0))
