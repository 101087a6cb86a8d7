"""What a dynamics problem must satisfy, and what its author is warned of."""

from itertools import pairwise

import numpy as np

from reference_solutions.algebra.arithmetic import Arithmetic
from reference_solutions.algebra.arrays import Array
from reference_solutions.dynamics.integration import has_own_limit
from reference_solutions.dynamics.loading import Loading
from reference_solutions.dynamics.modes import add_modes
from reference_solutions.dynamics.systems import System, add_damping, add_system, matrix_of
from reference_solutions.dynamics.tables import Vibration
from reference_solutions.errors import ModelError, ProblemError
from reference_solutions.steps.chain import Chain

MOST_VALUES = 20_000  # DOFs times steps
_ROUND_OFF = 1e-10


def check_model(problem: Vibration, numbers: Arithmetic) -> None:
    if problem.model:
        problem.model.check(numbers)
    for key in ("M", "K") if problem.M else ():
        _check_matrix(key, _square(problem, key, len(problem.M), numbers))
    for key in ("masses", "springs"):
        if any(numbers(each) < 0 for each in getattr(problem, key)):
            raise ProblemError(f"{key}: none may be negative")
    chain = Chain()
    system = add_system(chain, problem, numbers)
    if not np.isfinite(system.K).all():
        raise ModelError(
            f"no stiffness holds the massless DOFs {', '.join(system.massless[:8])}", "mechanism"
        )
    if _least(system.M) <= _ROUND_OFF:
        raise ProblemError("M: it must be positive definite, but some motion has no mass")
    if not system.omega.any():
        raise ProblemError("the system has no stiffness, so nothing vibrates")
    _check_motion(problem, system, numbers)
    if problem.normalise == "first" and (still := np.flatnonzero(system.shares[0] < 1e-6)).size:
        raise ProblemError(f"normalise: the first entry of mode {still[0] + 1} is zero; use mass or largest")
    if problem.damped:
        _check_damping(problem, chain, system, numbers)


def _square(problem: Vibration, key: str, size: int, numbers: Arithmetic) -> Array:
    rows = getattr(problem, key)
    if len(rows) != size or any(len(row) != size for row in rows):
        raise ProblemError(f"{key}: expected {size} rows of {size} entries")
    return matrix_of(rows, numbers)


def _least(A: Array) -> float:
    """The least eigenvalue once the diagonal is scaled to 1, so that units do not matter."""
    scales = np.sqrt(np.where(np.diag(A) != 0, np.abs(np.diag(A)), np.abs(A).max() or 1))
    return float(np.linalg.eigvalsh(A / np.outer(scales, scales))[0])


def _check_matrix(key: str, A: Array) -> None:
    if (unequal := np.argwhere(np.abs(A - A.T) > _ROUND_OFF * np.abs(A).max()) + 1).size:
        row, column = unequal[0]
        raise ProblemError(f"{key}: it must be symmetric, but ({row}, {column}) and ({column}, {row}) differ")
    if _least(A) < -_ROUND_OFF:
        raise ProblemError(
            f"{key}: it is indefinite: some motion would have negative energy; check the signs"
        )


def _check_motion(problem: Vibration, system: System, numbers: Arithmetic) -> None:
    size = len(system.dofs)
    each = f"one for each of {', '.join(system.dofs.labels[:12])}{', ...' * (size > 12)}"
    for key in ("load", "u0", "v0"):
        if len(getattr(problem, key)) not in (0, size):
            raise ProblemError(f"{key}: expected {size} entries, {each}")
    if any(len(row) != size + 1 for row in problem.load_table):
        raise ProblemError(f"load_table: each row holds a time and then {size} loads, {each}")
    times = Loading(problem, size, numbers).times
    if times and (times[0] != 0 or any(later <= earlier for earlier, later in pairwise(times))):
        raise ProblemError("load_table: the times must start at 0 and rise from row to row")
    for key in ("dt", "alpha") if problem.method else ():
        if numbers(getattr(problem, key)) <= 0:
            raise ProblemError(f"{key}: it must be greater than zero")
    if size * problem.steps > MOST_VALUES:
        raise ProblemError(f"steps: {size} DOFs allow at most {MOST_VALUES // size} steps")


def _check_damping(problem: Vibration, chain: Chain, system: System, numbers: Arithmetic) -> None:
    size = len(system.dofs)
    if problem.C:
        _check_matrix("C", _square(problem, "C", size, numbers))
    if problem.rayleigh and problem.rayleigh.ratios:
        omega = [system.omega[mode - 1] for mode in problem.rayleigh.modes if 1 <= mode <= size]
        if len(omega) < 2 or not all(omega) or np.isclose(omega[0], omega[1], atol=0):
            raise ProblemError(
                f"rayleigh, modes: name two of the {size} modes, with different frequencies above zero"
            )
    add_modes(chain, system, None, numbers)
    add_damping(chain, problem, system, numbers)
    modal = system.shapes.T @ chain.evaluate(["C"])["C"] @ system.shapes
    own, leeway = np.diag(modal), 1e-8 * np.abs(modal).max()
    if own.min() < -leeway:
        raise ProblemError(f"rayleigh: it gives mode {own.argmin() + 1} a negative damping")
    uneven = any(np.ptp(own[group]) > leeway for group in system.repeated)
    if problem.method == "modal" and (uneven or np.abs(modal - np.diag(own)).max() > leeway):
        raise ProblemError("C: it couples the modes, so they cannot be superposed; use `rayleigh` or newmark")


def instabilities(problem: Vibration, numbers: Arithmetic) -> list[str]:
    if problem.method == "newmark" and numbers(problem.delta) < 0.5:
        return ["delta is below 0.5, so Newmark's method is unstable: it adds energy in every step"]
    if problem.method != "central-difference" and not has_own_limit(problem, numbers):
        return []
    if (dt := numbers(problem.dt)) <= (limit := problem.chain(numbers).evaluate(["dt_crit"])["dt_crit"]):
        return []
    if problem.symbols:
        return ["dt is above the critical step for some values of the symbols, where the steps are unstable"]
    return [f"dt = {dt:g} is above the critical step {limit:.4g}, so the steps are unstable"]
