"""What only the solved figure of a structure shows: the free DOFs and the deformed shape."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace

from exercises.drawing.arrows import arrow_at, turning_arrow
from exercises.drawing.pens import DEFORMED, DOF
from exercises.topics.structures.figures.scene import Scene, symbol
from exercises.wording.statement import datum
from reference_solutions.algebra.arrays import Array
from reference_solutions.structures.dofs import dof_named

_LARGEST_SHIFT = 30


def draw_dofs(scene: Scene, names: Sequence[str]) -> None:
    for name in names:
        component, node = dof_named(name)
        point, text = scene.points[node], f"{symbol(component)}_{{{node}}}"
        if component == "phi":
            turning_arrow(scene.canvas, point, scene.sense(component), text, DOF, radius=13, hollow=True)
        else:
            way = scene.turns[node] * (1 if component == "u" else 1j * scene.sense(component))
            arrow_at(scene.canvas, point, way, text, DOF, length=24, hollow=True)


def draw_deformed(
    scene: Scene, displacements: Mapping[str, float], lines: Mapping[str, Array]
) -> float | None:
    """Returns the round factor by which the `displacements`, given by DOF, are magnified, if any moves."""
    moved = scene.shifts(displacements)
    joined = [e for e in scene.structure.elements if e.id not in scene.structure.overhangs]
    shifts = {e.id: [moved[node] for node in e.nodes] for e in joined}
    shifts |= {element: [complex(x, y) for x, y in line] for element, line in lines.items()}
    largest = max(abs(shift) for line in shifts.values() for shift in line) * scene.canvas.scale
    if (factor := round_magnification(largest, (1, 1.5, 2, 3, 4, 5, 8))) is None:
        return None
    for element, line in shifts.items():
        a, b = scene.ends(element)
        points = [
            a + (b - a) * station / (len(line) - 1) + factor * scene.canvas.scale * shift
            for station, shift in enumerate(line)
        ]
        # A label would hide the very bend that a curved line is there to show.
        scene.canvas.line(points, replace(DEFORMED, faint=element not in lines))
    return factor


def round_magnification(largest: float, steps: Sequence[float]) -> float | None:
    """One of `steps` times a power of ten that makes the `largest` shift show; None if nothing moves."""
    if largest < 1e-10:
        return None
    most = _LARGEST_SHIFT / largest
    decade = 10.0 ** math.floor(math.log10(most))
    return max(step * decade for step in steps if step == 1 or step * decade <= most)


def draw_magnification(scene: Scene, factor: float | None) -> None:
    """A legend under the figure. With symbols, the factor would mean nothing."""
    if factor is not None and not scene.structure.symbols:
        start = complex(0, scene.canvas.bounds()[0].imag - 10)
        scene.canvas.line([start, start + 33], DEFORMED)
        scene.canvas.label(f"$u$ × {datum(factor)}", (start + 33, 1), colour=DOF.colour)
