"""The typical mistakes in a plate and in a single plate element."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

import numpy as np

from exercises.mistakes.mistake import Mistake, at_each_and_all
from exercises.topics.plates.plate.element_mistakes import (
    material_mistakes,
    probe_mistakes,
    stiffness_mistakes,
)
from exercises.topics.plates.plate.load_mistakes import element_load_mistakes
from exercises.topics.structures.mistakes.assembly import added_wrongly, assembly_mistakes
from exercises.topics.structures.mistakes.nodal_loads import nodal_load_mistakes
from exercises.topics.structures.mistakes.supports import settlement_mistakes, support_mistakes
from reference_solutions.algebra.arithmetic import Arithmetic
from reference_solutions.algebra.arrays import Array
from reference_solutions.plates.mesh import Mesh
from reference_solutions.plates.plate import Plate
from reference_solutions.plates.plate_element import PlateElement
from reference_solutions.steps.chain import Chain
from reference_solutions.steps.replay import Edit
from reference_solutions.structures.system import assemble_matrix
from reference_solutions.structures.truss import Truss

# In a mesh with more elements, which nobody works by hand, an element's mistake is made in all or in none.
_MOST_ELEMENTS_TOLD_APART = 6


def mistakes(problem: Plate | PlateElement, chain: Chain, numbers: Arithmetic) -> Iterator[Mistake]:
    if not chain.batches:
        return
    mesh = Mesh(problem, numbers)
    yield from material_mistakes(mesh, chain)
    for mistake in at_each_and_all(
        m for cell in mesh.cells.values() for m in stiffness_mistakes(mesh, cell, chain)
    ):
        if mistake.repeats or len(mesh.cells) <= _MOST_ELEMENTS_TOLD_APART:
            yield mistake
    yield from probe_mistakes(mesh, chain)
    yield from at_each_and_all(m for cell in mesh.cells.values() for m in element_load_mistakes(cell, chain))
    if isinstance(problem, Plate):
        yield from _system_mistakes(problem, mesh, chain)


def _system_mistakes(plate: Plate, mesh: Mesh, chain: Chain) -> Iterator[Mistake]:
    freedom = mesh.freedom
    yield from added_wrongly(len(mesh.geometry.dofs), {e: cell.places for e, cell in mesh.cells.items()})
    yield from at_each_and_all(_wrong_connectivity(mesh))
    # The skeleton has no bars, so all that can go wrong in assembling it is its springs.
    yield from assembly_mistakes(mesh.geometry)
    for mistake in support_mistakes(freedom):
        if isinstance(wrong := mistake.model, Truss):
            yield replace(mistake, model=plate.changed(supports=wrong.supports, dofs=wrong.dofs))
        else:
            yield mistake
    yield from settlement_mistakes(freedom, chain)
    yield from nodal_load_mistakes(freedom, chain)
    if any(at in freedom.held for cell in mesh.cells.values() if cell.loads for at in cell.places):
        forgotten = Edit("P_full", np.zeros_like, seen_by="unbalanced")
        yield Mistake("support-load-omitted", (forgotten,), wording="plate")


def _wrong_connectivity(mesh: Mesh) -> Iterator[Mistake]:
    def misplaced(wrong: list[int], right: list[int], K: Array, k_glob: Array) -> Array:
        return K + assemble_matrix(len(mesh.geometry.dofs), [wrong, right], k_glob, -k_glob)

    for e, cell in mesh.cells.items():
        if (ascending := sorted(cell.places)) != cell.places:
            edit = Edit("K_full", partial(misplaced, ascending, cell.places), (f"k_glob_{e}",))
            yield Mistake("wrong-connectivity", (edit,), elements=(e,), wording="plate")
