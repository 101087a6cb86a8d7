"""The figure of a truss, a beam or a frame."""

from collections.abc import Mapping

import numpy as np

from exercises.drawing import symbols
from exercises.drawing.pens import GREEN, THICK, Pen
from exercises.drawing.space import dot, unit
from exercises.key import key_of
from exercises.topics.structures.figures.dimensions import draw_dimensions, draw_load_positions
from exercises.topics.structures.figures.loads import beside, draw_loads
from exercises.topics.structures.figures.scene import Scene
from exercises.topics.structures.figures.solution import draw_deformed, draw_dofs, draw_magnification
from exercises.topics.structures.figures.supports import draw_supports
from reference_solutions.algebra.arrays import Array
from reference_solutions.structures.frame import Frame
from reference_solutions.structures.freedom import Freedom
from reference_solutions.structures.geometry import Geometry
from reference_solutions.structures.structure import Structure
from reference_solutions.structures.tables import ENDS

_UNMISTAKABLE = 44
_CUT = Pen(1.3, GREEN)


def structure_figure(
    structure: Structure, solved: bool = False, lines: Mapping[str, Array] | None = None
) -> str:
    """The SVG of a structure, even a faulty one. If `solved`, with its free DOFs and its deformed shape.

    `lines` gives, by element, the global displacements (rows of x and y) at evenly spaced stations from the
    first node to the second, at the key's first point. Other members stay straight.
    """
    key = key_of(structure) if solved else None
    scene = Scene(structure, key.points[0] if key else structure.sample_points()[0], roomy=bool(lines))
    draw_model(scene)
    magnification = None
    if key:
        geometry = Geometry(structure, scene.numbers)
        draw_dofs(scene, [geometry.dofs[at] for at in Freedom(geometry).free])
        displacements = dict(zip(geometry.dofs, key.step_values[0]["u_full"], strict=True))
        magnification = draw_deformed(scene, displacements, lines or {})
    draw_dimensions(scene)
    draw_magnification(scene, magnification)
    return scene.canvas.svg()


def draw_model(scene: Scene) -> None:
    """Members, joints, supports and loads, with their labels."""
    canvas = scene.canvas
    for element in scene.elements:
        with canvas.group("element", element):
            canvas.line(scene.ends(element), THICK)
    draw_joints(scene)
    draw_supports(scene)
    _draw_cuts(scene)
    for node, point in scene.points.items():
        canvas.label(node, (point, scene.open_side(node)))
    _label_elements(scene)
    draw_loads(scene)
    draw_load_positions(scene)


def _draw_cuts(scene: Scene) -> None:
    """A slanted stroke, which no load at the same place can hide."""
    for cut in scene.structure.cuts if isinstance(scene.structure, Frame) else ():
        a, b = scene.ends(cut.element)
        point, arm = a + scene.numbers(cut.at) * scene.canvas.scale * unit(b - a), (3 + 9j) * unit(b - a)
        scene.canvas.line([point - arm, point + arm], _CUT)
        scene.canvas.label(cut.id, (point - arm, -arm), (point + arm, arm), colour=_CUT.colour)


def _label_elements(scene: Scene) -> None:
    """Each number stands well clear of the other members, so that it cannot be taken for theirs."""
    starts, ends = np.array([scene.ends(element) for element in scene.elements]).T
    spans = np.where(ends == starts, 1, ends - starts)
    for own, element in enumerate(scene.elements):
        a, b = scene.ends(element)
        side = 1j * unit(b - a)
        spots = beside(a, b, side if dot(side, (a + b) / 2 - scene.middle - 0.01j) > 0 else -side)
        local = (np.array([point + 13 * way for point, way in spots])[:, None] - starts) / spans
        distances = np.abs((local - local.real.clip(0, 1)) * spans)
        distances[:, own] = _UNMISTAKABLE
        best = np.argsort(-distances.min(axis=1).round(), kind="stable")[:8]
        with scene.canvas.group("element", element):
            scene.canvas.label(element, *(spots[at] for at in best), boxed=True)


def draw_joints(scene: Scene) -> None:
    """A node with no stiff member is one full hinge. Elsewhere a hinge sits on its member, off the node."""
    stiff, hinged = set(), []
    for element in scene.structure.elements if "phi" in scene.structure.components else ():
        a, b = scene.ends(element.id)
        for end, node, way in zip(ENDS, element.nodes, (b - a, a - b), strict=True):
            if end in element.hinges:
                hinged.append((node, unit(way)))
            else:
                stiff.add(node)
    for node, point in scene.points.items():
        (symbols.rigid_joint if node in stiff else symbols.hinge)(scene.canvas, point)
    for node, way in hinged:
        if node in stiff:
            symbols.hinge(scene.canvas, scene.points[node] + 8 * way)
