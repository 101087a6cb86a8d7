"""The figure of a structure with its masses."""

from collections.abc import Mapping, Sequence

from exercises.drawing.canvas import Canvas
from exercises.drawing.pens import MASS_FILL, Pen
from exercises.topics.plates.mesh_figure import draw_mesh, draw_mesh_supports, label_mesh
from exercises.topics.plates.mesh_scene import MeshScene
from exercises.topics.structures.figures.dimensions import draw_dimensions
from exercises.topics.structures.figures.model import draw_model
from exercises.topics.structures.figures.scene import Scene
from exercises.topics.structures.figures.solution import draw_dofs
from reference_solutions.dynamics.mass_matrix import MassMatrix
from reference_solutions.dynamics.models import Model
from reference_solutions.plates.plate import Plate
from reference_solutions.schema.problem import Problem
from reference_solutions.structures.freedom import Freedom

_MASS, _RADIUS = Pen(1.2), 6.5


def figure(problem: MassMatrix, solved: bool = False) -> str:
    geometry = problem.model.geometry(problem.sample_numbers())
    return model_figure(problem, problem.model, Freedom(geometry).axis.labels if solved else ())


def scene_of(problem: Problem, model: Model) -> Scene:
    body = model.body_in(problem)
    return MeshScene(body) if isinstance(body, Plate) else Scene(body, problem.sample_points()[0])


def draw_point_masses(canvas: Canvas, model: Model, points: Mapping[str, complex]) -> None:
    for node in dict.fromkeys(point.node for point in model.masses):
        with canvas.group("mass", node):
            canvas.circle(points[node], _RADIUS, _MASS, fill=MASS_FILL)


def model_figure(problem: Problem, model: Model, dofs: Sequence[str] = ()) -> str:
    """The structure, with a grey disc for each point mass and an arrow for each of the `dofs`."""
    scene = scene_of(problem, model)
    draw_point_masses(scene.canvas, model, scene.points)
    if isinstance(scene, MeshScene):
        draw_mesh(scene)
        draw_mesh_supports(scene)
        label_mesh(scene)
    else:
        draw_model(scene)
    if not (isinstance(scene, MeshScene) and scene.large):
        draw_dofs(scene, dofs)
        for point in model.masses:
            text = ", ".join(f"${key}$_{{{point.node}}}" for key in "mJ" if getattr(point, key) is not None)
            scene.canvas.label(text, (scene.points[point.node], scene.open_side(point.node)), reach=30)
    draw_dimensions(scene)
    return scene.canvas.svg()
