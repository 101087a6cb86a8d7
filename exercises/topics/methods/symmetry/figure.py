"""The figure of a symmetric structure, with its axis."""

from exercises.drawing.pens import GREY, Pen
from exercises.topics.methods import plain_figure
from exercises.topics.structures.figures.dimensions import draw_dimensions
from exercises.topics.structures.figures.model import draw_model
from exercises.topics.structures.figures.scene import Scene
from reference_solutions.methods.symmetry import Symmetry

_AXIS = Pen(0.8, GREY, dashes="10 3 2 3", layer=0, faint=True)
_OVERSHOOT = 45


def figure(problem: Symmetry, solved: bool) -> str | None:
    if solved:
        return plain_figure.figure(problem, solved)
    scene = Scene(problem, problem.sample_points()[0])
    draw_model(scene)
    x, heights = scene.canvas.at(scene.numbers(problem.axis)).real, [p.imag for p in scene.points.values()]
    scene.canvas.line([complex(x, min(heights) - _OVERSHOOT), complex(x, max(heights) + _OVERSHOOT)], _AXIS)
    draw_dimensions(scene)
    return scene.canvas.svg()
