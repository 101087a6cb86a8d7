"""The statics of a primary structure: its bending moments and reactions, from equilibrium alone."""

from typing import Self

import numpy as np
from pydantic import model_validator

from reference_solutions.algebra.arrays import Array, solve_columns
from reference_solutions.errors import ModelError, ProblemError, suggestion
from reference_solutions.methods import flexure
from reference_solutions.schema.fields import Id, Table
from reference_solutions.structures.faults import listed
from reference_solutions.structures.freedom import Freedom
from reference_solutions.structures.geometry import Geometry
from reference_solutions.structures.tables import ENDS, Component, End

# Turns a member's counter-clockwise end moments into sagging moments, and back.
SAGGING = np.array([-1, 1])
_NEGLIGIBLE = 1e-9


class Redundant(Table):
    """A released reaction, or the bending moment at an inserted hinge."""

    node: Id | None = None
    dof: Component | None = None
    element: Id | None = None
    hinge: End | None = None

    @model_validator(mode="after")
    def _is_one_release(self) -> Self:
        if {key for key, value in self if value is not None} not in ({"node", "dof"}, {"element", "hinge"}):
            raise ValueError("a redundant has either `node` and `dof`, or `element` and `hinge`")
        return self

    @property
    def name(self) -> str:
        return f"{self.dof}_{self.node}" if self.dof else f"{self.hinge} of {self.element}"


class Statics:
    """One equation for each DOF. The forces are the end moments, then the axial forces, then the reactions."""

    def __init__(self, geometry: Geometry, redundants: tuple[Redundant, ...]) -> None:
        self.geometry, self.freedom = geometry, Freedom(geometry)
        members, rigid, held = geometry.members, self.freedom.rigid, self.freedom.held
        bending = flexure.from_chords(flexure.joint_rotations(geometry), flexure.chord_rotations(geometry))
        self.equilibrium = np.vstack(
            [
                bending * np.tile(SAGGING, len(members))[:, None],
                *[self.freedom.stretching] * bool(rigid),
                -np.eye(len(geometry.dofs), dtype=int)[held],
            ]
        ).T
        self.moments = slice(0, len(bending))
        self.axial = slice(len(bending), len(bending) + len(rigid))
        self.reactions = slice(self.axial.stop, None)
        names = [f"{end} of {member.id}" for member in members for end in ENDS]
        axial = [f"N_{member.id}" for member in rigid]
        names += axial + [geometry.dofs[at] for at in held]
        hinges = {f"{end} of {member.id}" for member in members for end in member.element.hinges}
        unknown = {name: at for at, name in enumerate(names) if name not in hinges}
        self.degree = len(unknown) - len(geometry.dofs)
        self.released: list[int] = []
        for number, redundant in enumerate(redundants, start=1):
            place = f"redundants, entry {number}: {redundant.name}"
            if redundant.name not in unknown:
                known = [name for name in unknown if name not in axial]
                raise ProblemError(
                    f"{place} is no reaction or unhinged end{suggestion(redundant.name, known)}"
                )
            if unknown[redundant.name] in self.released:
                raise ProblemError(f"{place} is listed twice")
            self.released.append(unknown[redundant.name])
        self.kept = [at for at in unknown.values() if at not in self.released]

    def states(self, loads: Array) -> Array:
        """All forces under the loads, in the first row, and under a unit value of each redundant."""
        causes = np.column_stack([loads, -self.equilibrium[:, self.released]])
        forces = np.zeros((causes.shape[1], self.equilibrium.shape[1]), dtype=self.equilibrium.dtype)
        forces[:, self.kept] = solve_columns(self.equilibrium[:, self.kept], causes).T
        forces[range(1, len(forces)), self.released] = 1
        if forces.dtype == object:
            return forces
        return np.where(np.abs(forces) < 1e-12 * np.abs(forces).max(axis=1, keepdims=True), 0, forces)

    def check(self) -> None:
        """Raises unless the primary structure is stable and determinate, and the redundants bend it."""
        if self.degree != len(self.released):
            left = "indeterminate" if self.degree > len(self.released) else "a mechanism"
            raise ProblemError(
                f"redundants: the degree of indeterminacy is {self.degree}, but the list has "
                f"{len(self.released)}, which leaves the primary structure {left}"
            )
        dofs = self.geometry.dofs
        primary = self.equilibrium[:, self.kept] / self.geometry.levers[:, None]
        shapes, values, _ = np.linalg.svd(primary / np.linalg.norm(primary, axis=0))
        if (loose := shapes[:, values < _NEGLIGIBLE]).size:
            moving = tuple(dof for dof, row in zip(dofs, loose, strict=True) if np.abs(row).max() > 1e-6)
            raise ModelError(
                f"redundants: the primary structure is a mechanism in which {listed(moving)} can move; "
                "release other forces",
                "mechanism",
                moving,
            )
        if braced := sorted(self.freedom.undetermined_members):
            raise ProblemError(
                f"redundants: bending cannot decide the axial force in element {listed(braced)}, "
                "which keeps its length; let a support slide along it"
            )
