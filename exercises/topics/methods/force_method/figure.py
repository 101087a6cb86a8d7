"""The figure of a force-method problem: the structure, with its redundants marked."""

from exercises.drawing.arrows import arrow_at, turning_arrow
from exercises.drawing.pens import PLAIN
from exercises.drawing.space import unit
from exercises.topics.methods import plain_figure
from exercises.topics.structures.figures.dimensions import draw_dimensions
from exercises.topics.structures.figures.model import draw_model
from exercises.topics.structures.figures.scene import Scene
from reference_solutions.methods.force_method import ForceMethod
from reference_solutions.methods.force_method_statics import Redundant

_SUBSCRIPTS = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")


def figure(problem: ForceMethod, solved: bool) -> str | None:
    if solved:
        return plain_figure.figure(problem, solved)
    scene = Scene(problem.plain(), problem.sample_points()[0])
    draw_model(scene)
    for number, redundant in enumerate(problem.redundants, start=1):
        _draw_redundant(scene, redundant, f"$X${number}".translate(_SUBSCRIPTS))
    draw_dimensions(scene)
    return scene.canvas.svg()


def _draw_redundant(scene: Scene, redundant: Redundant, text: str) -> None:
    canvas, sign = scene.canvas, scene.structure.conventions.sign
    if redundant.node is None:
        near, far = scene.ends(redundant.element or "")[:: 1 if redundant.hinge == "start" else -1]
        way = unit(far - near)
        cut = near + 18 * way
        canvas.line([cut - 8j * way, cut + 8j * way])
        canvas.label(text, (cut + 9j * way, 1j * way), (cut - 9j * way, -1j * way))
    elif redundant.dof == "phi":
        turning_arrow(canvas, scene.points[redundant.node], sign("turn"), text, PLAIN, 28, hollow=True)
    else:
        way = scene.turns[redundant.node] * (1 if redundant.dof == "u" else 1j * sign("y"))
        arrow_at(canvas, scene.points[redundant.node], way, text, PLAIN, hollow=True)
