"""Finds the name that a row of tokens ends in, with its index, unit and brackets."""

from collections.abc import Iterator
from typing import NamedTuple, Protocol

from grader.reading.names.spelling import SQUARED
from grader.reading.statements.statement import Name
from grader.reading.tokens.speech import is_conjunction, is_unit
from grader.reading.tokens.token import (
    CLOSERS,
    NEWLINE,
    NUMBER,
    NUMBERS,
    NUMERAL,
    ROW,
    SEPARATORS,
    WORD,
    Token,
    Tokens,
    holds,
    holds_only,
    is_bracketed,
    is_count,
    kinds_of,
    last_of,
    only,
    opener_of,
    single_numbers,
    stripped,
    text_of,
    token_at,
    without,
)
from grader.reading.words import meanings, words
from reference_solutions.algebra.dimensions import NUMBER as NO_DIMENSION
from reference_solutions.schema.units import parse_unit

_LONGEST_NAME, _LONGEST_HEADING = 7, 24  # In tokens.
_WRAPPINGS = (["[", WORD, "]"], ["{", WORD, "}"], ["(", WORD, ")"])


class Lexicon(Protocol):
    """What is known of the names on a sheet."""

    def part(self, name: str) -> str | None: ...

    def meaning(self, name: str) -> object: ...

    def owners(self, name: str) -> tuple[str, ...]: ...

    def parts(self, name: str) -> tuple[str, ...]: ...


class Head(NamedTuple):
    """`lead` is what stood before the name, and `gap` the space between them."""

    lead: Tokens
    name: Name
    gap: str = " "


def is_known(name: str, lexicon: Lexicon) -> bool:
    return bool(lexicon.meaning(name) or lexicon.owners(name))


def id_of_thing(name: str) -> str:
    """The 3 of `Node 3`; empty for any other name."""
    thing, _, id = name.partition(" ")
    is_id = id.isdecimal() or (len(id) == 1 and id.isupper())
    return id if is_id and thing.lower() in words("thing") else ""


def head_in(tokens: Tokens, lexicon: Lexicon) -> Head | None:
    if len(tokens) == 1:
        return Head([], Name(tokens[0].text)) if tokens[0].kind == WORD or is_count(tokens[0]) else None
    tokens, heading = _without_heading(_unquoted(tokens), lexicon)
    tokens, is_transposed = _without_transposition(_unquoted(tokens))
    tokens, raised = _without_raised(tokens)
    tokens = _unwrapped(tokens)
    bracket = last_of(tokens).kind
    tokens, index = _without_index(tokens)
    if not (found := next(_names_at_end(tokens, lexicon), None)):
        return None
    start, text = found
    return Head(
        tokens[:start],
        Name(text + index + raised, heading, is_transposed, bracket * bool(index)),
        tokens[start].gap,
    )


def listed_names(tokens: Tokens) -> tuple[str, ...]:
    """Those of `[u_2, u_1]` or `c, s`; none for anything else."""
    tokens, _ = _without_transposition(tokens)
    inner = tokens[1:-1] if is_bracketed(tokens) else tokens
    names = without(inner, SEPARATORS | {NEWLINE})
    is_parted = inner is not tokens or len(inner) == 2 * len(names) - 1
    is_list = len(names) > 1 and is_parted and holds_only(names, {WORD})
    return tuple(token.text for token in names) if is_list else ()


def _with_last_word(tokens: Tokens, text: str) -> Tokens:
    """One word in place of the last three tokens."""
    return [*tokens[:-3], tokens[-2]._replace(text=text, gap=tokens[-3].gap)]


def _unquoted(tokens: Tokens) -> Tokens:
    """Without the quotes of a dictionary's key, and the stars of Markdown."""
    if kinds_of(tokens[-3:]) in (["'", WORD, "'"], ['"', WORD, '"'], ["*", WORD, "*"]):
        return _with_last_word(tokens, tokens[-2].text)
    return tokens[:-1] if last_of(tokens).kind == '"' else tokens


def _without_heading(tokens: Tokens, lexicon: Lexicon) -> tuple[Tokens, Tokens]:
    """`u [mm]`, `u (mm)`, `u in mm` and `u / mm`."""
    if start := _start_of_bracketed_heading(tokens, lexicon):
        return stripped(tokens[:start], {","}), tokens[start:]
    for at in range(max(len(tokens) - 1 - _LONGEST_NAME, 1), len(tokens) - 1):
        is_lead = tokens[at].word in words("within") or _divides_by_unit(tokens, at, lexicon)
        if is_lead and _are_units(tokens[at + 1 :]):
            return stripped(tokens[:at], {","}), tokens[at + 1 :]
    return tokens, []


def _divides_by_unit(tokens: Tokens, at: int, lexicon: Lexicon) -> bool:
    """Without spaces, `u/mm` and `N/kN` do, but neither `K/m` nor the unit `N/mm`."""
    if tokens[at].kind != "/" or tokens[at].gap:
        return tokens[at].kind == "/"
    unit = parse_unit(text_of(tokens))
    is_quantity = unit is None or unit.dimension == NO_DIMENSION
    return at == 1 and is_quantity and is_known(tokens[0].text, lexicon) and len(tokens[2].text) > 1


def _start_of_bracketed_heading(tokens: Tokens, lexicon: Lexicon) -> int | None:
    if last_of(tokens).kind not in (")", "]") or not (start := opener_of(tokens, len(tokens) - 1)):
        return None
    before, inner = tokens[start - 1], tokens[start + 1 : -1]
    is_part = len(inner) == 1 and lexicon.meaning(inner[0].text) and not is_unit(inner[0])
    is_name = (
        is_part and not is_known(before.text, lexicon) and not (before.kind == "]" and tokens[0].kind == "[")
    )
    is_index = not tokens[start].gap and _index_of(inner)
    follows_a_name = before.kind in {WORD, "'", NUMBER, *CLOSERS}
    return (
        start if follows_a_name and not is_name and not is_index and len(inner) <= _LONGEST_HEADING else None
    )


def _are_units(tokens: Tokens) -> bool:
    spoken = only(tokens, {WORD})
    is_joined = holds_only(tokens, {WORD, NUMBER, ",", ".", "/", "×", "*", "-", "^"})
    return is_joined and bool(spoken) and all(is_unit(token) or is_conjunction(token) for token in spoken)


def _without_transposition(tokens: Tokens) -> tuple[Tokens, bool]:
    if last_of(tokens).kind == "'":
        return tokens[:-1], True
    is_marked = [token.text for token in tokens[-2:]] in (["^", "T"], ["^", "t"], [".", "T"])
    return (tokens[:-2], True) if is_marked else (tokens, False)


def _without_raised(tokens: Tokens) -> tuple[Tokens, str]:
    """`ω²` is a name of its own, and `N^(3)` is N_3."""
    if [token.text for token in tokens[-2:]] == ["^", "2"]:
        return tokens[:-2], SQUARED
    if kinds_of(tokens[-4:]) == ["^", "(", NUMBER, ")"] and is_count(tokens[-2]):
        return tokens[:-4], f"_{tokens[-2].text}"
    return tokens, ""


def _unwrapped(tokens: Tokens) -> Tokens:
    """`[K]`, `{u}` and `|J|`, but not the index of `u[i]`."""
    kinds = kinds_of(tokens[-3:])
    if kinds == ["|", WORD, "|"] and not tokens[-2].gap:
        return _with_last_word(tokens, f"det {tokens[-2].text}")
    is_index = len(tokens) > 3 and tokens[-4].kind in {WORD, *CLOSERS} and not tokens[-3].gap
    return _with_last_word(tokens, tokens[-2].text) if kinds in _WRAPPINGS and not is_index else tokens


def _without_index(tokens: Tokens) -> tuple[Tokens, str]:
    index = ""
    for _ in range(2):  # K[0][1]
        start = opener_of(tokens, len(tokens) - 1) if last_of(tokens).kind in (")", "]") else None
        if not start or tokens[start].gap or not (found := _index_of(tokens[start + 1 : -1])):
            break
        tokens, index = tokens[:start], found + index
    return tokens, index


def _index_of(inner: Tokens) -> str:
    if len(inner) > _LONGEST_NAME or not holds_only(inner, {NUMBER, NUMERAL, ROW, WORD, ",", ":", "-"}):
        return ""
    if holds(inner, {WORD}) and not holds(inner, {":"}) and (len(inner) > 1 or is_unit(inner[0])):
        return ""
    return "".join(f"_{token.text.replace(',', '_')}" for token in without(single_numbers(inner), {","}))


def _names_at_end(tokens: Tokens, lexicon: Lexicon) -> Iterator[tuple[int, str]]:
    """Each with its start. Known names of several words come first, the longest before the others."""
    for start in _starts_of_phrases(tokens):
        yield from ((start, name) for name in _spellings(tokens[start:]) if is_known(name, lexicon))
    last, end = last_of(tokens), len(tokens) - 1
    if _is_id(last) and token_at(tokens, end - 1).word in words("thing"):
        yield end - 1, text_of(tokens[-2:])
    if last.kind == WORD or is_count(last):
        yield end, last.text


def _is_id(token: Token) -> bool:
    return is_count(token) or (token.kind == WORD and len(token.text) == 1 and token.text.isupper())


def _spellings(phrase: Tokens) -> Iterator[str]:
    """`force in member 3` is also `force member 3`, and `second mode` is `mode 2`."""
    yield text_of(phrase)
    yield " ".join(
        [*(token.text for token in phrase[:-1] if token.word not in words("link")), phrase[-1].text]
    )
    if number := meanings("ordinal").get(phrase[0].word):
        yield f"{text_of(phrase[1:])} {number}"


def _starts_of_phrases(tokens: Tokens) -> list[int]:
    starts = []
    for at in reversed(range(max(len(tokens) - _LONGEST_NAME, 0), len(tokens))):
        token, is_last = tokens[at], at == len(tokens) - 1
        is_hyphened = token.kind == "-" or (
            token.kind == NUMBER and token.text[1:].isdecimal() and not token.gap
        )
        if (
            not (token.kind == WORD or is_count(token) or is_hyphened)
            or len(token_at(tokens, at + 1).gap) > 1
        ):
            break
        if token.kind == WORD and not is_last and token_at(tokens, at - 1).kind not in NUMBERS:
            starts.append(at)
    return starts[::-1]
