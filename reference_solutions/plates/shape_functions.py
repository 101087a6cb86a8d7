"""One isoparametric element: its shape functions, and how they map (r, s) to (x, y)."""

from functools import partial
from typing import ClassVar, Self

import numpy as np
from pydantic import Field, model_validator

from reference_solutions.algebra.arithmetic import Arithmetic
from reference_solutions.algebra.arrays import Array, Value, entries, matrix, times, vector
from reference_solutions.algebra.dimensions import AREA, LENGTH
from reference_solutions.plates.formulas import determinant, inverse
from reference_solutions.plates.plate_element import PlateElement
from reference_solutions.plates.shapes import Shape, derivatives_at, functions_at
from reference_solutions.plates.tables import Element, Probe, Section
from reference_solutions.schema.problem import Problem
from reference_solutions.steps.chain import Chain
from reference_solutions.steps.layout import Axis, Layout
from reference_solutions.structures.structure import distinct_ids, require_known
from reference_solutions.structures.tables import Node

# Where expressions in r and s are compared, by the number of corners: inside, and off the lines where h is 0.
_RANGES = {3: {"r": (0.1, 0.75), "s": (0.05, 0.25)}, 4: {"r": (-0.5, 0.95), "s": (-0.5, 0.95)}}


def gradients(J: Array, det_J: Value, dh: Array) -> Array:
    return inverse(J, det_J) @ dh


class ShapeFunctions(Problem):
    """The parts are numbers at the `probe`, or expressions in whichever of r and s it leaves out."""

    free_variables: ClassVar[tuple[str, ...]] = ("r", "s")

    nodes: tuple[Node, ...] = Field(min_length=3, max_length=9)
    elements: tuple[Element, ...] = Field(min_length=1, max_length=1)
    probe: Probe = Field(default_factory=Probe)

    @model_validator(mode="after")
    def _is_one_element(self) -> Self:
        element, nodes = self.elements[0], distinct_ids("nodes", [node.id for node in self.nodes])
        for node in element.all_nodes:
            require_known(node, nodes, f"elements: element {element.id} names the node")
        if material := element.model_fields_set & Section.model_fields.keys():
            raise ValueError(
                f'elements: shape functions need no `{min(material)}`; or use kind = "plate-element"'
            )
        if self.probe.element is not None:
            require_known(self.probe.element, {element.id}, "probe: names the element")
        if taken := set(self.symbols) & set(self.free_variables):
            raise ValueError(
                f"symbols: {min(taken)} is a natural coordinate; leave out `probe` to ask in r and s"
            )
        if self.conventions.y == "down":
            raise ValueError("conventions: y must point up here, or det J would be negative")
        return self

    @property
    def shape(self) -> Shape:
        return self.elements[0].shape

    def as_element(self) -> PlateElement:
        """The same element in some material, to be checked and drawn like any other."""
        return PlateElement.model_construct(
            kind="plate-element",
            units=self.units,
            symbols=self.symbols,
            section=Section(E=1, nu=0, t=1),
            nodes=self.nodes,
            elements=self.elements,
            probe=self.probe,
        )

    def variables(self) -> dict[str, tuple[float, float]]:
        return super().variables() | {
            name: _RANGES[self.shape.corners][name] for name in self.probe.variables
        }

    def default_ask(self, chain: Chain) -> tuple[str, ...]:
        return "h", "dh", "xy", "J", "det_J"

    def check_model(self, numbers: Arithmetic) -> None:
        self.as_element().check_model(numbers)

    def chain(self, numbers: Arithmetic) -> Chain:
        chain, shape = Chain(), self.shape
        nodes = Axis.alike([f"h_{number}" for number in shape.numbers])
        by_rs, by_xy = Axis.alike(["d/dr", "d/ds"]), Axis.alike(["d/dx", "d/dy"], LENGTH**-1)
        xy, polynomial = Axis.alike(["x", "y"], LENGTH), partial(Layout, polynomial=True)
        places = {node.id: [numbers(node.x), numbers(node.y)] for node in self.nodes}
        at = chain.given("natural", vector([numbers(self.probe.r), numbers(self.probe.s)]))
        X = chain.given("coordinates", matrix([places[node] for node in self.elements[0].all_nodes]))
        C = chain.step("coefficients", shape.coefficients)
        for name, compute, needs, layout in (
            ("h", lambda C, at: functions_at(C, *entries(at)), (C, at), partial(polynomial, nodes)),
            ("dh", lambda C, at: derivatives_at(C, *entries(at)), (C, at), partial(polynomial, by_rs, nodes)),
            ("xy", lambda h, X: times(X.swapaxes(-1, -2), h), ("h", X), partial(polynomial, xy)),
            ("J", np.matmul, ("dh", X), partial(polynomial, by_rs, xy)),
            ("det_J", determinant, ("J",), partial(polynomial, dimension=AREA)),
            ("dh_xy", gradients, ("J", "det_J", "dh"), partial(Layout, by_xy, nodes)),
        ):
            chain.part(name, compute, *needs, layout=layout, wording=f"mapping_{name}")
        chain.solves("dh_xy", "J", operation="invert")
        return chain
