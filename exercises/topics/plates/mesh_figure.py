"""Draws a mesh: its shaded elements, its nodes and supports, their labels, and the probe."""

from dataclasses import replace

from exercises.drawing import symbols
from exercises.drawing.canvas import Canvas
from exercises.drawing.pens import BLACK, GREEN, THIN, WHITE, Pen
from exercises.drawing.space import dot
from exercises.topics.plates.mesh_scene import MeshScene, curve
from exercises.topics.structures.figures.supports import draw_supports

SHADE = "#eceff3"
EDGE = Pen(1.3, layer=-1)
_FINE = Pen(0.4, "#555", layer=-1, faint=True)
_PROBE = Pen(1.5, GREEN, layer=2)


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


def draw_mesh_supports(scene: MeshScene) -> None:
    (_draw_small_supports if scene.large else draw_supports)(scene)


def _draw_small_supports(scene: MeshScene) -> None:
    """A wedge for each held direction, and a hollow one for each spring."""
    marks = [(s.node, component, BLACK) for s in scene.structure.supports for component in s.fix]
    marks += [(spring.node, spring.dof, WHITE) for spring in scene.structure.springs]
    for node, component, fill in marks:
        point, way = scene.points[node], scene.turns[node] * (1 if component == "u" else 1j)
        way *= -1 if dot(way, scene.middle - point) >= 0 else 1
        scene.canvas.polygon([point, point + (6 + 2.5j) * way, point + (6 - 2.5j) * way], THIN, fill)


def label_mesh(scene: MeshScene) -> None:
    if scene.large:
        return
    for node, point in scene.points.items():
        scene.canvas.label(node, (point, scene.open_side(node)))
    for cell, element in scene.cells.items():
        has_centre_node = 9 in element.extra
        point = scene.mapped(cell, -0.5, 0.5) if has_centre_node else scene.centre(cell)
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
