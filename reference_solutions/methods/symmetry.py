"""A symmetric beam or frame under any load, solved as two halves and put together again."""

from dataclasses import replace
from functools import partial
from typing import Self

import numpy as np

from reference_solutions.algebra.arithmetic import Arithmetic
from reference_solutions.algebra.arrays import Array, times
from reference_solutions.algebra.dimensions import LENGTH, Dimension
from reference_solutions.errors import ProblemError
from reference_solutions.methods.structure_method import StructureMethod, add_closing_steps, freedom_of
from reference_solutions.methods.symmetry_halves import left_half
from reference_solutions.methods.symmetry_mirror import REFLECTED, Mirror, reflected
from reference_solutions.schema.fields import Number
from reference_solutions.steps.chain import Chain, Inversion
from reference_solutions.steps.layout import Layout
from reference_solutions.structures import system
from reference_solutions.structures.dofs import dof_named
from reference_solutions.structures.frame import Frame, opening_steps
from reference_solutions.structures.freedom import Freedom
from reference_solutions.structures.geometry import Geometry

PARITIES = {"sym": 1, "anti": -1}
_PARTS = {"K_sys": "K", "F_sys": "F", "u": "u"}


def half_name(name: str, case: str) -> str:
    """What a step of a half is called in the chain of the whole."""
    return f"{_PARTS[name]}_{case}" if name in _PARTS else f"{name} {case}"


class Symmetry(StructureMethod):
    """The axis is the vertical line x = `axis`."""

    axis: Number

    def dimensions(self) -> dict[str, Dimension | None]:
        return super().dimensions() | {"axis": LENGTH}

    def default_ask(self, chain: Chain) -> tuple[str, ...]:
        names = [half_name(name, case) for case in PARITIES for name in _PARTS]
        return tuple(
            name for name in (*names, "u", *self.asked_forces()) if 0 not in chain.steps[name].layout.shape
        )

    def mirror(self, numbers: Arithmetic) -> Mirror:
        return Mirror(Geometry(self, numbers), self.axis)

    def check_model(self, numbers: Arithmetic) -> None:
        super().check_model(numbers)
        self.mirror(numbers).check()
        if not freedom_of(self, numbers).free:
            raise ProblemError("supports: every DOF is held, so there is nothing to solve")

    def sample_points(self) -> list[dict[str, float]]:
        """Only points at which every load stays on the same side of the axis, so that one closed form holds."""
        points = super().sample_points()
        if len(points) > 1 and any(load.at is not None for load in self.loads) and self._is_plain(points[0]):
            halves = [self.half(self.mirror(Arithmetic(point)), "sym") for point in points]
            return [point for point, half in zip(points, halves, strict=True) if half == halves[0]]
        return points

    def adjusted_from(self, original: Self) -> Self:
        """A node that has moved takes its mirror image along."""
        before = {node.id: node for node in original.nodes}
        moved = {node.id: node for node in self.nodes if node != before[node.id]}
        if not moved:
            return self
        images = original.mirror(original.sample_numbers()).nodes
        followers = {
            images[name]: before[images[name]].changed(x=reflected(node.x, self.axis), y=node.y)
            for name, node in moved.items()
            if images[name] not in moved
        }
        return self.changed(nodes=tuple(followers.get(node.id, node) for node in self.nodes))

    def axis_holds(self, case: str) -> tuple[str, ...]:
        """A displacement on the axis is its own image, so it vanishes where the case would reverse it."""
        return tuple(c for c in self.components if REFLECTED[c] != PARITIES[case])

    def half(self, mirror: Mirror, case: str) -> Frame:
        return left_half(self.plain(), mirror, PARITIES[case], self.axis_holds(case))

    def chain(self, numbers: Arithmetic) -> Chain:
        mirror = self.mirror(numbers)
        freedom = Freedom(mirror.geometry)
        chain = opening_steps(freedom)
        for case, parity in PARITIES.items():
            half = freedom_of(self.half(mirror, case), numbers)
            _add_half(chain, half, case)
            chain.given(f"unfolding {case}", _unfolding(mirror, freedom, half.geometry, parity))
            chain.step(f"share {case}", times, f"unfolding {case}", half_name("u_full", case))
        add_closing_steps(self, chain, freedom, np.add, "share sym", "share anti")
        return chain


def _add_half(chain: Chain, half: Freedom, case: str) -> None:
    own, renamed = opening_steps(half), partial(half_name, case=case)
    system.add_solution(own, half)
    for step in own.leading_to(["u_full"]):
        name, is_part = renamed(step.name), step.name in _PARTS
        chain.steps[name] = replace(
            step,
            name=name,
            needs=tuple(map(renamed, step.needs)),
            also=tuple(map(renamed, step.also)),
            wording=name if is_part else "",
            inversion=step.inversion and Inversion("solve", tuple(map(renamed, step.inversion.matrices))),
            describe=partial(_apart, step.layout) if is_part else step.describe,
        )


def _apart(layout: Layout) -> Layout:
    """A half's DOFs are not the free DOFs of the problem."""
    return replace(
        layout,
        rows=replace(layout.rows, of="dof") if layout.rows is not None else None,
        columns=replace(layout.columns, of="dof") if layout.columns is not None else None,
    )


def _unfolding(mirror: Mirror, whole: Freedom, half: Geometry, parity: int) -> Array:
    """Turns all displacements of a half into the free ones of the whole."""
    signs = np.zeros((len(whole.free), len(half.dofs)), dtype=half.numbers.dtype)
    for row, name in enumerate(whole.axis.labels):
        component, node = dof_named(name)
        if mirror.sides[node] > 0:
            signs[row, half.index[f"{component}_{mirror.nodes[node]}"]] = parity * REFLECTED[component]
        else:
            signs[row, half.index[name]] = 1
    return signs
