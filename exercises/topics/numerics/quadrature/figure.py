"""The integrand, or in two dimensions its rectangle, with the points of the rule."""

from collections.abc import Mapping
from itertools import groupby, product

import numpy as np

from exercises.drawing.canvas import Canvas
from exercises.drawing.pens import BLACK, GUIDE, PLAIN, THICK, THIN, Pen
from exercises.wording.statement import datum
from reference_solutions.algebra.arithmetic import Arithmetic
from reference_solutions.algebra.arrays import Array, Value
from reference_solutions.numerics.integrand import sampled
from reference_solutions.numerics.quadrature import Quadrature

_WIDTH, _HEIGHT = 340, 190
_SHADE, _NO_OUTLINE = "#eee", Pen(0, layer=0, faint=True)
_SAMPLES = 121


def figure(problem: Quadrature, solved: bool = False) -> str:
    numbers = problem.sample_numbers()
    values = problem.chain(numbers).evaluate(["f_values"])
    canvas = Canvas([0j, complex(_WIDTH, _HEIGHT)])
    if problem.y:
        _draw_rectangle(canvas, problem, values, solved)
    else:
        _draw_curve(canvas, problem, numbers, values, solved)
    return canvas.svg()


def _shares(values: Mapping[str, Value], name: str) -> Array:
    """How far along their interval the points lie, from 0 to 1."""
    return np.asarray((values[f"reference_points_{name}"] + 1) / 2)


def _draw_curve(
    canvas: Canvas, problem: Quadrature, numbers: Arithmetic, values: Mapping[str, Value], solved: bool
) -> None:
    heights = sampled(
        problem.integrand, numbers, np.linspace(numbers(problem.x[0]), numbers(problem.x[1]), _SAMPLES)
    )
    scale = _HEIGHT / (np.ptp([0, *heights[np.isfinite(heights)], *values["f_values"]]) or 1)
    curve = map(complex, np.linspace(0, _WIDTH, _SAMPLES), scale * heights)
    for is_defined, run in groupby(curve, np.isfinite):
        if is_defined:
            points = list(run)
            canvas.polygon([points[0].real, *points, points[-1].real], _NO_OUTLINE, _SHADE)
            canvas.line(points, THICK)
    canvas.line([0, _WIDTH])
    for end, way, limit in zip((0, _WIDTH), (-1, 1), problem.x, strict=True):
        canvas.line([end - 4j, end + 4j])
        canvas.label(f"$x$ = {datum(limit)}", (end, way))
    for number, (foot, f) in enumerate(
        zip(_WIDTH * _shares(values, "x"), values["f_values"], strict=True), 1
    ):
        top, outwards = complex(foot, scale * f), 1j if f >= 0 else -1j
        canvas.line([foot, top], GUIDE)
        canvas.circle(top, 3, PLAIN, BLACK)
        canvas.label(f"$x$_{{{number}}}", (foot, -outwards))
        if solved and not problem.symbols:
            canvas.label(f"{f:.4g}", (top, outwards))


def _draw_rectangle(canvas: Canvas, problem: Quadrature, values: Mapping[str, Value], solved: bool) -> None:
    corner = complex(_WIDTH, _HEIGHT)
    canvas.polygon([0, corner.real, corner, 1j * corner.imag], THIN)
    for name, along, outwards in (("x", _WIDTH + 0j, -1j), ("y", _HEIGHT * 1j, -1 + 0j)):
        for end, limit in zip((0j, along), problem.limits[name], strict=True):
            canvas.line([end, end + 16 * outwards], THIN)
            canvas.label(f"${name}$ = {datum(limit)}", (end + 16 * outwards, outwards))
    for (i, x), (j, y) in product(enumerate(_shares(values, "x")), enumerate(_shares(values, "y"))):
        point = complex(_WIDTH * x, _HEIGHT * y)
        canvas.circle(point, 3, PLAIN, BLACK)
        value = f" = {values['f_values'][i, j]:.4g}" if solved and not problem.symbols else ""
        canvas.label(f"$f$_{{{i + 1}{j + 1}}}{value}", (point, 1j), (point, 1 + 1j))
