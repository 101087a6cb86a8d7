"""The matrices M, K and C of a vibrating system, however the file gives it."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from reference_solutions.algebra.arithmetic import Arithmetic, Written
from reference_solutions.algebra.arrays import Array, block, solve_columns
from reference_solutions.algebra.dimensions import LENGTH, TIME
from reference_solutions.dynamics.eigen import eigenpairs, repeated_groups
from reference_solutions.dynamics.models import add_model
from reference_solutions.dynamics.rayleigh import COEFFICIENTS, rayleigh_coefficients, rayleigh_matrix
from reference_solutions.dynamics.tables import MOST_DOFS, Vibration
from reference_solutions.errors import NoClosedFormError, ProblemError
from reference_solutions.steps.chain import Chain
from reference_solutions.steps.layout import Axis, Layout


@dataclass(frozen=True)
class System:
    """The DOFs that have mass, and their matrices as floats, from which a chain's shape is decided."""

    dofs: Axis
    K: Array
    M: Array
    massless: tuple[str, ...] = ()

    @cached_property
    def _eigenpairs(self) -> tuple[Array, Array]:
        return eigenpairs(self.K, self.M)

    @property
    def omega(self) -> Array:
        return np.sqrt(self._eigenpairs[0])

    @property
    def shapes(self) -> Array:
        return self._eigenpairs[1]

    @cached_property
    def repeated(self) -> list[list[int]]:
        return repeated_groups(self._eigenpairs[0])

    @cached_property
    def shares(self) -> Array:
        """How far each DOF moves in each mode, beside the one that moves most."""
        sizes = np.abs(self.shapes) * np.sqrt(np.diag(self.M))[:, None]
        return sizes / sizes.max(axis=0)  # type: ignore[no-any-return]

    @cached_property
    def modes(self) -> Axis:
        return counted(len(self.dofs))

    def matrix_layout(self, time: int = 0) -> Layout:
        """That of a stiffness, times a power of time: 1 for damping and 2 for mass."""
        return Layout(self.dofs.forces, self.dofs.per, TIME**time, symmetric=True)


def counted(count: int) -> Axis:
    return Axis.alike([str(number) for number in range(1, count + 1)])


def numbered_dofs(count: int) -> Axis:
    return Axis.alike([f"u_{number}" for number in range(1, count + 1)], LENGTH, "free")


def values_of(row: Sequence[Written], numbers: Arithmetic) -> Array:
    return np.array([numbers(written) for written in row], dtype=numbers.dtype)


def matrix_of(rows: Sequence[Sequence[Written]], numbers: Arithmetic) -> Array:
    return np.array([values_of(row, numbers) for row in rows])


def spring_stiffness(size: int, springs: Array) -> Array:
    """Spring i joins mass i to the one before it, or to the ground; one more may end at a second wall."""
    count = springs.shape[-1]
    stretching = np.eye(count, size, dtype=int) - np.eye(count, size, -1, dtype=int)
    return stretching.T @ (springs[..., None] * stretching)  # type: ignore[no-any-return]


def add_system(chain: Chain, problem: Vibration, numbers: Arithmetic) -> System:
    """Adds the steps `K` and `M`, from which massless DOFs have been condensed."""
    size = len(problem.masses or problem.M)
    dofs = numbered_dofs(size)
    if problem.model:
        dofs = add_model(chain, problem.model, numbers)
    elif problem.masses:
        masses = np.diag(values_of(problem.masses, numbers))
        chain.given("springs", values_of(problem.springs, numbers))
        chain.part(
            "K_sys",
            lambda k: spring_stiffness(size, k),
            "springs",
            layout=lambda: Layout.stiffness(dofs),
            wording="chain_springs",
        )
        inertia = Layout(dofs.forces, dofs.per, TIME**2, symmetric=True)
        chain.part("M_sys", lambda: masses, layout=lambda: inertia, wording="chain_masses", rounded=False)
    else:
        chain.given("K_sys", matrix_of(problem.K, numbers))
        chain.given("M_sys", matrix_of(problem.M, numbers))
    if len(dofs) > MOST_DOFS:
        raise ProblemError(f"the system has {len(dofs)} free DOFs, and the limit is {MOST_DOFS}")
    if numbers.exact:
        system = add_system(Chain(), problem, Arithmetic(numbers.point))
        _add_condensed(chain, dofs, [dofs.labels.index(name) for name in system.massless])
        return system
    M = chain.evaluate(["M_sys"])["M_sys"]
    massless = np.flatnonzero(~M.any(axis=0)).tolist()
    kept = _add_condensed(chain, dofs, massless)
    values = chain.evaluate(["K", "M"])
    return System(kept, values["K"], values["M"], tuple(dofs.labels[i] for i in massless))


def _add_condensed(chain: Chain, dofs: Axis, inner: list[int]) -> Axis:
    if not inner:
        chain.step("K", np.asarray, "K_sys")
        chain.step("M", np.asarray, "M_sys")
        return dofs
    outer = [index for index in range(len(dofs)) if index not in inner]
    if not outer:
        raise ProblemError("no free DOF has any mass")

    def condensed(K: Array) -> Array:
        carry = solve_columns(block(K, inner, inner), block(K, inner, outer))
        return block(K, outer, outer) - block(K, outer, inner) @ carry  # type: ignore[no-any-return]

    kept = dofs.pick(outer, "dof")
    chain.part("K_cond", condensed, "K_sys", layout=lambda: Layout.stiffness(kept))
    chain.step("K", np.asarray, "K_cond")
    chain.step("M", lambda M: block(M, outer, outer), "M_sys")
    return kept


def add_damping(chain: Chain, problem: Vibration, system: System, numbers: Arithmetic) -> None:
    """Adds the step `C`."""
    if (rayleigh := problem.rayleigh) is None:
        none = np.zeros(system.M.shape, dtype=numbers.dtype)
        chain.given("C", matrix_of(problem.C, numbers) if problem.C else none)
        return

    def factors(omega: Array, ratios: Array) -> Array:
        if numbers.exact:
            raise NoClosedFormError("Rayleigh factors from damping ratios give too long a formula")
        return rayleigh_coefficients(omega[..., [mode - 1 for mode in rayleigh.modes]], ratios)

    if rayleigh.ratios:
        chain.given("ratios", values_of(rayleigh.ratios, numbers))
        chain.part("rayleigh", factors, "omega", "ratios", layout=lambda: COEFFICIENTS)
    else:
        chain.given("rayleigh", values_of((rayleigh.mass, rayleigh.stiffness), numbers))
    chain.part("C_sys", rayleigh_matrix, "rayleigh", "M", "K", layout=lambda: system.matrix_layout(1))
    chain.step("C", np.asarray, "C_sys")
