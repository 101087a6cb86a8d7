"""Finds the names that say in which order a list has its entries, as in `[12 -3] (M, V)` or a table's header."""

from dataclasses import replace

from grader.reading.names.entries import long_axis
from grader.reading.statements.statement import Writing, first_line_of
from grader.reading.tokens import tokens_of
from grader.reading.tokens.token import (
    CLOSERS,
    COMMENT,
    NUMBER,
    OPENERS,
    SEPARATORS,
    WORD,
    Tokens,
    first_of,
    holds,
    holds_only,
    items,
    last_of,
    single_numbers,
    without,
)
from grader.reading.values.placing import placing
from grader.reading.values.target import Target
from grader.reading.words import words

_BETWEEN_NAMES = SEPARATORS | OPENERS | CLOSERS | {":", "'", "."}
_LONGEST_COMMENT = 200


def with_stated_order(writing: Writing, target: Target) -> Writing:
    """With those names as `listed`, unless that is the part's own order. They say nothing else: N is no unit."""
    if writing.is_bare and not holds(writing.tokens, {")", COMMENT}):
        return writing
    if writing.listed or writing.entries or target.is_single or not (axis := long_axis(target.layout)):
        return writing
    for tokens in (_after_list(writing.tokens), *writing.headings, *writing.prefaces):
        if len(names := _names_in(tokens)) != len(axis):
            continue
        found = placing(names, [False] * len(names), target)
        if found.is_known and found.is_whole:
            return replace(
                writing,
                listed=() if found.places == list(range(len(axis))) else names,
                tokens=[token for token in writing.tokens if token not in tokens],
                headings=[each for each in writing.headings if each is not tokens],
                prefaces=[each for each in writing.prefaces if each is not tokens],
            )
    return writing


def _after_list(tokens: Tokens) -> Tokens:
    line = first_line_of(tokens)
    if last_of(line).kind == COMMENT:
        return tokens_of(line[-1].text[:_LONGEST_COMMENT].lstrip("#%/"))
    pieces = list(items(line)) if last_of(line).kind == ")" else []
    return pieces[-1] if len(pieces) > 1 else []


def _names_in(tokens: Tokens) -> tuple[str, ...]:
    """Numbers are names only after a word such as `Member`."""
    listed = without(single_numbers(tokens), _BETWEEN_NAMES)
    is_titled = first_of(listed).word in words("thing")
    start = max(
        (at for at, token in enumerate(listed, 1) if token.word in words("order")), default=int(is_titled)
    )
    names = listed[start:]
    return (
        tuple(token.text for token in names)
        if holds_only(names, {WORD, NUMBER} if is_titled else {WORD})
        else ()
    )
