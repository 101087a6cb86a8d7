"""The modes of a shear building, and those of any system as a value for each DOF."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from exercises.drawing import symbols
from exercises.drawing.canvas import Canvas
from exercises.drawing.chart import figures
from exercises.drawing.pens import BLUE, FAINT_GUIDE, MASS_FILL, THIN, Pen
from exercises.topics.dynamics.vibration.figure_masses import COLUMN, box
from reference_solutions.algebra.arrays import Array

MOVED = Pen(1.6, BLUE)
_MOST_LABELLED = 8
_WIDTH, _AMPLITUDE, _ROW = 320, 28, 112
_STOREY, _TALLEST, _BAY, _SWAY, _PANEL = 52, 300, 44, 20, 150


@dataclass(frozen=True)
class Mode:
    """The entries of a mode that is not `numeric` hold only for some values of the symbols."""

    shape: Array
    title: str
    numeric: bool

    @property
    def shares(self) -> Array:
        return np.asarray(self.shape / np.abs(self.shape).max())

    def label(self, canvas: Canvas, at: int, point: complex, way: complex) -> None:
        if self.numeric and len(self.shape) <= _MOST_LABELLED:
            text = figures(self.shape[at] if abs(self.shares[at]) > 1e-9 else 0, 3)
            canvas.label(text, (point, way), colour=MOVED.colour)


def modes_by_dof(modes: Sequence[Mode], names: Sequence[str]) -> str:
    """One mode under the other, each with its entries as ordinates."""
    canvas, gap = Canvas([0j]), min(90, _WIDTH / len(names))
    stations = gap * (np.arange(len(names)) + 0.5)
    for row, mode in enumerate(modes):
        start = -1j * _ROW * row
        tips = (start + stations + 1j * _AMPLITUDE * mode.shares).tolist()
        canvas.line([start, start + gap * len(names)], THIN)
        canvas.label(mode.title, (start + gap * len(names) + 10, 1))
        with canvas.group("mode", str(row + 1)):
            canvas.line(tips, MOVED)
        for at, tip in enumerate(tips if len(tips) <= 4 * _MOST_LABELLED else ()):
            canvas.line([start + tip.real, tip], THIN)
            canvas.circle(tip, 2.6, MOVED, MOVED.colour)
            mode.label(canvas, at, tip, 1j if mode.shares[at] > -1e-9 else -1j)
    bottom = 1j * (canvas.bounds()[0].imag - 10)
    canvas.line([bottom, bottom + gap * len(names)], THIN)
    for at in range(0, len(names), math.ceil(len(names) / _MOST_LABELLED)):
        canvas.line([bottom + stations[at], bottom + stations[at] - 4j], THIN)
        canvas.label(names[at], (bottom + stations[at] - 4j, -1j))
    return canvas.svg()


def building_modes(modes: Sequence[Mode]) -> str:
    """Side by side. The rigid floors keep the ends of the columns upright."""
    canvas, count = Canvas([0j]), len(modes[0].shape)
    storey, rise = min(_STOREY, _TALLEST / count), np.linspace(0, 1, 13)
    for number, mode in enumerate(modes):
        foot, top = _PANEL * number, 1j * storey * count
        floors = [foot, *(foot + _SWAY * mode.shares + 1j * storey * np.arange(1, count + 1)).tolist()]
        symbols.ground(canvas, foot + _BAY / 2, -1j, half=_BAY // 2 + 14, pen=COLUMN)
        canvas.line([foot, foot + top, foot + top + _BAY, foot + _BAY], FAINT_GUIDE)
        column = np.concatenate(
            [a + (b - a).real * rise**2 * (3 - 2 * rise) + 1j * storey * rise for a, b in pairwise(floors)]
        )
        with canvas.group("mode", str(number + 1)):
            for side in (0, _BAY):
                canvas.line((column + side).tolist(), MOVED)
        depth = min(6, storey / 4)
        for at, floor in enumerate(floors[1:]):
            box(canvas, floor - 3 - 0.5j * depth, complex(_BAY + 6, depth), MASS_FILL)
            mode.label(canvas, at, floor + _BAY + 5, 1)
        canvas.label(mode.title, (foot + _BAY / 2 - 10j, -1j))
    return canvas.svg()
