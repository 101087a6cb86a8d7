"""Newmark's method and central differences, step by step."""

from collections.abc import Callable
from functools import partial

import numpy as np

from reference_solutions.algebra.arithmetic import Arithmetic
from reference_solutions.algebra.arrays import (
    Array,
    Value,
    entries,
    scaled,
    solve,
    sqrt,
    stack,
    times,
    vector,
)
from reference_solutions.algebra.dimensions import TIME
from reference_solutions.dynamics.systems import System, counted, values_of
from reference_solutions.dynamics.tables import Vibration
from reference_solutions.errors import NoClosedFormError
from reference_solutions.steps.chain import Chain
from reference_solutions.steps.layout import Axis, Layout
from reference_solutions.steps.padding import after_start

_MOST_EXACT_DOFS, _MOST_EXACT_STEPS = 3, 4
# The power of time in each quantity of a step; None for a force.
_POWERS = {"F_eff": None, "u": 0, "acc": -2, "v": -1}
_FIRST_STEP = {"F_eff": "F_eff_1", "u": "disp_1", "acc": "acc_1", "v": "vel_1"}


def refuse_long_history(problem: Vibration, system: System, numbers: Arithmetic) -> None:
    most = 2 if problem.symbols else _MOST_EXACT_STEPS
    if numbers.exact and (len(system.dofs) > _MOST_EXACT_DOFS or problem.steps > most):
        raise NoClosedFormError(f"more than {most} steps or {_MOST_EXACT_DOFS} DOFs give too long a formula")


def has_own_limit(problem: Vibration, numbers: Arithmetic) -> bool:
    """Whether the method is one of Newmark's that are stable only below some step."""
    alpha, delta = (numbers.approximate(numbers(each)) for each in (problem.alpha, problem.delta))
    return problem.method == "newmark" and 2 * alpha < delta - 1e-12


def _combined(factors: list[Value], vectors: list[Array]) -> Array:
    return sum(scaled(factor, each, 1) for factor, each in zip(factors, vectors, strict=True))  # type: ignore[return-value]


def _effective(a: Array, M: Array, C: Array) -> Array:
    return scaled(a[..., 0], M) + scaled(a[..., 1], C)


def _constants(*powers: int) -> Layout:
    return Layout(Axis(tuple(f"a{at}" for at in range(len(powers))), tuple(TIME**power for power in powers)))


def add_start(chain: Chain, problem: Vibration, system: System, numbers: Arithmetic) -> None:
    """The critical step and the state at t = 0."""

    def highest(omega: Array) -> Value:
        return omega[-1] if numbers.exact else omega.max(axis=-1)

    def newmark_limit(omega: Array, parameters: Array) -> Value:
        return 1 / (highest(omega) * sqrt(parameters[..., 1] / 2 - parameters[..., 0]))

    def acceleration(M: Array, C: Array, K: Array, F: Array, u: Array, v: Array) -> Array:
        return solve(M, F - times(C, v) - times(K, u))

    chain.given("dt", numbers(problem.dt))
    chain.given("parameters", values_of((problem.alpha, problem.delta), numbers))
    time = partial(Layout, dimension=TIME)
    if has_own_limit(problem, numbers):
        chain.part("dt_crit", newmark_limit, "omega", "parameters", layout=time, wording="newmark_limit")
    else:
        chain.part("dt_crit", lambda omega: 2 / highest(omega), "omega", layout=time)
    rest = (0,) * len(system.dofs)
    chain.given("u_0", values_of(problem.u0 or rest, numbers))
    chain.given("v_0", values_of(problem.v0 or rest, numbers))
    layout = partial(Layout, system.dofs, dimension=TIME**-2)
    chain.part("acc_0", acceleration, "M", "C", "K", "F_0", "u_0", "v_0", layout=layout)
    chain.solves("acc_0", "M")
    chain.step("C_loads", np.asarray, "C")


class _History:
    """Names the quantities of each time step, and stacks them as parts."""

    def __init__(self, chain: Chain, system: System, prefix: str, first_parts: tuple[str, ...]) -> None:
        self._chain, self._dofs, self._prefix, self._first_parts = chain, system.dofs, prefix, first_parts

    @staticmethod
    def name(quantity: str, n: int) -> str:
        if n < 0:
            return "u_prev"
        return f"{quantity}_step_{n}" if n else f"{quantity}_0"

    def _layout(self, quantity: str, *rows: Axis) -> Layout:
        power = _POWERS[quantity]
        axes = (*rows, self._dofs.forces if power is None else self._dofs)
        return Layout(axes[0], axes[1] if rows else None, TIME ** (power or 0), angles=power == 0)

    def add(self, quantity: str, n: int, compute: Callable[..., Array], *needs: str) -> str:
        """The first step can be asked line by line, in the order in which it is worked."""
        layout = partial(self._layout, quantity)
        if n == 1 and quantity in self._first_parts:
            part = _FIRST_STEP[quantity]
            self._chain.part(part, compute, *needs, layout=layout, wording=f"{self._prefix}_{part}")
            compute, needs = np.asarray, (part,)
        return self._chain.step(self.name(quantity, n), compute, *needs, rounded=True, layout=layout)

    def solved(self, n: int, matrix: str, load: str) -> str:
        """Adds the displacements of step n."""
        name = self.add("u", n, solve, matrix, load)
        self._chain.solves(_FIRST_STEP["u"] if n == 1 else name, matrix)
        return name

    def close(self, steps: int) -> None:
        for quantity in ("u", "acc", "v", "F_eff"):
            name, pieces = f"{quantity}_steps", tuple(self.name(quantity, n + 1) for n in range(steps))
            layout = partial(self._layout, quantity, counted(steps))
            wording = f"{self._prefix}_{name}"
            part = self._chain.part(
                name, lambda *rows: stack(rows), *pieces, layout=layout, wording=wording, rounded=False
            )
            part.pieces = pieces
            if (start := f"{quantity}_0") in self._chain.steps:
                part.pad = partial(after_start, start)


def newmark_constants(parameters: Array, dt: Value) -> Array:
    alpha, delta = entries(parameters)
    for_mass = [1 / (alpha * dt**2), delta / (alpha * dt), 1 / (alpha * dt), 1 / (2 * alpha) - 1]
    return vector([*for_mass, delta / alpha - 1, dt / 2 * (delta / alpha - 2), dt * (1 - delta), delta * dt])


def add_newmark(chain: Chain, problem: Vibration, system: System, numbers: Arithmetic) -> None:
    def load(n: int, F: Array, constants: Array, M: Array, C: Array, *state: Array) -> Array:
        a = entries(constants)
        inertia, damping = _combined([a[0], a[2], a[3]], [*state]), _combined([a[1], a[4], a[5]], [*state])
        return F[..., n, :] + times(M, inertia) + times(C, damping)  # type: ignore[no-any-return]

    def acceleration(constants: Array, new: Array, u: Array, v: Array, acc: Array) -> Array:
        a = entries(constants)
        return _combined([a[0], -a[2], -a[3]], [new - u, v, acc])

    def velocity(constants: Array, new: Array, v: Array, acc: Array) -> Array:
        return v + _combined(entries(constants)[6:], [acc, new])

    layout = partial(_constants, -2, -1, -1, 0, 0, 1, 1, 1)
    chain.part("constants", newmark_constants, "parameters", "dt", layout=layout, wording="newmark_constants")
    chain.part(
        "K_eff",
        lambda K, *rest: K + _effective(*rest),
        "K",
        "constants",
        "M",
        "C",
        layout=system.matrix_layout,
    )
    chain.step("F_used", np.asarray, "F_history", rounded=True)
    history = _History(chain, system, "newmark", tuple(_FIRST_STEP))
    for n in range(1, problem.steps + 1):
        u, v, acc = (history.name(quantity, n - 1) for quantity in ("u", "v", "acc"))
        F = history.add("F_eff", n, partial(load, n), "F_used", "constants", "M", "C_loads", u, v, acc)
        new = history.solved(n, "K_eff", F)
        new = history.add("acc", n, acceleration, "constants", new, u, v, acc)
        history.add("v", n, velocity, "constants", new, v, acc)
    history.close(problem.steps)


def add_central_difference(chain: Chain, problem: Vibration, system: System, numbers: Arithmetic) -> None:
    def constants(dt: Value) -> Array:
        return vector([1 / dt**2, 1 / (2 * dt), 2 / dt**2, dt**2 / 2])

    def start(a: Array, dt: Value, u: Array, v: Array, acc: Array) -> Array:
        return u + _combined([-dt, a[..., 3]], [v, acc])

    def load(n: int, F: Array, on_present: Array, on_past: Array, present: Array, past: Array) -> Array:
        return F[..., n - 1, :] - times(on_present, present) - times(on_past, past)  # type: ignore[no-any-return]

    def acceleration(a: Array, past: Array, present: Array, future: Array) -> Array:
        return scaled(a[..., 0], past - 2 * present + future, 1)

    def velocity(a: Array, past: Array, present: Array, future: Array) -> Array:
        return scaled(a[..., 1], future - past, 1)

    layout = partial(_constants, -2, -1, -2, 2)
    chain.part("constants", constants, "dt", layout=layout, wording="central_constants")
    layout = partial(Layout, system.dofs, angles=True)
    chain.part("u_prev", start, "constants", "dt", "u_0", "v_0", "acc_0", layout=layout)
    chain.part("M_eff", _effective, "constants", "M", "C", layout=system.matrix_layout)
    chain.step("on_present", lambda a, M, K: K - scaled(a[..., 2], M), "constants", "M", "K", rounded=True)
    chain.step("on_past", lambda a, M, C: _effective(a, M, -C), "constants", "M", "C_loads", rounded=True)
    chain.step("F_used", np.asarray, "F_history", rounded=True)
    history = _History(chain, system, "central", ("F_eff", "u"))
    # The velocity and acceleration of the last step need one step more.
    for n in range(1, problem.steps + 2):
        past, present = history.name("u", n - 2), history.name("u", n - 1)
        F = history.add("F_eff", n, partial(load, n), "F_used", "on_present", "on_past", present, past)
        future = history.solved(n, "M_eff", F)
        if n > 1:
            history.add("acc", n - 1, acceleration, "constants", past, present, future)
            history.add("v", n - 1, velocity, "constants", past, present, future)
    history.close(problem.steps)
