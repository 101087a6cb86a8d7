"""Mistakes in the choice of DOFs and in the supports."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from exercises.mistakes.changes import multiplied_by
from exercises.mistakes.mistake import Mistake
from reference_solutions.algebra.arithmetic import Arithmetic, Written
from reference_solutions.algebra.arrays import Array, block, solve
from reference_solutions.steps.chain import Chain
from reference_solutions.steps.replay import Edit
from reference_solutions.structures.dofs import dof_named
from reference_solutions.structures.freedom import Freedom
from reference_solutions.structures.structure import Structure
from reference_solutions.structures.tables import Settlement, Support


def solved_without(missed: int, u: Array, K: Array, F: Array) -> Array:
    """The displacements with one free DOF held at zero."""
    kept = [at for at in range(u.shape[-1]) if at != missed]
    wrong = np.zeros(u.shape)
    wrong[..., kept] = solve(block(K, kept, kept), F.take(kept, axis=-1))
    return wrong


def _with_support(structure: Structure, support: Support, dofs: list[str]) -> Structure:
    others = tuple(other for other in structure.supports if other.node != support.node)
    return structure.changed(supports=(*others, support), dofs=tuple(dofs))


def support_mistakes(freedom: Freedom) -> Iterator[Mistake]:
    yield from _missed_dofs(freedom)
    yield from _extra_dofs(freedom)
    for support in freedom.geometry.structure.supports:
        yield from _wrong_rollers(freedom, support)
    yield from _dropped_ties(freedom)


def _support_at(structure: Structure, node: str) -> Support:
    """At a free node, one that holds nothing."""
    found = (support for support in structure.supports if support.node == node)
    return next(found, None) or Support.model_construct(node=node, fix=())


def _missed_dofs(freedom: Freedom) -> Iterator[Mistake]:
    structure, free = freedom.geometry.structure, freedom.axis.labels
    for at, dof in enumerate(free if len(free) > 1 else ()):
        component, node = dof_named(dof)
        fewer, missed = [name for name in free if name != dof], partial(Mistake, "missed-dof", dofs=(dof,))
        support = _support_at(structure, node)
        holding = support.changed(fix=(*support.fix, component))
        yield missed(resizes=True, model=structure.changed(dofs=tuple(fewer)))
        yield missed((Edit("u", partial(solved_without, at), ("K_sys", "F_sys")),), way="kept as zero")
        yield missed(resizes=True, model=_with_support(structure, holding, fewer), way="held")


def _extra_dofs(freedom: Freedom) -> Iterator[Mistake]:
    geometry, structure = freedom.geometry, freedom.geometry.structure
    held, extra = [geometry.dofs[at] for at in freedom.held], partial(Mistake, "extra-dof", resizes=True)

    def free_and(*dofs: str) -> list[str]:
        names = [*freedom.axis.labels, *dofs]
        return names if structure.dofs else sorted(names, key=geometry.index.__getitem__)

    for dof in held:
        component, node = dof_named(dof)
        support = _support_at(structure, node)
        released = support.changed(fix=tuple(c for c in support.fix if c != component))
        yield extra(model=structure.changed(dofs=tuple(free_and(dof))), dofs=(dof,))
        yield extra(model=_with_support(structure, released, free_and(dof)), dofs=(dof,), way="released")
    if len(held) > 1:
        yield extra(model=structure.changed(dofs=tuple(free_and(*held))), wording="all")


def from_other_axis(angle: Written, numbers: Arithmetic) -> str:
    """What is left of a right angle, with the same sign."""
    return f"{np.copysign(90, numbers(angle))}-({angle})"


def _dropped_ties(freedom: Freedom) -> Iterator[Mistake]:
    """DOFs that follow a free one through a rigid member, struck out as if they were held."""
    geometry, free = freedom.geometry, freedom.free
    if freedom.Z is None:
        return
    followers = tuple(dof for at, dof in enumerate(geometry.dofs) if at not in free and freedom.Z[at].any())
    if not followers:
        return
    stiffness = (Edit("K_sys", lambda _, K: block(K, free, free), ("K_full",)),)
    vectors = [("F_nodal", "F_full"), *[("P_sys", "P_full")] * any(m.loads for m in geometry.members)]
    loads = tuple(Edit(name, lambda _, F: F.take(free, axis=-1), (full,)) for name, full in vectors)
    for wording, edits in (("message", stiffness + loads), ("stiffness", stiffness), ("loads", loads)):
        yield Mistake("tied-dof-dropped", edits, dofs=followers, way=wording, wording=wording)


def _wrong_rollers(freedom: Freedom, support: Support) -> Iterator[Mistake]:
    geometry, node = freedom.geometry, support.node
    structure, free = geometry.structure, list(freedom.axis.labels)
    held = {"u", "v"} & set(support.fix)
    mistake = partial(Mistake, dofs=tuple(f"{c}_{node}" for c in sorted(held)[:1]), details={"node": node})
    if node in geometry.turns:
        yield mistake(
            "inclined-support-ignored", model=_with_support(structure, support.changed(angle=0), free)
        )
        mirrored = _with_support(structure, support.changed(angle=f"-({support.angle})"), free)
        yield mistake("wrong-support", model=mirrored, wording="angle")
        other_axis = support.changed(angle=from_other_axis(support.angle, geometry.numbers))
        yield mistake("support-angle", model=_with_support(structure, other_axis, free))
    if len(held) == 1 and "u" in structure.components:
        swap = {"u": "v", "v": "u"}
        settle = Settlement.model_construct(u=support.settle.v, v=support.settle.u, phi=support.settle.phi)
        turned = support.changed(fix=tuple(swap.get(c, c) for c in support.fix), settle=settle)
        names = {f"{old}_{node}": f"{new}_{node}" for old, new in swap.items()}
        model = _with_support(structure, turned, [names.get(name, name) for name in free])
        yield mistake("wrong-support", model=model if structure.dofs else model.changed(dofs=None))


def settlement_mistakes(freedom: Freedom, chain: Chain) -> Iterator[Mistake]:
    if "F_settlement" not in chain.steps:
        return
    settled = tuple(freedom.geometry.dofs[at] for at in freedom.held if freedom.known[at])
    for code, factor in (("settlement-omitted", 0.0), ("settlement-sign", -1.0)) if settled else ():
        for viewer in (None, "F_settlement", "u_full"):
            edit = Edit("u_known", multiplied_by(factor), seen_by=viewer)
            yield Mistake(code, (edit,), dofs=settled, way=str(viewer))
