"""The ways to take commas, points and spaces among digits. Each way comes with how far-fetched it is."""

import re
from collections.abc import Callable, Iterator
from itertools import pairwise

from grader.reading.tokens.token import (
    NUMBER,
    NUMBERS,
    NUMERAL,
    POWER,
    Token,
    Tokens,
    holds,
    is_count,
    joined,
    single_numbers,
    token_at,
)

_EXPONENT = r"(?:e[-+]?\d+)?"
_PLAIN = re.compile(rf"[-+]?(?:(?:0|[1-9]\d*)(?:\.\d*)?|\.\d+){_EXPONENT}")
_POINT_GROUPS = r"[1-9]\d{0,2}(?:\.\d{3})+"
_GROUPED_BY_POINTS = re.compile(rf"[-+]?{_POINT_GROUPS}")
_DECIMAL_COMMA = re.compile(rf"[-+]?(?:{_POINT_GROUPS}(?:,\d+)?|\d+,\d+){_EXPONENT}")
# In India, groups of two come before the last three.
_GROUPED_BY_COMMAS = re.compile(
    rf"[-+]?[1-9](?:\d{{0,2}}(?:,\d{{3}})+|\d?(?:,\d\d)+,\d{{3}})(?:\.\d*)?{_EXPONENT}"
)
_TAKES_A_GROUP = re.compile(r"[-+]?[1-9]\d{0,2}|[-+]?\d+\.(?:\d{3})+")
_GROUP = re.compile(rf"\d{{3}}(?:[.,]\d*)?{_EXPONENT}")

Style = tuple[int, Tokens]


def is_power(token: Token) -> bool:
    """Of ten, as in `10^-3` and `1.0e-03`."""
    return token.kind == POWER or (
        token.kind == NUMBER and bool(re.fullmatch(r"1(?:\.0*)?e[-+]?\d+", token.text))
    )


def styles(tokens: Tokens, decimal_sign: str) -> Iterator[Style]:
    """The usual ways come first, so that the others need seldom be made."""
    usual = list(_comma_styles(tokens, decimal_sign))
    yield from usual
    yield from ((doubt, raised) for doubt, each in usual if (raised := _with_raised_powers(each)) != each)
    if not usual:
        yield 0, tokens
    for rewrite in (_with_space_groups, _with_mixed_numbers, _with_times_before_powers):
        if (rewritten := rewrite(single_numbers(tokens))) != single_numbers(tokens):
            yield from ((doubt + 2, each) for doubt, each in _comma_styles(rewritten, decimal_sign))


def decimal_sign_of(numbers: Tokens) -> str:
    """The one that is proved by tokens of which each is a single number; empty if both are, or neither."""
    texts = [token.text for token in numbers if token.kind in (NUMBER, NUMERAL)]
    comma = any(
        "," in text and _DECIMAL_COMMA.fullmatch(text) and not _GROUPED_BY_COMMAS.fullmatch(text)
        for text in texts
    )
    point = any("." in text and not _DECIMAL_COMMA.fullmatch(text) and text.count(".") == 1 for text in texts)
    return "" if comma == point else "," if comma else "."


def _comma_styles(tokens: Tokens, decimal_sign: str) -> Iterator[Style]:
    if not holds(tokens, {NUMERAL}):
        yield 0, tokens
        return
    tokens = single_numbers(tokens)
    after_numbers = [(one, other) for one, other in pairwise(tokens) if one.kind in NUMBERS]
    after_commas = [
        token_at(tokens, at + 1)
        for at, token in enumerate(tokens)
        if token.kind == "," and tokens[at - 1].kind in NUMBERS
    ]
    tight = any(not token.gap and token.kind in NUMBERS for token in after_commas)
    loose = any(token.gap for token in after_commas) or any(
        other.kind in NUMBERS for _, other in after_numbers
    )
    has_points = decimal_sign == "." or decimal_sign_of([t for t in tokens if t.kind == NUMBER]) == "."
    ways: list[tuple[Callable[[Tokens], Tokens | None], int]] = [
        (_as_lists, loose),
        (_with_decimal_commas, tight + has_points),
        (_with_thousands, tight + (decimal_sign == ",")),
    ]
    yield from ((doubt, found) for way, doubt in ways if (found := way(tokens)))


def _as_lists(tokens: Tokens) -> Tokens | None:
    found: Tokens = []
    for token in tokens:
        if token.kind != NUMERAL:
            found.append(token)
            continue
        pieces = token.text.split(",")
        if not all(map(_PLAIN.fullmatch, pieces)):
            return None
        found += joined(
            [[Token(NUMBER, piece, "" if at else token.gap, token.at)] for at, piece in enumerate(pieces)],
            ",",
        )
    return found


def _with_decimal_commas(tokens: Tokens) -> Tokens | None:
    """Points then group thousands, if all of them can."""
    if not all(_DECIMAL_COMMA.fullmatch(token.text) for token in tokens if token.kind == NUMERAL):
        return None
    pointed = [token for token in tokens if token.kind == NUMBER and "." in token.text]
    kinds = (
        (NUMERAL, NUMBER)
        if all(_GROUPED_BY_POINTS.fullmatch(token.text) for token in pointed)
        else (NUMERAL,)
    )
    return [
        token._replace(kind=NUMBER, text=token.text.replace(".", "").replace(",", "."))
        if token.kind in kinds
        else token
        for token in tokens
    ]


def _with_thousands(tokens: Tokens) -> Tokens | None:
    if not all(_GROUPED_BY_COMMAS.fullmatch(token.text) for token in tokens if token.kind == NUMERAL):
        return None
    return [t._replace(kind=NUMBER, text=t.text.replace(",", "")) if t.kind == NUMERAL else t for t in tokens]


def _with_space_groups(tokens: Tokens) -> Tokens:
    """`280 000` and `99.900 000 0`."""
    found: Tokens = []
    is_grouped = False
    for token in tokens:
        last = token_at(found, len(found) - 1)
        is_open = last.kind == NUMBER and (
            bool(_TAKES_A_GROUP.fullmatch(last.text))
            or (is_grouped and is_count(last._replace(text=last.text.lstrip("-+"))))
        )
        is_group = (
            token.kind in (NUMBER, NUMERAL)
            and token.gap == " "
            and (
                (
                    is_count(token)
                    and len(token.text) < 4
                    and (is_grouped or len(token.text) == 3 or token.text[0] == "0")
                )
                if "." in last.text
                else bool(_GROUP.fullmatch(token.text))
            )
        )
        is_grouped = is_open and is_group
        found[len(found) - is_grouped :] = [
            token._replace(text=last.text + token.text, gap=last.gap) if is_grouped else token
        ]
    return found


def _with_mixed_numbers(tokens: Tokens) -> Tokens:
    """`1 1/2`."""
    found: Tokens = []
    for token in tokens:
        found.append(token)
        if len(found) < 4 or found[-2].kind != "/" or token_at(found, len(found) - 5).kind in ("^", "/", "*"):
            continue
        whole, above, _, below = found[-4:]
        if (
            whole.text.lstrip("-").isdecimal()
            and above.gap == " "
            and len(above.text) == 1
            and is_count(above)
            and is_count(below)
            and int(below.text[:3])
        ):
            size = int(whole.text.lstrip("-")[:15]) + int(above.text) / int(below.text[:3])
            found[-4:] = [whole._replace(text="-" * whole.text.startswith("-") + repr(size))]
    return found


def _with_times_before_powers(tokens: Tokens) -> Tokens:
    """`2,8 10^5`."""
    found: Tokens = []
    for before, token in pairwise([Token("", ""), *tokens]):
        is_factor = (
            token.kind == POWER
            and token.gap == " "
            and before.kind in (NUMBER, NUMERAL)
            and token.text[0] == "1"
        )
        found += [token.as_sign("×"), token] if is_factor else [token]
    return found


def _with_raised_powers(tokens: Tokens) -> Tokens:
    """Beside brackets, `× 105` is as likely 10⁵ copied from a page as it is 105."""

    def is_sunk(at: int) -> bool:
        neighbours = [[token_at(tokens, at + side * step).kind for step in (1, 2)] for side in (-1, 1)]
        return bool(re.fullmatch("10[2-9]", tokens[at].text)) and (
            neighbours[0] == ["×", "]"] or neighbours[1] == ["×", "["]
        )

    if not holds(tokens, {"×"}):
        return tokens
    return [
        token._replace(kind=POWER, text=f"1e{token.text[2]}") if is_sunk(at) else token
        for at, token in enumerate(tokens)
    ]
