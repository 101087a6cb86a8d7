"""The right value of every step of a problem.

A value here has the axes (point, entry). A numeric problem has one point; a symbolic one is evaluated at a
few, which lets one checker serve both. Values are in the course's signs, but for `step_values`.
"""

from functools import cached_property

import numpy as np

from exercises.key import tolerance
from reference_solutions.algebra.arithmetic import Arithmetic
from reference_solutions.algebra.arrays import Array
from reference_solutions.algebra.dimensions import Dimension
from reference_solutions.schema.problem import Problem
from reference_solutions.steps.chain import Chain
from reference_solutions.steps.layout import Layout


class KeyValues:
    def __init__(self, problem: Problem, points: list[dict[str, float]], first: Chain | None = None) -> None:
        self.problem = problem
        self.points = points
        self.chains = [first or problem.chain(Arithmetic(points[0]))]
        self.chains += [problem.chain(Arithmetic(point)) for point in points[1:]]
        self.chain = self.chains[0]
        with np.errstate(all="ignore"):
            self.step_values = [chain.evaluate() for chain in self.chains]
        self._values: dict[str, Array] = {}
        self._floors: dict[str, Array] = {}

    @cached_property
    def ask(self) -> tuple[str, ...]:
        return self.problem.ask or self.problem.default_ask(self.chain)

    @cached_property
    def size(self) -> int:
        """How many numbers one run of the chain holds."""
        return sum(getattr(value, "size", 1) for value in self.step_values[0].values())

    def layout(self, name: str) -> Layout:
        return self.chain.steps[name].layout

    def shape(self, name: str) -> tuple[int, ...] | None:
        return np.shape(self.step_values[0][name]) if name in self.chain.steps else None

    def name_of(self, part: str) -> str:
        """What the course calls a part."""
        return self.problem.conventions.name_of(part, self.chain.steps[part].element)

    @cached_property
    def free_dofs(self) -> tuple[str, ...]:
        axes = (axis for name in self.chain.parts for axis in self.layout(name).axes)
        return next((axis.labels for axis in axes if axis.of == "free"), ())

    def signed(self, name: str, values: Array) -> Array:
        """Flat values of a step in the course's signs, or back from them."""
        conventions = self.problem.conventions
        return values * conventions.signs(self.layout(name)) if conventions.reverses else values

    def shaped(self, name: str, flat: Array) -> Array:
        """Flat values in the course's signs, as the chain holds them."""
        return self.signed(name, flat).reshape(self.shape(name) or ())

    def value(self, name: str) -> Array:
        if name not in self._values:
            at_points = np.array([np.ravel(values[name]) for values in self.step_values], dtype=float)
            flat = self.signed(name, at_points)
            self._values[name] = tolerance.without_round_off(flat, self.layout(name), self.floor(name))
        return self._values[name]

    def floor(self, name: str) -> Array:
        """Below this, an entry is round-off even if all its like entries are: the forces of an unloaded truss."""
        if name not in self._floors:
            layout, values = self.layout(name), np.abs(np.ravel(self.step_values[0][name]))
            floor = self._floors[name] = np.full(len(values), 1e-40)
            for dimension, group in layout.groups.items():
                if values[group].max() < 1e-7:
                    floor[group] = 1e-12 * self._largest(dimension, name) or 1e-15
        return self._floors[name]

    def _largest(self, dimension: Dimension, before: str) -> float:
        largest = 0.0
        for name in self.chain.ancestors(before) & self.chain.parts.keys() - {before}:
            if (group := self.layout(name).groups.get(dimension)) is not None:
                largest = max(largest, np.abs(np.ravel(self.step_values[0][name])[group]).max())
        return largest
