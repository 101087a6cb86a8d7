"""The figure of one beam element, with the point that is looked at."""

import numpy as np

from exercises.topics.structures.figures.dimensions import draw_dimensions
from exercises.topics.structures.figures.model import draw_model
from exercises.topics.structures.figures.scene import Scene
from exercises.topics.structures.figures.solution import draw_deformed, draw_dofs, draw_magnification
from reference_solutions.algebra.arithmetic import Written
from reference_solutions.algebra.dimensions import LENGTH
from reference_solutions.structures.beam_element import BeamElement
from reference_solutions.structures.bending import hermite
from reference_solutions.structures.geometry import Geometry, Member

_STATIONS = 25


def figure(problem: BeamElement, solved: bool = False) -> str:
    scene = Scene(problem.as_structure(), problem.sample_points()[0])
    member = Geometry(scene.structure, scene.numbers).members[0]
    draw_model(scene)
    if problem.at is not None:
        _draw_station(scene, member, problem.at)
    magnification = None
    if solved:
        draw_dofs(scene, problem.dofs)
    if solved and problem.displacements:
        given = dict(zip(problem.dofs, map(scene.numbers, problem.displacements), strict=True))
        v = hermite(np.linspace(0, member.length, _STATIONS), member.length) @ [given[d] for d in member.dofs]
        magnification = draw_deformed(scene, given, {member.id: np.column_stack([0 * v, v])})
    draw_dimensions(scene)
    draw_magnification(scene, magnification)
    return scene.canvas.svg()


def _draw_station(scene: Scene, member: Member, at: Written) -> None:
    a, b = scene.ends(member.id)
    point = a + (b - a) * (scene.numbers(at) / member.length if member.length else 0)
    scene.canvas.line([point + 6j, point - 10j])
    scene.canvas.label("$x$" if at == "x" else f"$x$ = {scene.text(at, LENGTH)}", (point - 10j, -1j))
