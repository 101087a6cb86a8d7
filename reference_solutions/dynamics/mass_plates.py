"""The mass matrices of plate elements. They are integrated exactly, with curved sides too."""

from functools import cache, partial

import numpy as np

from reference_solutions.algebra.arrays import Array, Value, scaled
from reference_solutions.dynamics.mass_members import mass_layout
from reference_solutions.plates.mesh import Cell, Mesh
from reference_solutions.plates.shapes import Shape
from reference_solutions.steps.chain import Chain
from reference_solutions.steps.layout import Layout

# Four factors with coefficients in quarters, and powers up to 7 of r and s: whole numbers of these shares.
_SHARES = 4**4 * (3 * 5 * 7) ** 2


@cache
def _integrals(shape: Shape) -> Array:
    """∫hᵢ·hⱼ·det J dr ds per unit of xₖ·yₗ, in shares, with the axes i, j, k and l."""
    points, weights = np.polynomial.legendre.leggauss(4)
    r, s, weights = np.tile(points, 4), np.repeat(points, 4), np.outer(weights, weights).ravel()
    if shape.corners == 3:  # The square, with its upper side drawn together into a corner.
        r, s, weights = (1 + r) * (1 - s) / 4, (1 + s) / 2, weights * (1 - s) / 8
    h, dh = shape.functions(r, s), shape.derivatives(r, s)
    half = np.einsum("p,pi,pj,pk,pl->ijkl", weights, h, h, dh[:, 0], dh[:, 1])
    return np.rint(_SHARES * (half - half.swapaxes(-1, -2))).astype(int)  # type: ignore[no-any-return]


def overlaps(shape: Shape, xy: Array) -> Array:
    """∫hᵀ·h dA, with a row and a column for each node. The entries add up to the area."""
    count, local = len(shape.numbers), xy - xy[..., :1, :]
    products = (local[..., :, None, 0] * local[..., None, :, 1]).reshape(*xy.shape[:-2], count**2)
    flat: Array = products @ _integrals(shape).reshape(count**2, count**2).T
    return flat.reshape(*xy.shape[:-2], count, count) / _SHARES


def scaled_diagonal(consistent: Array) -> Array:
    """The diagonal, scaled up to the whole mass. Unlike the sums of the rows, it is always positive."""
    diagonal = consistent * np.eye(consistent.shape[-1], dtype=int)
    return scaled(consistent.sum(axis=(-2, -1)) / diagonal.sum(axis=(-2, -1)), diagonal)


def in_both_directions(by_node: Array) -> Array:
    """From a row for each node to a row for its u and one for its v."""
    spread = by_node.repeat(2, axis=-1).repeat(2, axis=-2)
    return spread * np.tile(np.eye(2, dtype=int), by_node.shape[-2:])  # type: ignore[no-any-return]


def plate_mass(rho: Value, t: Value, areas: Array) -> Array:
    return in_both_directions(scaled(rho * t, areas))


def add_plate_masses(chain: Chain, mesh: Mesh, rule: str) -> dict[str, list[int]]:
    """`m_glob` of each element that has mass, after its stiffness. Returns the places of their DOFs."""
    cells = [cell for cell in mesh.cells.values() if mesh.value(cell, "rho") != 0]
    for cell in cells:
        _add_matrix(chain, mesh, cell, rule)
    return {cell.id: cell.places for cell in cells}


def _add_matrix(chain: Chain, mesh: Mesh, cell: Cell, rule: str) -> None:
    def layout() -> Layout:
        return mass_layout(cell.axis)

    e = cell.id
    rho = chain.given(f"rho_{e}", mesh.value(cell, "rho"))
    consistent = chain.step(f"overlaps_{e}", partial(overlaps, cell.shape), f"xy_{e}")
    areas = chain.step(f"areas_{e}", scaled_diagonal if rule == "lumped" else np.asarray, consistent)
    part = partial(chain.part, "m_glob", layout=layout, wording=f"{rule}_plate_mass", element=e)
    if mesh.turning(cell) is None:
        part(plate_mass, rho, f"t_{e}", areas)
        return
    unturned = chain.step(f"m_xy_{e}", plate_mass, rho, f"t_{e}", areas, rounded=True, layout=layout)
    part(lambda m, Q: Q @ m @ Q.swapaxes(-1, -2), unturned, f"turning_{e}").also = (unturned,)
