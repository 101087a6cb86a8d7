"""Exact arithmetic on SymPy expressions. Importing SymPy is slow, so this module loads only on demand."""

from collections.abc import Iterable, Mapping
from fractions import Fraction
from typing import Any

import numpy as np
import sympy

from reference_solutions.algebra.arithmetic import Arithmetic, Written
from reference_solutions.algebra.arrays import Value
from reference_solutions.algebra.expressions import Tree, readings
from reference_solutions.algebra.simplifying import root, tidy
from reference_solutions.errors import NoClosedFormError

MOST_DIGITS = 400

_FUNCTIONS: dict[str, Any] = {
    "sind": lambda degrees: sympy.sin(degrees * sympy.pi / 180),
    "cosd": lambda degrees: sympy.cos(degrees * sympy.pi / 180),
    "tand": lambda degrees: sympy.tan(degrees * sympy.pi / 180),
    "abs": sympy.Abs,
    "step": lambda x: sympy.Heaviside(x, 1),
}


class ExactArithmetic(Arithmetic):
    """Closed forms. Symbols are positive, and `point` decides what they leave open, such as L > a."""

    exact = True
    dtype = np.dtype(object)

    def __init__(self, point: Mapping[str, float] | None = None, signed: Iterable[str] = ()) -> None:
        super().__init__(point)
        self.symbols = {name: sympy.Symbol(name, positive=True) for name in self.point}
        self.symbols |= {name: sympy.Symbol(name, real=True) for name in signed}
        self._substitutions = {self.symbols[name]: sympy.Float(x) for name, x in self.point.items()}

    def __call__(self, written: Written, **variables: Value) -> Value:
        if not isinstance(written, str):
            return _decimal(repr(written))
        return expression(readings(written, self.names.union(variables))[0], self.symbols | variables)

    def approximate(self, value: Value) -> float:
        return float(value.xreplace(self._substitutions) if isinstance(value, sympy.Basic) else value)

    def hypot(self, x: Value, y: Value) -> Value:
        length = root(x**2 + y**2)
        return length.replace(sympy.Abs, lambda inner: inner if self.approximate(inner) >= 0 else -inner)

    def cos_sin(self, degrees: Value) -> tuple[Value, Value]:
        return _FUNCTIONS["cosd"](degrees), _FUNCTIONS["sind"](degrees)

    def tidy(self, value: Value) -> Value:
        with np.errstate(all="ignore"):  # SymPy's own floats may overflow harmlessly, and NumPy would warn.
            return np.frompyfunc(tidy, 1, 1)(value)


def _decimal(digits: str) -> Any:
    if len(digits) > MOST_DIGITS or len(digits.lower().partition("e")[2].lstrip("+-0")) > 3:
        raise NoClosedFormError(f"a number has more than {MOST_DIGITS} digits")
    fraction = Fraction(digits)
    return sympy.Rational(fraction.numerator, fraction.denominator)


def expression(tree: Tree, values: Mapping[str, Any]) -> Any:
    """An expression tree as a SymPy expression."""
    kind = tree[0]
    if kind == "number":
        return _decimal(tree[1])
    if kind == "name":
        return values.get(tree[1], sympy.pi) if tree[1] == "pi" else values[tree[1]]
    last = expression(tree[-1], values)
    if kind == "negate":
        return -last
    if kind == "call":
        return (_FUNCTIONS.get(tree[1]) or getattr(sympy, tree[1]))(last)
    first = expression(tree[1], values)
    if kind in ("+", "-"):
        return first + last if kind == "+" else first - last
    if kind != "^":
        return _ratio(kind, first, last)
    size = len(str(first)) if first.is_Rational else 10 * len(first.atoms()) * (1 + len(first.args))
    if last.is_number and abs(last) * size > MOST_DIGITS:
        raise NoClosedFormError("a power is too high to write out")
    return first**last


def _ratio(operator: str, first: Any, last: Any) -> Any:
    return first * last if operator == "*" else first / last
