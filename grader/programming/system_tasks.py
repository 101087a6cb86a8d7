"""The calls for a whole system: assembly, supports, modes and time steps."""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from grader.programming.task import Call, numbers_of
from reference_solutions.dynamics.vibration import Dynamics
from reference_solutions.schema.problem import Problem
from reference_solutions.structures.freedom import Freedom
from reference_solutions.structures.geometry import Geometry
from reference_solutions.structures.structure import Structure
from reference_solutions.structures.tables import Settlement

Values = Mapping[str, Any]

_SETTLEMENT = -0.002
# With 1/4 and 1/2, terms of Newmark's method vanish or coincide. This pair is as stable.
_DISSIPATIVE = {"alpha": 0.3025, "delta": 0.6}


def assembly_calls(kind: str, problem: Problem) -> Iterator[Call]:
    if not isinstance(problem, Structure) or problem.kind != kind:
        return
    bare = problem.changed(springs=())
    geometry = Geometry(bare, numbers_of(problem))
    size, dofs = len(geometry.dofs), np.array([geometry.places(member) for member in geometry.members])
    matrices = tuple(f"k_glob_{member.id}" for member in geometry.members)
    if dofs.max() < size:  # A node with nothing but hinges has no rotation.
        yield Call(bare, lambda values: ([values[k] for k in matrices], dofs, size), ("K_full",), matrices)


def solve_calls(problem: Problem) -> Iterator[Call]:
    if not isinstance(problem, Structure) or problem.kind not in ("truss", "beam", "frame"):
        return
    in_order = problem.changed(dofs=None)
    freedom = Freedom(Geometry(in_order, numbers_of(problem)))
    fixed = np.array(freedom.held, dtype=int)

    def arguments(values: Values) -> tuple[Any, ...]:
        return values["K_full"], values["F_full"] - values["P_full"], fixed, values["u_known"][fixed]

    if freedom.free and not freedom.rigid:
        yield Call(in_order, arguments, ("u",), ("K_full", "F_full", "P_full"))


def settling(problem: Structure, number: int) -> Problem:
    """Every other problem has a support that moves."""
    if number % 2 == 0:
        return problem
    first, *others = problem.supports
    settle = Settlement.model_validate({first.fix[-1]: _SETTLEMENT})
    return problem.changed(supports=(first.changed(settle=settle), *others))


def modes_calls(problem: Problem) -> Iterator[Call]:
    # Round-off decides whether the root of a rigid-body mode is real.
    if isinstance(problem, Dynamics) and problem.system(numbers_of(problem)).omega.all():
        any_scale = problem.changed(normalise=None)
        yield Call(any_scale, lambda values: (values["K"], values["M"]), ("omega", "modes"), ("K", "M"))


def newmark_calls(problem: Problem) -> Iterator[Call]:
    given = ("M", "C", "K", "u_0", "v_0", "acc_0")

    def arguments(values: Values) -> tuple[Any, ...]:
        return *(values[name] for name in given), values["F_history"][1], values["dt"], *values["parameters"]

    if isinstance(problem, Dynamics) and problem.method == "newmark":
        yield Call(problem, arguments, ("disp_1", "vel_1", "acc_1"), given)


def dissipative(problem: Dynamics, number: int) -> Problem:
    return problem.changed(**_DISSIPATIVE) if number % 2 else problem


def central_calls(problem: Problem) -> Iterator[Call]:
    given = ("M", "C", "K", "u_prev", "u_0")

    def arguments(values: Values) -> tuple[Any, ...]:
        return *(values[name] for name in given), values["F_history"][0], values["dt"]

    if isinstance(problem, Dynamics) and problem.method == "central-difference":
        yield Call(problem, arguments, ("disp_1",), given)
