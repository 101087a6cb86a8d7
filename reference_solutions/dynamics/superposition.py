"""Modal masses, stiffnesses and loads, and the response as a sum over the modes."""

from collections.abc import Callable
from dataclasses import replace
from functools import cache, partial, reduce
from math import prod

import numpy as np

from reference_solutions.algebra.arithmetic import Arithmetic
from reference_solutions.algebra.arrays import Array, solve_columns, times
from reference_solutions.algebra.dimensions import FORCE, LINE_LOAD, MASS
from reference_solutions.dynamics.eigen import aligned_signs, normalised, quadratic
from reference_solutions.dynamics.integration import refuse_long_history
from reference_solutions.dynamics.loading import Loading
from reference_solutions.dynamics.modes import mode_dimension
from reference_solutions.dynamics.systems import System, counted
from reference_solutions.dynamics.tables import Vibration
from reference_solutions.errors import NoClosedFormError
from reference_solutions.steps.chain import Chain
from reference_solutions.steps.layout import Layout
from reference_solutions.steps.padding import after_start, on_diagonal

_TAYLOR_TERMS = 10
_AS_LARGE = 0.9


def modal_loads(modes: Array, F: Array) -> Array:
    return times(modes.mT, F)


def _rescaled(how: str, modes: Array, M: Array) -> Array:
    """The modes in another scale, each with the sign that it has."""
    return np.copysign(normalised(how, modes, M), modes)


def _has_free_signs(problem: Vibration, system: System) -> bool:
    """An entry that is to be 1 fixes a mode's sign, unless an entry of about -1 is as large."""
    if problem.normalise == "largest":
        return bool(normalised("largest", system.shapes, system.M).min() < -_AS_LARGE)
    return problem.normalise != "first"


def add_modal_terms(chain: Chain, problem: Vibration, system: System, numbers: Arithmetic) -> None:
    """These depend on the scale of the modes. Where that is free, each usual scale is right as well."""
    loading, unit = Loading(problem, len(system.dofs), numbers), mode_dimension(problem.normalise)
    usual = () if problem.normalise or numbers.exact else ("largest", "first", "mass")
    for how in usual:
        chain.step(f"modes_{how}", partial(_rescaled, how), "modes", "M")
    repeated = {mode for group in system.repeated for mode in group}

    def add(name: str, compute: Callable[..., Array], of: str, layout: Layout, signed: bool = False) -> None:
        open_entries = (at for at in range(prod(layout.shape)) if at % len(system.modes) in repeated)
        layout = replace(layout, undetermined=tuple(open_entries))
        also = tuple(
            chain.step(f"{name}_{how}", compute, f"modes_{how}", of, rounded=True, layout=lambda: layout)
            for how in usual
        )
        chain.part(name, compute, "modes", of, layout=lambda: layout).also = also
        for step in (chain.steps[form] for form in (name, *also)):
            step.scaled_by = "modes"
            step.align = aligned_signs if signed and _has_free_signs(problem, system) else None

    def history() -> Array:
        refuse_long_history(problem, system, numbers)
        return loading.sampled(numbers(problem.dt), problem.steps + 1)

    add("M_modal", quadratic, "M", Layout(system.modes, dimension=MASS * unit**2))
    add("K_modal", quadratic, "K", Layout(system.modes, dimension=LINE_LOAD * unit**2))
    chain.steps["M_modal"].pad = chain.steps["K_modal"].pad = on_diagonal
    chain.given("F_0", loading.at(numbers(0)))
    if problem.method:
        chain.step("F_history", history)
    if loading.constant and problem.load:
        add("F_modal", modal_loads, "F_0", Layout(system.modes, dimension=FORCE * unit), signed=True)
    elif problem.method == "modal" and not loading.constant:
        layout = Layout(counted(problem.steps), system.modes, FORCE * unit)
        add("F_modal_steps", lambda modes, F: F[..., 1:, :] @ modes, "F_history", layout, signed=True)


def add_superposition(chain: Chain, problem: Vibration, system: System, numbers: Arithmetic) -> None:
    size = len(system.dofs)
    loading = Loading(problem, size, numbers)
    # The modes of one frequency need not be orthogonal to each other.
    coupled = np.zeros((size, size), dtype=int)
    for group in system.repeated:
        coupled[np.ix_(group, group)] = 1 - np.eye(len(group), dtype=int)

    @cache
    def stretches() -> tuple[Array, Array, list[int]]:
        return loading.stretches(numbers(problem.dt), problem.steps)

    def inverse_mass(masses: Array, modes: Array, M: Array) -> Array:
        if numbers.exact:
            raise NoClosedFormError("a sum over the modes at each instant has no short formula")
        return solve_columns(
            masses[..., None] * np.eye(size) + coupled * (modes.mT @ M @ modes), np.eye(size)
        )

    def coordinates(omega: Array, damping: Array, q: Array, rate: Array, loads: Array) -> Array:
        lengths, _, ends = stretches()
        return _response(omega, damping, q, rate, loads, lengths)[..., ends, :]

    def steady(inverse: Array, F_modal: Array) -> Array:
        p = times(inverse, F_modal)
        return p[..., None, None, :] * np.tile([[1], [0]], (problem.steps, 1, 1))  # type: ignore[no-any-return]

    def varying(inverse: Array, modes: Array) -> Array:
        return stretches()[1] @ (modes @ inverse)[..., None, :, :]  # type: ignore[no-any-return]

    def initial(inverse: Array, modes: Array, M: Array, state: Array) -> Array:
        return times(inverse, modal_loads(modes, times(M, state)))

    chain.step("masses_used", np.asarray, "M_modal")
    chain.step("inverse_mass", inverse_mass, "masses_used", "modes", "M")
    if "F_modal" in chain.steps:
        chain.step("p", steady, "inverse_mass", "F_modal")
    else:
        chain.step("p", varying, "inverse_mass", "modes")
    chain.step("q_0", initial, "inverse_mass", "modes", "M", "u_0", rounded=True)
    chain.step("q_rate_0", initial, "inverse_mass", "modes", "M", "v_0", rounded=True)
    chain.step("c_modal", lambda C, M, modes: quadratic(modes, C) / quadratic(modes, M), "C", "M", "modes")
    chain.step("q_steps", coordinates, "omega", "c_modal", "q_0", "q_rate_0", "p", rounded=True)
    layout = partial(Layout, counted(problem.steps), system.dofs, angles=True)
    chain.part(
        "u_steps", lambda q, modes: q @ modes.mT, "q_steps", "modes", layout=layout, wording="superposed"
    ).pad = partial(after_start, "u_0")


def _response(omega: Array, damping: Array, q: Array, rate: Array, loads: Array, lengths: Array) -> Array:
    """q at the end of each stretch, from q'' + c·q' + ω²·q = p with a linear p. Any damping and ω = 0 are fine."""
    _, first, which = np.unique(np.log(lengths).round(11), return_index=True, return_inverse=True)
    moves = _transitions(omega, damping, lengths[first])
    history = []
    for at, move in enumerate(moves[index] for index in which):
        state = q, rate, loads[..., at, 0, :], loads[..., at, 1, :]
        q, rate = (reduce(np.add, (move[..., row, i] * state[i] for i in range(4))) for row in (0, 1))
        history.append(q)
    return np.stack(history, axis=-2)


def _transitions(omega: Array, damping: Array, lengths: Array) -> Array:
    """exp(A·h) for each length h, where A moves the state (q, q', p, p'); by a series and squaring."""
    omega, damping = np.broadcast_arrays(omega, damping)
    A = np.tile(np.eye(4, k=1), (*omega.shape, 1, 1))
    A[..., 1, 0], A[..., 1, 1] = -(omega**2), -damping
    fastest = np.nan_to_num(np.abs(omega) + np.abs(damping), posinf=0).max() * lengths.max()
    squarings = 3 + int(np.log2(max(fastest, 1)))
    A = np.multiply.outer(lengths / 2**squarings, A)
    change = A / _TAYLOR_TERMS
    for term in range(_TAYLOR_TERMS - 1, 0, -1):
        change = (A + A @ change) / term
    for _ in range(squarings):
        change = 2 * change + change @ change
    return np.eye(4) + change  # type: ignore[no-any-return]
