"""The figure of a plate, or of one plate element."""

from collections.abc import Mapping

from exercises.drawing.pens import DEFORMED, Pen
from exercises.key import key_of
from exercises.topics.plates.mesh_figure import draw_mesh, draw_mesh_supports, draw_probe, label_mesh
from exercises.topics.plates.mesh_scene import MeshScene, curve
from exercises.topics.plates.plate.figure_loads import draw_loads
from exercises.topics.structures.figures.dimensions import draw_dimensions
from exercises.topics.structures.figures.solution import draw_dofs, draw_magnification, round_magnification
from reference_solutions.plates.meshed import Meshed
from reference_solutions.structures.freedom import Freedom
from reference_solutions.structures.geometry import Geometry

_DEFORMED_INSIDE = Pen(0.4, DEFORMED.colour, layer=0, faint=True)


def figure(problem: Meshed, solved: bool = False) -> str:
    """The SVG of a mesh, even a faulty one. If `solved`, with its free DOFs and its deformed shape."""
    scene = MeshScene(problem)
    draw_mesh(scene)
    draw_mesh_supports(scene)
    draw_probe(scene)
    label_mesh(scene)
    draw_loads(scene)
    magnification = _draw_solution(scene) if solved else None
    draw_dimensions(scene)
    draw_magnification(scene, magnification)
    return scene.canvas.svg()


def _draw_solution(scene: MeshScene) -> float | None:
    geometry = Geometry(scene.problem.skeleton(), scene.numbers)
    if not scene.large:
        # The model's labels take their places first, and the arrows go where there is room.
        scene.canvas.bounds()
        draw_dofs(scene, [geometry.dofs[at] for at in Freedom(geometry).free])
    if (u_full := key_of(scene.problem).step_values[0].get("u_full")) is None:
        return None
    return _draw_deformed(scene, dict(zip(geometry.dofs, u_full, strict=True)))


def _draw_deformed(scene: MeshScene, displacements: Mapping[str, float]) -> float | None:
    shifts = {node: scene.canvas.scale * shift for node, shift in scene.shifts(displacements).items()}
    if (factor := round_magnification(max(map(abs, shifts.values())), (1, 2, 5))) is None:
        return None
    moved = {node: scene.points[node] + factor * shift for node, shift in shifts.items()}
    outer, each_once = set(scene.outline), {frozenset(side): side for side in scene.sides}
    with scene.canvas.group("mesh", "deformed"):
        for side in each_once.values():
            fine = scene.large and side not in outer
            scene.canvas.line(curve(side, moved), _DEFORMED_INSIDE if fine else DEFORMED)
    return factor
