"""The steps of one pin-jointed bar."""

from collections.abc import Callable
from functools import partial

import numpy as np

from reference_solutions.algebra.arrays import Array, Value, entries, matrix, scaled, times, vector
from reference_solutions.algebra.dimensions import FORCE
from reference_solutions.steps.chain import Chain, form_name
from reference_solutions.steps.layout import Axis, Layout
from reference_solutions.structures.dofs import dof_axis
from reference_solutions.structures.geometry import Geometry, Member

_UNIT_BAR = np.array([[1, -1], [-1, 1]])
_UNIT_BAR_4 = np.kron(_UNIT_BAR, [[1, 0], [0, 0]])
_UNTURNED = (1, 0)


def direction_cosines(span: Array, length: Value) -> Array:
    return scaled(1 / length, span, axes=1)


def turned(direction: Array, turn: tuple[Value, Value]) -> tuple[Value, Value]:
    """The cosine and sine of a member's angle, measured from axes that are themselves turned."""
    cos, sin = entries(direction)
    return (cos, sin) if turn is _UNTURNED else (cos * turn[0] + sin * turn[1], sin * turn[0] - cos * turn[1])


def node_turns(geometry: Geometry, member: Member) -> list[tuple[Value, Value]]:
    return [geometry.turns.get(node, _UNTURNED) for node in member.element.nodes]


def axial_stiffness(EA: Value, length: Value) -> Value:
    return EA / length


def local_stiffness(EA_over_L: Value) -> Array:
    return scaled(EA_over_L, _UNIT_BAR)


def transformation(turns: list[tuple[Value, Value]], direction: Array) -> Array:
    (c1, s1), (c2, s2) = turned(direction, turns[0]), turned(direction, turns[1])
    return matrix([[c1, s1, 0, 0], [0, 0, c2, s2]])


def square_stiffness(k_loc: Array) -> Array:
    """k_loc with rows and columns of zeros for the transverse displacements."""
    return scaled(k_loc[..., 0, 0], _UNIT_BAR_4)


def square_transformation(T: Array) -> Array:
    """T with the rows for the transverse displacements, as many textbooks print it."""
    (c1, s1, _, _), (_, _, c2, s2) = entries(T[..., 0, :]), entries(T[..., 1, :])
    return matrix([[c1, s1, 0, 0], [-s1, c1, 0, 0], [0, 0, c2, s2], [0, 0, -s2, c2]])


def global_stiffness(k_loc: Array, T: Array) -> Array:
    return np.asarray(T.mT @ k_loc @ T)


def section_force_matrix(k_loc: Array, T: Array) -> Array:
    return k_loc[..., 1:, :] @ T


def global_forces(p_loc: Array, T: Array) -> Array:
    return times(T.mT, p_loc)


def add_direction(chain: Chain, member: Member) -> None:
    """The length and the direction cosines, which bars and frame members share."""
    chain.given(f"span_{member.id}", np.array([member.dx, member.dy]))
    chain.given(f"length_{member.id}", member.length, rounded=member.is_inclined)
    chain.step(
        f"direction_{member.id}",
        direction_cosines,
        f"span_{member.id}",
        f"length_{member.id}",
        rounded=member.is_inclined,
    )


def add_unturned(chain: Chain, name: str, compute: Callable[..., Array], *needs: str) -> None:
    """Also accepts the part `name` in the global axes, though a support turns one of its nodes' axes."""
    chain.form(name, "unturned", compute, *needs, rounded=True)


def add_bar(chain: Chain, geometry: Geometry, member: Member) -> None:
    """From the data of a bar to its matrices and, if it is warmed or misfits, its fixed-end forces."""
    e, turns = member.id, node_turns(geometry, member)
    k_loc, T, direction = f"k_loc_{e}", f"T_{e}", f"direction_{e}"
    part = partial(chain.part, element=e)
    askew = any(turn is not _UNTURNED for turn in turns)

    def local(*components: str) -> Axis:
        return dof_axis([f"{name}'_{node}" for node in member.element.nodes for name in components])

    add_direction(chain, member)
    chain.given(f"EA_{e}", member.EA)
    chain.step(f"axial_{e}", axial_stiffness, f"EA_{e}", f"length_{e}")
    part(
        "k_loc",
        local_stiffness,
        f"axial_{e}",
        wording="bar_k_loc",
        layout=lambda: Layout.stiffness(local("u")),
    )
    part(
        "T",
        partial(transformation, turns),
        direction,
        wording="bar_T",
        rounded=askew,
        layout=lambda: Layout(local("u"), member.axis.per),
    )
    part("k_glob", global_stiffness, k_loc, T, layout=lambda: Layout.stiffness(member.axis))
    part(
        "S",
        section_force_matrix,
        k_loc,
        T,
        layout=lambda: Layout(Axis.alike([f"N_{e}"], FORCE), member.axis.per),
    )

    chain.form(k_loc, "square", square_stiffness, k_loc, layout=lambda: Layout.stiffness(local("u", "v")))
    chain.form(T, "square", square_transformation, T, layout=lambda: Layout(local("u", "v"), member.axis.per))
    if askew:
        add_unturned(chain, T, partial(transformation, [_UNTURNED] * 2), direction)
        add_unturned(chain, f"k_glob_{e}", global_stiffness, k_loc, form_name(T, "unturned"))
        add_unturned(chain, f"S_{e}", section_force_matrix, k_loc, form_name(T, "unturned"))
    if member.loads:
        chain.given(f"elongation_{e}", geometry.free_elongation(member))
        part(
            "p_loc",
            fixed_end_forces,
            f"axial_{e}",
            f"elongation_{e}",
            layout=lambda: Layout(local("u").forces),
        )
        part("p_glob", global_forces, f"p_loc_{e}", T, layout=lambda: Layout(member.axis.forces))


def fixed_end_forces(EA_over_L: Value, free_elongation: Value) -> Array:
    return vector([EA_over_L * free_elongation, -EA_over_L * free_elongation])
