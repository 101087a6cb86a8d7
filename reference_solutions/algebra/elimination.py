"""Solves linear systems in closed form.

SymPy's `LUsolve` takes minutes on a small truss. This works in polynomials and number fields instead, and
refuses a system that would still be slow before the work starts.
"""

from collections.abc import Iterable
from functools import lru_cache, reduce
from math import comb, prod
from typing import Any

import numpy as np
import sympy
from numpy.typing import NDArray
from sympy.polys.matrices import DomainMatrix

from reference_solutions.algebra.simplifying import MOST_ROOTS, quotient, square_roots, tidy
from reference_solutions.errors import NoClosedFormError

MOST_UNKNOWNS = {0: 60, 1: 30, 2: 20, 3: 10}  # by the number of independent square roots
MOST_TERMS = 500  # in the determinant of a system with symbols

ClosedForms = NDArray[np.object_]


def solve_columns(a: ClosedForms, b: ClosedForms) -> ClosedForms:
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
    roots = square_roots(terms)
    if all((rest := term.as_coeff_Mul()[1]) == 1 or rest in roots for term in terms):
        return _solve_numbers([row[:size] for row in rows], b, tuple(basis))
    return _solve_polynomials(rows, size)


def _independent_roots(values: Iterable[Any]) -> list[Any]:
    """Square roots from which all others in `values` follow as products: √6 adds nothing to √2 and √3."""
    basis: list[Any] = []
    reached = {sympy.S.One}
    for candidate in sorted(square_roots(values), key=lambda x: int(x.base)):
        if candidate not in reached:
            basis.append(candidate)
            if len(basis) > MOST_ROOTS:
                raise NoClosedFormError(
                    f"the equations hold more than {MOST_ROOTS} different square roots "
                    f"({', '.join(map(str, basis))})"
                )
            reached |= {(candidate * other).as_coeff_Mul()[1] for other in reached}
    return basis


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


def _solve_numbers(rows: list[list[Any]], b: ClosedForms, basis: tuple[Any, ...]) -> ClosedForms:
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


def _solve_polynomials(rows: list[list[Any]], size: int) -> ClosedForms:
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
    return np.array([[quotient(x.as_expr(), y.as_expr()) for x, y in row] for row in pairs], dtype=object)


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
