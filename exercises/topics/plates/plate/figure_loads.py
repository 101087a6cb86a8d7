"""The loads in the figure of a plate. An arrow shows the true sense, and its label the size."""

import math
from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from exercises.drawing.arrows import LOAD, ROW, ROW_SPACING, SHORTEST_ARROW, arrow, row_height
from exercises.drawing.space import dot, unit
from exercises.topics.plates.mesh_scene import MeshScene, along_side
from exercises.topics.structures.figures.loads import draw_loads as draw_nodal_loads
from reference_solutions.algebra.arithmetic import Written
from reference_solutions.algebra.dimensions import LINE_LOAD
from reference_solutions.plates.tables import Load, Side

_MOST_BODY_ARROWS = 12


class _Component(NamedTuple):
    """A load's share along one axis, under its key in the file. A constant has the same value at both `ends`."""

    load: Load
    key: str
    axis: complex
    ends: tuple[Written, Written]


def draw_loads(scene: MeshScene) -> None:
    found = list(_components(scene))
    _draw_edge_loads(scene, [each for each in found if each.load.edge])
    _draw_body_loads(scene, [each for each in found if each.load.element and not each.load.edge])
    if scene.large:
        _draw_bare_forces(scene, found)
    else:
        draw_nodal_loads(scene)


def _components(scene: MeshScene) -> Iterator[_Component]:
    """Those that are not zero."""
    for load in scene.problem.loads:
        for key, axis in zip(load.components, (1 + 0j, 1j), strict=True):
            written = getattr(load, key) or 0
            ends = written if isinstance(written, tuple) else (written, written)
            if any(map(scene.numbers, ends)):
                yield _Component(load, key, axis, ends)


def _draw_bare_forces(scene: MeshScene, components: list[_Component]) -> None:
    """An arrow without a label for each force on a node, on the side that faces outwards."""
    for load, _, axis, (written, _) in components:
        if load.node:
            point, way = scene.points[load.node], unit(scene.numbers(written) * axis)
            tail = point if dot(way, point - scene.middle) > 0 else point - 30 * way
            arrow(scene.canvas, tail, tail + 30 * way, LOAD)


class _Row:
    """The arrows of one load on a side, which stand outside the element."""

    def __init__(self, scene: MeshScene, component: _Component) -> None:
        self.scene, self.axis = scene, component.axis
        edge, sides = component.load.edge or (), scene.cells[component.load.element or ""].sides
        self.side = next(side for side in sides if set(side[:2]) == set(edge))
        self.ends = component.ends if self.side[:2] == edge else component.ends[::-1]
        self.first, self.last = map(scene.numbers, self.ends)
        self.largest = max(abs(self.first), abs(self.last))
        chord = scene.points[self.side[1]] - scene.points[self.side[0]]
        self.gaps = max(1 if scene.large else 2, round(abs(chord) / ROW_SPACING))
        outward = -1j * unit(chord)
        self.is_across = abs(dot(self.axis, outward)) > 0.3
        self.away = unit(dot(self.axis, outward) * self.axis) if self.is_across else outward

    def _station(self, share: float, distance: float) -> tuple[complex, float]:
        """A point beside the side, and the load there as a share of the largest."""
        foot = along_side(self.side, self.scene.points, share) + distance * self.away
        return foot, (self.first + share * (self.last - self.first)) / self.largest

    def draw_across(self, distance: float, height: float) -> None:
        feet, sizes = zip(
            *(self._station(at / self.gaps, distance) for at in range(self.gaps + 1)), strict=True
        )
        tops = [foot + height * abs(size) * self.away for foot, size in zip(feet, sizes, strict=True)]
        self.scene.canvas.line([feet[0], *tops, feet[-1]], ROW)
        for foot, top, size in zip(feet, tops, sizes, strict=True):
            if abs(top - foot) > SHORTEST_ARROW:
                pulls = dot(size * self.axis, self.away) > 0
                tail, tip = (foot, top) if pulls else (top, foot)
                arrow(self.scene.canvas, tail, tip, ROW)
        self._label(tops)

    def draw_along(self, distance: float) -> None:
        stations = [self._station((at + 0.5) / self.gaps, distance) for at in range(self.gaps)]
        for middle, size in stations:
            if size:
                half = math.copysign(3.5 + 3.5 * abs(size), size) * self.axis
                arrow(self.scene.canvas, middle - half, middle + half, ROW)
        self._label([middle for middle, _ in stations])

    def _label(self, points: list[complex]) -> None:
        """A constant load in the middle, and another at its ends."""
        places = [points[len(points) // 2]] if self.first == self.last else [points[0], points[-1]]
        for written, point in zip(self.ends, places, strict=False):
            if self.scene.numbers(written) and not self.scene.large:
                text = self.scene.size_text(written, LINE_LOAD)
                self.scene.canvas.label(text, (point, self.away), colour=LOAD.colour)


def _draw_edge_loads(scene: MeshScene, components: list[_Component]) -> None:
    """The rows on one side stand one beyond the other."""
    rows = [_Row(scene, component) for component in components]
    peak = max((row.largest for row in rows), default=0)
    taken: defaultdict[Side, float] = defaultdict(float)
    for row in rows:
        if row.is_across:
            height = row_height(row.largest, peak)
            row.draw_across(taken[row.side] + 3, height)
            taken[row.side] += 3 + height
        else:
            row.draw_along(taken[row.side] + 8)
            taken[row.side] += 12


def _draw_body_loads(scene: MeshScene, components: list[_Component]) -> None:
    """A hollow arrow inside each loaded element, or in a large mesh inside a few of them."""
    if scene.large and len(components) > _MOST_BODY_ARROWS:
        # Steps of the golden ratio do not fall in line with the rows of a regular mesh.
        components = [
            components[int(step * 0.618 % 1 * len(components))] for step in range(_MOST_BODY_ARROWS)
        ]
    for load, key, axis, (written, _) in components:
        way = unit(scene.numbers(written) * axis)
        tail = scene.centre(load.element or "") + (0 if scene.large else 12 * way)
        arrow(scene.canvas, tail, tail + 20 * way, ROW, hollow=True)
        if not scene.large:
            spots = [(tail + 12 * way + 3 * side, side) for side in (1j * way, -1j * way)]
            scene.canvas.label(scene.size_text(written, load.dimensions()[key]), *spots, colour=LOAD.colour)
