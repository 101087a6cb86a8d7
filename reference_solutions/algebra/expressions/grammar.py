"""From text to expression trees. A text such as `qL/2EI` has several readings, and all are returned."""

import re
from collections.abc import Iterator
from functools import cache, lru_cache
from itertools import islice, product
from typing import Any

from reference_solutions.errors import ProblemError

# ("number", digits), ("name", name), ("call", function, tree), ("negate", tree) or (operator, left, right)
Tree = tuple[Any, ...]

MOST_TOKENS = 300
MOST_NESTING = 20
MOST_READINGS = 16
FUNCTIONS = frozenset(
    {"sqrt", "sin", "cos", "tan", "sind", "cosd", "tand", "asin", "acos", "atan", "exp", "log", "abs", "step"}
)
_SPELLINGS = {
    "ln": "log",
    "arcsin": "asin",
    "arccos": "acos",
    "arctan": "atan",
    "wurzel": "sqrt",
    "√": "sqrt",
}
_NUMBER = r"(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]+)?"
_TOKEN = re.compile(rf"\s*(?:({_NUMBER})|([^\W\d]\w*|√)|(\*\*|[-+*/^()])|(\S))")

# "~" joins the letters of one word, such as qL, which a fraction bar never separates.
_GRAMMAR = rf"""
?start: sum
?sum: term | sum SIGN term -> binary
term: signed (TIMES signed | word)*
?signed: word | SIGN signed -> sign
?word: power | word "~" power -> joined
?power: atom | atom "^" exponent -> raised
?exponent: power | SIGN exponent -> sign
?atom: NUMBER -> number | NAME -> name | FUNCTION atom -> call | "(" sum ")"
SIGN: "+" | "-"
TIMES: "*" | "/"
NUMBER: /{_NUMBER}/
FUNCTION: /@[a-z]+/
NAME: /[^\W\d]\w*/
%ignore " "
"""

_CAUSES = {
    "syntax": "is not a complete expression",
    "character": "holds the character '{detail}', which has no meaning here",
    "unknown-name": "uses the unknown name '{detail}'",
    "too-long": f"is longer than {MOST_TOKENS} numbers, names and signs",
    "too-deep": f"has more than {MOST_NESTING} brackets inside one another",
    "too-large": "is too large a number",
    "undefined": "has no real value",
}


class ExpressionError(ProblemError):
    """An expression that cannot be read or has no value. `cause` is a key of `_CAUSES`."""

    def __init__(self, cause: str, detail: str = "") -> None:
        super().__init__(_CAUSES[cause].format(detail=detail[:40]))
        self.cause = cause
        self.detail = detail[:40]


@lru_cache(maxsize=4096)
def readings(text: str, names: frozenset[str] = frozenset()) -> tuple[Tree, ...]:
    """Every reading of `text`, in which `names` may occur.

    The first is that of a textbook, where all the factors written side by side after a slash are below it.
    """
    tokens = " ".join(_tokens(text, names))  # Most faults show here, before the slow import.
    from lark import UnexpectedInput

    try:
        return tuple(_parser().parse(tokens))
    except UnexpectedInput:
        raise ExpressionError("syntax") from None


def is_function(word: str) -> bool:
    return _SPELLINGS.get(word.lower(), word.lower()) in FUNCTIONS


def is_made_of(word: str, names: frozenset[str]) -> bool:
    """Whether `word` is a function, pi, or some of `names` side by side."""
    return _word(word, names) is not None


def names_within(word: str, names: frozenset[str]) -> list[str]:
    return [name for name in (_word(word, names) or "").split(" ~ ") if name in names]


def _tokens(text: str, names: frozenset[str]) -> Iterator[str]:
    if len(text) > 20 * MOST_TOKENS:
        raise ExpressionError("too-long")
    depth, count, after_operand = 0, 0, False
    for number, word, operator, other in _TOKEN.findall(text):
        if other:
            raise ExpressionError("character", other)
        if number and after_operand:
            raise ExpressionError("syntax")
        token = _word(word, names) if word else number or operator.replace("**", "^")
        if token is None:
            raise ExpressionError("unknown-name", word)
        after_operand = not operator and not token.rpartition(" ")[2].startswith("@")
        depth += (operator == "(") - (operator == ")")
        count += 1 + token.count("~")
        if depth > MOST_NESTING:
            raise ExpressionError("too-deep")
        if count > MOST_TOKENS:
            raise ExpressionError("too-long")
        yield token


@lru_cache(maxsize=1024)
def _word(word: str, names: frozenset[str]) -> str | None:
    """A word as known names side by side: `qL` is q times L, and `sqrt2` a root."""
    if word in names:
        return word
    lower = _SPELLINGS.get(word.lower(), word.lower())
    if lower in FUNCTIONS:
        return f"@{lower}"
    if lower == "pi":
        return "pi"
    if root := re.fullmatch(r"sqrt([0-9]+)", lower):
        return f"@sqrt {root[1]}"
    # Working from the end finds each tail's names once, however many ways there are to split the word.
    tails: dict[int, list[str]] = {len(word): []}
    for start in reversed(range(len(word) if len(word) <= 16 else 0)):
        if start and (is_function(rest := word[start:]) or re.fullmatch("sqrt[0-9]+", rest)):
            tails[start] = [_word(rest, names) or ""]
        elif ends := [end for end in tails if word[start:end] in names or word[start:end] == "pi"]:
            tails[start] = [word[start : max(ends)], *tails[max(ends)]]
    return " ~ ".join(tails[0]) if 0 in tails else None


def _combined(operator: str, left: list[Tree], right: list[Tree]) -> list[Tree]:
    return [(operator, a, b) for a, b in islice(product(left, right), MOST_READINGS)]


def _product(factors: list[list[Tree]]) -> list[Tree]:
    trees = factors[0]
    for factor in factors[1:]:
        trees = _combined("*", trees, factor)
    return trees


class _Builder:
    """The grammar's callbacks. Each returns the list of readings of its piece of text."""

    def number(self, items: list[Any]) -> list[Tree]:
        return [("number", str(items[0]))]

    def name(self, items: list[Any]) -> list[Tree]:
        return [("name", str(items[0]))]

    def call(self, items: list[Any]) -> list[Tree]:
        return [("call", items[0][1:], tree) for tree in items[1]]

    def sign(self, items: list[Any]) -> list[Tree]:
        return [("negate", tree) if items[0] == "-" else tree for tree in items[1]]

    def binary(self, items: list[Any]) -> list[Tree]:
        return _combined(str(items[1]), items[0], items[2])

    def joined(self, items: list[Any]) -> list[Tree]:
        return _combined("*", *items)

    def raised(self, items: list[Any]) -> list[Tree]:
        return _combined("^", *items)

    def term(self, items: list[Any]) -> list[Tree]:
        runs: list[tuple[str, list[list[Tree]]]] = [("*", [])]
        for item in items:
            if isinstance(item, str):
                runs.append((str(item), []))
            else:
                runs[-1][1].append(item)
        trees = _product(runs[0][1])
        for operator, factors in runs[1:]:
            splits = range(len(factors), 0, -1) if operator == "/" else [len(factors)]
            trees = [
                tree
                for below in islice(splits, MOST_READINGS)
                for tree in _product(
                    [_combined(operator, trees, _product(factors[:below])), *factors[below:]]
                )
            ][:MOST_READINGS]
        return trees


@cache
def _parser() -> Any:
    from lark import Lark

    return Lark(_GRAMMAR, parser="lalr", transformer=_Builder())
