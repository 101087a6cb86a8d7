"""A mode of a truss, a beam, a frame or a plate, over the structure at rest."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from exercises.drawing import symbols
from exercises.drawing.pens import FAINT_GUIDE
from exercises.topics.dynamics.mass_matrix.figure import draw_point_masses, scene_of
from exercises.topics.dynamics.vibration.figure_modes import MOVED, Mode
from exercises.topics.plates.mesh_figure import SHADE, draw_mesh_supports
from exercises.topics.plates.mesh_scene import MeshScene, curve
from exercises.topics.structures.figures.scene import Scene
from exercises.topics.structures.figures.supports import draw_supports
from reference_solutions.algebra.arithmetic import Arithmetic
from reference_solutions.algebra.arrays import Array
from reference_solutions.dynamics.models import Model, add_free_matrices
from reference_solutions.schema.problem import Problem
from reference_solutions.steps.chain import Chain
from reference_solutions.structures.bending import hermite, released
from reference_solutions.structures.freedom import Freedom
from reference_solutions.structures.geometry import Member

_LARGEST_SHIFT = 28
_STATIONS = 25


def model_mode(problem: Problem, model: Model, dofs: Sequence[str], mode: Mode) -> str:
    scene = scene_of(problem, model)
    canvas, u = scene.canvas, _all_displacements(model, scene.numbers, dofs, mode.shape)
    shifts = scene.shifts(u)
    lines = {m.id: _member_line(m, shifts, u) for m in model.geometry(scene.numbers).members}
    factor = _LARGEST_SHIFT / (np.abs(np.concatenate([[*shifts.values()], *lines.values()])).max() or 1)
    moved = {node: point + factor * shifts[node] for node, point in scene.points.items()}
    draw_point_masses(canvas, model, moved)
    if isinstance(scene, MeshScene):
        _draw_mesh(scene, moved)
    else:
        _draw_members(scene, {element: factor * line for element, line in lines.items()}, moved)
    low, high = canvas.bounds()
    canvas.label(mode.title, (complex((low + high).real / 2, low.imag - 4), -1j))
    return canvas.svg()


def _all_displacements(
    model: Model, numbers: Arithmetic, dofs: Sequence[str], shape: Array
) -> dict[str, float]:
    """No force acts on a DOF without mass, so it follows the others as in statics."""
    chain, geometry = Chain(), model.geometry(numbers)
    free = add_free_matrices(chain, model, numbers).labels
    K, u = chain.evaluate(["K_sys"])["K_sys"], np.zeros(len(free))
    u[[free.index(dof) for dof in dofs]] = shape
    inner = [at for at, dof in enumerate(free) if dof not in dofs]
    u[inner] = np.linalg.solve(K[np.ix_(inner, inner)], -K[inner] @ u)
    return dict(zip(geometry.dofs, Freedom(geometry).expanded(u, np.zeros(len(geometry.dofs))), strict=True))


def _member_line(member: Member, shifts: Mapping[str, complex], u: Mapping[str, float]) -> Array:
    """The shifts at even stations, from the element's own shape functions."""
    first, second = member.element.nodes
    if member.EI is None:
        return np.array([shifts[first], shifts[second]])
    L = member.length
    along, x = complex(member.dx, member.dy) / L, np.linspace(0, L, _STATIONS)
    start, end = shifts[first] / along, shifts[second] / along
    ends = [start.imag, u.get(f"phi_{first}", 0), end.imag, u.get(f"phi_{second}", 0)]
    across = released(member.element.hinges, hermite(x, L), L) @ ends
    return np.asarray(along * (np.linspace(start.real, end.real, _STATIONS) + 1j * across))


def _draw_members(scene: Scene, lines: Mapping[str, Array], moved: Mapping[str, complex]) -> None:
    canvas, bends = scene.canvas, "phi" in scene.structure.components
    for element, line in lines.items():
        canvas.line(scene.ends(element), FAINT_GUIDE)
        points = (np.linspace(*scene.ends(element), len(line)) + line).tolist()
        with canvas.group("element", element):
            canvas.line(points, MOVED)
        for end, point in (("start", points[0]), ("end", points[-1])):
            if not bends or end in scene.elements[element].hinges:
                symbols.hinge(canvas, point)
    _follow_nodes(scene, moved)
    draw_supports(scene)
    for node, point in moved.items():
        canvas.label(node, (point, scene.open_side(node)))


def _draw_mesh(scene: MeshScene, moved: Mapping[str, complex]) -> None:
    pen = replace(MOVED, width=0.6 if scene.large else 1.3, layer=-1)
    for cell in scene.cells:
        with scene.canvas.group("element", cell):
            scene.canvas.polygon(scene.boundary(cell, moved), pen, SHADE)
    for side in scene.outline:
        scene.canvas.line(curve(side, scene.points), FAINT_GUIDE)
    _follow_nodes(scene, moved)
    draw_mesh_supports(scene)


def _follow_nodes(scene: Scene, moved: Mapping[str, complex]) -> None:
    """Rollers go with their nodes. Springs are left out, since their ground would seem to move too."""
    scene.points, scene.structure = dict(moved), scene.structure.changed(springs=())
