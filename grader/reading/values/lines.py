"""Parts a line into what may belong to a value and a remark."""

from typing import NamedTuple

from grader.reading.statements.leads import is_prose
from grader.reading.tokens.token import (
    COMMENT,
    NEWLINE,
    NUMBER,
    NUMBERS,
    OPERATORS,
    ROW,
    WORD,
    Token,
    Tokens,
    holds,
    is_count,
    items,
    split,
    stripped,
    token_at,
    without,
)
from grader.reading.values.tagging import DIRECTION, FILLER, LABEL, POLARITY, QUANTITIES, UNIT
from grader.reading.values.target import Target
from grader.reading.words import words
from reference_solutions.algebra.expressions import is_function

_SPOKEN = frozenset({WORD, FILLER, POLARITY})
_RULING = frozenset({"-", "=", "+", "|", ":", "*", "~", "'", ">>", "→", "←", "_"})
_PUNCTUATION = frozenset({",", ";", ".", "-", ":"})


class Line(NamedTuple):
    """Brackets hold a line together. It `is_set_off` by an empty line above it."""

    core: Tokens
    remark: Tokens
    is_set_off: bool

    @property
    def whole(self) -> Tokens:
        return self.core + self.remark


def lines_of(tokens: Tokens, target: Target) -> list[Line]:
    """Without empty lines and rules. The first is that of the name, and may be empty."""
    found: list[Line] = []
    is_set_off = False
    for line in _without_bullets(split(without(tokens, {COMMENT}), {NEWLINE})):
        if found and (not line or _is_rule(line)):
            is_set_off = is_set_off or not line
            continue
        line = _with_plain_marker(line)
        found.append(Line(*_parted(line, target), is_set_off))
        is_set_off = False
    return found


def _is_rule(line: Tokens) -> bool:
    return len(line) > 1 and all(token.kind in _RULING or not token.text.strip("_") for token in line)


def _without_bullets(lines: list[Tokens]) -> list[Tokens]:
    """A dash may be a minus sign, unless one stands before another."""
    starts = [line for line in lines if len(line) > 1 and line[0].kind in ("-", "*", "×") and line[1].gap]
    is_dashed = any(line[0].kind == "-" and line[1].text.startswith("-") for line in starts)
    first = next((line for line in lines if line), None)
    is_starred = len(starts) > 1 and starts[0] is first and first[0].kind != "-"
    if not (is_dashed or is_starred):
        return lines
    bullet = "-" if is_dashed else starts[0][0].kind
    return [_after_bullets(line, bullet) for line in lines]


def _after_bullets(line: Tokens, bullet: str) -> Tokens:
    while len(line) > 1 and line[0].kind == bullet and line[1].gap:
        line = line[1:]
    return line


def _with_plain_marker(line: Tokens) -> Tokens:
    """`1)` and `(1)` count rows, as `1.` does."""
    marker = line[1:] if token_at(line, 0).kind == "(" else line
    if (
        len(marker) > 2
        and is_count(marker[0])
        and marker[1].kind == ")"
        and marker[2].gap
        and marker[2].kind not in OPERATORS | {"(", "["}
    ):
        return [marker[0], *marker[2:]]
    return line


def is_table_row(line: Tokens) -> bool:
    return any(token.kind in ("|", "&") for token in line) or any("\t" in token.gap for token in line[1:])


def _parted(line: Tokens, target: Target) -> tuple[Tokens, Tokens]:
    if all(token.kind in NUMBERS or token.kind in "[];,*\n" for token in line):
        return line, []
    if is_table_row(line) and not holds(line, {"["}) and line[0].kind != FILLER:
        has_value = any(
            item[0].kind in QUANTITIES or item[0].kind == "(" and not holds(item, {UNIT, WORD})
            for item in items(line)
        )
        if not has_value or not holds(line[-1:], _SPOKEN) or holds(line, {"|"}):
            return (line, []) if has_value else ([], line)
    at, has_quantity = 0, False
    for item in items(line):
        if not has_quantity and _is_spoken(item):
            return [], line
        if has_quantity and _starts_remark(line, at, item, target):
            core = line[:at]
            while core[-1].kind in _PUNCTUATION:
                core = core[:-1]
            return core, line[at:]
        has_quantity = has_quantity or holds(item, QUANTITIES)
        at += len(item)
    return ([], line) if not has_quantity and holds(line, {LABEL, UNIT, DIRECTION}) else (line, [])


def _is_spoken(item: Tokens) -> bool:
    if len(item) == 1:
        return item[0].kind in _SPOKEN
    return item[0].kind == "(" and any(is_prose(token) or token.kind in (FILLER, POLARITY) for token in item)


def _starts_remark(line: Tokens, at: int, item: Tokens, target: Target) -> bool:
    first, before, after = item[0], line[at - 1], token_at(line, at + len(item))
    is_set_apart = before.kind in _PUNCTUATION and bool(first.gap)
    if (before.kind in OPERATORS and not is_set_apart) or is_function(before.text):
        return False
    if len(item) > 1:
        return _is_aside(item, before)
    if first.kind == DIRECTION:
        return _opens_a_sentence(first, after, target)
    if first.kind == WORD:
        is_sentence = after.kind in (*_SPOKEN, LABEL, DIRECTION, UNIT, "!") or is_set_apart
        return bool(first.gap) and is_prose(first) and (is_sentence or before.kind in (UNIT, DIRECTION))
    is_ornament = (
        first.kind == first.text and not first.text.isascii() and first.kind not in (*OPERATORS, "°", "∞")
    )
    return first.kind in (FILLER, POLARITY, "!", "?", "<") or (is_ornament and not "←" <= first.kind <= "↻")


def _is_aside(group: Tokens, before: Token) -> bool:
    """Whether brackets hold words, the size of the value or the number of an equation."""
    inner = group[1:-1]
    if (
        before.kind in ("]", UNIT)
        and group[0].kind == "("
        and (is_size(inner) or (len(inner) == 1 and is_count(inner[0])))
    ):
        return True
    is_legend = holds(inner, {DIRECTION}) and not holds(inner, NUMBERS)
    is_worded = any(
        is_prose(token) or token.word in words("harmless") - {"s", "f", "d", "p"} for token in inner
    )
    is_abbreviated = sum(token.kind == "." for token in inner) > 0 and holds(inner, {WORD})
    is_labelled = holds(inner, {LABEL}) and not holds(inner, {*OPERATORS, NUMBER, ROW})
    has_words = is_worded or is_abbreviated or is_labelled or holds(inner, {FILLER, POLARITY, "="})
    return is_legend or (has_words and (group[0].kind == "(" or before.kind in ("]", UNIT)))


def is_size(tokens: Tokens) -> bool:
    """As in `5×1`."""
    return len(tokens) == 3 and is_count(tokens[0]) and tokens[1].kind == "×" and is_count(tokens[2])


def _opens_a_sentence(direction: Token, after: Token, target: Target) -> bool:
    """As in `tension positive` and `← answer`, where the direction is not that of the number before it."""
    if after.kind == FILLER:
        return after.text.lower() in words("conclusion") or not target.admits(direction.text)
    return after.kind in (POLARITY, LABEL) or (
        after.kind == WORD and (after.word not in words("harmless") or not target.admits(direction.text))
    )


def width_of(core: Tokens) -> int:
    """About how many numbers a line holds."""
    return sum(
        len(token.text.split()) if token.kind == ROW else token.kind in QUANTITIES
        for token in stripped(core, {";"})
    )
