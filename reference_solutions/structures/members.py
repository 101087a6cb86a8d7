"""The steps of one beam or frame member. A beam's are a frame's without the axial DOFs."""

from collections.abc import Collection
from functools import partial

import numpy as np

from reference_solutions.algebra.arrays import Array, Value, matrix, scaled, times, zeros
from reference_solutions.steps.chain import Chain, form_name
from reference_solutions.steps.layout import Axis, Layout
from reference_solutions.structures import bars
from reference_solutions.structures.bending import bending_stiffness, released
from reference_solutions.structures.dofs import dof_axis
from reference_solutions.structures.freedom import Freedom
from reference_solutions.structures.geometry import Geometry, Member
from reference_solutions.structures.member_loads import add_member_loads
from reference_solutions.structures.system import at_places

AXIAL, BENDING = np.array([0, 3]), np.array([1, 2, 4, 5])
_TENSION = np.array([-1, 0, 0, 1, 0, 0])


def local_axis(geometry: Geometry, member: Member) -> Axis:
    components = geometry.structure.components
    return dof_axis(
        [f"{c}{'' if c == 'phi' else chr(39)}_{node}" for node in member.element.nodes for c in components]
    )


def frame_stiffness(hinges: Collection[str], EA: Value, EI: Value, L: Value) -> Array:
    axial, bending = bars.local_stiffness(EA / L), bending_stiffness(hinges, EI, L)
    k = zeros((6, 6), [axial, bending], axes=2)
    k[..., AXIAL[:, None], AXIAL] = axial
    k[..., BENDING[:, None], BENDING] = bending
    return k


def frame_transformation(turns: list[tuple[Value, Value]], direction: Array) -> Array:
    (c1, s1), (c2, s2) = bars.turned(direction, turns[0]), bars.turned(direction, turns[1])
    return matrix(
        [
            [c1, s1, 0, 0, 0, 0],
            [-s1, c1, 0, 0, 0, 0],
            [0, 0, 1, 0, 0, 0],
            [0, 0, 0, c2, s2, 0],
            [0, 0, 0, -s2, c2, 0],
            [0, 0, 0, 0, 0, 1],
        ]
    )


def beam_transformation(direction: Array) -> Array:
    """The identity, unless the element runs from right to left and its local y therefore points down."""
    cos = direction[..., 0]
    return matrix([[cos, 0, 0, 0], [0, 1, 0, 0], [0, 0, cos, 0], [0, 0, 0, 1]])


def fixed_end_forces(hinges: Collection[str], is_beam: bool, p_clamped: Array, L: Value) -> Array:
    if not hinges:
        return p_clamped.take(BENDING, axis=-1) if is_beam else p_clamped
    bending = released(hinges, p_clamped.take(BENDING, axis=-1), L)
    if is_beam:
        return bending
    p = zeros((6,), [bending], axes=1)
    p[..., AXIAL], p[..., BENDING] = p_clamped.take(AXIAL, axis=-1), bending
    return p


def add_member(chain: Chain, geometry: Geometry, member: Member) -> None:
    """From the data of a member to its matrices and fixed-end forces."""
    e, hinges, numbers = member.id, member.element.hinges, geometry.numbers
    is_beam, turns = "u" not in geometry.structure.components, bars.node_turns(geometry, member)
    k_loc, T, L, direction = f"k_loc_{e}", f"T_{e}", f"length_{e}", f"direction_{e}"
    part, local = partial(chain.part, element=e), partial(local_axis, geometry, member)
    askew = any(node in geometry.turns for node in member.element.nodes)

    def local_stiffness() -> Layout:
        return Layout.stiffness(local())

    bars.add_direction(chain, member)
    EA, EI = chain.given(f"EA_{e}", member.EA or numbers(0)), chain.given(f"EI_{e}", member.EI or numbers(0))
    if is_beam:
        part("k_loc", partial(bending_stiffness, hinges), EI, L, wording="beam_k_loc", layout=local_stiffness)
        chain.step(T, beam_transformation, direction)
    else:
        part(
            "k_loc",
            partial(frame_stiffness, hinges),
            EA,
            EI,
            L,
            wording="frame_k_loc",
            layout=local_stiffness,
        )
        rotate = partial(frame_transformation, turns)
        part(
            "T",
            rotate,
            direction,
            wording="frame_T",
            rounded=askew,
            layout=lambda: Layout(local(), member.axis.per),
        )
    # Along an axis, k_glob and p_glob only reorder what is already rounded.
    inclined = askew or member.is_inclined
    part(
        "k_glob",
        bars.global_stiffness,
        k_loc,
        T,
        rounded=inclined,
        layout=lambda: Layout.stiffness(member.axis),
    )
    nothing = np.zeros(6, dtype=numbers.dtype)
    loads = add_member_loads(chain, geometry, member)
    for share in loads if len(loads) > 1 else ():  # Each is written down, and they may nearly cancel.
        chain.steps[share].rounded = True
    clamped = chain.step(f"p_clamped_{e}", lambda *each: sum(each, nothing), *loads)
    release = partial(fixed_end_forces, hinges, is_beam)
    part("p_loc", release, clamped, L, rounded=bool(loads), layout=lambda: Layout(local().forces))
    part(
        "p_glob",
        bars.global_forces,
        f"p_loc_{e}",
        T,
        rounded=inclined,
        layout=lambda: Layout(member.axis.forces),
    )
    if askew:
        bars.add_unturned(chain, T, partial(frame_transformation, [(1, 0)] * 2), direction)
        bars.add_unturned(chain, f"k_glob_{e}", bars.global_stiffness, k_loc, form_name(T, "unturned"))
        bars.add_unturned(chain, f"p_glob_{e}", bars.global_forces, f"p_loc_{e}", form_name(T, "unturned"))


def add_end_forces(chain: Chain, freedom: Freedom, member: Member) -> None:
    """f = k·T·u + p. A rigid member's axial force comes from equilibrium."""
    e, places = member.id, freedom.geometry.places(member)

    def end_forces(k_loc: Array, T: Array, u_full: Array, p_loc: Array, *N_rigid: Array) -> Array:
        axial = [scaled(N[..., freedom.rigid.index(member)], _TENSION, axes=1) for N in N_rigid]
        return sum(axial, times(k_loc, times(T, at_places(u_full, places))) + p_loc)

    def layout() -> Layout:
        undetermined = (0, 3) if e in freedom.undetermined_members else ()
        return Layout(local_axis(freedom.geometry, member).forces, undetermined=undetermined)

    needs = [f"k_loc_{e}", f"T_{e}", "u_full", f"p_loc_{e}", *["N_rigid"] * member.rigid]
    part = chain.part("f_loc", end_forces, *needs, element=e, layout=layout)
    if member.rigid and len(places) > len(BENDING):  # Its matrix has no axial terms, so books leave them out.
        chain.form(
            part.name,
            "bending",
            lambda *given: end_forces(*given).take(BENDING, axis=-1),
            *needs,
            layout=lambda: Layout(layout().axes[0].pick(BENDING.tolist(), "dof")),
        )
