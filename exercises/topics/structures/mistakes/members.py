"""The mistakes within one beam or frame member, from its matrix to its end forces."""

from collections.abc import Iterator
from functools import cache, partial

import numpy as np

from exercises.mistakes.changes import multiplied_by
from exercises.mistakes.mistake import Mistake, at_each_and_all
from exercises.topics.structures.mistakes.hinges import hinge_mistakes
from exercises.topics.structures.mistakes.member_loads import member_load_mistakes
from reference_solutions.algebra.arrays import Array, Value, scaled
from reference_solutions.steps.chain import Chain
from reference_solutions.steps.replay import Edit
from reference_solutions.structures.bars import global_forces
from reference_solutions.structures.geometry import Geometry, Member

# The bending terms of k_loc, by how many of an entry's row and column belong to rotations.
_BENDING_TERMS = ("EI/L³", "EI/L²", "EI/L")


def member_mistakes(geometry: Geometry, chain: Chain, in_single_loads: bool = True) -> list[Mistake]:
    """Each at one member, and at all that allow it."""
    components = 2 * geometry.structure.components
    found: list[Mistake] = []
    for member in geometry.members:
        found += hinge_mistakes(member)
        found += _in_the_matrix(member, components)
        if in_single_loads:
            found += member_load_mistakes(member, chain)
        if member.loads:
            found.append(_reversed_moments(member, components, "p_loc", wording="fixed_end"))
        if f"f_loc_{member.id}" in chain.steps:
            found += _in_the_end_forces(member, components, chain)
    # Clamped fixed-end forces on their own say nothing about the matrix, so the narrower cause comes first.
    return at_each_and_all(sorted(found, key=lambda mistake: mistake.code != "hinge-load-not-condensed"))


@cache
def _moment_signs(components: tuple[str, ...]) -> Array:
    return np.array([-1 if each == "phi" else 1 for each in components])


def _reversed_moments(member: Member, components: tuple[str, ...], forces: str, wording: str) -> Mistake:
    edit = Edit(f"{forces}_{member.id}", multiplied_by(_moment_signs(components)))
    return Mistake("moment-sign", (edit,), elements=(member.id,), way=forces, wording=wording)


def _in_the_matrix(member: Member, components: tuple[str, ...]) -> Iterator[Mistake]:
    if len(member.element.hinges) == 2:
        return
    k_loc, EI, L = (f"{step}_{member.id}" for step in ("k_loc", "EI", "length"))
    mistake, signs = partial(Mistake, elements=(member.id,)), _moment_signs(components)
    clockwise = Edit(k_loc, multiplied_by(np.outer(signs, signs)))
    yield mistake("moment-sign", (clockwise,), way="k_loc", wording="matrix")
    for term, where in zip(_BENDING_TERMS, _bending_entries(components), strict=True):
        one_length_short = Edit(k_loc, partial(_times_length, where), (L,))
        yield mistake("length-power", (one_length_short,), way=term, details={"term": term})
    if "u" not in components or member.rigid:
        bare = Edit(k_loc, lambda k, EI, L: scaled(L**3 / EI, k), (EI, L))
        yield mistake("missing-factor", (bare,), wording="bending", rare=True)


@cache
def _bending_entries(components: tuple[str, ...]) -> list[Array]:
    """Where each of the bending terms stands."""
    bends = [each != "u" for each in components]
    turns = [int(each == "phi") for each in components]
    rotations = np.where(np.outer(bends, bends), np.add.outer(turns, turns), -1)
    return [rotations == count for count in range(len(_BENDING_TERMS))]


def _times_length(where: Array, k: Array, L: Value) -> Array:
    return np.where(where, scaled(L, k), k)


def _in_the_end_forces(member: Member, components: tuple[str, ...], chain: Chain) -> Iterator[Mistake]:
    f_loc, T, mistake = f"f_loc_{member.id}", f"T_{member.id}", partial(Mistake, elements=(member.id,))
    yield _reversed_moments(member, components, "f_loc", wording="end")
    if member.dy and T in chain.steps:
        yield mistake("global-for-local", (Edit(f_loc, global_forces, (T,)),))
    if member.rigid:
        yield mistake("rigid-axial-force-omitted", (Edit("N_rigid", np.zeros_like, seen_by=f_loc),))
