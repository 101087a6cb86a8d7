"""A few steps of steepest descent on A·x = b. Each step has its own parts, so one slip costs once."""

from functools import partial
from typing import Self

import numpy as np
from pydantic import Field, model_validator

from reference_solutions.algebra.arithmetic import Arithmetic
from reference_solutions.algebra.arrays import Array, Value, dot, matrix, scaled, solve, sqrt, times, vector
from reference_solutions.algebra.dimensions import Dimension
from reference_solutions.errors import NoClosedFormError, ProblemError
from reference_solutions.schema.fields import Number
from reference_solutions.schema.problem import Problem
from reference_solutions.steps.chain import Chain
from reference_solutions.steps.layout import Axis, Layout

MOST_UNKNOWNS = 10
MOST_STEPS = 10
# The digits of the fractions, or the degree of the polynomials, treble with each step.
_MOST_EXACT_STEPS, _MOST_SYMBOLIC_STEPS = 4, 1
_ROUND_OFF = 1e-10


def residual(A: Array, b: Array, x: Array) -> Array:
    return np.asarray(b - times(A, x))


def step_length(r: Array, Ar: Array) -> Value:
    return dot(r, r) / dot(r, Ar)


def advanced(x: Array, alpha: Value, r: Array) -> Array:
    return np.asarray(x + scaled(alpha, r, axes=1))


def norms(*vectors: Array) -> Array:
    return vector([sqrt(dot(each, each)) for each in vectors])


def error_norms(solution: Array, *iterates: Array) -> Array:
    return norms(*(x - solution for x in iterates))


class SteepestDescent(Problem):
    """The iteration starts from `start`, or else from zero."""

    A: tuple[tuple[Number, ...], ...] = Field(min_length=2, max_length=MOST_UNKNOWNS)
    b: tuple[Number, ...]
    start: tuple[Number, ...] | None = None
    steps: int = Field(2, ge=1, le=MOST_STEPS)

    @model_validator(mode="after")
    def _sizes_agree(self) -> Self:
        size = len(self.A)
        rows = {f"A, row {number}": row for number, row in enumerate(self.A, 1)}
        for place, row in (rows | {"b": self.b, "start": self.start}).items():
            if row is not None and len(row) != size:
                raise ValueError(f"{place}: needs {size} entries, as A has {size} rows")
        if self.symbols and self.steps > _MOST_SYMBOLIC_STEPS:
            raise ValueError("steps: with symbols, only the first step has a readable formula; set steps = 1")
        return self

    def dimensions(self) -> dict[str, Dimension | None]:
        return dict.fromkeys(("A", "b", "start"))

    def default_ask(self, chain: Chain) -> tuple[str, ...]:
        each_step = ((f"r_{k}", f"alpha_{k}", f"x_{k + 1}") for k in range(self.steps))
        return (*(name for names in each_step for name in names), "error_norms")

    def check_model(self, numbers: Arithmetic) -> None:
        A = matrix([list(map(numbers, row)) for row in self.A])
        if len(unequal := np.argwhere(np.abs(A - A.T) > _ROUND_OFF * np.abs(A).max())):
            row, column = unequal[0] + 1
            raise ProblemError(
                f"A: must be symmetric, but row {row}, column {column} differs from its mirror"
            )
        if np.linalg.eigvalsh(A)[0] <= _ROUND_OFF * np.abs(A).max():
            raise ProblemError("A: must be positive definite, or there is no lowest point to descend to")
        with np.errstate(all="ignore"):
            values = self.chain(numbers).evaluate()
        scale = max(np.abs(values[name]).max() for name in ("b", "r_0"))
        for k in range(self.steps):
            if np.abs(values[f"r_{k}"]).max() <= _ROUND_OFF * scale:
                advice = f"set steps = {k} or choose another start" if k else "choose another start"
                raise ProblemError(f"x_{k} solves the system already, so no step follows it; {advice}")

    def chain(self, numbers: Arithmetic) -> Chain:
        if numbers.exact and self.steps > _MOST_EXACT_STEPS:
            raise NoClosedFormError(f"the fractions grow too long after {_MOST_EXACT_STEPS} steps")
        chain, size = Chain(), len(self.b)
        chain.given("A", matrix([list(map(numbers, row)) for row in self.A]))
        chain.given("b", vector(list(map(numbers, self.b))))
        chain.given("x_0", vector(list(map(numbers, self.start or (0,) * size))))
        unknowns = partial(Layout, Axis.alike([str(number + 1) for number in range(size)]))
        for k in range(self.steps + 1):
            _add_residual(chain, k, unknowns)
            if k < self.steps:
                _add_step(chain, k, unknowns)
        counted = range(self.steps + 1)
        iterates, residuals = [f"x_{k}" for k in counted], [f"r_{k}" for k in counted]
        chain.part("residual_norms", norms, *residuals, layout=partial(Layout, Axis.alike(residuals)))
        chain.part("x_exact", solve, "A", "b", layout=unknowns)
        chain.solves("x_exact", "A")
        chain.part(
            "error_norms", error_norms, "x_exact", *iterates, layout=partial(Layout, Axis.alike(iterates))
        )
        return chain


def _add_residual(chain: Chain, k: int, unknowns: partial[Layout]) -> None:
    part = chain.part("r", residual, "A", "b", f"x_{k}", layout=unknowns, wording="descent_r", element=str(k))
    if k:
        # The recurrence is as right, and gives other numbers after a slip in an earlier residual.
        recurred = chain.step(
            f"recurred_{k}",
            lambda r, alpha, Ar: advanced(r, -alpha, Ar),
            *(f"{name}_{k - 1}" for name in ("r", "alpha", "Ar")),
            rounded=True,
            layout=unknowns,
        )
        part.also, chain.steps[recurred].stands_for = (recurred,), part.name


def _add_step(chain: Chain, k: int, unknowns: partial[Layout]) -> None:
    r, Ar, alpha = f"r_{k}", f"Ar_{k}", f"alpha_{k}"
    chain.part("Ar", times, "A", r, layout=unknowns, wording="descent_Ar", element=str(k))
    chain.part("alpha", step_length, r, Ar, layout=Layout, wording="descent_alpha", element=str(k))
    chain.part("x", advanced, f"x_{k}", alpha, r, layout=unknowns, wording="descent_x", element=str(k + 1))
