"""The typical mistakes in the slope-deflection method."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from exercises.mistakes.changes import multiplied_by, other_step, with_entries
from exercises.mistakes.mistake import Mistake, at_each_and_all
from exercises.topics.structures.mistakes.members import member_mistakes
from reference_solutions.algebra.arithmetic import Arithmetic
from reference_solutions.algebra.arrays import Array, Value, scaled
from reference_solutions.methods.flexure import chord_rotations, joint_rotations
from reference_solutions.methods.slope_deflection import SlopeDeflection, end_stiffness
from reference_solutions.steps.chain import Chain
from reference_solutions.steps.replay import Edit
from reference_solutions.structures.freedom import Freedom
from reference_solutions.structures.geometry import Geometry, Member

_CARRY_OVERS = {"none": 0, "whole": 2, "negative": -1}


def mistakes(problem: SlopeDeflection, chain: Chain, numbers: Arithmetic) -> Iterator[Mistake]:
    geometry = problem.geometry(numbers)
    freedom = Freedom(geometry)
    singles = list(_chord_mistakes(freedom))
    for number, member in enumerate(geometry.members):
        singles += _fixed_end_mistakes(member)
        singles += _stiffness_mistakes(member, number)
    yield from at_each_and_all(singles)
    yield from (each for each in member_mistakes(geometry, chain) if each.code == "fixed-end-formula")
    yield from rigidity_mistakes(geometry, chain)
    yield from _equation_mistakes(freedom, chain)


def rigidity_mistakes(geometry: Geometry, chain: Chain) -> Iterator[Mistake]:
    """One member is given another's EI, or all of them the same."""
    members = [member for member in geometry.members if member.EI and f"EI_{member.id}" in chain.steps]
    for other in {member.EI: member for member in members}.values():
        yield from at_each_and_all(
            Mistake(
                "wrong-rigidity",
                (Edit(f"EI_{member.id}", other_step, (f"listed_EI_{other.id}",)),),
                elements=(member.id,),
                way=other.id,
            )
            for member in members
            if member.EI != other.EI
        )


def _fixed_end_mistakes(member: Member) -> Iterator[Mistake]:
    if member.loads:
        e, mistake = member.id, partial(Mistake, elements=(member.id,))
        yield mistake("moment-sign", (Edit(f"FEM_{e}", np.negative),), wording="fixed_end")
        yield mistake("fixed-end-omitted", (Edit(f"FEM_{e}", np.zeros_like),), wording="element")


def _stiffness_mistakes(member: Member, number: int) -> Iterator[Mistake]:
    e, hinges, mistake = member.id, set(member.element.hinges), partial(Mistake, elements=(member.id,))
    stiffness = f"stiffness_{e}"
    if not hinges:
        for way, factor in _CARRY_OVERS.items():
            carried = Edit(stiffness, multiplied_by([[1, factor], [factor, 1]]))
            yield mistake("carry-over", (carried,), way=way)
        yield mistake("end-stiffness", (Edit(stiffness, multiplied_by(0.5)),))
    elif len(hinges) == 1:
        kept = np.array(["start" not in hinges, "end" not in hinges])
        unmodified = Edit(
            stiffness,
            lambda _, EI, L: end_stiffness((), EI, L) * np.outer(kept, kept),
            (f"EI_{e}", f"length_{e}"),
        )
        yield mistake("modified-stiffness", (unmodified,))
        if member.loads:
            clamped = Edit(f"held_{e}", lambda _, FEM: FEM[..., 2 * number : 2 * number + 2] * kept, ("FEM",))
            yield mistake("hinge-load-not-condensed", (clamped,), wording="moments")


def _chord_mistakes(freedom: Freedom) -> Iterator[Mistake]:
    geometry = freedom.geometry
    motions = np.vstack([freedom.expanded(np.eye(len(freedom.free)), 0 * freedom.known), freedom.known])
    joints = joint_rotations(geometry)
    turning = np.abs(chord_rotations(geometry) @ motions.T).max(axis=1) > 1e-14
    for number in np.flatnonzero(turning):
        member, own = geometry.members[number], np.arange(len(turning))[:, None] == number
        mistake = partial(Mistake, elements=(member.id,))
        reversed_chord = Edit("chords", multiplied_by(np.where(own, -1, 1)))
        yield mistake("chord-rotation-sign", (reversed_chord,))
        # The sway's equation is then often set up with the same wrong sign.
        in_equation = Edit("virtual", partial(_with_chord_reversed, np.repeat(own, 2, axis=0), joints))
        yield mistake("chord-rotation-sign", (reversed_chord, in_equation), way="equation")
        third = multiplied_by(np.where(own, 1 / 3, 1))
        yield mistake("chord-factor-omitted", (Edit("chords", third, seen_by="bending"),))
        whole = Edit("chords", partial(_times_length, own), (f"length_{member.id}",))
        yield mistake("chord-rotation-length", (whole,))


def _with_chord_reversed(own: Array, joints: Array, virtual: Array) -> Array:
    return np.where(own, 2 * joints - virtual, virtual)


def _times_length(own: Array, chords: Array, L: Value) -> Array:
    return np.where(own, scaled(L, chords), chords)


def _equation_mistakes(freedom: Freedom, chain: Chain) -> Iterator[Mistake]:
    geometry = freedom.geometry
    if loaded := tuple(member.id for member in geometry.members if member.loads):
        mistake = partial(Mistake, elements=loaded)
        yield mistake("fixed-end-sign", (Edit("held", np.negative, seen_by="F_sys"),), wording="equation")
        yield mistake(
            "fixed-end-not-added-back", (Edit("held", np.zeros_like, seen_by="M"),), wording="moments"
        )
    if freedom.reduced_vector(chain.steps["span_loads"].compute()).any():
        yield Mistake("sway-load-omitted", (Edit("span_loads", np.zeros_like),))
    for at in np.flatnonzero(chain.steps["F_full"].compute()):
        for code, factor in (("load-sign", -1), ("load-omitted", 0)):
            edit = Edit("F_full", partial(with_entries, at=int(at), factor=factor))
            yield Mistake(code, (edit,), dofs=(geometry.dofs[at],))
    if settled := tuple(geometry.dofs[at] for at in freedom.held if freedom.known[at]):
        yield Mistake("settlement-omitted", (Edit("u_known", np.zeros_like),), dofs=settled, wording="chords")
