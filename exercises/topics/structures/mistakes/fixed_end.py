"""The fixed-end forces are right, but enter the system or the end forces wrongly."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from exercises.mistakes.changes import other_step
from exercises.mistakes.mistake import Mistake, at_each_and_all
from reference_solutions.steps.chain import Chain
from reference_solutions.steps.replay import Edit
from reference_solutions.structures.geometry import Geometry


def fixed_end_mistakes(geometry: Geometry, chain: Chain) -> Iterator[Mistake]:
    loaded = [member for member in geometry.members if member.loads]
    if loaded:
        yield from _in_the_system(tuple(member.id for member in loaded))
    yield from at_each_and_all(each for member in loaded for each in _in_one_member(member.id, chain))


def _in_the_system(elements: tuple[str, ...]) -> Iterator[Mistake]:
    mistake = partial(Mistake, elements=elements, way="F_sys")
    yield mistake("fixed-end-sign", (Edit("P_sys", np.negative, seen_by="F_sys"),))
    yield mistake("fixed-end-omitted", (Edit("P_sys", np.zeros_like, seen_by="F_sys"),))
    forgotten = Edit("P_full", np.zeros_like, seen_by="unbalanced")
    yield mistake("fixed-end-not-added-back", (forgotten,), wording="reactions")


def _in_one_member(e: str, chain: Chain) -> Iterator[Mistake]:
    p_loc, p_glob, mistake = f"p_loc_{e}", f"p_glob_{e}", partial(Mistake, elements=(e,))
    for code, change in (("fixed-end-sign", np.negative), ("fixed-end-omitted", np.zeros_like)):
        yield mistake(code, (Edit(p_glob, change, seen_by="P_full"),), way="system")
        yield mistake(code, (Edit(p_loc, change),), way="element", wording="element")
    for forces in (user for user in chain.consumers(p_loc) if user.name != p_glob):
        forgotten, subtracted = (
            Edit(p_loc, change, seen_by=forces.name) for change in (np.zeros_like, np.negative)
        )
        yield mistake("fixed-end-not-added-back", (forgotten,), way=forces.stem_in(e))
        yield mistake("fixed-end-sign", (subtracted,), way=forces.stem_in(e), wording="back")


def unrotated_fixed_end_forces(geometry: Geometry) -> list[Mistake]:
    """p_loc assembled as if it were p_glob."""
    return at_each_and_all(
        Mistake(
            "load-not-rotated",
            (Edit(f"p_glob_{m.id}", other_step, (f"p_loc_{m.id}",)),),
            elements=(m.id,),
            way="p_glob",
            wording="forces",
        )
        for m in geometry.members
        if m.loads and m.dy
    )
