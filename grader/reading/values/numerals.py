"""The ways to take commas, points and spaces among digits. Each way comes with how far-fetched it is."""

import re
from collections.abc import Iterator
from itertools import pairwise

from grader.reading.tokens.token import (
    NOTHING,
    NUMBER,
    NUMBERS,
    NUMERAL,
    POWER,
    TIMES,
    Token,
    Tokens,
    holds,
    is_count,
    is_negative,
    joined,
    kinds_of,
    last_of,
    only,
    single_numbers,
    token_at,
)
from grader.reading.values.doubts import RARE, UNUSUAL

_EXPONENT = r"(?:e[-+]?\d+)?"
_POWER = re.compile(r"1(?:\.0*)?e[-+]?\d+")
_PLAIN = re.compile(rf"[-+]?(?:(?:0|[1-9]\d*)(?:\.\d*)?|\.\d+){_EXPONENT}")
_POINT_GROUPS = r"[1-9]\d{0,2}(?:\.\d{3})+"
_GROUPED_BY_POINTS = re.compile(rf"[-+]?{_POINT_GROUPS}")
_DECIMAL_COMMA = re.compile(rf"[-+]?(?:{_POINT_GROUPS}(?:,\d+)?|\d+,\d+){_EXPONENT}")
# In India, groups of two come before the last three.
_GROUPED_BY_COMMAS = re.compile(
    rf"[-+]?[1-9](?:\d{{0,2}}(?:,\d{{3}})+|\d?(?:,\d\d)+,\d{{3}})(?:\.\d*)?{_EXPONENT}"
)
_GROUPED_BY_SPACES = re.compile(
    rf"[-+]?(?:[1-9]\d{{0,2}}(?: \d{{3}})+(?:[.,]\d*)?|\d+\.(?:\d{{3}} )+(?:\d{{3}}|0\d?)){_EXPONENT}"
)
_SCIENTIFIC = re.compile(r"[-+]?\d,\d{3}e[-+]?\d+")
_ROUND_THOUSANDS = re.compile(r"[-+]?\d+,000")

Style = tuple[int, Tokens]


def is_power(token: Token) -> bool:
    """Of ten, as in `10^-3` and `1.0e-03`."""
    return token.kind == POWER or (token.kind == NUMBER and bool(_POWER.fullmatch(token.text)))


def usual_styles(tokens: Tokens, decimal_sign: str) -> Iterator[Style]:
    found = list(_comma_styles(tokens, decimal_sign))
    yield from found or [(0, tokens)]
    yield from ((doubt, raised) for doubt, each in found if (raised := _with_raised_powers(each)) != each)


def rare_styles(tokens: Tokens, decimal_sign: str) -> Iterator[Style]:
    tokens = single_numbers(tokens)
    for rewrite in (_with_space_groups, _with_mixed_numbers, _with_times_before_powers):
        if (rewritten := rewrite(tokens)) != tokens:
            yield from ((doubt + RARE, each) for doubt, each in _comma_styles(rewritten, decimal_sign))


def decimal_sign_of(numbers: Tokens) -> str:
    """The one that is proved by tokens of which each is a single number; empty if both are, or neither."""
    texts = [token.text for token in only(numbers, {NUMBER, NUMERAL})]
    comma = any(
        "," in text and _DECIMAL_COMMA.fullmatch(text) and not _GROUPED_BY_COMMAS.fullmatch(text)
        for text in texts
    )
    point = any(text.count(".") == 1 and not _DECIMAL_COMMA.fullmatch(text) for text in texts)
    return "" if comma == point else "," if comma else "."


def _comma_styles(tokens: Tokens, decimal_sign: str) -> Iterator[Style]:
    """Commas between digits part entries, mark decimals or group thousands."""
    if not holds(tokens, {NUMERAL}):
        yield 0, tokens
        return
    tokens = single_numbers(tokens)
    gaps = _gaps_between_numbers(tokens)
    sign = decimal_sign_of(only(tokens, {NUMBER})) or _likely_decimal_sign(tokens) or decimal_sign
    ways = [
        (_as_lists(tokens), {", ", " "} & gaps),
        (_with_decimal_commas(tokens), {",", "."} & {*gaps, sign.strip(",")}),
        (_with_thousands(tokens), {","} & {*gaps, sign}),
    ]
    yield from ((UNUSUAL * len(against), found) for found, against in ways if found)


def _gaps_between_numbers(tokens: Tokens) -> set[str]:
    """How else the entries of a row are parted: by a space, by a comma, or by both."""
    gaps = set()
    for at, (one, other) in enumerate(pairwise(tokens)):
        following = token_at(tokens, at + 2)
        if one.kind in NUMBERS and other.kind in NUMBERS:
            gaps.add(" ")
        elif one.kind in NUMBERS and other.kind == "," and (following.gap or following.kind in NUMBERS):
            gaps.add(", " if following.gap else ",")
    return gaps


def _likely_decimal_sign(tokens: Tokens) -> str:
    """Nobody groups the digits before a power of ten, or writes 3,000 for three beside 600."""
    if any(
        one.kind == NUMERAL and sign.kind in TIMES and is_power(token_at(tokens, at + 2))
        for at, (one, sign) in enumerate(pairwise(tokens))
    ):
        return ","
    if all(_SCIENTIFIC.fullmatch(token.text) for token in only(tokens, {NUMERAL})):
        return ","
    has_whole = any(token.text.lstrip("+-0").isdecimal() for token in only(tokens, {NUMBER}))
    return (
        "."
        if has_whole and all(_ROUND_THOUSANDS.fullmatch(token.text) for token in only(tokens, {NUMERAL}))
        else ""
    )


def _as_lists(tokens: Tokens) -> Tokens | None:
    found: Tokens = []
    for token in tokens:
        if token.kind != NUMERAL:
            found.append(token)
            continue
        first, *others = pieces = token.text.split(",")
        if not all(map(_PLAIN.fullmatch, pieces)):
            return None
        numbers = [
            Token(NUMBER, first, token.gap, token.at),
            *(Token(NUMBER, each, "", token.at) for each in others),
        ]
        found += joined([[number] for number in numbers], ",")
    return found


def _with_decimal_commas(tokens: Tokens) -> Tokens | None:
    """Points then group thousands, if all of them can."""
    if not all(_DECIMAL_COMMA.fullmatch(token.text) for token in only(tokens, {NUMERAL})):
        return None
    are_groups = all(
        _GROUPED_BY_POINTS.fullmatch(token.text) for token in only(tokens, {NUMBER}) if "." in token.text
    )
    kinds = (NUMERAL, NUMBER) if are_groups else (NUMERAL,)
    return [
        _number(token, token.text.replace(".", "").replace(",", ".")) if token.kind in kinds else token
        for token in tokens
    ]


def _with_thousands(tokens: Tokens) -> Tokens | None:
    if not all(_GROUPED_BY_COMMAS.fullmatch(token.text) for token in only(tokens, {NUMERAL})):
        return None
    return [
        _number(token, token.text.replace(",", "")) if token.kind == NUMERAL else token for token in tokens
    ]


def _number(token: Token, text: str) -> Token:
    return token._replace(kind=NUMBER, text=text)


def _with_space_groups(tokens: Tokens) -> Tokens:
    """`280 000` and `99.900 000 0`."""
    found: Tokens = []
    spaced = ""
    for token in tokens:
        longer = f"{spaced}{token.gap}{token.text}"
        if (
            last_of(found).kind == NUMBER
            and token.kind in (NUMBER, NUMERAL)
            and _GROUPED_BY_SPACES.fullmatch(longer)
        ):
            found[-1], spaced = token._replace(text=longer.replace(" ", ""), gap=found[-1].gap), longer
        else:
            found.append(token)
            spaced = token.text
    return found


def _with_mixed_numbers(tokens: Tokens) -> Tokens:
    """`1 1/2`."""
    found: Tokens = []
    for token in tokens:
        found.append(token)
        if kinds_of(found[-4:]) != [NUMBER, NUMBER, "/", NUMBER] or token_at(found, len(found) - 5).kind in (
            "^",
            "/",
            "*",
        ):
            continue
        whole, above, _, below = found[-4:]
        if re.fullmatch(r"-?\d{1,9} [1-9]/[1-9]\d?", f"{whole.text}{above.gap}{above.text}/{below.text}"):
            fraction = int(above.text) / int(below.text)
            found[-4:] = [
                _number(whole, repr(int(whole.text) + (-fraction if is_negative(whole) else fraction)))
            ]
    return found


def _with_times_before_powers(tokens: Tokens) -> Tokens:
    """`2,8 10^5`."""
    found: Tokens = []
    for before, token in pairwise([NOTHING, *tokens]):
        is_factor = (
            token.kind == POWER
            and token.gap == " "
            and not is_negative(token)
            and before.kind in (NUMBER, NUMERAL)
        )
        found += [token.as_sign("×"), token] if is_factor else [token]
    return found


def _with_raised_powers(tokens: Tokens) -> Tokens:
    """Beside brackets, `× 105` is as likely 10⁵ copied from a page as it is 105."""

    def is_sunk(at: int) -> bool:
        is_beside = kinds_of(tokens[max(at - 2, 0) : at]) == ["]", "×"] or kinds_of(
            tokens[at + 1 : at + 3]
        ) == ["×", "["]
        return is_count(tokens[at]) and is_beside and 102 <= float(tokens[at].text) <= 109

    if not holds(tokens, {"×"}):
        return tokens
    return [
        token._replace(kind=POWER, text=f"1e{token.text[-1]}") if is_sunk(at) else token
        for at, token in enumerate(tokens)
    ]
