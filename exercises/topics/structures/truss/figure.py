"""The figures of truss problems."""

from exercises.drawing.arrows import arrow
from exercises.drawing.space import unit
from exercises.key import key_of
from exercises.topics.structures.figures.dimensions import draw_dimensions
from exercises.topics.structures.figures.model import draw_model, structure_figure
from exercises.topics.structures.figures.scene import Scene
from exercises.topics.structures.figures.solution import draw_deformed, draw_dofs, draw_magnification
from reference_solutions.structures.truss import Truss
from reference_solutions.structures.truss_element import TrussElement


def figure(problem: Truss | TrussElement, solved: bool = False) -> str | None:
    return structure_figure(problem, solved) if isinstance(problem, Truss) else _bar_figure(problem, solved)


def _bar_figure(problem: TrussElement, solved: bool) -> str:
    scene = Scene(problem.as_truss(), problem.sample_points()[0])
    draw_model(scene)
    _draw_local_axis(scene, problem.elements[0].id)
    magnification = None
    if solved:
        names = [f"{component}_{node.id}" for node in problem.nodes for component in "uv"]
        draw_dofs(scene, names)
        if problem.displacements:
            displacements = dict(zip(names, key_of(problem).step_values[0]["u_full"], strict=True))
            magnification = draw_deformed(scene, displacements, {})
    draw_dimensions(scene)
    draw_magnification(scene, magnification)
    return scene.canvas.svg()


def _draw_local_axis(scene: Scene, element: str) -> None:
    a, b = scene.ends(element)
    along = unit(b - a)
    tail = a + 0.27 * (b - a) + 9j * along
    arrow(scene.canvas, tail, tail + 36 * along)
    scene.canvas.label(f"$x$_{{{element}}}", (tail + (32 + 2j) * along, 1j * along))
