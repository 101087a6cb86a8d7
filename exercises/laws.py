"""Laws that a part must obey. Where no mistake explains an answer, a law that it breaks is still true."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np

from reference_solutions.algebra.arrays import Array, Value
from reference_solutions.dynamics.eigen import eigenpairs
from reference_solutions.steps.chain import Chain, Step

Steps = Mapping[str, Value]


@dataclass(frozen=True)
class Law:
    """`terms(value, steps)` has a row for each of the equations `labels`.

    A row adds up alike for every value that obeys the law, the right one among them. `steps` holds the values of
    those in `needs`. A law that `is_own` is a system that the student has set up.
    """

    name: str
    terms: Callable[[Array, Steps], Array]
    labels: Sequence[str] = ()
    needs: tuple[str, ...] = ()
    is_own: bool = False


def laws_of(chain: Chain, step: Step) -> Iterator[Law]:
    if step.inversion and step.inversion.operation == "solve":
        [matrix] = step.inversion.matrices
        yield Law("equations", lambda x, steps: steps[matrix] * x, _rows(step), step.needs, is_own=True)
    if law := _LAWS.get(step.topic):
        yield law(chain, step)


def _rows(step: Step) -> Sequence[str]:
    return step.layout.axes[0].labels


def _picking(labels: Sequence[str], components: Sequence[str]) -> Array:
    """A row for each component, with a 1 at each DOF that has it."""
    return np.array([[label.startswith(each) for label in labels] for each in components])


def _sum(name: str, chain: Chain, step: Step) -> Law:
    return Law(name, lambda values, _: values.reshape(1, -1))


def _row_sums(name: str, chain: Chain, step: Step) -> Law:
    return Law(name, lambda values, _: values, _rows(step))


def _unit_rows(chain: Chain, step: Step) -> Law:
    return Law("unit-rows", lambda T, _: T**2, _rows(step))


def _rigid_motion(chain: Chain, step: Step) -> Law:
    """Moving all nodes alike gives the same forces or strains, whatever the element: none."""
    along = _picking(step.layout.axes[1].labels, "uv")
    name = "rigid-strain" if step.topic == "plate_B" else "rigid-force"
    return Law(name, lambda matrix, _: np.concatenate([matrix * each for each in along]), [*_rows(step)] * 2)


def _whole_mass(chain: Chain, step: Step) -> Law:
    [moving] = _picking(_rows(step), "v")
    return Law("mass", lambda m, _: (m * np.outer(moving, moving)).reshape(1, -1))


def _resultants(chain: Chain, step: Step) -> Law:
    along = _picking(_rows(step), "uv")
    return Law("resultant", lambda forces, _: along * forces, ("ΣFx", "ΣFy"))


def _member_balance(chain: Chain, step: Step) -> Law:
    length = next(name for name in chain.ancestors(step.name) if _is_length_of(name, step))
    along, across, turning = _picking(_rows(step), ("u", "v", "phi"))
    at_far_end = np.arange(len(along)) >= len(along) // 2

    def terms(forces: Array, steps: Steps) -> Array:
        return np.array([along, across, turning + steps[length] * across * at_far_end]) * forces  # type: ignore[no-any-return]

    return Law("member" if step.element else "resultant", terms, ("ΣFx", "ΣFy", "ΣM"), (length,))


def _is_length_of(name: str, step: Step) -> bool:
    return name == f"length_{step.element}" if step.element else name.startswith("length_")


def _equilibrium(chain: Chain, step: Step) -> Law:
    dofs = _rows(chain.steps["u_full"])
    held = [dofs.index(label) for label in _rows(step)]

    def terms(reactions: Array, steps: Steps) -> Array:
        others = steps["F_full"] - steps["P_full"] - steps["springs"] * steps["u_full"]
        return np.hstack([steps["levers"][:, held] * reactions, steps["levers"] * others])

    needs = ("levers", "F_full", "P_full", "springs", "u_full")
    return Law("equilibrium", terms, ("ΣFx", "ΣFy", "ΣM"), needs)


def _joint_equilibrium(chain: Chain, step: Step) -> Law:
    """At each free DOF of a truss, the forces of the bars add up to the load."""
    free = _rows(chain.steps["u"]) if "u" in chain.steps else ()
    transformations = tuple(f"T_{e}" for e in _rows(step))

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


def _roots(power: int, chain: Chain, step: Step) -> Law:
    def terms(values: Array, steps: Steps) -> Array:
        roots, given = eigenpairs(steps["K"], steps["M"])[0], values**power
        return np.column_stack([given, -roots[np.abs(given[:, None] - roots).argmin(axis=1)]])

    return Law("roots", terms, _rows(step), ("K", "M"), is_own=True)


def _mode_equations(chain: Chain, step: Step) -> Law:
    def terms(modes: Array, steps: Steps) -> Array:
        """For each mode, the equation that it misses most."""
        pencils = steps["K"] - steps["roots"][:, None, None] * steps["M"]
        each = pencils * modes.T[:, None, :]
        misses = np.abs(each.sum(axis=-1)) / (np.abs(each).sum(axis=-1) + 1e-300)
        return each[range(len(each)), misses.argmax(axis=1)]  # type: ignore[no-any-return]

    return Law("modes", terms, step.layout.axes[1].labels, ("K", "M", "roots"), is_own=True)


# By the topic of a part.
_LAWS: dict[str, Callable[[Chain, Step], Law]] = {
    "reactions": _equilibrium,
    "N": _joint_equilibrium,
    **dict.fromkeys(("p_loc", "f_loc", "F_eq"), _member_balance),
    "plate_F_eq": _resultants,
    **dict.fromkeys(("bar_T", "frame_T"), _unit_rows),
    **dict.fromkeys(("bar_k_loc", "beam_k_loc", "frame_k_loc", "plate_k_glob", "plate_B"), _rigid_motion),
    **dict.fromkeys(
        ("consistent_m_loc", "lumped_m_loc", "consistent_plate_mass", "lumped_plate_mass"), _whole_mass
    ),
    **dict.fromkeys(("plate_h", "mapping_h"), partial(_sum, "unity")),
    "mapping_dh": partial(_row_sums, "slopes"),
    "rule_weights": partial(_sum, "weights"),
    "eigenvalues": partial(_roots, 1),
    "omega": partial(_roots, 2),
    "modes": _mode_equations,
}
