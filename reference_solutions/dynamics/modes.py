"""Natural frequencies and modes as steps."""

from collections.abc import Callable
from functools import partial

import numpy as np

from reference_solutions.algebra.arithmetic import Arithmetic
from reference_solutions.algebra.arrays import Array, sqrt
from reference_solutions.algebra.dimensions import LENGTH, MASS, NUMBER, TIME, Dimension
from reference_solutions.dynamics import closed_forms
from reference_solutions.dynamics.eigen import aligned_modes, eigenpairs, from_equations, normalised
from reference_solutions.dynamics.systems import System
from reference_solutions.steps.chain import Chain
from reference_solutions.steps.layout import Layout
from reference_solutions.steps.padding import on_diagonal

_MOST_BY_HAND = 3
_LEAST_SHARE = 0.05


def mode_dimension(normalise: str | None) -> Dimension:
    """That of a translation in a mode."""
    return MASS**-0.5 if normalise == "mass" else NUMBER


def add_modes(chain: Chain, system: System, normalise: str | None, numbers: Arithmetic) -> None:
    def by_mode(time: int) -> Callable[[], Layout]:
        return partial(Layout, system.modes, dimension=TIME**time)

    def eigenvalues(K: Array, M: Array) -> Array:
        return closed_forms.eigenvalues(numbers, K, M) if numbers.exact else eigenpairs(K, M)[0]

    chain.part("eigenvalues", eigenvalues, "K", "M", layout=by_mode(-2)).pad = on_diagonal
    chain.solves("eigenvalues", "K", "M", operation="eigen")
    chain.part("omega", sqrt, "eigenvalues", layout=by_mode(-1)).pad = on_diagonal
    if system.omega.all():
        turn = numbers("2*pi")
        chain.part("periods", lambda omega: turn / omega, "omega", layout=by_mode(1))
    chain.step("roots", lambda omega: omega**2, "omega")
    scale = partial(closed_forms.normalised, numbers) if numbers.exact else normalised
    layout = partial(Layout, system.dofs, system.modes, mode_dimension(normalise) / LENGTH)
    first, *others = _ways_to_shapes(system, numbers)
    chain.step("shapes", first, "K", "M", "roots")
    chain.solves("shapes", "K", "M", operation="eigen")
    also = []
    for number, way in enumerate(others):
        shapes = chain.step(f"shapes_{number}", way, "K", "M", "roots")
        also.append(
            chain.step(f"modes_{number}", partial(scale, normalise), shapes, "M", rounded=True, layout=layout)
        )
        chain.steps[also[-1]].stands_for = "modes"
    chain.part("modes", partial(scale, normalise), "shapes", "M", layout=layout).also = tuple(also)
    for name in ("modes", *also):
        chain.steps[name].align = partial(aligned_modes, normalise, system.M, system.repeated)


def _ways_to_shapes(system: System, numbers: Arithmetic) -> list[Callable[[Array, Array, Array], Array]]:
    """On paper, modes come from rounded frequencies and depend a little on the equation that is left out."""
    size = len(system.dofs)
    if numbers.exact:
        return [partial(closed_forms.shapes, numbers, bool(system.repeated))]
    ways: list[Callable[[Array, Array, Array], Array]] = []
    if 1 < size <= _MOST_BY_HAND and not system.repeated:
        least = system.shares.min(axis=1)
        ways += [
            partial(from_equations, at) for at in np.argsort(-least).tolist() if least[at] > _LEAST_SHARE
        ]
    return ways or [lambda K, M, _: eigenpairs(K, M)[1]]
