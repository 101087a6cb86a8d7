"""What an expression tree is worth, and which physical dimension it has."""

import math
import operator
from collections.abc import Callable, Mapping

from reference_solutions.algebra.dimensions import NUMBER, Dimension
from reference_solutions.algebra.expressions.grammar import ExpressionError, Tree

LARGEST = 1e100
LARGEST_EXPONENT = 200

_FUNCTIONS: dict[str, Callable[[float], float]] = {
    "sind": lambda degrees: math.sin(math.radians(degrees)),
    "cosd": lambda degrees: math.cos(math.radians(degrees)),
    "tand": lambda degrees: math.tan(math.radians(degrees)),
    "abs": abs,
    "step": lambda x: float(x >= 0),
}
_OPERATORS: dict[str, Callable[[float, float], float]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": operator.truediv,
    "^": math.pow,
}


def evaluate(tree: Tree, values: Mapping[str, float]) -> float:
    """The value of `tree` in floating point, always finite."""
    try:
        return _value(tree, values)
    except ExpressionError:
        raise
    except OverflowError:
        raise ExpressionError("too-large") from None
    except (ZeroDivisionError, ValueError):
        raise ExpressionError("undefined") from None


def _value(tree: Tree, values: Mapping[str, float]) -> float:
    kind = tree[0]
    if kind == "number":
        result = float(tree[1])
    elif kind == "name":
        result = values.get(tree[1], math.pi) if tree[1] == "pi" else values[tree[1]]
    elif kind == "negate":
        result = -_value(tree[1], values)
    elif kind == "call":
        result = (_FUNCTIONS.get(tree[1]) or getattr(math, tree[1]))(_value(tree[2], values))
    else:
        left, right = _value(tree[1], values), _value(tree[2], values)
        if kind == "^" and abs(right) > LARGEST_EXPONENT:
            raise OverflowError
        result = _OPERATORS[kind](left, right)
    if not abs(result) <= LARGEST:
        raise OverflowError
    return result


def names_in(tree: Tree) -> set[str]:
    """The symbols and parameters that `tree` uses."""
    if tree[0] == "name":
        return {tree[1]} - {"pi"}
    return {name for branch in tree[1:] if isinstance(branch, tuple) for name in names_in(branch)}


def terms_in(tree: Tree) -> int:
    """A bound on the terms of `tree` once it is multiplied out. A plain fraction has none."""
    kind = tree[0]
    if kind in ("number", "name"):
        return int(kind == "name")
    last = terms_in(tree[-1])
    if kind in ("negate", "call"):
        return max(last, int(kind == "call"))
    first = terms_in(tree[1])
    if kind == "^":
        power = 1.0 if names_in(tree[2]) else min(abs(evaluate(tree[2], {})), LARGEST_EXPONENT)
        if not first:
            return max(last, int(not power.is_integer()))
        return max(last, math.comb(first + math.ceil(power) - 1, first - 1)) if first < LARGEST else first
    if not first and not last:
        return 0
    return max(first, 1) + max(last, 1) if kind in "+-" else max(first, 1) * max(last, 1)


def dimension_of(tree: Tree, dimensions: Mapping[str, Dimension]) -> Dimension | None:
    """The dimension of `tree`, or None where it adds unlike terms or uses a name of unknown dimension."""
    kind = tree[0]
    if kind == "number" or tree == ("name", "pi"):
        return NUMBER
    if kind == "name":
        return dimensions.get(tree[1])
    last = dimension_of(tree[-1], dimensions)
    if kind == "negate" or last is None:
        return last
    if kind == "call":
        if tree[1] in ("sqrt", "abs"):
            return last**0.5 if tree[1] == "sqrt" else last
        return NUMBER if last == NUMBER else None
    first = dimension_of(tree[1], dimensions)
    if first is None:
        return None
    if kind == "^":
        return None if names_in(tree[2]) else first ** evaluate(tree[2], {})
    if kind in "+-":
        return first if first == last else None
    return first * last if kind == "*" else first / last
