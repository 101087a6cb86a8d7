"""What masses, frequencies and modes must obey, and the structure that has them."""

from functools import partial

import numpy as np

from exercises.mistakes.laws import Law, Laws, Steps, row_labels
from exercises.topics.plates import laws as plates
from exercises.topics.structures import laws as structures
from exercises.topics.structures.laws import picking
from reference_solutions.algebra.arrays import Array
from reference_solutions.dynamics.eigen import eigenpairs
from reference_solutions.steps.chain import Chain, Step


def _whole_mass(chain: Chain, step: Step) -> Law:
    [moving] = picking(row_labels(step), "v")
    return Law("mass", lambda m, _: (m * np.outer(moving, moving)).reshape(1, -1))


def _roots(power: int, chain: Chain, step: Step) -> Law:
    def terms(values: Array, steps: Steps) -> Array:
        roots, given = eigenpairs(steps["K"], steps["M"])[0], values**power
        return np.column_stack([given, -roots[np.abs(given[:, None] - roots).argmin(axis=1)]])

    return Law("roots", terms, row_labels(step), ("K", "M"), is_own=True)


def _mode_equations(chain: Chain, step: Step) -> Law:
    def terms(modes: Array, steps: Steps) -> Array:
        """For each mode, the equation that it misses most."""
        pencils = steps["K"] - steps["roots"][:, None, None] * steps["M"]
        each = pencils * modes.T[:, None, :]
        misses = np.abs(each.sum(axis=-1)) / (np.abs(each).sum(axis=-1) + 1e-300)
        return each[range(len(each)), misses.argmax(axis=1)]  # type: ignore[no-any-return]

    return Law("modes", terms, step.layout.axes[1].labels, ("K", "M", "roots"), is_own=True)


LAWS: Laws = {
    **structures.LAWS,
    **plates.LAWS,
    **dict.fromkeys(
        ("consistent_m_loc", "lumped_m_loc", "consistent_plate_mass", "lumped_plate_mass"), _whole_mass
    ),
    "eigenvalues": partial(_roots, 1),
    "omega": partial(_roots, 2),
    "modes": _mode_equations,
}
