"""A mesh laid out on a canvas, with its straight or curved sides."""

from collections.abc import Mapping
from itertools import pairwise

from exercises.drawing.canvas import Canvas, bounds_of
from exercises.drawing.space import unit
from exercises.topics.structures.figures.scene import Scene
from reference_solutions.algebra.arithmetic import Arithmetic
from reference_solutions.plates.meshed import Meshed
from reference_solutions.plates.tables import Side
from reference_solutions.structures.tables import Element, Node

_MOST_LABELLED_NODES = 40
_MOST_STATIONS = 7  # in a chain of dimensions
_CURVE_STEPS = 12


class MeshScene(Scene):
    """The sides stand in for the bars of a truss, whose supports, DOFs and dimensions are drawn alike.

    A `large` mesh has the standard size and no labels.
    """

    def __init__(self, problem: Meshed) -> None:
        self.problem = problem
        self.large = len(problem.nodes) > _MOST_LABELLED_NODES
        self.cells = {cell.id: cell for cell in problem.elements}
        self.sides = [side for cell in problem.elements for side in cell.sides]
        self.outline = [side for _, side in problem.outline()]
        bars = _bars_along(self.outline if self.large else self.sides)
        super().__init__(problem.skeleton().changed(elements=bars), problem.sample_points()[0])
        self._keep_labels_outside()
        self.nodes = _measured_nodes(problem, self.numbers)

    def _canvas_for(self, model: Mapping[str, complex], roomy: bool) -> Canvas:
        return Canvas(bounds_of(model.values())) if self.large else super()._canvas_for(model, roomy)

    def _keep_labels_outside(self) -> None:
        for cell in self.cells.values():
            centre = self.centre(cell.id)
            for node in cell.all_nodes:
                self.spokes[node].append(unit(centre - self.points[node]))

    def centre(self, cell: str) -> complex:
        corners = self.cells[cell].nodes
        return sum(self.points[node] for node in corners) / len(corners)

    def mapped(self, cell: str, r: float, s: float) -> complex:
        element = self.cells[cell]
        return complex(element.shape.functions(r, s) @ [self.points[node] for node in element.all_nodes])

    def boundary(self, cell: str, points: Mapping[str, complex]) -> list[complex]:
        """The way round an element whose nodes are at `points`."""
        return [point for side in self.cells[cell].sides for point in curve(side, points)[:-1]]


def _bars_along(sides: list[Side]) -> tuple[Element, ...]:
    """One from each node of a side to the next."""
    pairs = (pair for start, end, *middle in sides for pair in pairwise((start, *middle, end)))
    return tuple(Element.model_construct(id=str(number), nodes=pair) for number, pair in enumerate(pairs))


def _measured_nodes(problem: Meshed, numbers: Arithmetic) -> dict[str, Node]:
    """Those that the dimensions run between: the corners, or if they are many the outermost."""
    corner_ids = {node for cell in problem.elements for node in cell.nodes}
    corners = [node for node in problem.nodes if node.id in corner_ids]
    by_x, by_y = {numbers(node.x): node for node in corners}, {numbers(node.y): node for node in corners}
    if max(len(by_x), len(by_y)) <= _MOST_STATIONS:
        return {node.id: node for node in corners}
    left, right, bottom, top = by_x[min(by_x)], by_x[max(by_x)], by_y[min(by_y)], by_y[max(by_y)]
    return {"low": left.changed(y=bottom.y), "high": right.changed(y=top.y)}


def along_side(side: Side, points: Mapping[str, complex], share: float) -> complex:
    """A point of the line through a side's two nodes, or of the parabola through its three."""
    a, b = points[side[0]], points[side[1]]
    bulge = points[side[2]] - (a + b) / 2 if len(side) == 3 else 0
    return a + share * (b - a) + 4 * share * (1 - share) * bulge


def curve(side: Side, points: Mapping[str, complex]) -> list[complex]:
    a, b = points[side[0]], points[side[1]]
    if abs(along_side(side, points, 0.5) - (a + b) / 2) < 0.1:
        return [a, b]
    return [along_side(side, points, step / _CURVE_STEPS) for step in range(_CURVE_STEPS + 1)]
