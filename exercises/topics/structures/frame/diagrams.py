"""Diagrams of N, V and M, drawn on the members of a beam or a frame."""

from itertools import groupby

import numpy as np
from numpy.polynomial.polynomial import polyval

from exercises.drawing.pens import BLUE, FAINT_GUIDE, THICK, Pen
from exercises.drawing.space import unit
from exercises.key import key_of
from exercises.mistakes.mistake import place
from exercises.topics.structures.figures.model import draw_joints
from exercises.topics.structures.figures.scene import Scene
from exercises.topics.structures.frame.diagram_values import closed_interior, marks
from exercises.wording import Text
from reference_solutions.algebra.arithmetic import Arithmetic
from reference_solutions.algebra.arrays import Array
from reference_solutions.algebra.dimensions import FORCE, MOMENT
from reference_solutions.structures.deflections import Interior, SolvedPiece
from reference_solutions.structures.frame import Frame
from reference_solutions.structures.freedom import Freedom

_OUTLINE = Pen(1.1, BLUE)
_AREA = Pen(0, "#dbe5f5", layer=-1, faint=True)
_ROWS = {"N": 0, "V": 1, "M": 2}
_TALLEST_ON_BEAM, _TALLEST_ON_FRAME = 52, 38
_STATIONS = 33
_REACH = 10


class Diagrams:
    """Symbols are drawn at the key's first point, and labelled in closed form."""

    def __init__(self, problem: Frame) -> None:
        key = key_of(problem)
        self.problem, self.point = problem, key.points[0]
        self.interior = Interior(problem, Arithmetic(self.point))
        self.labelled = closed_interior(problem, key) or self.interior
        self.undetermined = Freedom(self.interior.geometry).undetermined_members

    def caption(self, force: str) -> Text:
        units = None if self.problem.symbols else self.problem.units
        unit = f" [{units.name(MOMENT if force == 'M' else FORCE)}]" if units else ""
        caption = Text(f"diagram.{force}", unit=unit)
        if left_open := self._left_open(force):
            return Text("diagram.undetermined", caption=caption, place=place(left_open, ()))
        return caption

    def _left_open(self, force: str) -> tuple[str, ...]:
        return tuple(e for e in self.interior.pieces if force == "N" and e in self.undetermined)

    def _noise(self, force: str) -> float:
        """Below this a value is round-off, as all are in a determinate frame that is only warmed."""
        values, geometry = self.interior.values, self.interior.geometry
        terms = np.abs(values["K_full"]) @ np.abs(values["u_full"])
        terms += np.abs(values["P_full"]) + np.abs(values["F_full"])
        return 1e-12 * float((terms / geometry.levers).max()) * (geometry.size if force == "M" else 1)

    def svg(self, force: str) -> str:
        scene = Scene(self.problem, self.point, roomy=True)
        row, noise = _ROWS[force], self._noise(force)
        drawn = {e: each for e, each in self.interior.pieces.items() if e not in self._left_open(force)}
        curves = {e: np.hstack([_curve(piece, row) for piece in each]) for e, each in drawn.items()}
        peak = max((np.abs(values).max() for _, values in curves.values()), default=0)
        _draw_members(scene, with_fibres=force == "M")
        if peak > noise:
            tallest = _TALLEST_ON_FRAME if "u" in self.problem.components else _TALLEST_ON_BEAM
            # M stands on the side that it stretches, which is that of negative local y.
            height, noise = (-1 if force == "M" else 1) * tallest / peak, max(noise, 1e-9 * peak)
            for element, (x, values) in curves.items():
                _draw_curve(scene, element, x, np.where(np.abs(values) > noise, values, 0), height)
            self._label_values(scene, list(curves), row, height, noise)
        elif not self._left_open(force):
            scene.canvas.label(f"${force}$ = 0", (scene.middle + 12j, 1j), colour=_OUTLINE.colour)
        for node, point in scene.points.items():
            scene.canvas.label(node, (point, scene.open_side(node)))
        return scene.canvas.svg()

    def _label_values(self, scene: Scene, elements: list[str], row: int, height: float, noise: float) -> None:
        """Where two pieces meet with one value, it is printed once."""
        spots: dict[tuple[str, int, int], tuple[complex, complex]] = {}
        for element in elements:
            a, b = scene.ends(element)
            along = unit(b - a)
            for piece in _unbroken(self.labelled.pieces[element], row):
                for mark in marks(scene, self.labelled.geometry.numbers, piece, row, noise):
                    tip = a + along * complex(mark.x * scene.canvas.scale, mark.value * height)
                    way = along * complex(0.5 * mark.lean, np.sign(mark.value * height))
                    where = mark.text, round(tip.real + 0.123), round(tip.imag + 0.123)
                    spots[where] = tip, way + spots.get(where, (0, 0))[1]
        for (text, _, _), (tip, way) in spots.items():
            _label_tip(scene, text, tip, way)


def _unbroken(pieces: list[SolvedPiece], row: int) -> list[SolvedPiece]:
    """Joins the pieces on either side of a load that leaves this row as it is."""
    runs = [list(run) for _, run in groupby(pieces, key=lambda piece: piece[2][row].tolist())]
    return [(run[0][0], run[-1][1], run[0][2]) for run in runs]


def _label_tip(scene: Scene, text: str, tip: complex, way: complex) -> None:
    """In a corner, where curves cross, a leader says which of them a value belongs to."""
    scene.canvas.circle(tip, 1.3, _OUTLINE, _OUTLINE.colour)
    scene.canvas.label(text, (tip, way), colour=_OUTLINE.colour, reach=_REACH)


def _curve(piece: SolvedPiece, row: int) -> Array:
    start, end, line = piece
    x = np.linspace(start, end, _STATIONS)
    return np.array([x, polyval(x, line[row])])


def _draw_members(scene: Scene, with_fibres: bool) -> None:
    for element in scene.elements:
        a, b = scene.ends(element)
        with scene.canvas.group("element", element):
            scene.canvas.line([a, b], THICK)
        if with_fibres:
            along = unit(b - a)
            scene.canvas.line([a + (6 - 4j) * along, b - (6 + 4j) * along], FAINT_GUIDE)
    draw_joints(scene)


def _draw_curve(scene: Scene, element: str, x: Array, values: Array, height: float) -> None:
    if not values.any():
        return
    canvas, (a, b) = scene.canvas, scene.ends(element)
    along = unit(b - a)
    local = x * canvas.scale + 1j * values * height
    outline = [a, *(a + along * local).tolist(), b]
    canvas.polygon(outline, _AREA, _AREA.colour)
    canvas.line(outline, _OUTLINE)
    for sign, stations in groupby(range(len(x)), key=lambda station: np.sign(values[station])):
        lobe = local[list(stations)]
        if sign and (widths := np.gradient(lobe.real) if len(lobe) > 1 else np.zeros(1)).any():
            middle = np.average(lobe.real, weights=np.abs(lobe.imag) * widths)
            depth = np.interp(middle, lobe.real, lobe.imag)
            _draw_sign(scene, a + along * complex(middle, depth / 2 + np.sign(depth)), sign, abs(depth))


def _draw_sign(scene: Scene, centre: complex, sign: float, depth: float) -> None:
    """A ringed plus or minus, if the area has room for it."""
    canvas = scene.canvas
    if depth > 15 and canvas.space.is_free(centre - 4 - 4j, centre + 4 + 4j):
        canvas.circle(centre, 5, Pen(0.7, _OUTLINE.colour))
        for arm in (3, 3j) if sign > 0 else (3,):
            canvas.line([centre - arm, centre + arm], Pen(0.9, _OUTLINE.colour))
