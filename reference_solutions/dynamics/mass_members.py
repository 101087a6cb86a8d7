"""The mass matrices of bars, beams and frame members."""

from collections.abc import Collection
from functools import cache, partial
from math import prod

import numpy as np

from reference_solutions.algebra.arrays import Array, Value, scaled, vector
from reference_solutions.algebra.dimensions import TIME
from reference_solutions.dynamics.mass_tables import MassStructure
from reference_solutions.steps.chain import Chain, form_name
from reference_solutions.steps.layout import Axis, Layout
from reference_solutions.structures import bars
from reference_solutions.structures.bending import hermite, released
from reference_solutions.structures.dofs import dof_axis
from reference_solutions.structures.geometry import Geometry, Member
from reference_solutions.structures.members import AXIAL, BENDING, local_axis
from reference_solutions.structures.tables import ENDS

# Every ∫Hᵀ·H dx over a member of unit length is a whole number of these shares, hinged or not.
SHARES = 840
_PLACES: dict[tuple[str, ...], list[int]] = {
    ("u", "v"): [0, 1, 3, 4],
    ("v", "phi"): BENDING.tolist(),
    ("u", "v", "phi"): list(range(6)),
}


def mass_layout(dofs: Axis) -> Layout:
    return Layout(dofs.forces, dofs.per, TIME**2, symmetric=True)


@cache
def _consistent_shares(hinges: frozenset[str]) -> Array:
    points, weights = np.polynomial.legendre.leggauss(4)
    x = (points + 1) / 2
    along, across = np.zeros((2, len(x), 6))
    along[:, AXIAL], across[:, BENDING] = vector([1 - x, x]), released(hinges, hermite(x, 1), 1)
    integral = sum(H.T * weights / 2 @ H for H in (along, across))
    return np.rint(SHARES * integral).astype(int)


def mass_shares(rule: str, components: tuple[str, ...], hinges: Collection[str] = ()) -> Array:
    """The mass matrix of a member of unit length, in SHARES of its mass. A bar is hinged at both ends."""
    if rule == "lumped":
        shares = SHARES // 2 * np.diag([1, 1, 0, 1, 1, 0])
    else:
        shares = _consistent_shares(frozenset(hinges if "phi" in components else ENDS))
    return shares[np.ix_(_PLACES[components], _PLACES[components])]


def local_mass(components: tuple[str, ...], shares: Array, mass: Value, L: Value) -> Array:
    levers = vector([L if component == "phi" else 1 for component in 2 * components])
    return scaled(mass / SHARES, shares * levers[..., None] * levers[..., None, :])


def add_member_masses(
    chain: Chain, geometry: Geometry, structure: MassStructure, rule: str
) -> dict[str, list[int]]:
    """`m_loc` and `m_glob` of each member that has mass, after its T. Returns the places of their DOFs."""
    places = {}
    for element, member in zip(structure.elements, geometry.members, strict=True):
        if factors := element.mass_factors(structure.section):
            chain.given(f"rhoA_{member.id}", prod(geometry.numbers(each or 0) for each in factors.values()))
            _add_matrices(chain, geometry, member, rule)
            places[member.id] = geometry.places(member)
    return places


def _add_matrices(chain: Chain, geometry: Geometry, member: Member, rule: str) -> None:
    e, components = member.id, geometry.structure.components
    L, m_loc, is_bar = f"length_{e}", f"m_loc_{e}", "phi" not in components
    part = partial(chain.part, element=e)
    mass = chain.step(f"mass_{e}", lambda rhoA, L: rhoA * L, f"rhoA_{e}", L)
    part(
        "m_loc",
        partial(local_mass, components, mass_shares(rule, components, member.element.hinges)),
        mass,
        L,
        wording=f"{rule}_m_loc",
        layout=lambda: mass_layout(local_axis(geometry, member)),
    )
    askew = any(node in geometry.turns for node in member.element.nodes)
    part(
        "m_glob",
        bars.global_stiffness,
        m_loc,
        form_name(f"T_{e}", "square") if is_bar else f"T_{e}",
        rounded=askew or member.is_inclined,
        layout=lambda: mass_layout(member.axis),
    )
    if is_bar:
        along = dof_axis([f"u'_{node}" for node in member.element.nodes])
        chain.form(m_loc, "axial", lambda m: m[..., ::2, ::2], m_loc, layout=lambda: mass_layout(along))
    if askew and is_bar:
        bars.add_unturned(chain, f"m_glob_{e}", lambda m: m, m_loc)
    elif askew:
        bars.add_unturned(chain, f"m_glob_{e}", bars.global_stiffness, m_loc, form_name(f"T_{e}", "unturned"))
