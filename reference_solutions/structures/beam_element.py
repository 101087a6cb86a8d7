"""One beam element: its shape functions, its consistent loads, and what they give between the nodes."""

from functools import partial
from typing import ClassVar, Self

import numpy as np
from pydantic import model_validator

from reference_solutions.algebra.arithmetic import Arithmetic
from reference_solutions.algebra.arrays import Array, dot, vector
from reference_solutions.algebra.dimensions import LENGTH, Dimension
from reference_solutions.errors import ProblemError
from reference_solutions.schema.fields import Number
from reference_solutions.steps.chain import Chain
from reference_solutions.steps.layout import Layout
from reference_solutions.structures.bending import hermite, hermite_slopes
from reference_solutions.structures.dofs import dof_axis
from reference_solutions.structures.frame import Beam, Frame
from reference_solutions.structures.frame_element import BendingElement, check_inside
from reference_solutions.structures.geometry import Geometry
from reference_solutions.structures.members import add_member


def interpolated(H: Array, H_slope: Array, u: Array) -> Array:
    return vector([dot(H[..., 0, :], u), dot(H_slope[..., 0, :], u)])


class BeamElement(BendingElement):
    """`at` is the distance from the element's first node of the point that is looked at."""

    structure_class: ClassVar[type[Frame]] = Beam

    at: Number | None = None

    @model_validator(mode="after")
    def _is_a_plain_element(self) -> Self:
        if self.elements[0].hinges:
            raise ValueError('elements: Hermite shape functions have no hinges; use kind = "frame-element"')
        if self.displacements and self.at is None:
            raise ValueError("`displacements` needs `at`, the point at which they are interpolated")
        return self

    def dimensions(self) -> dict[str, Dimension | None]:
        return super().dimensions() | {"at": LENGTH}

    def default_ask(self, chain: Chain) -> tuple[str, ...]:
        found = tuple(name for name in ("H", "H_slope", "u_at", "F_eq") if name in chain.parts)
        return found or (f"k_loc_{self.elements[0].id}",)

    def check_model(self, numbers: Arithmetic) -> None:
        super().check_model(numbers)
        geometry = Geometry(self.as_structure(), numbers)
        if (member := geometry.members[0]).dy or member.dx < 0:
            raise ProblemError(
                f'elements: element {member.id} must run along x, from left to right; or use kind = "frame-element"'
            )
        check_inside("at", self.at, geometry)

    def chain(self, numbers: Arithmetic) -> Chain:
        chain, geometry = Chain(), Geometry(self.as_structure(), numbers)
        member = geometry.members[0]
        e, L, point = member.id, f"length_{member.id}", dof_axis(["v", "phi"])
        add_member(chain, geometry, geometry.members[0])
        # The local axes are the global ones, so these would only repeat k_loc and p_loc.
        del chain.steps[f"k_glob_{e}"], chain.steps[f"p_glob_{e}"]
        if self.at is not None:
            x = chain.given("station", numbers(self.at))
            row = partial(Layout, columns=member.axis.per)
            chain.part(
                "H", lambda x, L: hermite(x, L)[..., None, :], x, L, layout=partial(row, point.pick([0]))
            )
            chain.part(
                "H_slope",
                lambda x, L: hermite_slopes(x, L)[..., None, :],
                x,
                L,
                layout=partial(row, point.pick([1])),
            )
        if self.displacements:
            u_given = self.add_displacements(chain, member, numbers)
            chain.part(
                "u_at", interpolated, "H", "H_slope", u_given, layout=lambda: Layout(point, angles=True)
            )
        if self.loads:
            chain.part(
                "F_eq", np.negative, f"p_loc_{e}", rounded=False, layout=lambda: Layout(member.axis.forces)
            )
        return chain
