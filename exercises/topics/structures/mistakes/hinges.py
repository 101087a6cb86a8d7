"""Mistakes in the matrix and the fixed-end forces of a member with hinges."""

from collections.abc import Callable, Iterator
from functools import partial

import numpy as np

from exercises.mistakes.changes import multiplied_by
from exercises.mistakes.mistake import Mistake
from reference_solutions.algebra.arrays import Array
from reference_solutions.steps.replay import Edit
from reference_solutions.structures.bending import bending_stiffness
from reference_solutions.structures.dofs import dof_named
from reference_solutions.structures.geometry import Member
from reference_solutions.structures.members import fixed_end_forces, frame_stiffness
from reference_solutions.structures.tables import ENDS

_CLAMPED: frozenset[str] = frozenset()


class _Hinged:
    """Edits that give a member's steps other hinges than it has."""

    def __init__(self, member: Member) -> None:
        self.id, self.hinges = member.id, frozenset(member.element.hinges)
        self.components = np.array([dof_named(name).component for name in member.dofs])
        self.is_beam = "u" not in self.components
        at_hinge = np.repeat([end in self.hinges for end in ENDS], len(self.components) // 2)
        # 0 for the moment at a hinge, and 1 for all other end forces.
        self.kept = np.where(at_hinge & (self.components == "phi"), 0, 1)

    def matrix_with(self, hinges: frozenset[str]) -> Edit:
        stiffness: Callable[..., Array] = bending_stiffness if self.is_beam else frame_stiffness
        data = ("EI", "length") if self.is_beam else ("EA", "EI", "length")
        needs = tuple(f"{datum}_{self.id}" for datum in data)
        return Edit(f"k_loc_{self.id}", lambda _, *values: stiffness(hinges, *values), needs)

    def forces_with(self, hinges: frozenset[str]) -> Edit:
        needs = f"p_clamped_{self.id}", f"length_{self.id}"
        return Edit(f"p_loc_{self.id}", lambda _, p, L: fixed_end_forces(hinges, self.is_beam, p, L), needs)

    def other_ends(self) -> frozenset[str]:
        return frozenset(ENDS) - self.hinges


def hinge_mistakes(member: Member) -> Iterator[Mistake]:
    if not member.element.hinges:
        return
    hinged = _Hinged(member)
    yield from _other_hinges(hinged, is_loaded=bool(member.loads))
    if len(hinged.hinges) == 1:
        yield from _in_the_matrix(hinged)
    if member.loads:
        yield from _in_the_forces(hinged)


def _other_hinges(member: _Hinged, is_loaded: bool) -> Iterator[Mistake]:
    """In the matrix and the fixed-end forces, or in the matrix alone."""
    models = [("hinge-ignored", "", _CLAMPED)]
    if len(member.hinges) == 1:
        models.append(("hinge-wrong-end", "", member.other_ends()))
    else:
        models += [("hinge-ignored", end, frozenset({end})) for end in ENDS]
    for code, way, hinges in models:
        mistake = partial(Mistake, code, elements=(member.id,))
        yield mistake((member.matrix_with(hinges), member.forces_with(hinges)), way=way)
        if is_loaded:
            yield mistake((member.matrix_with(hinges),), way=f"matrix {way}")


def _in_the_matrix(member: _Hinged) -> Iterator[Mistake]:
    k_loc, mistake = f"k_loc_{member.id}", partial(Mistake, elements=(member.id,), rare=True)
    struck_out = Edit(k_loc, multiplied_by(np.outer(member.kept, member.kept)))
    yield mistake("hinge-not-condensed", (member.matrix_with(_CLAMPED), struck_out))
    bends = member.components != "u"
    four_for_three = Edit(k_loc, multiplied_by(np.where(np.outer(bends, bends), 4 / 3, 1)))
    yield mistake("modified-stiffness", (four_for_three,))


def _in_the_forces(member: _Hinged) -> Iterator[Mistake]:
    clamped, mistake = member.forces_with(_CLAMPED), partial(Mistake, elements=(member.id,))
    struck_out = Edit(f"p_loc_{member.id}", multiplied_by(member.kept))
    yield mistake("hinge-load-not-condensed", (clamped,))
    yield mistake("hinge-load-not-condensed", (clamped, struck_out), way="struck out")
    if len(member.hinges) == 1:
        yield mistake("hinge-wrong-end", (member.forces_with(member.other_ends()),), way="loads")
