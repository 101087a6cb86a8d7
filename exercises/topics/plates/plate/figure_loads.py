"""The loads in the figure of a plate. An arrow shows the true sense, and its label the size."""

import math
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace

from exercises.drawing.arrows import LOAD, arrow
from exercises.drawing.space import dot, unit
from exercises.topics.plates.mesh_figure import MeshScene, Side, along_side
from exercises.topics.structures.figures.loads import draw_loads as draw_nodal_loads
from reference_solutions.algebra.arithmetic import Written
from reference_solutions.algebra.dimensions import LINE_LOAD
from reference_solutions.plates.tables import Load

_ROW = replace(LOAD, width=0.9)
_TALLEST, _LOWEST = 28, 15
_SPACING = 17
_MOST_BODY_ARROWS = 12

# A load, the key of one component, its axis, and its values at the two ends, which a constant repeats.
Component = tuple[Load, str, complex, tuple[Written, Written]]


def draw_loads(scene: MeshScene) -> None:
    found = list(_components(scene))
    on_edges = [component for component in found if component[0].edge]
    peak = max((abs(scene.numbers(end)) for *_, ends in on_edges for end in ends), default=0)
    heights: defaultdict[Side, float] = defaultdict(float)
    for component in on_edges:
        _draw_edge_load(scene, component, peak, heights)
    _draw_body_loads(scene, [each for each in found if each[0].element and not each[0].edge])
    if not scene.large:
        draw_nodal_loads(scene)
        return
    for load, _, axis, ends in found:
        if load.node:
            point, way = scene.points[load.node], unit(scene.numbers(ends[0]) * axis)
            tail = point if dot(way, point - scene.middle) > 0 else point - 30 * way
            arrow(scene.canvas, tail, tail + 30 * way, LOAD)


def _components(scene: MeshScene) -> Iterator[Component]:
    """Those that are not zero."""
    for load in scene.problem.loads:
        for key, axis in zip(load.components, (1 + 0j, 1j), strict=True):
            written = getattr(load, key) or 0
            ends = written if isinstance(written, tuple) else (written, written)
            if any(map(scene.numbers, ends)):
                yield load, key, axis, ends


def _draw_edge_load(
    scene: MeshScene, component: Component, peak: float, heights: defaultdict[Side, float]
) -> None:
    """A row of arrows outside the element. `heights` says how far each side's earlier rows stand out."""
    load, _, axis, ends = component
    canvas, edge = scene.canvas, load.edge or ()
    side = next(side for side in scene.sides[load.element or ""] if set(side[:2]) == set(edge))
    ends = ends if side[:2] == edge else (ends[1], ends[0])
    first, last = map(scene.numbers, ends)
    largest, chord = max(first, last, key=abs), scene.points[side[1]] - scene.points[side[0]]
    outward, height = -1j * unit(chord), _LOWEST + (_TALLEST - _LOWEST) * abs(largest) / peak
    across = abs(dot(axis, outward)) > 0.3
    away = unit(dot(axis, outward) * axis) if across else outward
    gap = heights[side] + (3 if across else 8)
    heights[side] = gap + (height if across else 4)
    steps = max(1 if scene.large else 2, round(abs(chord) / _SPACING))
    shares = [(step + 0.5 * (not across)) / steps for step in range(steps + across)]
    feet = [along_side(side, scene.points, share) + gap * away for share in shares]
    sizes = [(first + share * (last - first)) / abs(largest) for share in shares]
    tops = [foot + across * height * abs(size) * away for foot, size in zip(feet, sizes, strict=True)]
    if across:
        canvas.line([feet[0], *tops, feet[-1]], _ROW)
    for foot, top, size in zip(feet, tops, sizes, strict=True):
        if not across and size:
            half = math.copysign(3.5 + 3.5 * abs(size), size) * axis
            arrow(canvas, foot - half, foot + half, _ROW)
        elif abs(top - foot) > 6.9:
            tail, tip = (foot, top) if dot(size * axis, away) > 0 else (top, foot)
            arrow(canvas, tail, tip, _ROW)
    labelled = (
        [(ends[0], tops[len(tops) // 2])] if first == last else [(ends[0], tops[0]), (ends[1], tops[-1])]
    )
    for written, point in labelled:
        if scene.numbers(written) and not scene.large:
            canvas.label(scene.size_text(written, LINE_LOAD), (point, away), colour=LOAD.colour)


def _draw_body_loads(scene: MeshScene, components: list[Component]) -> None:
    """A hollow arrow inside each loaded element, or in a large mesh inside a few of them."""
    if scene.large and len(components) > _MOST_BODY_ARROWS:
        # Steps of the golden ratio do not fall in line with the rows of a regular mesh.
        components = [
            components[int(step * 0.618 % 1 * len(components))] for step in range(_MOST_BODY_ARROWS)
        ]
    for load, key, axis, (written, _) in components:
        way = unit(scene.numbers(written) * axis)
        tail = scene.centre(load.element or "") + (0 if scene.large else 12 * way)
        arrow(scene.canvas, tail, tail + 20 * way, _ROW, hollow=True)
        if not scene.large:
            spots = [(tail + 12 * way + 3 * side, side) for side in (1j * way, -1j * way)]
            scene.canvas.label(scene.size_text(written, load.dimensions()[key]), *spots, colour=LOAD.colour)
