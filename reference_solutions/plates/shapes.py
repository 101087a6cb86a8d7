"""The shape functions of quadrilaterals with 4 to 9 nodes and of triangles with 3 to 6.

Each node starts from a product of straight lines that is 1 at the node. Where that product is not 0 at
an optional node, that share of the optional node's function is taken off: the correction.
"""

from dataclasses import dataclass
from functools import cache, cached_property

import numpy as np
from numpy.polynomial.polynomial import polyval2d

from reference_solutions.algebra.arrays import Array, Value, stack, times

Point = tuple[float, float]

# By the number of corners: the nodes in the order of their local numbers.
_PLACES: dict[int, tuple[Point, ...]] = {
    3: ((0, 0), (1, 0), (0, 1), (0.5, 0), (0.5, 0.5), (0, 0.5)),
    4: ((1, 1), (-1, 1), (-1, -1), (1, -1), (0, 1), (-1, 0), (0, -1), (1, 0), (0, 0)),
}
# By the number of corners: each side as (a, b, c), where a + b·r + c·s is 0 along it.
_SIDE_LINES = {
    3: ((0, 0, 1), (1, -1, -1), (0, 1, 0)),
    4: ((1, 0, -1), (1, 1, 0), (1, 0, 1), (1, -1, 0)),
}
_POWERS = 3  # 0, 1 and 2, of r and of s
_DENOMINATOR = 4  # of every coefficient, so that whole numbers serve floats and exact values alike
_LOWERING, _KEEPING = np.diag(range(1, _POWERS), 1), np.eye(_POWERS, dtype=int)
# What ∂/∂r and ∂/∂s do to the coefficients.
_DERIVATIVES = np.kron(_LOWERING, _KEEPING), np.kron(_KEEPING, _LOWERING)


@dataclass(frozen=True)
class Shape:
    """An element in natural coordinates. `extra` holds the local numbers of its optional nodes, sorted."""

    corners: int
    extra: tuple[int, ...] = ()

    def __post_init__(self) -> None:
        if self.corners not in _PLACES:
            raise ValueError(f"an element has 3 or 4 corners, not {self.corners}")
        first, last = self.corners + 1, len(_PLACES[self.corners])
        if self.extra != tuple(number for number in range(first, last + 1) if number in self.extra):
            raise ValueError(
                f"the optional nodes of an element with {self.corners} corners are numbered {first} to {last}"
            )

    @property
    def numbers(self) -> tuple[int, ...]:
        """The local numbers of all nodes, in the order of the functions."""
        return (*range(1, self.corners + 1), *self.extra)

    @property
    def natural_coordinates(self) -> tuple[Point, ...]:
        """(r, s) of each node."""
        return tuple(_PLACES[self.corners][number - 1] for number in self.numbers)

    @cached_property
    def sides(self) -> tuple[tuple[int, ...], ...]:
        """For each side, the positions in `numbers` of its start, its end, and its middle if it has one."""
        middles = {number - self.corners - 1: (at,) for at, number in enumerate(self.numbers)}
        return tuple(
            (side, (side + 1) % self.corners, *middles.get(side, ())) for side in range(self.corners)
        )

    def functions(self, r: Value, s: Value, corrected: bool = True) -> Array:
        """h of each node, along the last axis. Unless `corrected`, the corners lack their corrections."""
        return functions_at(self.coefficients(corrected), r, s)

    def derivatives(self, r: Value, s: Value, corrected: bool = True) -> Array:
        """The rows ∂h/∂r and ∂h/∂s."""
        return derivatives_at(self.coefficients(corrected), r, s)

    def coefficients(self, corrected: bool = True) -> Array:
        """The numerators of h, with a row for each term rⁱ·sʲ and a column for each node."""
        return _coefficients(self, corrected)


def derivatives_at(coefficients: Array, r: Value, s: Value) -> Array:
    return stack([functions_at(derivative @ coefficients, r, s) for derivative in _DERIVATIVES])


def functions_at(coefficients: Array, r: Value, s: Value) -> Array:
    powers = np.arange(_POWERS)
    of_r, of_s = (np.asarray(x)[..., None] ** powers for x in (r, s))
    terms = of_r[..., :, None] * of_s[..., None, :]
    return times(coefficients.mT, terms.reshape(*terms.shape[:-2], _POWERS**2)) / _DENOMINATOR


@cache
def _coefficients(shape: Shape, corrected: bool) -> Array:
    places = dict(zip(shape.numbers, shape.natural_coordinates, strict=True))
    h: dict[int, Array] = {}
    for number in reversed(shape.numbers):
        h[number] = start = _product(shape.corners, places[number])
        if corrected or number > shape.corners:
            for later in shape.extra:
                if later > number:
                    h[number] = h[number] - polyval2d(*places[later], start) * h[later]
    functions = np.stack([h[number] for number in shape.numbers], axis=-1)
    return np.rint(functions * _DENOMINATOR).astype(int).reshape(_POWERS**2, -1)  # type: ignore[no-any-return]


def _product(corners: int, node: Point) -> Array:
    """The coefficients of the product that is 1 at `node`, and 0 on every side that the node is not on."""
    product = np.zeros((_POWERS, _POWERS))
    product[0, 0] = 1
    for a, b, c in _SIDE_LINES[corners]:
        if at_node := a + b * node[0] + c * node[1]:
            product = (a * product + b * np.roll(product, 1, 0) + c * np.roll(product, 1, 1)) / at_node
    return product
