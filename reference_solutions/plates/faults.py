"""Finds what is mechanically wrong with a mesh, and says where."""

from collections import defaultdict
from functools import cache

import numpy as np

from reference_solutions.algebra.arithmetic import Arithmetic
from reference_solutions.algebra.arrays import Array, Value
from reference_solutions.errors import ModelError, ProblemError
from reference_solutions.plates import formulas, sparse
from reference_solutions.plates.mesh import Cell, Mesh, Rule
from reference_solutions.plates.shapes import Shape
from reference_solutions.structures.faults import check_stability, listed

_FLAT = 1e-9
# As a share of a side's length. It is wide enough for coordinates that were typed to a few decimals.
_TOUCHING = 2e-4


def check_mesh(mesh: Mesh) -> None:
    """Raises the first fault that does not depend on the supports."""
    for cell in mesh.cells.values():
        _check_material(mesh, cell)
    if inverted := [cell for cell in mesh.cells.values() if _is_inverted(cell)]:
        raise _inversion(inverted)
    touched = {node for cell in mesh.cells.values() for node in cell.element.all_nodes}
    if loose := [node for node in mesh.geometry.positions if node not in touched]:
        raise ModelError(f"no element touches node {listed(loose)}", "unconnected-node", tuple(loose))
    _check_overlap(mesh)
    _check_seams(mesh)
    _check_probe(mesh)


def _check_material(mesh: Mesh, cell: Cell) -> None:
    for key in ("E", "nu", "t"):
        if cell.element.given(key, mesh.problem.section) is None:
            cause = f"give it or `section` {key}"
        elif key != "nu" and mesh.value(cell, key) <= 0:
            cause = f"its {key} is {mesh.value(cell, key):g}, but must be positive"
        else:
            continue
        raise ModelError(f"element {cell.id} has no stiffness: {cause}", "missing-stiffness", (cell.id,))
    nu = mesh.value(cell, "nu")
    if not -1 < nu <= 0.5 or (nu == 0.5 and mesh.problem.state == "plane-strain"):
        raise ProblemError(
            f"element {cell.id} has nu = {nu:g}, but nu must lie between -1 and 0.5, and in plane strain below 0.5"
        )


@cache
def _sample_derivatives(shape: Shape) -> Array:
    """At the nodes and at many points inside."""
    at_nodes = [shape.derivatives(float(r), float(s)) for r, s in shape.natural_coordinates]
    return np.concatenate([np.array(at_nodes, dtype=float), Rule.of(shape, 5, Arithmetic()).dh])


def _relative_determinants(cell: Cell, dh: Array) -> Array:
    J = dh @ (cell.xy - cell.xy[0])
    return formulas.determinant(J) / ((J * J).max() + 1e-200)  # type: ignore[no-any-return]


def _is_inverted(cell: Cell) -> bool:
    """det J may be zero at a node, as it is at the tip of a quarter-point element."""
    found = _relative_determinants(cell, np.concatenate([_sample_derivatives(cell.shape), cell.rule.dh]))
    return bool(found.min() < -_FLAT or found[len(cell.xy) :].min() <= _FLAT)


def _inversion(cells: list[Cell]) -> ModelError:
    first = cells[0]
    found = _relative_determinants(first, _sample_derivatives(first.shape))
    if np.abs(found).max() <= _FLAT:
        cause = "has no area: its nodes lie on one line"
    elif found.max() <= _FLAT:
        cause = "is inverted: its corners run clockwise; list them counter-clockwise"
    else:
        node = first.element.all_nodes[int(found[: len(first.xy)].argmin())]
        cause = (
            f"is inverted near node {node}, where det J is not positive: its sides cross, a corner points "
            "inwards, or an optional node is too far from its place"
        )
    ids = tuple(cell.id for cell in cells)
    others = f" (also inverted: {listed(ids[1:])})" if ids[1:] else ""
    return ModelError(f"element {first.id} {cause}{others}", "inverted-element", ids)


def _check_overlap(mesh: Mesh) -> None:
    """Neighbours run along their common side in opposite directions."""
    owners: dict[tuple[str, ...], str] = {}
    for cell in mesh.cells.values():
        for side in cell.element.sides:
            if (other := owners.setdefault(side[:2], cell.id)) != cell.id:
                message = f"elements {other} and {cell.id} overlap along the side {side[0]}-{side[1]}"
                raise ModelError(message, "overlapping-elements", (other, cell.id))


def _on_side(points: Array, side: Array) -> list[int]:
    """Which points lie on a side, a line or a parabola: x = middle + ξ·half + ξ²·bulge."""
    centre, half = (side[0] + side[1]) / 2, (side[1] - side[0]) / 2
    middle = side[2] if len(side) > 2 else centre
    bulge, length = centre - middle, 2 * np.hypot(*half)
    near = np.flatnonzero(np.abs(points - middle).max(axis=1) <= length + np.hypot(*bulge))
    offsets = points[near] - middle
    xi = np.clip(offsets @ half / (half @ half + 1e-200), -1, 1)[:, None]
    for _ in range(12 if bulge.any() else 0):
        tangent, gap = half + 2 * xi * bulge, offsets - xi * half - xi**2 * bulge
        step = (gap * tangent).sum(axis=1) / ((tangent**2).sum(axis=1) + 1e-200)
        xi = np.clip(xi + step[:, None], -1, 1)
    gaps = np.hypot(*(offsets - xi * half - xi**2 * bulge).T)
    return list(near[gaps <= _TOUCHING * length].tolist())


def _check_seams(mesh: Mesh) -> None:
    """No node of another element may lie on an outer edge."""
    outer = [(mesh.cells[element], side) for element, side in mesh.problem.outline()]
    users = defaultdict(list)
    for cell, side in outer:
        for node in side:
            users[node].append(cell.id)
    nodes, positions = list(users), mesh.geometry.positions
    points = np.array([positions[node] for node in nodes])
    faults = [
        (cell, side, nodes[at])
        for cell, side in outer
        for at in _on_side(points, np.array([positions[node] for node in side]))
        if nodes[at] not in cell.element.all_nodes
    ]
    if not faults:
        return
    cell, side, node = faults[0]
    gaps = [np.hypot(*np.subtract(positions[node], positions[other])) for other in side]
    if min(gaps) <= _TOUCHING * max(gaps):
        cause = (
            f"nodes {side[int(np.argmin(gaps))]} and {node} lie at the same place; use one of them in both"
        )
    else:
        cause = (
            f"node {node} hangs on the side {side[0]}-{side[1]} of element {cell.id}, which does not have it"
        )
    guilty = {e for each, _, stray in faults for e in (each.id, *users[stray])}
    raise ModelError(
        f"elements {cell.id} and {users[node][0]} touch without sharing nodes: {cause}",
        "unshared-nodes",
        tuple(e for e in mesh.cells if e in guilty),
    )


def _check_probe(mesh: Mesh) -> None:
    if (probe := mesh.problem.probe) is None:
        return
    cell, r, s = mesh.probed, mesh.numbers(probe.r), mesh.numbers(probe.s)
    if cell.shape.corners == 3:
        limits, margin = "r ≥ 0, s ≥ 0 and r + s ≤ 1", min(r, s, 1 - r - s)
    else:
        limits, margin = "r and s lie between -1 and 1", 1 - max(abs(r), abs(s))
    if margin < -_FLAT:
        raise ProblemError(f"probe: the point lies outside element {cell.id}, in which {limits}")
    if _relative_determinants(cell, cell.shape.derivatives(r, s)) <= _FLAT:
        raise ProblemError(f"probe: det J of element {cell.id} is zero at this point; move the probe inwards")


def check_held(mesh: Mesh, K_full: Value) -> None:
    """Raises a fault if the plate, or a piece of it, can move without strain at the Gauss points."""
    freedom = mesh.freedom
    moving: tuple[str, ...] = ()
    if not mesh.is_large:
        try:
            check_stability(K_full, freedom)
        except ModelError as error:
            moving = error.places
    elif freedom.free and (motion := sparse.loose_motion(sparse.reduced(freedom.free, K_full))) is not None:
        moves = np.abs(motion) > 1e-6 * np.abs(motion).max()
        moving = tuple(dof for dof, flag in zip(freedom.axis.labels, moves, strict=True) if flag)
    if moving:
        advice = "add a support" + (", or raise `gauss`" if mesh.problem.gauss else "")
        message = f"the plate is a mechanism: {listed(moving)} can move with no force; {advice}"
        raise ModelError(message, "mechanism", moving)
