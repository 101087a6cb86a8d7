"""An integral over an interval or a rectangle, by a Gauss or a closed Newton-Cotes rule."""

from functools import partial
from typing import Annotated, Any, ClassVar, Literal, Self

import numpy as np
from pydantic import Field, PlainValidator, ValidationInfo, field_validator, model_validator

from reference_solutions.algebra.arithmetic import Arithmetic, Written
from reference_solutions.algebra.arrays import Array, Value, scaled, vector
from reference_solutions.algebra.dimensions import Dimension
from reference_solutions.algebra.expressions import names_in, readings
from reference_solutions.errors import ProblemError
from reference_solutions.numerics.integrand import COORDINATES, powers, sampled
from reference_solutions.numerics.rules import MOST_GAUSS_POINTS, MOST_INTERVALS, gauss, newton_cotes
from reference_solutions.schema.fields import AS_WRITTEN, Number, checked_number, known_names
from reference_solutions.schema.problem import Problem
from reference_solutions.steps.chain import Chain
from reference_solutions.steps.layout import Axis, Layout

Rule = Literal["gauss", "newton-cotes"]
# The order of a Gauss rule counts its points, and that of a Newton-Cotes rule its intervals.
HIGHEST_ORDER: dict[Rule, int] = {"gauss": MOST_GAUSS_POINTS, "newton-cotes": MOST_INTERVALS}


def reference_rule(rule: Rule, order: int, numbers: Arithmetic) -> tuple[Array, Array]:
    """The points, rising, and the weights on [-1, 1]."""
    return (gauss if rule == "gauss" else newton_cotes)(order, numbers)


def least_order(rule: Rule, degree: int) -> int:
    """n Gauss points reach the degree 2n - 1, and n intervals the degree n, or n + 1 if n is even."""
    return degree // 2 + 1 if rule == "gauss" else max(1, degree - degree % 2)


def mapped(points: Array, centre: Value, half_length: Value) -> Array:
    return np.asarray(vector([centre]) + scaled(half_length, points, axes=1))


def grid(*along: Array) -> tuple[Array, ...]:
    """Vectors along x and y as a column and a row. One along x alone stays as it is."""
    return along if len(along) == 1 else (along[0][..., :, None], along[1][..., None, :])


def _integrand(value: object, info: ValidationInfo) -> Written:
    return checked_number(value, known_names(info).union(COORDINATES))


class Quadrature(Problem):
    """`x` and `y` hold the limits. `order` is one number, or one for each direction."""

    free_variables: ClassVar[tuple[str, ...]] = COORDINATES

    integrand: Annotated[Written, PlainValidator(_integrand), AS_WRITTEN]
    x: tuple[Number, Number]
    y: tuple[Number, Number] | None = None
    rule: Rule = "gauss"
    order: tuple[Annotated[int, Field(strict=True)], ...] = Field(min_length=1, max_length=2)

    @field_validator("order", mode="before")
    @classmethod
    def _listed(cls, order: Any) -> Any:
        return order if isinstance(order, list | tuple) else [order]

    @model_validator(mode="after")
    def _is_consistent(self, info: ValidationInfo) -> Self:
        if not set(self.symbols).isdisjoint(COORDINATES):
            raise ValueError("symbols: x and y are the variables of integration, and are not declared")
        if not all(1 <= order <= HIGHEST_ORDER[self.rule] for order in self.order):
            counted = "points" if self.rule == "gauss" else "intervals"
            raise ValueError(f"order: the rule {self.rule} has 1 to {HIGHEST_ORDER[self.rule]} {counted}")
        if self.y is None and len(self.order) > 1:
            raise ValueError("order: two orders need limits for y too, as in y = [0, 1]")
        names = known_names(info).union(COORDINATES, self.symbols)
        if self.y is None and "y" in names_in(readings(str(self.integrand), names)[0]):
            raise ValueError("integrand: uses y, which needs limits, as in y = [0, 1]")
        return self

    @property
    def limits(self) -> dict[str, tuple[Written, Written]]:
        return {"x": self.x} | ({"y": self.y} if self.y else {})

    @property
    def orders(self) -> dict[str, int]:
        return dict(zip(self.limits, (self.order[0], self.order[-1]), strict=False))

    def dimensions(self) -> dict[str, Dimension | None]:
        return dict.fromkeys(("integrand", "x", "y"))

    def default_ask(self, chain: Chain) -> tuple[str, ...]:
        return (*(f"{name}_points" for name in self.limits), "weights", "f_values", "terms", "integral")

    def check_model(self, numbers: Arithmetic) -> None:
        for name, (lower, upper) in self.limits.items():
            if not numbers(lower) < numbers(upper):
                raise ProblemError(f"{name}: the lower limit must come first, and be less than the upper")
        values = self.chain(numbers).evaluate(["f_values"])
        if len(faulty := np.argwhere(~np.isfinite(values["f_values"]))):
            point = ", ".join(
                f"{name} = {values[f'{name}_points'][index]:.6g}"
                for name, index in zip(self.limits, faulty[0], strict=True)
            )
            raise ProblemError(f"integrand: has no finite real value at the rule's point {point}")

    def chain(self, numbers: Arithmetic) -> Chain:
        chain = Chain()
        axes = [self._add_direction(chain, name, numbers) for name in self.limits]
        table = partial(Layout, axes[0], axes[1] if self.y else None)
        chain.part(
            "weights",
            lambda *along: np.multiply(*grid(*along)) if self.y else along[0],
            *(f"weights_{name}" for name in self.limits),
            layout=table,
            wording="rule_weights",
        )
        chain.part(
            "f_values",
            lambda *along: sampled(self.integrand, numbers, *grid(*along)),
            *(f"{name}_points" for name in self.limits),
            layout=table,
            wording="rule_values",
        )
        chain.part("terms", np.multiply, "weights", "f_values", layout=table, wording="rule_terms")
        summed = (-2, -1) if self.y else -1
        chain.part(
            "integral", lambda terms: terms.sum(axis=summed), "terms", layout=Layout, wording="rule_sum"
        )
        if terms := powers(self.integrand, numbers):
            self._add_least_order(chain, terms, numbers)
        return chain

    def _add_direction(self, chain: Chain, name: str, numbers: Arithmetic) -> Axis:
        lower, upper = map(numbers, self.limits[name])
        points, weights = reference_rule(self.rule, self.orders[name], numbers)
        axis = Axis.alike([f"{name}_{number + 1}" for number in range(len(points))])
        half_length = chain.given(f"half_length_{name}", (upper - lower) / 2)
        chain.part(
            f"{name}_points",
            mapped,
            chain.given(f"reference_points_{name}", points, rounded=self.rule == "gauss"),
            chain.given(f"centre_{name}", (lower + upper) / 2),
            half_length,
            layout=partial(Layout, axis),
            wording=f"rule_{name}_points",
        )
        tabled = chain.given(f"reference_weights_{name}", weights, rounded=True)
        chain.step(f"weights_{name}", partial(scaled, axes=1), half_length, tabled)
        return axis

    def _add_least_order(self, chain: Chain, terms: list[tuple[int, int]], numbers: Arithmetic) -> None:
        least = [numbers(least_order(self.rule, max(along))) for along in zip(*terms, strict=True)]
        chain.part(
            "least_order",
            lambda: vector(least) if self.y else least[0],
            layout=partial(Layout, Axis.alike(COORDINATES) if self.y else None, whole=True),
            wording="rule_least_order",
            rounded=False,
        )
