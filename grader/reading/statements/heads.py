"""Finds the name that a row of tokens ends in, with its index, unit and brackets."""

from typing import NamedTuple, Protocol

from grader.reading.names.spelling import SQUARED
from grader.reading.statements.statement import Name
from grader.reading.tokens.token import (
    CLOSERS,
    NUMBER,
    NUMBERS,
    NUMERAL,
    ROW,
    SEPARATORS,
    WORD,
    Tokens,
    holds,
    is_count,
    opener_of,
    single_numbers,
    stripped,
    text_of,
    token_at,
    without,
)
from grader.reading.words import words
from reference_solutions.schema.units import parse_unit

_LONGEST_NAME, _LONGEST_HEADING = 7, 24  # In tokens.


class Lexicon(Protocol):
    """What is known of the names on a sheet."""

    def part(self, name: str) -> str | None: ...

    def meaning(self, name: str) -> object: ...

    def owners(self, name: str) -> tuple[str, ...]: ...


class Head(NamedTuple):
    """`lead` is what stood before the name."""

    lead: Tokens
    name: Name


def is_known(name: str, lexicon: Lexicon) -> bool:
    return bool(lexicon.meaning(name) or lexicon.owners(name))


def head_in(tokens: Tokens, lexicon: Lexicon) -> Head | None:
    if len(tokens) == 1:
        return Head([], Name(tokens[0].text)) if tokens[0].kind == WORD or is_count(tokens[0]) else None
    tokens, heading = _without_heading(_unquoted(tokens), lexicon)
    tokens, is_transposed = _without_transposition(_unquoted(tokens))
    tokens, raised = _without_square(tokens)
    is_square = token_at(tokens, len(tokens) - 1).kind == "]"
    tokens, index = _without_index(_unwrapped(tokens, lexicon))
    if not (found := _name_at_end(tokens, lexicon)):
        return None
    return Head(
        found.lead, Name(found.name.text + index + raised, heading, is_transposed, bool(index), is_square)
    )


def listed_names(tokens: Tokens) -> tuple[str, ...]:
    """Those of `[u_2, u_1]` or `c, s`; none for anything else."""
    tokens, _ = _without_transposition(tokens)
    is_bracketed = (
        token_at(tokens, len(tokens) - 1).kind in CLOSERS and opener_of(tokens, len(tokens) - 1) == 0
    )
    inner = tokens[1:-1] if is_bracketed else tokens
    names = without(inner, {*SEPARATORS, "\n"})
    is_parted = is_bracketed or len(inner) == 2 * len(names) - 1
    is_list = len(names) > 1 and is_parted and all(token.kind == WORD for token in names)
    return tuple(token.text for token in names) if is_list else ()


def _unquoted(tokens: Tokens) -> Tokens:
    """Without the quotes of a dictionary's key, and the stars of Markdown."""
    last = token_at(tokens, len(tokens) - 1).kind
    if last in ("'", '"', "*") and token_at(tokens, len(tokens) - 3).kind == last:
        return [*tokens[:-3], tokens[-2]._replace(gap=tokens[-3].gap)]
    return tokens[:-1] if last == '"' else tokens


def _without_heading(tokens: Tokens, lexicon: Lexicon) -> tuple[Tokens, Tokens]:
    """`u [mm]`, `u (mm)`, `u in mm` and `u / mm`."""
    end = len(tokens) - 1
    if token_at(tokens, end).kind in (")", "]") and (start := opener_of(tokens, end)):
        before, inner = tokens[start - 1], tokens[start + 1 : end]
        is_name = len(inner) == 1 and lexicon.meaning(inner[0].text) and not is_known(before.text, lexicon)
        is_index = not tokens[start].gap and _index_of(inner)
        if (
            before.kind in (WORD, "'", *CLOSERS, NUMBER)
            and not (is_name or is_index)
            and len(inner) <= _LONGEST_HEADING
        ):
            return stripped(tokens[:start], {","}), tokens[start:]
    for at in range(max(end - _LONGEST_NAME, 1), end):
        is_lead = tokens[at].word in words("within") or (tokens[at].kind == "/" and tokens[at].gap)
        if is_lead and _are_units(tokens[at + 1 :]):
            return stripped(tokens[:at], {","}), tokens[at + 1 :]
    return tokens, []


def _are_units(tokens: Tokens) -> bool:
    spelt = text_of(tokens).replace("×", "*").replace(" and ", ",").replace(" und ", ",").split(",")
    return all(parse_unit(each.strip(" .")) for each in spelt)


def _without_transposition(tokens: Tokens) -> tuple[Tokens, bool]:
    ending = [token.text for token in tokens[-2:]]
    if ending[-1:] == ["'"]:
        return tokens[:-1], True
    return (tokens[:-2], True) if ending in (["^", "T"], ["^", "t"], [".", "T"]) else (tokens, False)


def _without_square(tokens: Tokens) -> tuple[Tokens, str]:
    return (tokens[:-2], SQUARED) if [token.text for token in tokens[-2:]] == ["^", "2"] else (tokens, "")


def _unwrapped(tokens: Tokens, lexicon: Lexicon) -> Tokens:
    """`[K]` and `{u}`, but not the index of `u[i]`."""
    if [token.kind for token in tokens[-3:]] not in (["[", WORD, "]"], ["{", WORD, "}"], ["(", WORD, ")"]):
        return tokens
    if token_at(tokens, len(tokens) - 4).kind in (WORD, *CLOSERS) and not tokens[-3].gap:
        return tokens
    return [*tokens[:-3], tokens[-2]._replace(gap=tokens[-3].gap)]


def _without_index(tokens: Tokens) -> tuple[Tokens, str]:
    index = ""
    for _ in range(2):  # K[0][1]
        end = len(tokens) - 1
        start = opener_of(tokens, end) if token_at(tokens, end).kind in (")", "]") else None
        if not start or tokens[start].gap or not (found := _index_of(tokens[start + 1 : end])):
            break
        tokens, index = tokens[:start], found + index
    return tokens, index


def _index_of(inner: Tokens) -> str:
    kinds = {token.kind for token in inner}
    if not kinds or not kinds <= {NUMBER, NUMERAL, ROW, WORD, ",", ":", "-"} or len(inner) > _LONGEST_NAME:
        return ""
    if WORD in kinds and not holds(inner, {":"}) and (len(inner) > 1 or parse_unit(inner[0].text)):
        return ""
    return "".join(f"_{token.text.replace(',', '_')}" for token in without(single_numbers(inner), {","}))


def _name_at_end(tokens: Tokens, lexicon: Lexicon) -> Head | None:
    """The longest known name, as in `Support reactions` or `force in member 3`, or else the last word."""
    for start in _starts_of_phrases(tokens):
        phrase = [
            token.text for token in tokens[start:] if token.word not in words("link") or token is tokens[-1]
        ]
        name = " ".join(phrase).replace(" - ", "-")
        whole = text_of(tokens[start:])
        if known := next((each for each in (whole, name) if is_known(each, lexicon)), None):
            return Head(tokens[:start], Name(known))
    last = token_at(tokens, len(tokens) - 1)
    if is_count(last) and token_at(tokens, len(tokens) - 2).word in words("thing"):
        return Head(tokens[:-2], Name(text_of(tokens[-2:])))
    return Head(tokens[:-1], Name(last.text)) if last.kind == WORD or is_count(last) else None


def _starts_of_phrases(tokens: Tokens) -> list[int]:
    starts = []
    for at in reversed(range(max(len(tokens) - _LONGEST_NAME, 0), len(tokens))):
        token = tokens[at]
        if not (token.kind in (WORD, "-") or is_count(token)) or len(token_at(tokens, at + 1).gap) > 1:
            break
        if token.kind == WORD and at < len(tokens) - 1 and token_at(tokens, at - 1).kind not in NUMBERS:
            starts.append(at)
    return starts[::-1]
