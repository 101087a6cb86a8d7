"""A token, and what every stage asks of a row of them."""

from collections.abc import Container, Iterable, Iterator, Set
from operator import itemgetter
from typing import NamedTuple

from grader.reading.answer import Unreadable, excerpt

NUMBER = "number"
NUMERAL = "numeral"  # Digits with commas or several points, which may be one number or more.
POWER = "power"  # Of ten.
ROW = "row"  # Plain numbers that fill a row. One token for all keeps most sheets quick to read.
WORD = "word"
COMMENT = "comment"
NEWLINE = "\n"

NUMBERS = frozenset({NUMBER, NUMERAL, POWER, ROW})
OPENERS, CLOSERS = frozenset("([{"), frozenset(")]}")
OPERATORS = frozenset("+-*×/^√")
SEPARATORS = frozenset(",;|&")
TIMES = frozenset("*×")
LINE = 1 << 24  # More than the characters of any text.


class Token(NamedTuple):
    """The `kind` of a sign is the sign. `gap` is the space before it. `at` is its line times LINE, plus its place."""

    kind: str
    text: str
    gap: str = ""
    at: int = 0

    @property
    def line(self) -> int:
        return self.at // LINE

    @property
    def word(self) -> str:
        """The word in lower case; empty for any other token."""
        return self.text.lower() if self.kind == WORD else ""

    def as_sign(self, sign: str) -> "Token":
        return Token(sign, sign, self.gap, self.at)


Tokens = list[Token]
NOTHING = Token("", "")
_KIND = itemgetter(0)


def token_at(tokens: Tokens, at: int) -> Token:
    """NOTHING stands before the first token and after the last."""
    return tokens[at] if 0 <= at < len(tokens) else NOTHING


def first_of(tokens: Tokens) -> Token:
    return tokens[0] if tokens else NOTHING


def last_of(tokens: Tokens) -> Token:
    return tokens[-1] if tokens else NOTHING


def kinds_of(tokens: Tokens) -> list[str]:
    return [token.kind for token in tokens]


def only(tokens: Tokens, kinds: Container[str]) -> Tokens:
    return [token for token in tokens if token.kind in kinds]


def flat(pieces: Iterable[Tokens]) -> Tokens:
    return [token for piece in pieces for token in piece]


def text_of(tokens: Tokens) -> str:
    return "".join(token.gap + token.text for token in tokens).strip()


def refused(cause: str, tokens: Tokens, /, **details: object) -> Unreadable:
    """The refusal of these tokens, which it quotes."""
    return Unreadable(cause, line=first_of(tokens).line, text=excerpt(text_of(tokens[:100])), **details)


def holds(tokens: Tokens, kinds: Set[str]) -> bool:
    return not kinds.isdisjoint(map(_KIND, tokens))


def holds_only(tokens: Tokens, kinds: Set[str]) -> bool:
    return set(map(_KIND, tokens)) <= kinds


def without(tokens: Tokens, kinds: Container[str]) -> Tokens:
    return [token for token in tokens if token.kind not in kinds]


def stripped(tokens: Tokens, kinds: Container[str]) -> Tokens:
    """Without these kinds at either end."""
    start, end = 0, len(tokens)
    while start < end and tokens[start].kind in kinds:
        start += 1
    while start < end and tokens[end - 1].kind in kinds:
        end -= 1
    return tokens[start:end]


def depth_change(token: Token) -> int:
    return (token.kind in OPENERS) - (token.kind in CLOSERS)


def items(tokens: Tokens) -> Iterator[Tokens]:
    """Each token on its own, but a pair of brackets as one item with all between. One left open runs to the end."""
    depth = start = 0
    for at, token in enumerate(tokens):
        if token.kind in OPENERS:
            depth += 1
        elif depth and token.kind in CLOSERS:
            depth -= 1
        if not depth:
            yield tokens[start : at + 1]
            start = at + 1
    if depth:
        yield tokens[start:]


def split(tokens: Tokens, kinds: Container[str]) -> list[Tokens]:
    """The pieces between those tokens of these kinds that stand outside all brackets."""
    pieces: list[Tokens] = [[]]
    depth = 0
    for token in tokens:
        if not depth and token.kind in kinds:
            pieces.append([])
            continue
        if token.kind in OPENERS:
            depth += 1
        elif depth and token.kind in CLOSERS:
            depth -= 1
        pieces[-1].append(token)
    return pieces


def joined(pieces: list[Tokens], sign: str) -> Tokens:
    between = [Token(sign, sign)]
    return [token for piece in pieces for token in (*between, *piece)][1:]


def closer_of(tokens: Tokens, opener: int) -> int | None:
    depth = 0
    for at in range(opener, len(tokens)):
        if not (depth := depth + depth_change(tokens[at])):
            return at
    return None


def opener_of(tokens: Tokens, closer: int) -> int | None:
    depth = 0
    for at in range(closer, -1, -1):
        if not (depth := depth + depth_change(tokens[at])):
            return at
    return None


def is_bracketed(tokens: Tokens) -> bool:
    """Whether one pair of brackets holds them all."""
    return len(tokens) > 1 and tokens[0].kind in OPENERS and closer_of(tokens, 0) == len(tokens) - 1


def is_negative(token: Token) -> bool:
    return token.text.startswith("-")


def is_count(token: Token) -> bool:
    """Whether it is a whole number without a sign, as one that counts pages or rows."""
    return token.kind == NUMBER and token.text.isdecimal()


def single_numbers(tokens: Tokens) -> Tokens:
    """With a token for each number of a ROW."""
    return [each for token in tokens for each in (_numbers_in(token) if token.kind == ROW else (token,))]


def _numbers_in(row: Token) -> Iterator[Token]:
    gap = row.gap
    for word in row.text.split():
        yield Token(NUMBER, word.rstrip(","), gap, row.at)
        if word[-1] == ",":
            yield Token(",", ",", "", row.at)
        gap = " "
