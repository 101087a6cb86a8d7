"""A mesh on the paper: shaded elements with straight or curved sides, and their nodes."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import replace
from itertools import pairwise

from exercises.drawing import symbols
from exercises.drawing.canvas import Canvas, bounds_of
from exercises.drawing.pens import GREEN, Pen
from exercises.drawing.space import unit
from exercises.topics.structures.figures.scene import Scene
from reference_solutions.algebra.arithmetic import Arithmetic
from reference_solutions.plates.meshed import Meshed
from reference_solutions.plates.shapes import Shape
from reference_solutions.structures.tables import Element, Node

SHADE = "#eceff3"
EDGE = Pen(1.3, layer=-1)
_FINE = Pen(0.4, "#555", layer=-1, faint=True)
_PROBE = Pen(1.5, GREEN, layer=2)
_MOST_LABELLED_NODES = 40
_MOST_STATIONS = 7  # in a chain of dimensions
_CURVE_STEPS = 12

# The nodes of a side: its start, its end, and its middle if it has one.
Side = tuple[str, ...]


class MeshScene(Scene):
    """The sides stand in for the bars of a truss, whose supports, DOFs and dimensions are drawn alike.

    A `large` mesh has the standard size and no labels.
    """

    def __init__(self, problem: Meshed) -> None:
        self.problem = problem
        self.cells = {element.id: element.all_nodes for element in problem.elements}
        self.shapes = {e.id: Shape(len(e.nodes), tuple(sorted(e.extra))) for e in problem.elements}
        self.sides = {
            cell: [tuple(ids[at] for at in side) for side in self.shapes[cell].sides]
            for cell, ids in self.cells.items()
        }
        self.large = len(problem.nodes) > _MOST_LABELLED_NODES
        every_side = [side for sides in self.sides.values() for side in sides]
        uses = Counter(map(frozenset, every_side))
        self.outline = [side for side in every_side if uses[frozenset(side)] == 1]
        pairs = (
            pair
            for side in (self.outline if self.large else every_side)
            for pair in pairwise((side[0], *side[2:], side[1]))
        )
        bars = tuple(Element.model_construct(id=str(at), nodes=pair) for at, pair in enumerate(pairs))
        super().__init__(problem.skeleton().changed(elements=bars), problem.sample_points()[0])
        if self.large:
            model = {node.id: complex(self.numbers(node.x), self.numbers(node.y)) for node in problem.nodes}
            self.canvas = Canvas(bounds_of(model.values()))
            self.points = {node: self.canvas.at(place) for node, place in model.items()}
            self.middle = sum(self.points.values()) / len(self.points)
        for cell, ids in self.cells.items():
            centre = self.centre(cell)
            for node in ids:
                self.spokes[node].append(unit(centre - self.points[node]))
        corners = {node for element in problem.elements for node in element.nodes}
        self.nodes = _measured([node for node in problem.nodes if node.id in corners], self.numbers)

    def centre(self, cell: str) -> complex:
        corners = self.cells[cell][: self.shapes[cell].corners]
        return sum(self.points[node] for node in corners) / len(corners)

    def mapped(self, cell: str, r: float, s: float) -> complex:
        return complex(self.shapes[cell].functions(r, s) @ [self.points[node] for node in self.cells[cell]])

    def boundary(self, cell: str, points: Mapping[str, complex]) -> list[complex]:
        """The way round an element whose nodes are at `points`."""
        return [point for side in self.sides[cell] for point in curve(side, points)[:-1]]


def _measured(corners: list[Node], numbers: Arithmetic) -> dict[str, Node]:
    """The nodes that the dimensions run between: the corners, or if they are many the outermost."""
    places = [{numbers(getattr(node, axis)): node for node in corners} for axis in "xy"]
    if max(map(len, places)) <= _MOST_STATIONS:
        return {node.id: node for node in corners}
    (left, right), (bottom, top) = ((found[min(found)], found[max(found)]) for found in places)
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


def draw_mesh(scene: MeshScene) -> None:
    canvas = scene.canvas
    for cell in scene.cells:
        with canvas.group("element", cell):
            canvas.polygon(scene.boundary(cell, scene.points), _FINE if scene.large else EDGE, SHADE)
    if scene.large:
        for side in scene.outline:
            canvas.line(curve(side, scene.points), replace(EDGE, layer=0))
    else:
        for point in scene.points.values():
            symbols.rigid_joint(canvas, point)


def label_mesh(scene: MeshScene) -> None:
    if scene.large:
        return
    for node, point in scene.points.items():
        scene.canvas.label(node, (point, scene.open_side(node)))
    for cell in scene.cells:
        point = scene.mapped(cell, -0.5, 0.5) if 9 in scene.shapes[cell].extra else scene.centre(cell)
        with scene.canvas.group("element", cell):
            scene.canvas.label(cell, (point - 11j, 1j), boxed=True, reach=40)


def mark_point(canvas: Canvas, point: complex) -> None:
    with canvas.group("mark", "probe"):
        for arm in (4 + 4j, 4 - 4j):
            canvas.line([point - arm, point + arm], _PROBE)
        canvas.label("$P$", (point + 2 + 2j, 1 + 1j), colour=_PROBE.colour)


def draw_probe(scene: MeshScene) -> None:
    if (probe := scene.problem.probe) and not probe.variables:
        point = scene.mapped(scene.problem.probed.id, scene.numbers(probe.r), scene.numbers(probe.s))
        mark_point(scene.canvas, point)
