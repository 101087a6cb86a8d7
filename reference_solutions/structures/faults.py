"""Finds what is mechanically wrong with a structure, and says where."""

from collections.abc import Iterable, Mapping
from itertools import combinations

import numpy as np

from reference_solutions.algebra.arithmetic import Arithmetic
from reference_solutions.algebra.arrays import Array
from reference_solutions.errors import ModelError, ProblemError, suggestion
from reference_solutions.steps.chain import Chain
from reference_solutions.structures.dofs import dof_named
from reference_solutions.structures.freedom import Freedom
from reference_solutions.structures.geometry import Geometry, Member
from reference_solutions.structures.structure import Structure

_NEAR = 1e-9
_SINGULAR = 1e-12


def listed(names: Iterable[str], most: int = 12) -> str:
    shown = list(names)
    return ", ".join(shown[:most]) + (f" and {len(shown) - most} more" if len(shown) > most else "")


def check_structure(structure: Structure, numbers: Arithmetic) -> Chain:
    """Raises the first fault, taking causes before their effects: a loose node before the mechanism."""
    geometry = Geometry(structure, numbers)
    check_members(geometry)
    _check_nodes(geometry)
    for spring in structure.springs:
        if numbers(spring.k) <= 0:
            raise ProblemError(f"springs: the spring at {spring.dof}_{spring.node} needs a positive k")
    freedom = Freedom(geometry)
    check_listed_dofs(freedom)
    if freedom.strained:
        raise ModelError(
            f"element {freedom.strained[0]} is rigid, but settlements, heat or misfit would change its length",
            "strained-rigid-member",
            tuple(freedom.strained),
        )
    chain = structure.chain(numbers)
    check_stability(chain.evaluate(only=["K_full"])["K_full"], freedom)
    return chain


def _with_overhangs(geometry: Geometry) -> list[Member]:
    return geometry.members + [member for member, _ in geometry.overhangs]


def check_members(geometry: Geometry) -> None:
    structure, numbers = geometry.structure, geometry.numbers
    for member in _with_overhangs(geometry):
        if member.length <= _NEAR * geometry.size:
            first, second = member.element.nodes
            cause = (
                f"both its ends are node {first}"
                if first == second
                else f"nodes {first} and {second} coincide"
            )
            raise ModelError(f"element {member.id} has zero length: {cause}", "zero-length", (member.id,))
    for member in geometry.members:
        needed = {"EA": member.EA} if "u" in structure.components and not member.rigid else {}
        if "phi" in structure.components and (len(set(member.element.hinges)) < 2 or member.EI is not None):
            needed["EI"] = member.EI
        for name, value in needed.items():
            if value is None:
                message = (
                    f"element {member.id} has no stiffness: give it or `section` {name}, or E and {name[1]}"
                )
                raise ModelError(message, "missing-stiffness", (member.id,))
        for name in ("E", "A", "I"):
            own = getattr(member.element, name)
            if (written := getattr(structure.section, name) if own is None else own) is not None:
                needed[name] = numbers(written)
        for name, value in needed.items():
            if value <= 0:
                message = (
                    f"element {member.id} has no stiffness: its {name} is {value:g}, but must be positive"
                )
                raise ModelError(message, "missing-stiffness", (member.id,))


def _lies_inside(node: str, member: Member, positions: Mapping[str, tuple[float, float]]) -> bool:
    (x, y), (x1, y1) = positions[node], positions[member.element.nodes[0]]
    along = ((x - x1) * member.dx + (y - y1) * member.dy) / member.length**2
    across = ((y - y1) * member.dx - (x - x1) * member.dy) / member.length**2
    return bool(_NEAR < along < 1 - _NEAR and abs(across) < 1e-6)


def _check_nodes(geometry: Geometry) -> None:
    touched = {node for element in geometry.structure.elements for node in element.nodes}
    for node, position in geometry.positions.items():
        if node not in touched:
            message = f"no element touches node {node}"
            if under := [m.id for m in geometry.members if _lies_inside(node, m, geometry.positions)]:
                message += f": it lies on element {under[0]}, which must be split there to connect it"
            elif twins := [other for other in touched if geometry.positions[other] == position]:
                message += f": it lies at the same place as node {min(twins)}"
            raise ModelError(message, "unconnected-node", (node,))
    turned = [load.node for load in geometry.structure.loads if load.node and geometry.numbers(load.M or 0)]
    for node in turned + [root for _, root in geometry.overhangs]:
        if f"v_{node}" in geometry.index and f"phi_{node}" not in geometry.index:
            message = f"node {node} carries a moment, but every member is hinged there, so it spins freely"
            raise ModelError(message, "mechanism", (f"phi_{node}",))
    for member in _with_overhangs(geometry):
        for load in (load for load in member.loads if load.at is not None):
            if not -_NEAR <= geometry.numbers(load.at or 0) / member.length <= 1 + _NEAR:
                raise ProblemError(f"loads: at = {load.at} lies outside element {member.id}")


def members_overlap(geometry: Geometry) -> bool:
    """Whether two members run from one node in the same direction."""
    for first, second in combinations(geometry.members, 2):
        if set(first.element.nodes) & set(second.element.nodes) and any(
            _lies_inside(node, other, geometry.positions)
            for one, other in ((first, second), (second, first))
            for node in one.element.nodes
        ):
            return True
    return False


def check_listed_dofs(freedom: Freedom) -> None:
    geometry = freedom.geometry
    if (names := geometry.structure.dofs) is None:
        return
    free = [geometry.dofs[at] for at in freedom.independent]
    for position, name in enumerate(names):
        if name not in geometry.index:
            raise ProblemError(f"dofs: the model has no DOF '{name[:30]}'{suggestion(name, free)}")
        if name not in free:
            raise ProblemError(f"dofs: {name} is not free, since a support or a rigid member fixes it")
        if name in names[:position]:
            raise ProblemError(f"dofs: {name} is listed twice")
    if missing := [name for name in free if name not in names]:
        advice = (
            "; to remove a rotation, hinge the members there" if dof_named(missing[0]).is_rotation else ""
        )
        raise ProblemError(f"dofs: {listed(missing)} must be listed too, being free{advice}")


def check_stability(K_full: Array, freedom: Freedom) -> None:
    """A mechanism is a displacement that takes no energy. Rotations are scaled to compare with the rest."""
    if not freedom.free:
        return
    geometry = freedom.geometry
    lever = geometry.levers
    diagonal = np.diagonal(K_full)
    floor = (diagonal / lever**2).max(initial=0) * 1e-9 * lever**2
    weights = np.diag(np.maximum(diagonal, floor) + 1e-200)
    scale = np.diagonal(freedom.reduced_matrix(weights)) ** -0.5
    energies, shapes = np.linalg.eigh(freedom.reduced_matrix(K_full) * scale * scale[:, None])
    if (loose := shapes[:, energies < _SINGULAR] * scale[:, None]).size:
        motion = np.abs(freedom.expanded(loose.T, 0 * freedom.known) * lever)
        moves = (motion > 1e-6 * motion.max(axis=1, keepdims=True)).any(axis=0)
        moving = tuple(name for name, flag in zip(geometry.dofs, moves, strict=True) if flag)
        message = f"the structure is a mechanism: {listed(moving)} can move with no force; add a support or a member"
        raise ModelError(message, "mechanism", moving)
