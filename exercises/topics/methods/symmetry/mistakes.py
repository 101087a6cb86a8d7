"""The typical mistakes in using symmetry."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

import numpy as np

from exercises.mistakes.changes import multiplied_by, with_entries
from exercises.mistakes.mistake import Mistake
from exercises.topics.structures.frame.section_mistakes import section_mistakes
from exercises.topics.structures.mistakes.assembly import added_wrongly
from exercises.topics.structures.mistakes.fixed_end import fixed_end_mistakes
from exercises.topics.structures.mistakes.member_loads import wrong_formulas
from exercises.topics.structures.mistakes.members import member_mistakes
from exercises.topics.structures.mistakes.rotation import rotation_mistakes
from reference_solutions.algebra.arithmetic import Arithmetic
from reference_solutions.methods.symmetry import PARITIES, Symmetry, half_name
from reference_solutions.methods.symmetry_mirror import Mirror
from reference_solutions.steps.chain import Chain
from reference_solutions.steps.replay import Edit
from reference_solutions.structures.dofs import dof_named
from reference_solutions.structures.freedom import Freedom
from reference_solutions.structures.geometry import Geometry, Member

_DOUBLED = multiplied_by(2)
# Element matrices and fixed-end forces are worked out once, so a mistake there spoils both halves.
_IN_ONE_HALF = ("split-load-sign", "axis-load-not-halved", "element-omitted", "assembly-overwrite")


class _WronglyHeld(Symmetry):
    """A student's halves, with the DOFs that they hold on the axis in place of the right ones."""

    holds: dict[str, tuple[str, ...]]

    def axis_holds(self, case: str) -> tuple[str, ...]:
        return self.holds.get(case, super().axis_holds(case))


def mistakes(problem: Symmetry, chain: Chain, numbers: Arithmetic) -> Iterator[Mistake]:
    mirror = problem.mirror(numbers)
    yield from _axis_supports(problem)
    yield from _superposition(mirror)
    by_case = {case: list(_in_half(problem, mirror, chain, case)) for case in PARITIES}
    others = {mistake.identity: mistake for mistake in by_case["anti"]}
    for mistake in by_case["sym"]:
        if twin := others.get(mistake.identity):
            yield replace(mistake, edits=mistake.edits + twin.edits)
    shared = others.keys() & {mistake.identity for mistake in by_case["sym"]}
    for case, found in by_case.items():
        for mistake in found:
            if mistake.code in _IN_ONE_HALF or mistake.identity not in shared:
                yield replace(mistake, way=f"{mistake.way} {case}")
    yield from section_mistakes(problem, chain)
    yield from (m for m in fixed_end_mistakes(mirror.geometry, chain) if m.code == "fixed-end-not-added-back")


def _axis_supports(problem: Symmetry) -> Iterator[Mistake]:
    def held(**holds: tuple[str, ...]) -> Symmetry:
        return _WronglyHeld.model_construct(**dict(problem)).changed(holds=holds)

    exchanged = {"sym": problem.axis_holds("anti"), "anti": problem.axis_holds("sym")}
    yield Mistake("axis-support", model=held(**exchanged), wording="exchanged")
    pinned = tuple(c for c in problem.components if c != "phi")
    for case, other in exchanged.items():
        for holds in dict.fromkeys((other, pinned, problem.components)):
            if holds != problem.axis_holds(case):
                yield Mistake("axis-support", model=held(**{case: holds}), way=" ".join(holds), wording=case)


def _superposition(mirror: Mirror) -> Iterator[Mistake]:
    dofs = [dof_named(name) for name in Freedom(mirror.geometry).axis.labels]
    right = [at for at, dof in enumerate(dofs) if mirror.sides[dof.node] > 0]
    reflected = [at for at in right if dofs[at].component != "v"]
    ways = {
        "added": {"anti": right},
        "unmirrored": dict.fromkeys(PARITIES, reflected),
        "copied": {"sym": reflected, "anti": [at for at in right if at not in reflected]},
    }
    for way, places in ways.items():
        edits = [
            Edit(f"share {case}", partial(with_entries, at=at, factor=-1))
            for case, at in places.items()
            if at
        ]
        if edits:
            yield Mistake("superposition-sign", tuple(edits), way=way)
    for case in PARITIES:
        yield Mistake(
            "superposition-omitted", (Edit(f"share {case}", np.zeros_like),), way=case, wording=case
        )


def _in_half(problem: Symmetry, mirror: Mirror, chain: Chain, case: str) -> Iterator[Mistake]:
    """The mistakes of one half, as edits of the whole chain."""
    renamed = partial(half_name, case=case)
    for mistake in _half_mistakes(Geometry(problem.half(mirror, case), mirror.geometry.numbers), mirror):
        edits = tuple(
            Edit(renamed(e.target), e.change, tuple(map(renamed, e.needs)), e.seen_by and renamed(e.seen_by))
            for e in mistake.edits
        )
        if edits and all(edit.applies_to(chain) for edit in edits):
            yield replace(mistake, edits=edits, must_show=False, repeats=())


def _half_mistakes(half: Geometry, mirror: Mirror) -> Iterator[Mistake]:
    yield Mistake("load-not-split", (Edit("F_sys", _DOUBLED),))
    on_axis = [at for at, name in enumerate(half.dofs) if not mirror.sides.get(dof_named(name).node)]
    yield Mistake("axis-load-not-halved", (Edit("F_full", partial(with_entries, at=on_axis, factor=2)),))
    for e in (member.id for member in half.members):
        if mirror.lies_on_axis(e):
            yield Mistake("axis-member-not-halved", (Edit(f"k_loc_{e}", _DOUBLED),), elements=(e,))
        if mirror.crosses(e):
            yield Mistake(
                "cut-member-length", (Edit(f"length_{e}", _DOUBLED, seen_by=f"k_loc_{e}"),), elements=(e,)
            )
            whole = tuple(Edit(f"{step}_{e}", _DOUBLED) for step in ("span", "length"))
            yield Mistake("cut-member-length", whole, elements=(e,), way="with its loads")
    chain = half.structure.chain(half.numbers)
    yield from fixed_end_mistakes(half, chain)
    if "u" in half.structure.components:
        yield from rotation_mistakes(half, chain)
    # A half has two shares of some loads, and nobody errs in one share alone.
    yield from member_mistakes(half, chain, in_single_loads=False)
    for member in half.members:
        yield from _load_formulas(member)
    for mistake in added_wrongly(len(half.dofs), {m.id: half.places(m) for m in half.members}):
        if not (mistake.code == "element-doubled" and mirror.lies_on_axis(mistake.elements[0])):
            yield mistake
    yield Mistake("split-load-sign", (Edit("F_full", np.negative),))


def _load_formulas(member: Member) -> Iterator[Mistake]:
    """Each wrong formula for fixed-end forces, used for all loads of the member that it fits."""
    alike: dict[tuple[str, str], list[Edit]] = {}
    for number in range(len(member.loads)):
        for way, edit, wording in wrong_formulas(member, number):
            alike.setdefault((way, wording), []).append(edit)
    for (way, wording), edits in alike.items():
        yield Mistake("fixed-end-formula", tuple(edits), elements=(member.id,), way=way, wording=wording)
