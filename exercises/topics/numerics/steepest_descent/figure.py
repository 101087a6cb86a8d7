"""The level curves of ½·xᵀAx − bᵀx for two unknowns, and in the solution the path down them."""

import numpy as np

from exercises.drawing.canvas import Canvas
from exercises.drawing.pens import BLACK, PLAIN, THICK, Pen
from reference_solutions.algebra.arrays import Array
from reference_solutions.numerics.steepest_descent import SteepestDescent

_LEVEL = Pen(0.6, "#777", layer=0, faint=True)
_EVEN_LEVELS = (1, 0.75, 0.5, 0.25)
_LEAST_LABELLED_STEP = 10


def figure(problem: SteepestDescent, solved: bool = False) -> str | None:
    if len(problem.b) != 2:
        return None
    values = problem.chain(problem.sample_numbers()).evaluate()
    A, centre = values["A"], complex(*values["x_exact"])
    iterates = [values[f"x_{k}"] for k in range(problem.steps + 1 if solved else 1)]
    radii = [float(np.sqrt(error @ A @ error)) for error in iterates - values["x_exact"]]
    if not solved:
        radii = [share * radii[0] for share in _EVEN_LEVELS]
    unit_curve = _unit_curve(A)
    canvas = Canvas([centre + radii[0] * point for point in unit_curve])
    for radius in radii:
        canvas.line([canvas.at(centre + radius * point) for point in unit_curve], _LEVEL)
    path, lowest = [canvas.at(complex(*x)) for x in iterates], canvas.at(centre)
    if solved:
        canvas.line(path, THICK)
    for k, point in enumerate(path):
        canvas.circle(point, 2.5, PLAIN, BLACK)
        if not k or abs(point - path[k - 1]) > _LEAST_LABELLED_STEP:
            canvas.label(f"$x$_{{{k}}}", (point, point - lowest))
    canvas.circle(lowest, 2.5)
    canvas.label("$x$_{exact}", (lowest, lowest - path[-1]))
    return canvas.svg()


def _unit_curve(A: Array) -> list[complex]:
    """The ellipse on which eᵀAe = 1."""
    angles = np.linspace(0, 2 * np.pi, 97)
    x, y = np.linalg.solve(np.linalg.cholesky(A).T, [np.cos(angles), np.sin(angles)])
    return list(map(complex, x, y))
