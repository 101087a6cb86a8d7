"""What slope-deflection shares with the force method: members that only bend, seen through their end moments.

A vector over the member ends has two entries for each member: at its start, then at its end.
"""

from typing import ClassVar, Self

import numpy as np
from pydantic import model_validator

from reference_solutions.algebra.arithmetic import Arithmetic
from reference_solutions.algebra.arrays import Array, entries
from reference_solutions.algebra.dimensions import MOMENT
from reference_solutions.errors import ProblemError
from reference_solutions.steps.chain import Chain
from reference_solutions.steps.layout import Axis, Sense
from reference_solutions.structures.bars import add_direction
from reference_solutions.structures.frame import Beam, Frame
from reference_solutions.structures.geometry import Geometry, Member
from reference_solutions.structures.member_loads import add_member_loads
from reference_solutions.structures.members import fixed_end_forces
from reference_solutions.structures.overhangs import overhang_loads
from reference_solutions.structures.structure import Structure
from reference_solutions.structures.system import add_node_load, nodal_loads
from reference_solutions.structures.tables import ENDS, RIGID, Load

MOST_MEMBERS = 30


class Flexural(Structure):
    """A beam or a frame whose members keep their length."""

    components: ClassVar[tuple[str, ...]] = Frame.components

    def check_load(self, load: Load) -> None:
        """Every load is carried."""

    @model_validator(mode="after")
    def _only_bends(self) -> Self:
        if len(self.elements) > MOST_MEMBERS:
            raise ValueError(f"elements: the kind {self.kind} takes at most {MOST_MEMBERS}")
        if self.springs:
            raise ValueError(f'springs: the kind {self.kind} has none; use kind = "frame"')
        for place, section in [("section", self.section), *((f"element {e.id}", e) for e in self.elements)]:
            if section.A is not None or section.EA not in (None, RIGID):
                raise ValueError(f"{place}: members keep their length in this method, so leave out A and EA")
        return self

    def plain(self) -> Frame:
        """The same structure as a problem of the stiffness method: a beam if nothing in it is axial."""
        axial = (
            len({node.y for node in self.nodes}) > 1
            or any("u" in support.fix or support.angle for support in self.supports)
            or any(load.Fx or load.dT or load.misfit or load.axis in ("x", "local_x") for load in self.loads)
        )
        keys = (
            "units",
            "symbols",
            "conventions",
            "dofs",
            "nodes",
            "elements",
            "supports",
            "loads",
            "overhangs",
        )
        return (Frame if axial else Beam).model_construct(
            kind="frame" if axial else "beam",
            section=self.section.changed(EA=RIGID),
            **{key: getattr(self, key) for key in keys},
        )

    def geometry(self, numbers: Arithmetic) -> Geometry:
        return Geometry(self.plain(), numbers)

    def check_model(self, numbers: Arithmetic) -> None:
        self.plain().check_model(numbers)
        if len({frozenset(element.nodes) for element in self.elements}) < len(self.elements):
            raise ProblemError("elements: two join the same nodes, so their end moments would share a name")

    def awkward(self, numbers: Arithmetic) -> bool:
        return self.plain().awkward(numbers)


def end_names(structure: Structure) -> list[str]:
    """M_A_B is the moment at A in the member from A to B."""
    pairs = [element.nodes for element in structure.elements if element.id not in structure.overhangs]
    return [f"M_{near}_{far}" for pair in pairs for near, far in (pair, pair[::-1])]


def end_axis(structure: Structure, sense: Sense) -> Axis:
    names = tuple(end_names(structure))
    return Axis(names, (MOMENT,) * len(names), senses=(sense,) * len(names))


def add_rigidities(chain: Chain, geometry: Geometry) -> None:
    """The table of every member's EI. It comes first, so that a mistake can misread it anywhere."""
    for member in geometry.members:
        chain.given(f"listed_EI_{member.id}", member.EI or geometry.numbers(0))


def add_clamped_forces(chain: Chain, geometry: Geometry, member: Member) -> str:
    """The data of a member, and the forces that its loads cause while both its ends are clamped."""
    add_direction(chain, member)
    chain.given(f"EA_{member.id}", geometry.numbers(0))
    chain.given(f"EI_{member.id}", member.EI or geometry.numbers(0))
    nothing = np.full(6, geometry.numbers(0), dtype=geometry.numbers.dtype)
    loads = add_member_loads(chain, geometry, member)
    return chain.step(f"p_clamped_{member.id}", lambda *each: sum(each, nothing), *loads)


def joint_loads(geometry: Geometry) -> Array:
    return overhang_loads(geometry, nodal_loads(geometry))


def span_loads(geometry: Geometry) -> Array:
    """The members' loads as simply supported spans would pass them on to the nodes."""
    F = np.zeros(len(geometry.dofs), dtype=geometry.numbers.dtype)
    for member in (member for member in geometry.members if member.loads):
        chain = Chain()
        clamped = add_clamped_forces(chain, geometry, member)
        values = chain.evaluate()
        cos, sin = entries(values[f"direction_{member.id}"])
        forces = -fixed_end_forces(ENDS, False, values[clamped], member.length).reshape(2, 3)
        for node, (along, across, _) in zip(member.element.nodes, forces, strict=True):
            add_node_load(F, geometry, node, cos * along - sin * across, sin * along + cos * across, 0)
    return F


def chord_rotations(geometry: Geometry) -> Array:
    """The rotation of each member's chord per unit of each displacement."""
    rows = np.zeros((len(geometry.members), len(geometry.dofs)), dtype=geometry.numbers.dtype)
    for row, member in zip(rows, geometry.members, strict=True):
        for sign, node in zip((-1, 1), member.element.nodes, strict=True):
            per_square = sign / member.length**2
            add_node_load(row, geometry, node, -member.dy * per_square, member.dx * per_square, 0)
    return rows


def joint_rotations(geometry: Geometry) -> Array:
    """The rotation of the joint at each member end, per unit of each displacement."""
    nodes = [node for member in geometry.members for node in member.element.nodes]
    return np.array([[int(dof == f"phi_{node}") for dof in geometry.dofs] for node in nodes])


def from_chords(joints: Array, chords: Array) -> Array:
    """φ − ψ at each member end, per unit of each displacement."""
    return joints - np.repeat(chords, 2, axis=-2)  # type: ignore[no-any-return]
