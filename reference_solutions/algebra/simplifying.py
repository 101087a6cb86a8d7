"""Keeps closed forms short. SymPy's general `simplify` takes minutes on a small truss, so this uses polynomials."""

from collections.abc import Iterable
from functools import lru_cache
from itertools import islice
from typing import Any

import sympy

from reference_solutions.errors import NoClosedFormError

MOST_ROOTS = 3
MOST_NODES = 700  # in the tree of a fraction that holds a root such as √(L² + 36)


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
    return quotient(fraction.numer.as_expr(), fraction.denom.as_expr())


def _has_root_of_symbols(value: Any) -> bool:
    return any(
        each.base.is_Add and each.free_symbols and not each.exp.is_Integer for each in value.atoms(sympy.Pow)
    )


def quotient(top: Any, bottom: Any) -> Any:
    top, bottom = sympy.expand(top), sympy.expand(bottom)
    if bottom.is_number and len(primes := _primes([bottom])) <= MOST_ROOTS:
        for prime in primes:
            conjugate = bottom.xreplace({x: -x for x in square_roots([bottom]) if x.base % prime == 0})
            top, bottom = sympy.expand(top * conjugate), sympy.expand(bottom * conjugate)
    if not bottom.is_Add:
        return sympy.expand(top / bottom)
    fraction = sympy.polys.fields.sfield(top / bottom)[1]
    top, bottom = fraction.numer.as_expr(), fraction.denom.as_expr()
    return top / bottom if bottom.is_Add else sympy.expand(top / bottom)


def square_roots(values: Iterable[Any]) -> set[Any]:
    powers = {power for value in values for power in value.atoms(sympy.Pow)}
    return {power for power in powers if power.base.is_Integer and power.exp == sympy.S.Half}


def _primes(values: Iterable[Any]) -> list[int]:
    return sorted({prime for x in square_roots(values) for prime in sympy.factorint(x.base, limit=10**4)})


def written(value: Any) -> str:
    """A closed form in Python's syntax, with common factors drawn out of a symbolic one."""
    value = tidy(value)
    return str(sympy.factor(value) if value.free_symbols and value.has(sympy.Add) else value)
