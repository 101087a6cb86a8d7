"""Works out the dimension of each symbol from the places where a problem uses it."""

from collections.abc import Iterator

import numpy as np

from reference_solutions.algebra.dimensions import AREA, LENGTH, NUMBER, Dimension
from reference_solutions.algebra.expressions import Tree, dimension_of, evaluate, names_in, readings
from reference_solutions.schema.problem import Problem


def symbol_dimensions(problem: Problem) -> dict[str, Dimension] | None:
    """The dimension of every name that answers may hold.

    None if the problem mixes symbols with measured numbers, such as a span of 4 beside EI. The numbers in
    its answers then have dimensions too, and nothing can be told from the symbols alone.
    """
    symbols, names = problem.symbols, frozenset((*problem.symbols, *problem.free_variables))
    fixed = dict.fromkeys(problem.free_variables, NUMBER) | problem.variable_dimensions()
    powers, wanted = [], []
    for written, dimension in problem.quantities():
        for term in _terms(readings(str(written), names)[0]) if dimension else ():
            plain = dict.fromkeys(symbols, NUMBER) | fixed
            found = [dimension_of(term, plain | {name: LENGTH}) for name in symbols]
            if (base := dimension_of(term, plain)) is None or dimension is None:
                continue
            if None not in found and (names_in(term) or evaluate(term, {})):
                rest = dimension / base
                powers.append([each.length - base.length for each in found if each])
                wanted.append([rest.force, rest.length, rest.time])
    if not symbols or not powers:
        return None
    used = np.abs(powers).sum(axis=0) > 0
    solution, _, rank, _ = np.linalg.lstsq(np.array(powers), np.array(wanted, dtype=float))
    if rank < used.sum() or not np.allclose(powers @ solution, wanted, atol=1e-9):
        return None
    rows = zip(symbols, solution.round(6).tolist(), used, strict=True)
    dimensions = {name: Dimension(*row) for name, row, is_used in rows if is_used}
    for product, factor, dimension in (("EA", "A", AREA), ("EI", "I", AREA**2)):
        if product in dimensions:
            dimensions.setdefault("E", dimensions[product] / dimensions.setdefault(factor, dimension))
    return fixed | dimensions


def _terms(tree: Tree) -> Iterator[Tree]:
    if tree[0] in ("+", "-", "negate"):
        for branch in tree[1:]:
            yield from _terms(branch)
    else:
        yield tree
