"""Rayleigh damping that is fitted to the damping ratios at two frequencies."""

from math import isclose
from typing import Any, Self

import numpy as np
from pydantic import field_validator, model_validator

from reference_solutions.algebra.arithmetic import Arithmetic
from reference_solutions.algebra.arrays import Array
from reference_solutions.algebra.dimensions import NUMBER, TIME, Dimension
from reference_solutions.dynamics.rayleigh import COEFFICIENTS, rayleigh_coefficients, rayleigh_matrix
from reference_solutions.errors import ProblemError
from reference_solutions.schema.fields import Number, Table
from reference_solutions.steps.chain import Chain
from reference_solutions.steps.layout import Axis, Layout


class Rayleigh(Table):
    """The damping `ratios` at two circular frequencies `omega`, or at two frequencies `f` in hertz."""

    omega: tuple[Number, Number] | None = None
    f: tuple[Number, Number] | None = None
    ratios: tuple[Number, Number]

    @field_validator("ratios", mode="before")
    @classmethod
    def _one_for_both(cls, value: Any) -> Any:
        return value if isinstance(value, list | tuple) else (value, value)

    @model_validator(mode="after")
    def _has_frequencies(self) -> Self:
        if (self.omega is None) == (self.f is None):
            raise ValueError("give the two frequencies either as `omega`, in rad/s, or as `f`, in Hz")
        return self

    def dimensions(self) -> dict[str, Dimension | None]:
        return {"omega": TIME**-1, "f": TIME**-1, "ratios": NUMBER}

    def circular_frequencies(self, numbers: Arithmetic) -> Array:
        factor = numbers("2*pi" if self.f else 1)
        return np.array([factor * numbers(each) for each in self.f or self.omega or ()])

    def shares(self, numbers: Arithmetic) -> Array:
        return np.array([numbers(each) for each in self.ratios])

    def check(self, numbers: Arithmetic) -> None:
        first, second = self.circular_frequencies(numbers)
        if min(first, second) <= 0 or isclose(first, second):
            raise ProblemError("rayleigh: the two frequencies must be positive and different")
        if not all(0 <= ratio <= 1 for ratio in self.shares(numbers)):
            raise ProblemError("rayleigh, ratios: a damping ratio lies between 0 and 1; write 5 % as 0.05")


def add_damping(chain: Chain, rayleigh: Rayleigh, dofs: Axis, numbers: Arithmetic) -> None:
    """From `M_sys` and `K_sys` to `C_sys`."""
    omega = chain.given("fitted omega", rayleigh.circular_frequencies(numbers), rounded=bool(rayleigh.f))
    ratios = chain.given("fitted ratios", rayleigh.shares(numbers))
    chain.part(
        "rayleigh", rayleigh_coefficients, omega, ratios, wording="c_M_c_K", layout=lambda: COEFFICIENTS
    )
    chain.part(
        "C_sys",
        rayleigh_matrix,
        "rayleigh",
        "M_sys",
        "K_sys",
        wording="rayleigh_C",
        layout=lambda: Layout(dofs.forces, dofs.per, TIME, symmetric=True),
    )
