"""The figure of one isoparametric element, beside its parent in natural coordinates."""

from exercises.drawing import symbols
from exercises.drawing.measures import axes
from exercises.topics.plates.mesh_figure import EDGE, SHADE, draw_mesh, draw_probe, label_mesh, mark_point
from exercises.topics.plates.mesh_scene import MeshScene
from exercises.topics.structures.figures.dimensions import draw_dimensions
from reference_solutions.plates.shape_functions import ShapeFunctions

_PARENT = 110  # the length of a side on the paper
_GAP = 56


def figure(problem: ShapeFunctions, solved: bool = False) -> str:
    """The probe's place in the element is an answer, so only the solved figure has it."""
    scene = MeshScene(problem.as_element())
    draw_mesh(scene)
    if solved:
        draw_probe(scene)
    label_mesh(scene)
    draw_dimensions(scene)
    _draw_parent(scene, problem)
    return scene.canvas.svg()


def _draw_parent(scene: MeshScene, problem: ShapeFunctions) -> None:
    canvas, element = scene.canvas, problem.elements[0]
    low, high = canvas.bounds()
    middle = complex(high.real + _GAP + _PARENT / 2, (low.imag + high.imag) / 2)
    is_square = len(element.nodes) == 4
    origin, size = (middle, _PARENT / 2) if is_square else (middle - _PARENT * (0.5 + 0.5j), _PARENT)
    points = [origin + size * complex(*place) for place in problem.shape.natural_coordinates]
    corners = points[: len(element.nodes)]
    canvas.polygon(corners, EDGE, SHADE)
    axes(canvas, origin, names=("$r$", "$s$"), length=size + 28)
    for node, point in zip(element.all_nodes, points, strict=True):
        symbols.rigid_joint(canvas, point)
        canvas.label(node, (point, point - sum(corners) / len(corners) or -1 - 1j))
    if not (probe := problem.probe).variables:
        mark_point(canvas, origin + size * complex(scene.numbers(probe.r), scene.numbers(probe.s)))
