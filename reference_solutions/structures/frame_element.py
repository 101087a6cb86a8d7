"""One frame member on its own, with its loads and with given displacements of its nodes."""

from collections.abc import Iterator
from functools import partial
from typing import ClassVar, Self

import numpy as np
from pydantic import Field, model_validator

from reference_solutions.algebra.arithmetic import Arithmetic, Written
from reference_solutions.algebra.arrays import Array, times
from reference_solutions.algebra.dimensions import Dimension
from reference_solutions.errors import ProblemError
from reference_solutions.schema.fields import Number
from reference_solutions.steps.chain import Chain
from reference_solutions.steps.layout import Layout
from reference_solutions.structures import bars, faults
from reference_solutions.structures.dofs import dof_axis
from reference_solutions.structures.frame import Frame
from reference_solutions.structures.geometry import Geometry, Member
from reference_solutions.structures.members import add_member, local_axis
from reference_solutions.structures.structure import require_known
from reference_solutions.structures.tables import RIGID, Load
from reference_solutions.structures.truss_element import SingleElement

MOST_LOADS = 20
_NEAR = 1e-9


class BendingElement(SingleElement):
    """What a frame member and a beam element share. `displacements` follows the order of `nodes`."""

    structure_class: ClassVar[type[Frame]]

    loads: tuple[Load, ...] = Field((), max_length=MOST_LOADS)
    displacements: tuple[Number, ...] | None = None

    @model_validator(mode="after")
    def _has_sound_data(self) -> Self:
        for number, load in enumerate(self.loads, start=1):
            place = f"loads, entry {number}"
            if load.element is None:
                raise ValueError(f"{place}: an element on its own has no nodal loads; name the `element`")
            require_known(load.element, {self.elements[0].id}, f"{place}: names the element")
            try:
                self.as_structure().check_load(load)
            except ValueError:
                message = f'{place}: a load along the element needs kind = "frame-element"'
                raise ValueError(message) from None
        if self.displacements is not None and len(self.displacements) != len(self.dofs):
            raise ValueError(f"displacements: expected {len(self.dofs)} values: {', '.join(self.dofs)}")
        return self

    @property
    def dofs(self) -> list[str]:
        return [f"{c}_{node.id}" for node in self.nodes for c in self.structure_class.components]

    def dimensions(self) -> dict[str, Dimension | None]:
        return {"displacements": None}

    def quantities(self) -> Iterator[tuple[Written, Dimension | None]]:
        """The entries of `displacements` are lengths and angles in turn."""
        yield from super().quantities()
        yield from zip(self.displacements or (), dof_axis(self.dofs).dimensions, strict=False)

    def as_structure(self) -> Frame:
        """The element as a structure without supports."""
        shared = ("units", "symbols", "conventions", "section", "nodes", "elements", "loads")
        return self.structure_class.model_construct(
            kind=self.kind.removesuffix("-element"), **{key: getattr(self, key) for key in shared}
        )

    def check_model(self, numbers: Arithmetic) -> None:
        geometry = Geometry(self.as_structure(), numbers)
        faults.check_members(geometry)
        for load in self.loads:
            check_inside("loads: at", load.at, geometry)

    def add_displacements(self, chain: Chain, member: Member, numbers: Arithmetic) -> str:
        """The given values, in the order of the element's own ends."""
        given = dict(zip(self.dofs, self.displacements or (), strict=True))
        return chain.given("u_given", np.array([numbers(given[dof]) for dof in member.dofs]))


def check_inside(place: str, at: Written | None, geometry: Geometry) -> None:
    member = geometry.members[0]
    if at is not None and not -_NEAR <= geometry.numbers(at) / member.length <= 1 + _NEAR:
        raise ProblemError(f"{place} = {at} lies outside element {member.id}")


def end_forces(k_loc: Array, u_loc: Array, p_loc: Array) -> Array:
    return np.asarray(times(k_loc, u_loc) + p_loc)


class FrameElement(BendingElement):
    structure_class: ClassVar[type[Frame]] = Frame

    @model_validator(mode="after")
    def _can_stretch(self) -> Self:
        if self.elements[0].factors(self.section, "EA") == (RIGID,):
            raise ValueError("a member on its own cannot be rigid, since nothing would fix its axial force")
        return self

    def default_ask(self, chain: Chain) -> tuple[str, ...]:
        names = ["k_loc", "T", "k_glob"] + ["p_loc", "p_glob"] * bool(self.loads)
        return tuple(f"{name}_{self.elements[0].id}" for name in names + ["f_loc"] * bool(self.displacements))

    def chain(self, numbers: Arithmetic) -> Chain:
        chain, geometry = Chain(), Geometry(self.as_structure(), numbers)
        member = geometry.members[0]
        e, local = member.id, local_axis(geometry, member)
        part, forces = partial(chain.part, element=e), partial(Layout, local.forces)
        add_member(chain, geometry, member)
        if member.loads and member.element.hinges:
            clamped = chain.steps[f"p_clamped_{e}"]
            part("p_clamped", clamped.compute, *clamped.needs, layout=forces)
        if self.displacements:
            u_given = self.add_displacements(chain, member, numbers)
            part("u_loc", times, f"T_{e}", u_given, layout=lambda: Layout(local, angles=True))
            part("f_loc", end_forces, f"k_loc_{e}", f"u_loc_{e}", f"p_loc_{e}", layout=forces)
            part(
                "f_glob",
                bars.global_forces,
                f"f_loc_{e}",
                f"T_{e}",
                wording="frame_f_glob",
                layout=lambda: Layout(member.axis.forces),
            )
        return chain
