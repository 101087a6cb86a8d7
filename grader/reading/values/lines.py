"""Parts a line into what may belong to a value and a remark."""

from typing import NamedTuple

from grader.reading.tokens.speech import is_ornament, is_prose
from grader.reading.tokens.token import (
    COMMENT,
    NEWLINE,
    NUMBER,
    NUMBERS,
    NUMERAL,
    OPERATORS,
    ROW,
    TIMES,
    WORD,
    Token,
    Tokens,
    first_of,
    holds,
    holds_only,
    is_count,
    is_negative,
    items,
    kinds_of,
    only,
    split,
    token_at,
    without,
)
from grader.reading.values.tagging import DIRECTION, FILLER, LABEL, POLARITY, QUANTITIES, UNIT
from grader.reading.values.target import Target
from grader.reading.words import words
from reference_solutions.algebra.expressions import is_function

SPOKEN = frozenset({WORD, FILLER, POLARITY})
_ONLY_NUMBERS = NUMBERS | TIMES | {"[", "]", ";", ",", NEWLINE}
_RULING = frozenset({"-", "=", "+", "|", ":", "*", "~", "'", ">>", "→", "←"})
_PUNCTUATION = frozenset({",", ";", ".", "-", ":"})


class Line(NamedTuple):
    """Brackets hold a line together. It `is_set_off` by an empty line above it."""

    core: Tokens
    remark: Tokens
    is_set_off: bool = False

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
        elif found and target.is_single and not is_set_off and _continues(line, found[-1]):
            core, remark, _ = _parted([*found[-1].core, line[0]._replace(gap=" "), *line[1:]], target)
            found[-1] = found[-1]._replace(core=core, remark=found[-1].remark + remark)
        else:
            found.append(_parted(_with_plain_numbering(line), target)._replace(is_set_off=is_set_off))
            is_set_off = False
    return found


def _continues(line: Tokens, above: Line) -> bool:
    """Whether the line of a single number has wrapped: before its direction, or amid a sum."""
    if not above.core:
        return False
    is_direction = holds(line, {DIRECTION}) and holds_only(line, {DIRECTION, UNIT})
    is_sum = holds(above.core[1:], {"+", "-"}) and (
        line[0].kind in ("+", "-") or above.core[-1].kind in ("+", "-")
    )
    return is_direction or (is_sum and not above.remark and holds(line[:2], NUMBERS))


def width_of(tokens: Tokens) -> int:
    """About how many numbers they hold, if every comma parts two."""
    numbers = only(tokens, QUANTITIES)
    return sum(
        len(token.text.replace(",", " ").split()) if token.kind in (ROW, NUMERAL) else 1 for token in numbers
    )


def has_signs(tokens: Tokens) -> bool:
    """Whether they hold a minus sign or a direction."""
    return holds(tokens, {DIRECTION}) or any(
        is_negative(token) or (token.kind == ROW and " -" in token.text) for token in tokens
    )


def is_size(tokens: Tokens) -> bool:
    """As in `5×1`."""
    return len(tokens) == 3 and is_count(tokens[0]) and tokens[1].text in ("×", "x") and is_count(tokens[2])


def is_table_row(line: Tokens) -> bool:
    starts = [item[0] for item in items(line)]
    return holds(starts, {"|", "&"}) or any("\t" in token.gap for token in starts[1:])


def with_empty_cells_zero(row: Tokens) -> Tokens:
    """A table leaves a cell empty, or puts a dash there, where there is no such force or movement."""
    filled: Tokens = []
    for at, token in enumerate(row):
        following, zero = token_at(row, at + 1), Token(NUMBER, "0", token.gap, token.at)
        is_dash = (
            token.kind == "-"
            and at > 0
            and (following.kind in ("", "|") or len(following.gap.expandtabs()) > 1)
        )
        filled.append(zero if is_dash else token)
        if token.kind == following.kind == "|" and following.gap and at > 0:
            filled.append(zero)
    return filled


def _is_rule(line: Tokens) -> bool:
    drawn = [token for token in line if token.text.strip("_")]
    return holds_only(drawn, _RULING) and (len(line) > 1 or not drawn)


def _without_bullets(lines: list[Tokens]) -> list[Tokens]:
    """A dash may be a minus sign, unless one stands before another. A star on the first row is no times sign."""
    marked = [line for line in lines if len(line) > 1 and line[0].kind in {"-", *TIMES} and line[1].gap]
    if any(line[0].kind == "-" and is_negative(line[1]) for line in marked):
        return [_after_bullets(line, "-") for line in lines]
    if len(marked) > 1 and marked[0][0].kind in TIMES and marked[0] is next(filter(None, lines)):
        return [_after_bullets(line, marked[0][0].kind) for line in lines]
    return lines


def _after_bullets(line: Tokens, bullet: str) -> Tokens:
    start = 0
    while start < len(line) - 1 and line[start].kind == bullet and line[start + 1].gap:
        start += 1
    return line[start:]


def _with_plain_numbering(line: Tokens) -> Tokens:
    """`1)` and `(1)` count rows, as `1.` does."""
    rest = line[1:] if first_of(line).kind == "(" else line
    is_numbered = kinds_of(rest[:2]) == [NUMBER, ")"] and is_count(rest[0])
    following = token_at(rest, 2)
    return (
        [rest[0], *rest[2:]]
        if is_numbered and following.gap and following.kind not in {*OPERATORS, "(", "["}
        else line
    )


def _parted(line: Tokens, target: Target) -> Line:
    if holds_only(line, _ONLY_NUMBERS):
        return Line(line, [])
    if is_table_row(line) and not holds(line, {"["}) and (holds(line, {"|"}) or line[-1].kind not in SPOKEN):
        has_value = any(_is_value(item) for item in items(line))
        return Line(line, []) if has_value else Line([], line)
    at, has_quantity = 0, False
    for item in items(line):
        if not has_quantity and _is_spoken(item):
            return Line([], line)
        if has_quantity and _starts_remark(item, line[at - 1], token_at(line, at + len(item)), target):
            return Line(_unpunctuated(line[:at]), line[at:])
        has_quantity = has_quantity or holds(item, QUANTITIES)
        at += len(item)
    return Line([], line) if not has_quantity and holds(line, {LABEL, UNIT, DIRECTION}) else Line(line, [])


def _unpunctuated(core: Tokens) -> Tokens:
    end = len(core)
    while core[end - 1].kind in _PUNCTUATION:
        end -= 1
    return core[:end]


def _is_value(item: Tokens) -> bool:
    return item[0].kind in QUANTITIES or (item[0].kind == "(" and not holds(item, {UNIT, WORD}))


def _is_spoken(item: Tokens) -> bool:
    if len(item) == 1:
        return item[0].kind in SPOKEN
    return item[0].kind == "(" and (holds(item, {FILLER, POLARITY}) or any(map(is_prose, item)))


def _starts_remark(item: Tokens, before: Token, after: Token, target: Target) -> bool:
    first = item[0]
    is_set_apart = before.kind in _PUNCTUATION and bool(first.gap)
    if (before.kind in OPERATORS and not is_set_apart) or is_function(before.text):
        return False
    if len(item) > 1:
        return _is_aside(item[0].kind, item[1:-1], before)
    if first.kind == DIRECTION:
        return _opens_a_sentence(first, after, target)
    if first.kind == WORD:
        return _is_sentence(first, before, after, is_set_apart)
    is_comparison = first.kind in ("<", ">") and bool(first.gap and after.gap)
    is_leader = first.kind == after.kind == "..."
    return first.kind in (FILLER, POLARITY, "!", "?", "±") or is_comparison or is_leader or is_ornament(first)


def _is_sentence(word: Token, before: Token, after: Token, is_set_apart: bool) -> bool:
    """A single word right after a number may be a misspelt unit or an unknown factor, and is no remark."""
    if not is_prose(word):
        return is_set_apart and is_prose(after)
    goes_on = after.kind in {*SPOKEN, LABEL, DIRECTION, UNIT, "!"}
    return bool(word.gap) and (goes_on or is_set_apart or before.kind in (UNIT, DIRECTION))


def _is_aside(bracket: str, inner: Tokens, before: Token) -> bool:
    """Whether brackets hold words, a size, the number of an equation, or the value again in another unit."""
    is_complete = before.kind in ("]", "}", "'", UNIT, DIRECTION)
    if holds(inner, {DIRECTION}) and not holds(inner, NUMBERS):
        return True
    if bracket != "(" and not is_complete:
        return False
    is_counted = is_size(inner) or (
        is_count(first_of(inner)) and all(token.text.islower() for token in inner[1:])
    )
    is_restated = before.kind in (UNIT, DIRECTION) and holds(inner, {UNIT}) and holds(inner, NUMBERS)
    return (is_complete and bracket == "(" and is_counted) or is_restated or _are_words(inner)


def _are_words(tokens: Tokens) -> bool:
    is_abbreviated = holds(tokens, {"."}) and holds(tokens, {WORD})
    is_labelled = holds(tokens, {LABEL}) and not holds(tokens, OPERATORS | NUMBERS)
    is_spoken = any(
        is_prose(token) or (len(token.text) > 1 and token.word in words("harmless")) for token in tokens
    )
    return is_abbreviated or is_labelled or is_spoken or holds(tokens, {FILLER, POLARITY, "="})


def _opens_a_sentence(direction: Token, after: Token, target: Target) -> bool:
    """As in `tension positive` and `← answer`, where the direction is not that of the number before it."""
    if after.kind not in (WORD, FILLER):
        return after.kind in (POLARITY, LABEL)
    word = after.text.lower()
    is_harmless = word in words("harmless", "filler") and word not in words("conclusion")
    return not (is_harmless and target.admits(direction.text))
