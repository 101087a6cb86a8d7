"""Pairs each node and element with its mirror image, and refuses a structure that is not symmetric."""

from math import isclose
from typing import NoReturn

from reference_solutions.algebra.arithmetic import Written
from reference_solutions.algebra.arrays import Value
from reference_solutions.errors import ModelError
from reference_solutions.structures.dofs import dof_named
from reference_solutions.structures.geometry import Geometry, Member
from reference_solutions.structures.system import spring_stiffness
from reference_solutions.structures.tables import ENDS

# The sign that each displacement takes in the mirror.
REFLECTED = {"u": -1, "v": 1, "phi": -1}
NEAR = 1e-9


def reflected(x: Written, axis: Written) -> Written:
    return f"2*({axis})-({x})" if isinstance(x, str) or isinstance(axis, str) else 2 * axis - x


def _refuse(cause: str, place: str) -> NoReturn:
    raise ModelError(f"the structure is not symmetric: {cause}", "not-symmetric", (place,))


class Mirror:
    """`sides` is -1 for a node left of the axis, 0 for one on it and 1 for one to its right."""

    def __init__(self, geometry: Geometry, axis: Written) -> None:
        self.geometry, self.axis = geometry, axis
        self.approximate = approximate = geometry.numbers.approximate
        middle, near = approximate(geometry.numbers(axis)), NEAR * geometry.size
        points = {
            node: complex(approximate(x) - middle, approximate(y))
            for node, (x, y) in geometry.positions.items()
        }
        self.sides = {node: (p.real > near / 2) - (p.real < -near / 2) for node, p in points.items()}
        self.nodes: dict[str, str] = {}
        for node, point in points.items():
            images = [other for other, there in points.items() if abs(there + point.conjugate()) <= near]
            if len(images) != 1:
                _refuse(f"{'several nodes lie' if images else 'no node lies'} opposite node {node}", node)
            self.nodes[node] = images[0]
        self.members = {
            member.id: member for member in (*geometry.members, *(m for m, _ in geometry.overhangs))
        }
        self.images = {e: self._image(member) for e, member in self.members.items()}

    def _image(self, member: Member) -> Member:
        ends = {self.nodes[node] for node in member.element.nodes}
        images = [other for other in self.members.values() if set(other.element.nodes) == ends]
        if len(images) != 1:
            _refuse(
                f"{'several elements lie' if images else 'no element lies'} opposite element {member.id}",
                member.id,
            )
        return images[0]

    def sides_of(self, element: str) -> list[int]:
        return [self.sides[node] for node in self.members[element].element.nodes]

    def crosses(self, element: str) -> bool:
        return sorted(self.sides_of(element)) == [-1, 1]

    def lies_on_axis(self, element: str) -> bool:
        return self.sides_of(element) == [0, 0]

    def reverses(self, element: str) -> bool:
        """Whether the element opposite starts at the image of this one's end."""
        return self.images[element].element.nodes[0] != self.nodes[self.members[element].element.nodes[0]]

    def check(self) -> None:
        """Raises ModelError where stiffnesses, hinges, supports or springs differ from their images."""
        for member in self.members.values():
            self._check_member(member, self.images[member.id])
        self._check_supports()
        springs = dict(zip(self.geometry.dofs, spring_stiffness(self.geometry), strict=True))
        for name, k in springs.items():
            component, node = dof_named(name)
            if self._differ(k, springs.get(image := f"{component}_{self.nodes[node]}")):
                _refuse(f"the springs at {name} and {image} differ", name)

    def _differ(self, first: Value, second: Value) -> bool:
        return not isclose(self.approximate(first or 0), self.approximate(second or 0), rel_tol=NEAR)

    def _check_member(self, member: Member, image: Member) -> None:
        e, structure = member.id, self.geometry.structure
        pair = f"the two ends of element {e}" if image is member else f"elements {e} and {image.id}"
        if "u" in structure.components and self._differ(member.EA, image.EA):
            _refuse(f"{pair} differ in EA", e)
        if self._differ(member.EI, image.EI):
            _refuse(f"{pair} differ in EI", e)
        if {self.nodes[node] for node in _hinged_nodes(member)} != _hinged_nodes(image):
            _refuse(f"{pair} differ in their hinges", e)
        if (e in structure.overhangs) != (image.id in structure.overhangs):
            _refuse(f"only one of {pair} is listed in `overhangs`", e)
        if self.crosses(e) and image is not member:
            message = f"{pair} cross each other on the axis; join them there by a node"
            raise ModelError(message, "crossing-members", (e, image.id))
        if self.crosses(e) and member.EI is None:
            raise ModelError(f"element {e} is cut at the axis, so it needs EI", "missing-stiffness", (e,))

    def _check_supports(self) -> None:
        numbers = self.geometry.numbers
        supports = {support.node: support for support in self.geometry.structure.supports}
        for node, support in supports.items():
            other = self.nodes[node]
            if other not in supports or set(support.fix) != set(supports[other].fix):
                _refuse(f"nodes {node} and {other} are not held alike", node)
            if self._differ(numbers(support.angle), -numbers(supports[other].angle)):
                needed = "no angle" if other == node else f"the opposite angle of that at node {other}"
                _refuse(f"the support at node {node} must have {needed}", node)


def _hinged_nodes(member: Member) -> set[str]:
    ends = zip(ENDS, member.element.nodes, strict=True)
    return {node for end, node in ends if end in member.element.hinges}
