"""Plane frames, and continuous beams."""

from collections.abc import Iterator
from typing import ClassVar, Self

from reference_solutions.arithmetic import Arithmetic
from reference_solutions.chain import Chain
from reference_solutions.errors import ProblemError
from reference_solutions.structures import faults, system
from reference_solutions.structures.freedom import Freedom
from reference_solutions.structures.geometry import Geometry
from reference_solutions.structures.members import add_end_forces, add_member
from reference_solutions.structures.overhangs import overhang_loads
from reference_solutions.structures.pinned_ends import other_hinge_models
from reference_solutions.structures.structure import Structure
from reference_solutions.structures.tables import Load


class Frame(Structure):
    components: ClassVar[tuple[str, ...]] = ("u", "v", "phi")

    def check_load(self, load: Load) -> None:
        """A frame carries every load."""

    def default_ask(self, chain: Chain) -> tuple[str, ...]:
        return tuple(
            name for name in ("K_sys", "F_sys", "u", "reactions") if 0 not in chain.steps[name].layout.shape
        )

    def check_model(self, numbers: Arithmetic) -> None:
        faults.check_structure(self, numbers)

    def awkward(self, numbers: Arithmetic) -> bool:
        return faults.members_overlap(Geometry(self, numbers))

    def other_models(self) -> Iterator[Self]:
        return other_hinge_models(self) if self.dofs is None else iter(())

    def chain(self, numbers: Arithmetic) -> Chain:
        chain, geometry = Chain(), Geometry(self, numbers)
        freedom = Freedom(geometry)
        for member in geometry.members:
            add_member(chain, geometry, member)
        system.add_stiffness(chain, freedom)
        system.add_loads(chain, freedom, overhang_loads(geometry, system.nodal_loads(geometry)))
        system.add_solution(chain, freedom)
        for member in geometry.members:
            add_end_forces(chain, freedom, member)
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
