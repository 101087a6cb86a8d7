"""Exact arithmetic on SymPy expressions. Importing SymPy is slow, so this module loads only on demand.

SymPy's general `simplify` and `LUsolve` take minutes on a small truss. Everything here goes through
polynomials instead, and models that would still be slow are refused before the work starts.
"""

from collections.abc import Iterable, Mapping
from fractions import Fraction
from functools import lru_cache, reduce
from itertools import islice
from math import comb, prod
from typing import Any

import numpy as np
import sympy
from sympy.polys.matrices import DomainMatrix

from reference_solutions.arithmetic import Arithmetic, Written
from reference_solutions.arrays import Array, Value
from reference_solutions.errors import NoClosedFormError
from reference_solutions.expressions import Tree, readings

MOST_ROOTS = 3
MOST_UNKNOWNS = {0: 60, 1: 30, 2: 20, 3: 10}  # by the number of independent square roots
MOST_TERMS = 500  # in the determinant of a system with symbols
MOST_DIGITS = 400
MOST_NODES = 700  # in the tree of a fraction that holds a root such as √(L² + 36)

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


def root(square: Any) -> Any:
    square = tidy(square)
    return sympy.sqrt(sympy.factor(square) if square.free_symbols else square)


@lru_cache(maxsize=8192, typed=True)
def tidy(value: Any) -> Any:
    """A form in which zero is recognised: a sum of products, or else one cancelled fraction."""
    if not isinstance(value, sympy.Basic):
        if not float(value).is_integer():
            raise TypeError(f"the float {value} entered an exact calculation")
        return sympy.Integer(int(value))
    if not value.has(sympy.Add):
        return value
    if not any(power.base.is_Add and power.exp.is_negative for power in value.atoms(sympy.Pow)):
        return sympy.expand(value)
    if (
        _has_root_of_symbols(value)
        and next(islice(sympy.preorder_traversal(value), MOST_NODES, None), None) is not None
    ):
        raise NoClosedFormError("roots of sums of symbols give too long a formula")
    fraction = sympy.polys.fields.sfield(value, expand=False)[1]
    return _quotient(fraction.numer.as_expr(), fraction.denom.as_expr())


def _has_root_of_symbols(value: Any) -> bool:
    return any(
        each.base.is_Add and each.free_symbols and not each.exp.is_Integer for each in value.atoms(sympy.Pow)
    )


def _quotient(top: Any, bottom: Any) -> Any:
    top, bottom = sympy.expand(top), sympy.expand(bottom)
    if bottom.is_number and len(primes := _primes([bottom])) <= MOST_ROOTS:
        for prime in primes:
            conjugate = bottom.xreplace({x: -x for x in _roots([bottom]) if x.base % prime == 0})
            top, bottom = sympy.expand(top * conjugate), sympy.expand(bottom * conjugate)
    if not bottom.is_Add:
        return sympy.expand(top / bottom)
    fraction = sympy.polys.fields.sfield(top / bottom)[1]
    top, bottom = fraction.numer.as_expr(), fraction.denom.as_expr()
    return top / bottom if bottom.is_Add else sympy.expand(top / bottom)


def _roots(values: Iterable[Any]) -> set[Any]:
    powers = {power for value in values for power in value.atoms(sympy.Pow)}
    return {power for power in powers if power.base.is_Integer and power.exp == sympy.S.Half}


def _primes(values: Iterable[Any]) -> list[int]:
    return sorted({prime for x in _roots(values) for prime in sympy.factorint(x.base, limit=10**4)})


def _independent_roots(values: Iterable[Any]) -> list[Any]:
    """Square roots from which all others in `values` follow as products: √6 adds nothing to √2 and √3."""
    basis: list[Any] = []
    reached = {sympy.S.One}
    for candidate in sorted(_roots(values), key=lambda x: int(x.base)):
        if candidate not in reached:
            basis.append(candidate)
            if len(basis) > MOST_ROOTS:
                raise NoClosedFormError(
                    f"the equations hold more than {MOST_ROOTS} different square roots "
                    f"({', '.join(map(str, basis))})"
                )
            reached |= {(candidate * other).as_coeff_Mul()[1] for other in reached}
    return basis


def solve_columns(a: Array, b: Array) -> Array:
    """X in A·X = B, exactly."""
    size = len(a)
    if not size:
        return np.zeros(b.shape, dtype=object)
    rows = [[tidy(entry) for entry in row] for row in np.hstack([a, b]).tolist()]
    basis = _independent_roots(entry for row in rows for entry in row[:size])
    if size > MOST_UNKNOWNS[len(basis)]:
        raise NoClosedFormError(
            f"{size} unknowns with {len(basis)} different square roots are more than {MOST_UNKNOWNS[len(basis)]}"
        )
    terms = [term for row in rows for entry in row[:size] for term in sympy.Add.make_args(entry)]
    roots = _roots(terms)
    if all((rest := term.as_coeff_Mul()[1]) == 1 or rest in roots for term in terms):
        return _solve_numbers([row[:size] for row in rows], b, tuple(basis))
    return _solve_polynomials(rows, size)


@lru_cache(maxsize=32)
def _number_field(basis: tuple[Any, ...]) -> tuple[Any, dict[Any, Any], list[Any]]:
    """The field that `basis` spans, each of its roots as an element, and its generator's powers."""
    if not basis:
        return sympy.QQ, {sympy.S.One: sympy.QQ.one}, []
    polynomial, weights, coordinates = sympy.primitive_element(basis, ex=True, polys=True)
    generator = sum(weight * x for weight, x in zip(weights, basis, strict=True))
    field = sympy.QQ.algebraic_field((polynomial, generator))
    elements = {sympy.S.One: field.one}
    for x, coordinate in zip(basis, coordinates, strict=True):
        for other, element in list(elements.items()):
            factor, rest = (x * other).as_coeff_Mul()
            elements[rest] = field(coordinate) * element / field.convert(factor)
    return field, elements, [sympy.expand(generator**power) for power in range(len(elements))]


def _solve_numbers(rows: list[list[Any]], b: Array, basis: tuple[Any, ...]) -> Array:
    """Inverts a matrix of rationals and square roots in their algebraic field. B may hold anything."""
    field, elements, powers = _number_field(basis)

    def element(value: Any) -> Any:
        terms = (term.as_coeff_Mul() for term in sympy.Add.make_args(value))
        return sum((field.convert(sympy.QQ(c.p, c.q)) * elements[x] for c, x in terms), field.zero)

    def number(value: Any) -> Any:
        if not basis:
            return field.to_sympy(value)
        pairs = zip(reversed(value.to_list()), powers, strict=False)
        return sympy.Add(*(sympy.QQ.to_sympy(c) * power for c, power in pairs))

    size = len(rows)
    loaded = [index for index in range(size) if any(entry != 0 for entry in b[index])]
    units = [[field.one if row == index else field.zero for index in loaded] for row in range(size)]
    system = DomainMatrix([[element(entry) for entry in row] for row in rows], (size, size), field)
    inverse = system.lu_solve(DomainMatrix(units, (size, len(loaded)), field)).to_list()
    columns = np.array([[number(entry) for entry in row] for row in inverse], dtype=object)
    return np.frompyfunc(tidy, 1, 1)(columns.reshape(size, len(loaded)) @ b[loaded])  # type: ignore[no-any-return]


def _solve_polynomials(rows: list[list[Any]], size: int) -> Array:
    """Elimination without fractions, in which each root counts as one more symbol."""
    field, flat = sympy.polys.fields.sfield([entry for row in rows for entry in row], domain=sympy.ZZ)
    cleared = []
    for start in range(0, len(flat), len(rows[0])):
        row = flat[start : start + len(rows[0])]
        common = reduce(lambda x, y: x.lcm(y), {entry.denom for entry in row})
        cleared.append([entry.numer * common.quo(entry.denom) for entry in row])
    _refuse_long_determinant([row[:size] for row in cleared])
    system = DomainMatrix(cleared, (size, len(rows[0])), field.ring.to_domain())
    tops, bottom = system[:, :size].solve_den(system[:, size:])
    pairs = [[top.cancel(bottom) for top in row] for row in tops.to_list()]
    return np.array([[_quotient(x.as_expr(), y.as_expr()) for x, y in row] for row in pairs], dtype=object)


def _refuse_long_determinant(rows: list[list[Any]]) -> None:
    """Bounds the determinant's terms by the number of independent ratios among those of each entry."""
    ratios = [
        np.subtract(term, entry.monoms()[0]) for row in rows for entry in row for term in entry.monoms()[1:]
    ]
    rank = int(np.linalg.matrix_rank(np.array(ratios))) if ratios else 0
    size = len(rows)
    terms = min(comb(size + rank, rank), prod(max(map(len, row)) * size for row in rows))
    if terms > MOST_TERMS or size > MOST_UNKNOWNS[2]:
        raise NoClosedFormError(f"{size} unknowns with these symbols and roots give too long a formula")


def written(value: Any) -> str:
    """A closed form in Python's syntax, with common factors drawn out of a symbolic one."""
    value = tidy(value)
    return str(sympy.factor(value) if value.free_symbols and value.has(sympy.Add) else value)
