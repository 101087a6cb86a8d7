"""The figure of one frame member."""

from exercises.topics.structures.figures.dimensions import draw_dimensions
from exercises.topics.structures.figures.model import draw_model
from exercises.topics.structures.figures.scene import Scene
from exercises.topics.structures.figures.solution import draw_dofs
from reference_solutions.structures.frame_element import FrameElement


def figure(problem: FrameElement, solved: bool = False) -> str:
    scene = Scene(problem.as_structure(), problem.sample_points()[0])
    draw_model(scene)
    if solved:
        draw_dofs(scene, problem.dofs)
    draw_dimensions(scene)
    return scene.canvas.svg()
