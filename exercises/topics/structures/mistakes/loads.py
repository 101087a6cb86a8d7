"""Mistakes in the load vector: nodal loads, and the way that fixed-end forces enter and leave it."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial

import numpy as np

from exercises.mistakes.changes import with_entries
from exercises.mistakes.mistake import Mistake, at_each_and_all
from exercises.topics.structures.mistakes.rotation import consumers
from reference_solutions.algebra.arrays import Array
from reference_solutions.steps.chain import Chain
from reference_solutions.steps.replay import Edit
from reference_solutions.structures.dofs import dof_named
from reference_solutions.structures.freedom import Freedom
from reference_solutions.structures.geometry import Geometry


def _node_axes(geometry: Geometry) -> Array:
    """Turns a row of global components into the nodes' own axes."""
    Q = np.eye(len(geometry.dofs))
    for node, (cos, sin) in geometry.turns.items():
        at = np.array([geometry.index[f"u_{node}"], geometry.index[f"v_{node}"]])
        Q[at[:, None], at] = [[cos, -sin], [sin, cos]]
    return Q


def _moved(source: int, target: int, F: Array) -> Array:
    wrong = with_entries(F, source, 0)
    wrong[..., target] += F[..., source]
    return wrong


def _swapped(first: int, second: int, F: Array) -> Array:
    wrong = F.copy()
    wrong[..., [first, second]] = F[..., [second, first]]
    return wrong


def nodal_load_mistakes(freedom: Freedom, chain: Chain) -> Iterator[Mistake]:
    geometry = freedom.geometry
    Q, F = _node_axes(geometry), chain.steps["F_full"].compute()

    def edit(change: Callable[[Array], Array]) -> tuple[Edit]:
        """People read loads off the figure, so they go wrong in the global axes."""
        return (Edit("F_full", (lambda F: change(F @ Q.T) @ Q) if geometry.turns else change),)

    loaded = {geometry.dofs[at]: int(at) for at in np.flatnonzero(np.abs(F @ Q.T) > 1e-12 * np.abs(F).max())}
    forces = {dof: at for dof, at in loaded.items() if not dof_named(dof).is_rotation}
    moments = {dof: at for dof, at in loaded.items() if dof not in forces}
    overhang_moments = {f"phi_{root}" for _, root in geometry.overhangs}
    for code, dofs in (("moment-sign", moments), ("load-sign", loaded)):
        flips = [
            Mistake(code, edit(partial(with_entries, at=at, factor=-1)), dofs=(dof,))
            for dof, at in dofs.items()
        ]
        for each in at_each_and_all(flips):
            # A reversed moment has a code of its own.
            yield replace(each, rare=code == "load-sign" and moments.keys() >= set(each.dofs))
    groups = {
        f"at {node}": [dof for dof in forces if dof_named(dof).node == node] for node in geometry.positions
    }
    groups |= {f"along {c}": [dof for dof in forces if dof[0] == c] for c in "uv"}
    for way, group in groups.items():
        if 1 < len(group) < len(loaded):
            flip = partial(with_entries, at=[forces[dof] for dof in group], factor=-1)
            yield Mistake("load-sign", edit(flip), dofs=tuple(group), way=way)
    for dof, at in loaded.items():
        if at in freedom.free or freedom.Z is not None:
            yield Mistake(
                "load-omitted",
                edit(partial(with_entries, at=at, factor=0)),
                dofs=(dof,),
                wording="overhang" if dof in overhang_moments else "message",
            )
        for target in freedom.free[:30]:
            if target != at and dof_named(geometry.dofs[target]).is_rotation == (dof in moments):
                yield Mistake(
                    "load-wrong-dof",
                    edit(partial(_moved, at, target)),
                    dofs=(dof,),
                    way=str(target),
                    rare=True,
                )
        if dof.startswith("u") and f"v{dof[1:]}" in loaded:
            yield Mistake("load-wrong-dof", edit(partial(_swapped, at, at + 1)), dofs=(dof,), way="swapped")
    if on_supports := tuple(geometry.dofs[at] for at in freedom.held if F[at]):
        for way, factor in (("omitted", 0), ("added", -1)):
            change = partial(with_entries, at=freedom.held, factor=factor)
            code = "support-load-omitted" if way == "omitted" else "load-sign"
            yield Mistake(code, (Edit("F_full", change, seen_by="unbalanced"),), dofs=on_supports, way=way)
    for node in geometry.turns:
        if {f"u_{node}", f"v_{node}"} & forces.keys():
            unturned = Edit("F_full", lambda F: F @ Q.T)
            yield Mistake(
                "inclined-support-ignored",
                (unturned,),
                dofs=(f"u_{node}",),
                wording="load",
                details={"node": node},
            )


def fixed_end_mistakes(geometry: Geometry, chain: Chain) -> Iterator[Mistake]:
    """The fixed-end forces are right, but enter the system or the end forces wrongly."""
    flipped, omitted = np.negative, np.zeros_like
    singles = []
    for member in geometry.members:
        if not member.loads:
            continue
        p_loc, p_glob = f"p_loc_{member.id}", f"p_glob_{member.id}"
        mistake = partial(Mistake, elements=(member.id,))
        for code, change in (("fixed-end-sign", flipped), ("fixed-end-omitted", omitted)):
            singles.append(mistake(code, (Edit(p_glob, change, seen_by="P_full"),), way="system"))
            singles.append(mistake(code, (Edit(p_loc, change),), way="element", wording="element"))
        for user in consumers(chain, p_loc):
            if user != p_glob:
                way = user.removesuffix(f"_{member.id}")
                singles.append(
                    mistake("fixed-end-not-added-back", (Edit(p_loc, omitted, seen_by=user),), way=way)
                )
                singles.append(
                    mistake("fixed-end-sign", (Edit(p_loc, flipped, seen_by=user),), way=way, wording="back")
                )
    if loaded := tuple(member.id for member in geometry.members if member.loads):
        everywhere = partial(Mistake, elements=loaded, way="F_sys")
        yield everywhere("fixed-end-sign", (Edit("P_sys", flipped, seen_by="F_sys"),))
        yield everywhere("fixed-end-omitted", (Edit("P_sys", omitted, seen_by="F_sys"),))
        yield everywhere(
            "fixed-end-not-added-back", (Edit("P_full", omitted, seen_by="unbalanced"),), wording="reactions"
        )
    yield from at_each_and_all(singles)
