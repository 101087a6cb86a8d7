"""A structure with its numbers evaluated: where its members lie, and which DOFs they join."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from math import prod
from typing import Any, Generic, TypeVar

import numpy as np

from reference_solutions.algebra.arithmetic import Arithmetic, Written
from reference_solutions.algebra.arrays import Array, Value
from reference_solutions.steps.layout import Axis
from reference_solutions.structures.dofs import dof_axis, dof_named
from reference_solutions.structures.structure import Structure
from reference_solutions.structures.tables import ENDS, RIGID, Element, Identified, Load

Row = TypeVar("Row", bound=Identified)


@dataclass
class Placed(Generic[Row]):
    """An element of a structure or of a mesh in its place: its row in the file, and the DOFs of its nodes."""

    element: Row
    dofs: list[str]

    @property
    def id(self) -> str:
        return self.element.id

    @cached_property
    def axis(self) -> Axis:
        return dof_axis(self.dofs)


@dataclass
class Member(Placed[Element]):
    """A stiffness that the file does not give is None, and a rigid member's EA zero."""

    dx: Value
    dy: Value
    length: Value
    EA: Value
    EI: Value
    rigid: bool
    loads: list[Load]

    @property
    def is_inclined(self) -> bool:
        return bool(self.dx != 0 and self.dy != 0)


class Geometry:
    """The nodes, members and DOFs of a structure in one arithmetic."""

    def __init__(self, structure: Structure, numbers: Arithmetic) -> None:
        self.structure = structure
        self.numbers = numbers
        self.positions = {node.id: (numbers(node.x), numbers(node.y)) for node in structure.nodes}
        # The cosine and sine of the angle by which a support turns its node's axes.
        self.turns = {
            support.node: numbers.cos_sin(numbers(support.angle))
            for support in structure.supports
            if support.angle != 0 and numbers.approximate(numbers(support.angle)) % 360
        }
        members = [self._member(element) for element in structure.elements]
        self.members = [member for member in members if member.id not in structure.overhangs]
        joined = {node for member in self.members for node in member.element.nodes}
        # Each overhang with the node that carries it. Its other node, the tip, has no DOFs.
        self.overhangs = [
            (member, next(node for node in member.element.nodes if node in joined))
            for member in members
            if member.id in structure.overhangs
        ]
        self._tips = {node for member, _ in self.overhangs for node in member.element.nodes} - joined
        self.dofs = self._dof_names()
        self.index = {name: index for index, name in enumerate(self.dofs)}

    def _member(self, element: Element) -> Member:
        numbers, structure = self.numbers, self.structure
        (x1, y1), (x2, y2) = (self.positions[node] for node in element.nodes)
        axial = element.factors(structure.section, "EA")
        bending = element.factors(structure.section, "EI") if "phi" in structure.components else ()
        rigid = axial == (RIGID,)
        return Member(
            element,
            self.dofs_of(element.nodes),
            dx=x2 - x1,
            dy=y2 - y1,
            length=numbers.hypot(x2 - x1, y2 - y1),
            EA=numbers(0) if rigid else self._product(axial),
            EI=self._product(bending),
            rigid=rigid and "u" in structure.components,
            loads=[load for load in structure.loads if load.element == element.id],
        )

    def _product(self, factors: tuple[Written, ...]) -> Value:
        return prod(map(self.numbers, factors)) if factors else None

    def _dof_names(self) -> list[str]:
        structure = self.structure
        turning = {spring.node for spring in structure.springs if spring.dof == "phi"}
        for element in (member.element for member in self.members if "phi" in structure.components):
            ends = zip(ENDS, element.nodes, strict=True)
            turning.update(node for end, node in ends if end not in element.hinges)
        return [
            f"{component}_{node.id}"
            for node in structure.nodes
            for component in structure.components
            if (component != "phi" or node.id in turning) and node.id not in self._tips
        ]

    @cached_property
    def axis(self) -> Axis:
        return dof_axis(self.dofs)

    @cached_property
    def size(self) -> float:
        """The length of the longest member, against which small distances are judged."""
        return max(self.numbers.approximate(member.length) for member in self.members)

    @cached_property
    def levers(self) -> Array:
        """What turns each displacement into a length, so that rotations compare with the rest."""
        return np.array([self.size if dof_named(name).is_rotation else 1 for name in self.dofs])

    def dofs_of(self, nodes: Sequence[str]) -> list[str]:
        return [f"{component}_{node}" for node in nodes for component in self.structure.components]

    def places(self, element: Placed[Any]) -> list[int]:
        """Where an element's DOFs stand in the system. The rotation of a node that has none comes last."""
        return [self.index.get(name, len(self.dofs)) for name in element.dofs]

    def turning(self, dofs: Sequence[str]) -> Array:
        """Turns the global components along these DOFs into the axes of their nodes."""
        Q = np.eye(len(dofs), dtype=self.numbers.dtype)
        for node, (cos, sin) in self.turns.items():
            if f"u_{node}" in dofs:
                at = [dofs.index(f"{component}_{node}") for component in "uv"]
                Q[np.ix_(at, at)] = [[cos, sin], [-sin, cos]]
        return Q

    def in_node_axes(self, node: str, x: Value, y: Value) -> tuple[Value, Value]:
        """The components of a global vector in the axes of `node`."""
        if node not in self.turns:
            return x, y
        cos, sin = self.turns[node]
        return cos * x + sin * y, cos * y - sin * x

    def free_elongation(self, member: Member) -> Value:
        """How much longer heat and misfit would make a member that nothing held."""
        numbers = self.numbers
        total = sum((numbers(load.misfit) for load in member.loads if load.misfit is not None), numbers(0))
        for load in member.loads:
            if load.dT is not None and load.alpha is not None:
                total += numbers(load.alpha) * numbers(load.dT) * member.length
        return total
