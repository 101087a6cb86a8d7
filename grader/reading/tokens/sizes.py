"""Calls that give a matrix its size: R's `matrix(c(1, 2, 3, 4), nrow = 2)` and Maple's `Matrix(2, 2, [...])`."""

from grader.reading.tokens.token import (
    NEWLINE,
    NUMERAL,
    Tokens,
    holds,
    is_bracketed,
    is_count,
    joined,
    single_numbers,
    split,
    stripped,
    text_of,
    without,
)

_POSITIONAL = ("nrow", "ncol", "byrow")
_LONGEST_SIZE = 3  # Digits.


def sized_matrix(inner: Tokens) -> Tokens:
    """The matrix that these arguments stand for; empty where that is in doubt."""
    arguments = [stripped(each, {NEWLINE}) for each in split(single_numbers(inner), {","})]
    if len(arguments) == 3 and all(map(_size_in, arguments[:2])) and is_bracketed(arguments[2]):
        return arguments[2] if holds(arguments[2][1:], {"["}) else []
    data, *others = arguments
    options = dict(map(_option, _POSITIONAL, others))
    if not is_bracketed(data) or holds(data, {NUMERAL}) or not options.keys() <= set(_POSITIONAL):
        return []
    entries = split(without(data[1:-1], {NEWLINE}), {","})
    height = _size_in(options.get("nrow", [])) or len(entries) // (
        _size_in(options.get("ncol", [])) or len(entries) + 1
    )
    if not height or len(entries) % height:
        return []
    width = len(entries) // height
    is_by_row = text_of(options.get("byrow", [])) in ("TRUE", "T")
    rows = [
        entries[at * width : (at + 1) * width] if is_by_row else entries[at::height] for at in range(height)
    ]
    return [data[0], *joined([joined(row, ",") for row in rows], ";"), data[-1]]


def _option(positional: str, argument: Tokens) -> tuple[str, Tokens]:
    return (argument[0].text, argument[2:]) if holds(argument[1:2], {"="}) else (positional, argument)


def _size_in(argument: Tokens) -> int:
    """0 unless it is a count."""
    is_size = len(argument) == 1 and is_count(argument[0]) and len(argument[0].text) <= _LONGEST_SIZE
    return int(argument[0].text) if is_size else 0
