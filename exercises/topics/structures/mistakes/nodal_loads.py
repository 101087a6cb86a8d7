"""Mistakes in the loads on the nodes."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from exercises.mistakes.changes import Change, with_entries
from exercises.mistakes.mistake import Mistake, at_each_and_all
from reference_solutions.algebra.arrays import Array
from reference_solutions.steps.chain import Chain
from reference_solutions.steps.replay import Edit
from reference_solutions.structures.dofs import Dof, dof_named
from reference_solutions.structures.freedom import Freedom
from reference_solutions.structures.geometry import Geometry

_MOST_WRONG_PLACES = 30


class _Loads:
    """People read loads off the figure, so they go wrong in the global axes, whatever the nodes' own are."""

    def __init__(self, geometry: Geometry, F: Array) -> None:
        self._turning = geometry.turning(geometry.dofs) if geometry.turns else None
        sizes = np.abs(self.in_global_axes(F))
        loaded = np.flatnonzero(sizes > 1e-12 * np.abs(F).max()).tolist()
        # Where each loaded DOF stands in F.
        self.places = {dof_named(geometry.dofs[at]): at for at in loaded}
        self.forces = [dof for dof in self.places if not dof.is_rotation]
        self.moments = [dof for dof in self.places if dof.is_rotation]

    def in_global_axes(self, F: Array) -> Array:
        return F if self._turning is None else F @ self._turning

    def mistake(self, code: str, dofs: Sequence[Dof], change: Change, **fields: Any) -> Mistake:
        Q = self._turning
        edit = Edit("F_full", change if Q is None else lambda F: change(F @ Q) @ Q.T)
        return Mistake(code, (edit,), dofs=tuple(dof.name for dof in dofs), **fields)

    def scaled(self, code: str, dofs: Sequence[Dof], factor: float, **fields: Any) -> Mistake:
        change = partial(with_entries, at=[self.places[dof] for dof in dofs], factor=factor)
        return self.mistake(code, dofs, change, **fields)


def nodal_load_mistakes(freedom: Freedom, chain: Chain) -> Iterator[Mistake]:
    geometry, F = freedom.geometry, chain.steps["F_full"].compute()
    loads = _Loads(geometry, F)
    yield from _reversed_loads(loads)
    yield from _reversed_groups(loads, geometry)
    for dof in loads.places:
        yield from _omitted(loads, dof, freedom)
        yield from _misplaced(loads, dof, freedom)
    yield from _on_supports(F, freedom)
    yield from _unturned(loads, geometry)


def _reversed_loads(loads: _Loads) -> Iterator[Mistake]:
    moments = {dof.name for dof in loads.moments}
    for code, dofs in (("moment-sign", loads.moments), ("load-sign", loads.places)):
        for mistake in at_each_and_all(loads.scaled(code, [dof], -1) for dof in dofs):
            has_better_code = code == "load-sign" and moments.issuperset(mistake.dofs)
            yield replace(mistake, rare=has_better_code)


def _reversed_groups(loads: _Loads, geometry: Geometry) -> Iterator[Mistake]:
    """All forces at one node, or all along one axis."""
    groups = {f"at {node}": [dof for dof in loads.forces if dof.node == node] for node in geometry.positions}
    groups |= {f"along {c}": [dof for dof in loads.forces if dof.component == c] for c in "uv"}
    for way, group in groups.items():
        if 1 < len(group) < len(loads.places):
            yield loads.scaled("load-sign", group, -1, way=way)


def _omitted(loads: _Loads, dof: Dof, freedom: Freedom) -> Iterator[Mistake]:
    can_enter_system = loads.places[dof] in freedom.free or freedom.Z is not None
    carries_overhang = any(root == dof.node for _, root in freedom.geometry.overhangs)
    if can_enter_system:
        wording = "overhang" if dof.is_rotation and carries_overhang else "message"
        yield loads.scaled("load-omitted", [dof], 0, wording=wording)


def _misplaced(loads: _Loads, dof: Dof, freedom: Freedom) -> Iterator[Mistake]:
    """At another free DOF that can take such a load, or Fx and Fy exchanged."""
    at = loads.places[dof]
    for target in freedom.free[:_MOST_WRONG_PLACES]:
        if target != at and dof_named(freedom.geometry.dofs[target]).is_rotation == dof.is_rotation:
            yield loads.mistake(
                "load-wrong-dof", [dof], partial(_moved, at, target), way=str(target), rare=True
            )
    if dof.component == "u" and (across := Dof("v", dof.node)) in loads.places:
        yield loads.mistake(
            "load-wrong-dof", [dof], partial(_swapped, at, loads.places[across]), way="swapped"
        )


def _moved(source: int, target: int, F: Array) -> Array:
    wrong = with_entries(F, source, 0)
    wrong[..., target] += F[..., source]
    return wrong


def _swapped(first: int, second: int, F: Array) -> Array:
    wrong = F.copy()
    wrong[..., [first, second]] = F[..., [second, first]]
    return wrong


def _on_supports(F: Array, freedom: Freedom) -> Iterator[Mistake]:
    """A load that stands on a support goes straight into its reaction."""
    if dofs := tuple(freedom.geometry.dofs[at] for at in freedom.held if F[at]):
        for code, way, factor in (("support-load-omitted", "omitted", 0), ("load-sign", "added", -1)):
            edit = Edit("F_full", partial(with_entries, at=freedom.held, factor=factor), seen_by="unbalanced")
            yield Mistake(code, (edit,), dofs=dofs, way=way)


def _unturned(loads: _Loads, geometry: Geometry) -> Iterator[Mistake]:
    """A force on an inclined support, left in the global axes."""
    pushed = {dof.node for dof in loads.forces}
    for node in (node for node in geometry.turns if node in pushed):
        edit = Edit("F_full", loads.in_global_axes)
        yield Mistake(
            "inclined-support-ignored", (edit,), dofs=(f"u_{node}",), wording="load", details={"node": node}
        )
