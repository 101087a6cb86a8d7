"""The steps that all structures share: assembly, supports, displacements and reactions."""

from collections.abc import Sequence
from functools import lru_cache, partial
from typing import Any

import numpy as np

from reference_solutions.algebra.arrays import Array, Value, solve, times, zeros
from reference_solutions.algebra.dimensions import FORCE, MOMENT
from reference_solutions.steps.chain import Chain
from reference_solutions.steps.layout import Axis, Layout
from reference_solutions.steps.padding import among
from reference_solutions.structures.dofs import dof_named
from reference_solutions.structures.freedom import Freedom
from reference_solutions.structures.geometry import Geometry, Placed

RESULTANT = Layout(Axis(("Fx", "Fy", "M"), (FORCE, FORCE, MOMENT), senses=("", "y", "turn")))


def assemble_matrix(size: int, places: Sequence[Sequence[int]], *matrices: Array) -> Array:
    """Adds each matrix in at its places. The place `size` stands for a DOF that the system does not have."""
    K = zeros((size + 1, size + 1), matrices, axes=2)
    flat = K.reshape(*K.shape[:-2], -1).T  # One index along the first axis is NumPy's quickest.
    for at, k in zip(places, matrices, strict=True):
        flat[flat_places(size + 1, *at)] += k.reshape(*k.shape[:-2] or (1,) * (K.ndim - 2), -1).T
    return K[..., :size, :size]


@lru_cache(4096)
def flat_places(width: int, *places: int) -> Array:
    """Where the entries of an element's matrix stand in the system's, counted row by row."""
    return np.add.outer(np.multiply(places, width), places).ravel()


def assemble_vector(size: int, places: Sequence[Sequence[int]], *vectors: Array) -> Array:
    P = zeros((size + 1,), vectors, axes=1)
    for at, p in zip(places, vectors, strict=True):
        P[..., at] += p
    return P[..., :size]


def at_places(values: Array, places: Sequence[int]) -> Array:
    """An element's share of a system vector, with zero for a DOF that the system does not have."""
    if values.shape[-1] in places:
        values = np.concatenate([values, 0 * values[..., :1]], axis=-1)
    return values.take(places, axis=-1)


def nodal_loads(geometry: Geometry) -> Array:
    numbers = geometry.numbers
    F = np.zeros(len(geometry.dofs), dtype=numbers.dtype)
    for load in geometry.structure.loads:
        if load.node is not None:
            add_node_load(
                F, geometry, load.node, *(numbers(value or 0) for value in (load.Fx, load.Fy, load.M))
            )
    return F


def add_node_load(F: Array, geometry: Geometry, node: str, Fx: Value, Fy: Value, M: Value) -> None:
    for component, value in zip(("u", "v", "phi"), (*geometry.in_node_axes(node, Fx, Fy), M), strict=True):
        if (at := geometry.index.get(f"{component}_{node}")) is not None:
            F[at] += value


def spring_stiffness(geometry: Geometry) -> Array:
    k = np.zeros(len(geometry.dofs), dtype=geometry.numbers.dtype)
    for spring in geometry.structure.springs:
        k[geometry.index[f"{spring.dof}_{spring.node}"]] += geometry.numbers(spring.k)
    return k


def resultants(geometry: Geometry) -> Array:
    """ΣFx, ΣFy and ΣM about the origin, for a unit force at each DOF."""
    columns = []
    for name in geometry.dofs:
        component, node = dof_named(name)
        (x, y), (cos, sin) = geometry.positions[node], geometry.turns.get(node, (1, 0))
        Fx, Fy = {"u": (cos, sin), "v": (-sin, cos), "phi": (0, 0)}[component]
        columns.append([Fx, Fy, 1 if component == "phi" else x * Fy - y * Fx])
    return np.array(columns, dtype=geometry.numbers.dtype).T


def add_stiffness(chain: Chain, freedom: Freedom, elements: Sequence[Placed[Any]]) -> None:
    """From the `k_glob` of the members, or of a mesh's cells, to `K_sys`."""
    geometry = freedom.geometry
    size, places = len(geometry.dofs), [geometry.places(element) for element in elements]

    def full_stiffness(springs: Array, *k_glob: Array) -> Array:
        K = assemble_matrix(size, places, *k_glob)
        return K + springs[..., None] * np.eye(size, dtype=int) if geometry.structure.springs else K

    chain.given("springs", spring_stiffness(geometry))
    matrices = [f"k_glob_{element.id}" for element in elements]
    chain.part("K_full", full_stiffness, "springs", *matrices, layout=lambda: Layout.stiffness(geometry.axis))
    chain.part("K_sys", freedom.reduced_matrix, "K_full", layout=lambda: Layout.stiffness(freedom.axis))


def add_loads(chain: Chain, freedom: Freedom, F_full: Array) -> None:
    """From the nodal loads `F_full`, the elements' `p_glob` and the settlements to `F_sys`."""
    geometry = freedom.geometry
    loaded = [member for member in geometry.members if f"p_glob_{member.id}" in chain.steps]

    def layout() -> Layout:
        return Layout(freedom.axis.forces)

    chain.given("F_full", F_full)
    chain.given("u_known", freedom.known)
    subtracted = []
    if loaded:
        assemble = partial(
            assemble_vector, len(geometry.dofs), [geometry.places(member) for member in loaded]
        )
        chain.step("P_full", assemble, *(f"p_glob_{member.id}" for member in loaded))
        chain.part("F_nodal", freedom.reduced_vector, "F_full", layout=layout)
        subtracted.append(chain.part("P_sys", freedom.reduced_vector, "P_full", layout=layout).name)
    else:
        chain.given("P_full", 0 * freedom.known)
        chain.step("F_nodal", freedom.reduced_vector, "F_full")
    subtracted += add_settlement_share(chain, freedom)
    chain.part("F_sys", lambda F_nodal, *shares: F_nodal - sum(shares), "F_nodal", *subtracted, layout=layout)


def add_settlement_share(chain: Chain, freedom: Freedom) -> list[str]:
    """The step, if anything settles, of the forces that `u_known` causes at the free DOFs."""

    def share(K_full: Array, known: Array) -> Array:
        return freedom.reduced_vector(times(K_full, known))

    if all(value == 0 for value in freedom.known):
        return []
    return [chain.step("F_settlement", share, "K_full", "u_known", rounded=True)]


def add_solution(chain: Chain, freedom: Freedom) -> None:
    """From `K_sys` and `F_sys` to the displacements, the rigid members' axial forces and the reactions."""
    geometry, held = freedom.geometry, freedom.held

    def unbalanced(K_full: Array, u_full: Array, P_full: Array, F_full: Array) -> Array:
        return times(K_full, u_full) + P_full - F_full  # type: ignore[no-any-return]

    def reactions(forces: Array, *N_rigid: Array) -> Array:
        return sum((times(freedom.stretching.T, N) for N in N_rigid), forces).take(held, axis=-1)

    def support_sum(levers: Array, reactions: Array, springs: Array, u_full: Array) -> Array:
        return times(levers.take(held, axis=-1), reactions) - times(levers, springs * u_full)

    u = chain.part("u", solve, "K_sys", "F_sys", layout=lambda: Layout(freedom.axis, angles=True))
    chain.solves("u", "K_sys")
    u.also = (
        chain.step(
            "u_full", freedom.expanded, "u", "u_known", layout=lambda: Layout(geometry.axis, angles=True)
        ),
    )
    forces = [chain.step("unbalanced", unbalanced, "K_full", "u_full", "P_full", "F_full")]
    if freedom.rigid:
        forces.append(
            chain.step("N_rigid", lambda forces: -times(freedom.axial_forces, forces), "unbalanced")
        )
    chain.part(
        "reactions",
        reactions,
        *forces,
        layout=lambda: Layout(
            geometry.axis.pick(held, of="dof").forces, undetermined=freedom.undetermined_reactions
        ),
    ).pad = lambda layout: among(geometry.axis.forces, layout)
    chain.step("levers", lambda: resultants(geometry))
    loads = ("levers", "F_full", "P_full")
    chain.part("sum_loads", lambda levers, F, P: times(levers, F - P), *loads, layout=lambda: RESULTANT)
    chain.part(
        "sum_reactions", support_sum, "levers", "reactions", "springs", "u_full", layout=lambda: RESULTANT
    )
