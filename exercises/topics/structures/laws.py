"""What the parts of trusses, beams and frames must obey."""

from collections.abc import Sequence
from functools import partial

import numpy as np

from exercises.mistakes.laws import Law, Laws, Steps, row_labels
from reference_solutions.algebra.arrays import Array
from reference_solutions.steps.chain import Chain, Step
from reference_solutions.structures.dofs import dof_named


def picking(labels: Sequence[str], components: Sequence[str]) -> Array:
    """A row for each component, with a 1 at each DOF that has it."""
    return np.array([[dof_named(label).component == each for label in labels] for each in components])


def _unit_rows(chain: Chain, step: Step) -> Law:
    return Law("unit-rows", lambda T, _: T**2, row_labels(step))


def rigid_motion(name: str, chain: Chain, step: Step) -> Law:
    """Moving all nodes alike gives the same forces or strains, whatever the element: none."""
    along = picking(step.layout.axes[1].labels, "uv")
    return Law(
        name, lambda matrix, _: np.concatenate([matrix * each for each in along]), [*row_labels(step)] * 2
    )


def _member_balance(chain: Chain, step: Step) -> Law:
    element = step.element or next(each.element for each in chain.parts.values() if each.element)
    length = f"length_{element}"
    along, across, turning = picking(row_labels(step), ("u", "v", "phi"))
    at_far_end = np.arange(len(along)) >= len(along) // 2

    def terms(forces: Array, steps: Steps) -> Array:
        return np.array([along, across, turning + steps[length] * across * at_far_end]) * forces  # type: ignore[no-any-return]

    return Law("member" if step.element else "resultant", terms, ("ΣFx", "ΣFy", "ΣM"), (length,))


def _equilibrium(chain: Chain, step: Step) -> Law:
    dofs = row_labels(chain.steps["u_full"])
    held = [dofs.index(label) for label in row_labels(step)]

    def terms(reactions: Array, steps: Steps) -> Array:
        others = steps["F_full"] - steps["P_full"] - steps["springs"] * steps["u_full"]
        return np.hstack([steps["levers"][:, held] * reactions, steps["levers"] * others])

    needs = ("levers", "F_full", "P_full", "springs", "u_full")
    return Law("equilibrium", terms, ("ΣFx", "ΣFy", "ΣM"), needs)


def _joint_equilibrium(chain: Chain, step: Step) -> Law:
    """At each free DOF of a truss, the forces of the bars add up to the load."""
    free = row_labels(chain.steps["u"]) if "u" in chain.steps else ()
    transformations = tuple(f"T_{e}" for e in row_labels(step))

    def pull(name: str, steps: Steps) -> list[float]:
        by_dof = dict(
            zip(chain.steps[name].layout.axes[1].labels, steps[name][1] - steps[name][0], strict=True)
        )
        return [by_dof.get(dof, 0) for dof in free]

    return Law(
        "joints",
        lambda N, steps: np.array([pull(T, steps) for T in transformations]).T * N,
        free,
        transformations,
    )


LAWS: Laws = {
    "reactions": _equilibrium,
    "N": _joint_equilibrium,
    **dict.fromkeys(("p_loc", "f_loc", "F_eq"), _member_balance),
    **dict.fromkeys(("bar_T", "frame_T"), _unit_rows),
    **dict.fromkeys(("bar_k_loc", "beam_k_loc", "frame_k_loc"), partial(rigid_motion, "rigid-force")),
}
