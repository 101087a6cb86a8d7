"""Trusses, beams and frames whose members have mass, and the masses at their nodes."""

from typing import Self

from pydantic import Field, model_validator

from reference_solutions.algebra.arithmetic import Written
from reference_solutions.algebra.dimensions import AREA, LENGTH, MASS, Dimension
from reference_solutions.schema.fields import Id, Number, Table
from reference_solutions.structures.frame import Beam, Frame
from reference_solutions.structures.structure import MOST_ELEMENTS, Structure
from reference_solutions.structures.tables import Element, Section
from reference_solutions.structures.truss import Truss

DENSITY, LINE_MASS, INERTIA = MASS / LENGTH**3, MASS / LENGTH, MASS * AREA


class PointMass(Table):
    """A mass `m` that moves with its node in every direction, and a rotary inertia `J`."""

    node: Id
    m: Number | None = None
    J: Number | None = None

    @model_validator(mode="after")
    def _has_mass(self) -> Self:
        if self.m is None and self.J is None:
            raise ValueError("a point mass needs `m` or `J`")
        return self

    def dimensions(self) -> dict[str, Dimension | None]:
        return {"m": MASS, "J": INERTIA}


class MassSection(Section):
    rho: Number | None = None
    rhoA: Number | None = None

    @model_validator(mode="after")
    def _has_one_mass(self) -> Self:
        if self.rho is not None and self.rhoA is not None:
            raise ValueError("give either the density `rho` or the mass per length `rhoA`")
        return self

    def dimensions(self) -> dict[str, Dimension | None]:
        return super().dimensions() | {"rho": DENSITY, "rhoA": LINE_MASS}


class MassElement(MassSection, Element):
    def mass_factors(self, shared: MassSection) -> dict[str, Written | None]:
        """`rhoA`, or `rho` and `A`; empty for a member without mass. The element's own keys win."""
        for table in (self, shared):
            if table.rhoA is not None:
                return {"rhoA": table.rhoA}
            if table.rho is not None:
                return {"rho": table.rho, "A": shared.A if self.A is None else self.A}
        return {}


class MassStructure(Structure):
    section: MassSection = Field(default_factory=MassSection)
    elements: tuple[MassElement, ...] = Field(min_length=1, max_length=MOST_ELEMENTS)

    @model_validator(mode="after")
    def _densities_have_areas(self) -> Self:
        for element in self.elements:
            if None in element.mass_factors(self.section).values():
                raise ValueError(
                    f"elements: element {element.id} has a density but no area; "
                    "give it `A`, or the mass per length `rhoA`"
                )
        return self


class MassTruss(MassStructure, Truss):
    pass


class MassBeam(MassStructure, Beam):
    pass


class MassFrame(MassStructure, Frame):
    pass
