"""One plate element on its own, perhaps with loads and given displacements."""

from typing import Self

import numpy as np
from pydantic import Field, model_validator

from reference_solutions.algebra.arithmetic import Arithmetic
from reference_solutions.algebra.dimensions import LENGTH, Dimension
from reference_solutions.plates import faults
from reference_solutions.plates.element_steps import add_elements, add_probe_results
from reference_solutions.plates.mesh import Mesh
from reference_solutions.plates.meshed import Meshed
from reference_solutions.plates.tables import Element
from reference_solutions.schema.fields import Number
from reference_solutions.steps.chain import Chain


class PlateElement(Meshed):
    """`displacements` holds u and v of each node, in the order of `nodes`."""

    elements: tuple[Element, ...] = Field(min_length=1, max_length=1)
    displacements: tuple[Number, ...] | None = None

    @model_validator(mode="after")
    def _stands_alone(self) -> Self:
        if any(load.node for load in self.loads):
            raise ValueError(
                'loads: a single element takes edge and body loads; for others use kind = "plate"'
            )
        if self.displacements is not None and len(self.displacements) != 2 * len(self.nodes):
            raise ValueError(f"displacements: expected u and v of every node, {2 * len(self.nodes)} values")
        if self.displacements and not self.probe:
            raise ValueError("displacements: add a `probe`, the point at which they are evaluated")
        return self

    def dimensions(self) -> dict[str, Dimension | None]:
        return {"displacements": LENGTH}

    def default_ask(self, chain: Chain) -> tuple[str, ...]:
        e = self.elements[0].id
        wanted = ("C", "B", f"k_glob_{e}", f"F_eq_{e}", "u_at", "strain", "stress")
        return tuple(name for name in wanted if name in chain.parts)

    def check_model(self, numbers: Arithmetic) -> None:
        faults.check_mesh(Mesh(self, numbers))

    def chain(self, numbers: Arithmetic) -> Chain:
        mesh, chain = Mesh(self, numbers), Chain()
        add_elements(chain, mesh)
        if self.displacements:
            chain.given("u_full", np.array([numbers(value) for value in self.displacements]))
            add_probe_results(chain, mesh)
        return chain
