"""Plane frames, and continuous beams."""

from collections.abc import Iterator
from typing import ClassVar, Self

from pydantic import Field, model_validator

from reference_solutions.algebra.arithmetic import Arithmetic
from reference_solutions.errors import ProblemError
from reference_solutions.schema.fields import Id
from reference_solutions.steps.chain import Chain
from reference_solutions.structures import faults, system
from reference_solutions.structures.force_lines import SAME_PLACE, all_members
from reference_solutions.structures.freedom import Freedom
from reference_solutions.structures.geometry import Geometry
from reference_solutions.structures.members import add_end_forces, add_member
from reference_solutions.structures.overhangs import overhang_loads
from reference_solutions.structures.pinned_ends import other_hinge_models
from reference_solutions.structures.section_forces import Cut, add_section_forces, cases
from reference_solutions.structures.structure import Structure, distinct_ids, require_known
from reference_solutions.structures.tables import Load

MOST_CUTS = 50


class Frame(Structure):
    components: ClassVar[tuple[str, ...]] = ("u", "v", "phi")

    cuts: tuple[Cut, ...] = Field((), max_length=MOST_CUTS)
    extremes: tuple[Id, ...] = Field((), max_length=MOST_CUTS)

    @model_validator(mode="after")
    def _cuts_are_consistent(self) -> Self:
        elements = {element.id for element in self.elements}
        for cut in self.cuts:
            require_known(cut.element, elements, f"cuts: cut {cut.id} names the element")
        for element in self.extremes:
            require_known(element, elements, "extremes: an entry names the element")
        for table, ids in (("cuts", [cut.id for cut in self.cuts]), ("extremes", list(self.extremes))):
            if ids:
                distinct_ids(table, ids)
        return self

    def check_load(self, load: Load) -> None:
        """A frame carries every load."""

    def asked_forces(self) -> list[str]:
        """The parts that `cuts` and `extremes` add."""
        return [*(f"forces_{cut.id}" for cut in self.cuts), *(f"extremes_{e}" for e in self.extremes)]

    def default_ask(self, chain: Chain) -> tuple[str, ...]:
        names = ["K_sys", "F_sys", "u", "reactions", *self.asked_forces()]
        return tuple(name for name in names if 0 not in chain.steps[name].layout.shape)

    def check_model(self, numbers: Arithmetic) -> None:
        faults.check_structure(self.changed(cuts=(), extremes=()), numbers)
        if self.cuts:
            lengths = {member.id: member.length for member in all_members(Geometry(self, numbers))}
            for cut in self.cuts:
                if not -SAME_PLACE <= numbers(cut.at) / lengths[cut.element] <= 1 + SAME_PLACE:
                    raise ProblemError(f"cuts: cut {cut.id} at {cut.at} lies outside element {cut.element}")

    def sample_points(self) -> list[dict[str, float]]:
        """Refuses section forces whose formula changes between the points: no one answer could be right."""
        points = super().sample_points()
        if len(points) > 1 and (self.cuts or self.extremes) and self._is_plain(points[0]):
            first, *others = (cases(self.chain(Arithmetic(p)), self.cuts, self.extremes) for p in points)
            for place, case in first.items():
                if any(other[place] != case for other in others):
                    raise ProblemError(
                        f"{place} has no single formula, because it depends on which symbols are larger; "
                        "write the loads and lengths as multiples of one symbol each"
                    )
        return points

    def awkward(self, numbers: Arithmetic) -> bool:
        return faults.members_overlap(Geometry(self, numbers))

    def other_models(self) -> Iterator[Self]:
        return other_hinge_models(self) if self.dofs is None else iter(())

    def chain(self, numbers: Arithmetic) -> Chain:
        freedom = Freedom(Geometry(self, numbers))
        chain = opening_steps(freedom)
        system.add_solution(chain, freedom)
        add_member_forces(self, chain, freedom)
        return chain


class Beam(Frame):
    components: ClassVar[tuple[str, ...]] = ("v", "phi")

    def check_load(self, load: Load) -> None:
        if load.Fx or load.dT is not None or load.misfit is not None or load.axis in ("x", "local_x"):
            raise ValueError('a beam has no axial DOFs, so it cannot carry this load; use kind = "frame"')

    def check_model(self, numbers: Arithmetic) -> None:
        for node in self.nodes:
            if numbers(node.y) != numbers(self.nodes[0].y):
                raise ProblemError(f'nodes: node {node.id} is off the line of the beam; use kind = "frame"')
        for support in self.supports:
            if numbers(support.angle):
                raise ProblemError(f'supports: node {support.node} is inclined, which needs kind = "frame"')
        super().check_model(numbers)


def opening_steps(freedom: Freedom) -> Chain:
    """From the members to `K_sys` and `F_sys`."""
    chain, geometry = Chain(), freedom.geometry
    for member in geometry.members:
        add_member(chain, geometry, member)
    system.add_stiffness(chain, freedom, geometry.members)
    system.add_loads(chain, freedom, overhang_loads(geometry, system.nodal_loads(geometry)))
    return chain


def add_member_forces(problem: Frame, chain: Chain, freedom: Freedom) -> None:
    """From the displacements to the forces at the members' ends, at the cuts and at the extremes."""
    for member in freedom.geometry.members:
        add_end_forces(chain, freedom, member)
    add_section_forces(chain, freedom, problem.cuts, problem.extremes)
