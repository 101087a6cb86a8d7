"""A plate with its numbers evaluated: where its elements lie, and which DOFs they join."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from reference_solutions.algebra.arithmetic import Arithmetic
from reference_solutions.algebra.arrays import Array, Value
from reference_solutions.numerics.rules import HIGHEST_TRIANGLE_DEGREE, square_rule, triangle_rule
from reference_solutions.plates.meshed import Meshed
from reference_solutions.plates.shapes import Shape
from reference_solutions.plates.tables import Element, Load
from reference_solutions.structures.freedom import Freedom
from reference_solutions.structures.geometry import Geometry, Placed

MOST_DENSE_DOFS = 100


@dataclass(frozen=True)
class Rule:
    """An integration rule, with a shape's functions `h` and their derivatives `dh` at each of its points."""

    weights: Array
    h: Array
    dh: Array

    @staticmethod
    def of(shape: Shape, order: int, numbers: Arithmetic, corrected: bool = True) -> "Rule":
        """`order` counts the points per direction in a quadrilateral, and is the degree in a triangle."""
        points, weights = (square_rule if shape.corners == 4 else triangle_rule)(order, numbers)
        h = np.array([shape.functions(r, s, corrected) for r, s in points], dtype=numbers.dtype)
        dh = np.array([shape.derivatives(r, s, corrected) for r, s in points], dtype=numbers.dtype)
        return Rule(weights, numbers.tidy(h), numbers.tidy(dh))


def rule_order(element: Element, gauss: int | None) -> int:
    if len(element.nodes) == 4:
        return gauss or (3 if element.extra else 2)
    if not element.extra:
        return 1
    return HIGHEST_TRIANGLE_DEGREE if gauss and gauss > 2 else gauss or 2


@dataclass
class Cell(Placed[Element]):
    """`xy` has a row for each node, and `loads` are by their number in the file."""

    shape: Shape
    rule: Rule
    xy: Array
    places: list[int]
    loads: dict[int, Load]


class Mesh:
    """The cells and DOFs of a plate in one arithmetic."""

    def __init__(self, problem: Meshed, numbers: Arithmetic) -> None:
        self.problem = problem
        self.numbers = numbers
        self.geometry = Geometry(problem.skeleton(), numbers)
        self._rules: dict[Shape, Rule] = {}
        self.cells = {element.id: self._cell(element) for element in problem.elements}
        for number, load in enumerate(problem.loads, start=1):
            if load.element:
                self.cells[load.element].loads[number] = load
        self.probed = self.cells[problem.probed.id]
        self.is_large = len(self.geometry.dofs) > MOST_DENSE_DOFS and not numbers.exact

    def _cell(self, element: Element) -> Cell:
        shape, nodes = element.shape, element.all_nodes
        if shape not in self._rules:
            self._rules[shape] = Rule.of(shape, rule_order(element, self.problem.gauss), self.numbers)
        xy = np.array([self.geometry.positions[node] for node in nodes], dtype=self.numbers.dtype)
        dofs = self.geometry.dofs_of(nodes)
        places = [self.geometry.index[dof] for dof in dofs]
        return Cell(element, dofs, shape, self._rules[shape], xy, places, {})

    @cached_property
    def freedom(self) -> Freedom:
        return Freedom(self.geometry)

    def value(self, cell: Cell, key: str) -> Value:
        """E, nu, t or rho of a cell; zero where the file does not give it."""
        return self.numbers(cell.element.given(key, self.problem.section) or 0)

    def turning(self, cell: Cell) -> Array | None:
        """Turns a cell's global components into the axes of its nodes; None if no support turns those."""
        if self.geometry.turns.keys().isdisjoint(cell.element.all_nodes):
            return None
        return self.geometry.turning(cell.dofs)
