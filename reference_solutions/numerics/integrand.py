"""An expression in x and y: its values over arrays, and its degrees if it is a polynomial."""

from collections.abc import Callable, Mapping
from itertools import product

import numpy as np

from reference_solutions.algebra.arithmetic import Arithmetic, Written
from reference_solutions.algebra.arrays import Array, Value
from reference_solutions.algebra.expressions import ExpressionError, Tree, evaluate, names_in, readings

COORDINATES = ("x", "y")
HIGHEST_DEGREE = 20
_CANCELLED = 1e-12

# The coefficients that are not zero, by the powers of x and y.
Polynomial = dict[tuple[int, int], float]

_FUNCTIONS: dict[str, Callable[[Value], Value]] = {
    "sind": lambda degrees: np.sin(np.radians(degrees)),
    "cosd": lambda degrees: np.cos(np.radians(degrees)),
    "tand": lambda degrees: np.tan(np.radians(degrees)),
    "asin": np.arcsin,
    "acos": np.arccos,
    "atan": np.arctan,
    "step": lambda x: np.heaviside(x, 1),
}
_OPERATORS = {"+": np.add, "-": np.subtract, "*": np.multiply, "/": np.divide, "^": np.power}


def tree_of(integrand: Written, numbers: Arithmetic) -> Tree:
    return readings(str(integrand), numbers.names.union(COORDINATES))[0]


def sampled(integrand: Written, numbers: Arithmetic, *coordinates: Array) -> Array:
    """The integrand at x, or at x and y, which broadcast. It is not finite where it has no value."""
    if numbers.exact:
        at_point = np.frompyfunc(
            lambda *point: numbers(integrand, **dict(zip(COORDINATES, point, strict=False))),
            len(coordinates),
            1,
        )
        return np.asarray(at_point(*coordinates))
    named = {"pi": np.pi, **numbers.point, **dict(zip(COORDINATES, coordinates, strict=False))}
    with np.errstate(all="ignore"):
        return np.asarray(_over_arrays(tree_of(integrand, numbers), named) + np.zeros_like(sum(coordinates)))


def _over_arrays(tree: Tree, named: Mapping[str, Value]) -> Value:
    kind = tree[0]
    if kind in ("number", "name"):
        return float(tree[1]) if kind == "number" else named[tree[1]]
    last = _over_arrays(tree[-1], named)
    if kind == "negate":
        return -last
    if kind == "call":
        return (_FUNCTIONS.get(tree[1]) or getattr(np, tree[1]))(last)
    return _OPERATORS[kind](_over_arrays(tree[1], named), last)


class _NoPolynomialError(Exception):
    pass


def powers(integrand: Written, numbers: Arithmetic) -> list[tuple[int, int]] | None:
    """The powers of x and y in each term, once multiplied out; None unless it is a polynomial."""
    try:
        return list(_expanded(tree_of(integrand, numbers), numbers.point)) or [(0, 0)]
    except (_NoPolynomialError, ExpressionError):
        return None


def _expanded(tree: Tree, point: Mapping[str, float]) -> Polynomial:
    kind = tree[0]
    if names_in(tree).isdisjoint(COORDINATES):
        return {(0, 0): value} if (value := evaluate(tree, point)) else {}
    if kind == "name":
        return {(1, 0) if tree[1] == "x" else (0, 1): 1.0}
    if kind == "call":
        raise _NoPolynomialError
    last = _expanded(tree[-1], point)
    if kind in ("negate", "-"):
        last = {power: -value for power, value in last.items()}
    if kind == "negate":
        return last
    first = _expanded(tree[1], point)
    if kind in ("+", "-"):
        return _collected([*first.items(), *last.items()])
    if kind == "*":
        return _product(first, last)
    constant = last.get((0, 0), 0.0)
    if last.keys() - {(0, 0)}:
        raise _NoPolynomialError
    if kind == "/" and constant:
        return _product(first, {(0, 0): 1 / constant})
    if kind == "/" or constant not in range(HIGHEST_DEGREE + 1):
        raise _NoPolynomialError
    raised = {(0, 0): 1.0}
    for _ in range(int(constant)):
        raised = _product(raised, first)
    return raised


def _product(first: Polynomial, last: Polynomial) -> Polynomial:
    terms = [((i + k, j + m), a * b) for ((i, j), a), ((k, m), b) in product(first.items(), last.items())]
    if any(max(power) > HIGHEST_DEGREE for power, _ in terms):
        raise _NoPolynomialError
    return _collected(terms)


def _collected(terms: list[tuple[tuple[int, int], float]]) -> Polynomial:
    alike: dict[tuple[int, int], list[float]] = {}
    for power, value in terms:
        alike.setdefault(power, []).append(value)
    return {
        power: sum(values)
        for power, values in alike.items()
        if abs(sum(values)) > _CANCELLED * max(map(abs, values))
    }
