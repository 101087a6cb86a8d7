"""Mistakes in adding element matrices and springs into the system."""

from collections.abc import Iterator, Sequence
from functools import partial

import numpy as np

from exercises.mistakes.changes import multiplied_by, with_entries
from exercises.mistakes.mistake import Mistake, at_each_and_all
from reference_solutions.algebra.arrays import Array
from reference_solutions.steps.replay import Edit
from reference_solutions.structures.geometry import Geometry, Member
from reference_solutions.structures.system import assemble_matrix, flat_places

_MOST_NODES_TO_CONFUSE = 12


def assembly_mistakes(geometry: Geometry) -> Iterator[Mistake]:
    places = {member.id: geometry.places(member) for member in geometry.members}
    yield from added_wrongly(len(geometry.dofs), places)
    if len(geometry.positions) <= _MOST_NODES_TO_CONFUSE:
        for member in geometry.members:
            yield from _wrong_connectivity(geometry, member)
    sprung = dict.fromkeys(f"{spring.dof}_{spring.node}" for spring in geometry.structure.springs)
    yield from at_each_and_all(
        Mistake(
            "spring-omitted",
            (Edit("springs", partial(with_entries, at=geometry.index[dof], factor=0)),),
            dofs=(dof,),
        )
        for dof in sprung
    )


def added_wrongly(size: int, places: dict[str, list[int]]) -> Iterator[Mistake]:
    """Elements left out of `K_full`, added twice, or written over the others. `places` is by element."""
    if len(places) < 2:
        return
    for code, factor in (("element-omitted", 0.0), ("element-doubled", 2.0)):
        for e in places:
            yield Mistake(
                code, (Edit(f"k_glob_{e}", multiplied_by(factor), seen_by="K_full"),), elements=(e,)
            )
    yield from overwritten(size, places, "K_full", "k_glob")


def overwritten(size: int, places: dict[str, list[int]], whole: str, stem: str) -> Iterator[Mistake]:
    """The elements' matrices, whose names start with `stem`, written over each other in the matrix `whole`."""
    matrices = tuple(f"{stem}_{e}" for e in places)

    def overwriting(culprits: Sequence[int], with_zeros: bool, K: Array, *k_glob: Array) -> Array:
        right, wrong = np.zeros((2, (size + 1) ** 2, len(K)))
        for number, (dofs, k) in enumerate(zip(places.values(), k_glob, strict=True)):
            at, added = flat_places(size + 1, *dofs), k.reshape(-1, len(dofs) ** 2).T
            right[at] += added
            if number in culprits:
                wrong[at] *= not with_zeros and added == 0
            wrong[at] += added
        # In this order the right sums cancel exactly, so that a singular result stays singular.
        right, wrong = (each.T.reshape(-1, size + 1, size + 1)[:, :size, :size] for each in (right, wrong))
        return K - right + wrong

    for with_zeros in (True, False):
        edit = Edit(whole, partial(overwriting, range(len(places)), with_zeros), matrices)
        yield Mistake("assembly-overwrite", (edit,), way=str(with_zeros), wording="everywhere")
    for number, e in list(enumerate(places))[1:_MOST_NODES_TO_CONFUSE]:
        yield Mistake(
            "assembly-overwrite",
            (Edit(whole, partial(overwriting, [number], True), matrices),),
            elements=(e,),
        )


def _wrong_connectivity(geometry: Geometry, member: Member) -> Iterator[Mistake]:
    size, right = len(geometry.dofs), geometry.places(member)
    start, end = member.element.nodes

    def misplaced(wrong: list[int], K: Array, k_glob: Array) -> Array:
        return K + assemble_matrix(size, [wrong, right], k_glob, -k_glob)

    others = [node for node in geometry.positions if node not in (start, end)]
    for nodes in [*((start, node) for node in others), *((node, end) for node in others), (end, start)]:
        wrong = [
            geometry.index.get(f"{c}_{node}", size) for node in nodes for c in geometry.structure.components
        ]
        edit = Edit("K_full", partial(misplaced, wrong), (f"k_glob_{member.id}",))
        details = {"start": start, "end": end}
        yield Mistake(
            "wrong-connectivity",
            (edit,),
            elements=(member.id,),
            way=" ".join(nodes),
            details=details,
            rare=True,
        )
