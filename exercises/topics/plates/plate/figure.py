"""The figure of a plate, or of one plate element."""

from collections.abc import Mapping

from exercises.drawing.pens import BLACK, DEFORMED, THIN, WHITE, Pen
from exercises.drawing.space import dot
from exercises.key import key_of
from exercises.topics.plates.mesh_figure import MeshScene, curve, draw_mesh, draw_probe, label_mesh
from exercises.topics.plates.plate.figure_loads import draw_loads
from exercises.topics.structures.figures.dimensions import draw_dimensions
from exercises.topics.structures.figures.solution import draw_dofs, draw_magnification, round_magnification
from exercises.topics.structures.figures.supports import draw_supports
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
    shifts = {
        node: scene.canvas.scale * turn * complex(displacements[f"u_{node}"], displacements[f"v_{node}"])
        for node, turn in scene.turns.items()
    }
    if (factor := round_magnification(max(map(abs, shifts.values())), (1, 2, 5))) is None:
        return None
    moved = {node: scene.points[node] + factor * shift for node, shift in shifts.items()}
    outer = set(scene.outline)
    with scene.canvas.group("mesh", "deformed"):
        for side in {frozenset(side): side for sides in scene.sides.values() for side in sides}.values():
            fine = scene.large and side not in outer
            scene.canvas.line(curve(side, moved), _DEFORMED_INSIDE if fine else DEFORMED)
    return factor
