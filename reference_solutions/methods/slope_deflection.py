"""The slope-deflection method: end moments in terms of joint and chord rotations, then equilibrium."""

from collections.abc import Collection
from functools import partial

from reference_solutions.algebra.arithmetic import Arithmetic
from reference_solutions.algebra.arrays import Array, Value, block, solve, times
from reference_solutions.algebra.dimensions import NUMBER
from reference_solutions.errors import ProblemError
from reference_solutions.methods import flexure
from reference_solutions.steps.chain import Chain
from reference_solutions.steps.layout import Axis, Layout
from reference_solutions.structures.bending import bending_stiffness, released
from reference_solutions.structures.freedom import Freedom
from reference_solutions.structures.geometry import Geometry
from reference_solutions.structures.system import assemble_matrix, assemble_vector

_MOMENTS = [1, 3]


class SlopeDeflection(flexure.Flexural):
    def default_ask(self, chain: Chain) -> tuple[str, ...]:
        return ("FEM", "K_sys", "F_sys", "u", "M")

    def check_model(self, numbers: Arithmetic) -> None:
        super().check_model(numbers)
        if not Freedom(self.geometry(numbers)).free:
            raise ProblemError("no joint can turn or sway, so there is no equation to set up")

    def chain(self, numbers: Arithmetic) -> Chain:
        chain, geometry = Chain(), self.geometry(numbers)
        freedom, ends = Freedom(geometry), Layout(flexure.end_axis(self, "turn"))
        flexure.add_rigidities(chain, geometry)
        _add_members(chain, geometry, ends)
        _add_equations(chain, freedom)
        _add_solution(chain, freedom, ends)
        return chain


def end_stiffness(hinges: Collection[str], EI: Value, L: Value) -> Array:
    """The end moments per unit of φ − ψ: 4EI/L and 2EI/L, or 3EI/L opposite a hinge."""
    return block(bending_stiffness(hinges, EI, L), _MOMENTS, _MOMENTS)


def held_moments(hinges: Collection[str], at: list[int], FEM: Array, L: Value) -> Array:
    """A member's fixed-end moments, which stand `at` these places, once its hinges have let go."""
    forces = assemble_vector(4, [_MOMENTS], FEM.take(at, axis=-1))
    return released(hinges, forces, L).take(_MOMENTS, axis=-1)


def _add_members(chain: Chain, geometry: Geometry, ends: Layout) -> None:
    members, size = geometry.members, 2 * len(geometry.members)
    places = [[at, at + 1] for at in range(0, size, 2)]
    for member in members:
        clamped = flexure.add_clamped_forces(chain, geometry, member)
        chain.step(f"FEM_{member.id}", lambda p: p.take([2, 5], axis=-1), clamped, element=member.id)
    joined = partial(assemble_vector, size, places)
    FEM = chain.part("FEM", joined, *(f"FEM_{member.id}" for member in members), layout=lambda: ends)
    for member, at in zip(members, places, strict=True):
        e, hinges = member.id, member.element.hinges
        step = partial(chain.step, element=e)
        step(f"stiffness_{e}", partial(end_stiffness, hinges), f"EI_{e}", f"length_{e}", rounded=True)
        step(f"held_{e}", partial(held_moments, hinges, at), "FEM", f"length_{e}", rounded=bool(hinges))
    chain.step("held", joined, *(f"held_{member.id}" for member in members), layout=lambda: ends)
    if any(member.element.hinges for member in members):
        FEM.also = ("held",)
    chain.step("stiffness", partial(assemble_matrix, size, places), *(f"stiffness_{m.id}" for m in members))


def _add_equations(chain: Chain, freedom: Freedom) -> None:
    """Each equation is the virtual work of the end moments and the loads in a unit value of its unknown."""
    geometry = freedom.geometry
    joints, chords = flexure.joint_rotations(geometry), flexure.chord_rotations(geometry)

    def coefficients(virtual: Array, stiffness: Array, bending: Array) -> Array:
        return freedom.reduced_matrix(virtual.mT @ stiffness @ bending)

    def right_side(virtual: Array, held: Array, settled: Array, F_full: Array, spans: Array) -> Array:
        return freedom.reduced_vector(F_full + spans - times(virtual.mT, held + settled))

    chain.given("u_known", freedom.known)
    chain.given("F_full", flexure.joint_loads(geometry))
    chain.given("span_loads", flexure.span_loads(geometry))
    chain.given("chords", chords)
    chain.given("virtual", flexure.from_chords(joints, chords))
    chain.step("bending", partial(flexure.from_chords, joints), "chords")
    chain.step("settled", _end_moments, "stiffness", "bending", "u_known", rounded=True)
    chain.part(
        "K_sys",
        coefficients,
        *("virtual", "stiffness", "bending"),
        wording="joint_coefficients",
        layout=lambda: Layout.stiffness(freedom.axis),
    )
    chain.part(
        "F_sys",
        right_side,
        *("virtual", "held", "settled", "F_full", "span_loads"),
        wording="joint_loads",
        layout=lambda: Layout(freedom.axis.forces),
    )


def _end_moments(stiffness: Array, bending: Array, displacements: Array) -> Array:
    return times(stiffness, times(bending, displacements))


def _add_solution(chain: Chain, freedom: Freedom, ends: Layout) -> None:
    labels = tuple(f"psi_{member.id}" for member in freedom.geometry.members)
    chords = Axis(labels, (NUMBER,) * len(labels), senses=tuple("turn" for _ in labels))
    chain.part(
        "u",
        solve,
        "K_sys",
        "F_sys",
        wording="joint_unknowns",
        layout=lambda: Layout(freedom.axis, angles=True),
    )
    chain.solves("u", "K_sys")
    chain.step("u_full", freedom.expanded, "u", "u_known")
    chain.part("psi", times, "chords", "u_full", layout=lambda: Layout(chords, angles=True))
    chain.step("moved", _end_moments, "stiffness", "bending", "u_full", rounded=True)
    chain.part(
        "M", lambda moved, held: moved + held, "moved", "held", wording="end_moments", layout=lambda: ends
    )
