"""The typical mistakes in the shape functions and the consistent loads of a beam element."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

import numpy as np

from exercises.mistakes.changes import multiplied_by
from exercises.mistakes.mistake import Mistake
from exercises.topics.structures.mistakes.members import member_mistakes
from reference_solutions.algebra.arithmetic import Arithmetic
from reference_solutions.algebra.arrays import Array, Value, matrix, scaled
from reference_solutions.steps.chain import Chain
from reference_solutions.steps.replay import Edit
from reference_solutions.structures.beam_element import BeamElement
from reference_solutions.structures.bending import released
from reference_solutions.structures.geometry import Geometry
from reference_solutions.structures.tables import ENDS

# These explanations speak of fixed-end forces, and have a twin that speaks of consistent loads.
_REWORDED = {
    "fixed-end-formula": ("message", "mirrored", "point", "sense"),
    "fixed-end-omitted": ("one",),
    "moment-sign": ("fixed_end",),
}


def mistakes(problem: BeamElement, chain: Chain, numbers: Arithmetic) -> Iterator[Mistake]:
    e = problem.elements[0].id
    if problem.at is not None:
        yield from _shape_mistakes(e)
    if problem.loads:
        yield from _consistent_load_mistakes(e)
    for mistake in member_mistakes(Geometry(problem.as_structure(), numbers), chain):
        reworded = mistake.wording in _REWORDED.get(mistake.code, ())
        yield replace(mistake, wording=f"consistent_{mistake.wording}") if reworded else mistake


def _without_length(H: Array, L: Value) -> Array:
    return np.asarray(H / matrix([[1, L, 1, L]]))


def _shape_mistakes(e: str) -> Iterator[Mistake]:
    mistake, L = partial(Mistake, elements=(e,)), f"length_{e}"
    for names in (("H", "H_slope"), ("H",), ("H_slope",)):
        way = " ".join(names)
        yield mistake("shape-length-missing", tuple(Edit(n, _without_length, (L,)) for n in names), way=way)
        last, both = multiplied_by([1, 1, 1, -1]), multiplied_by([1, -1, 1, -1])
        yield mistake("shape-sign", tuple(Edit(name, last) for name in names), way=way)
        yield mistake("moment-sign", tuple(Edit(name, both) for name in names), way=way, wording="shapes")
    yield mistake("slope-chain-rule", (Edit("H_slope", lambda H, L: scaled(L, H), (L,)),))
    yield mistake("point-from-wrong-end", (Edit("station", lambda x, L: L - x, (L,)),))
    yield mistake("coordinate-not-scaled", (Edit("station", np.multiply, (L,)),))
    straight = (
        Edit("H", lambda _, x, L: matrix([[1 - x / L, 0, x / L, 0]]), ("station", L)),
        Edit("H_slope", lambda _, L: matrix([[-1 / L, 0, 1 / L, 0]]), (L,)),
    )
    yield mistake("linear-interpolation", straight)


def _consistent_load_mistakes(e: str) -> Iterator[Mistake]:
    mistake = partial(Mistake, elements=(e,))
    yield mistake("fixed-end-sign", (Edit("F_eq", np.negative),), wording="consistent")
    yield mistake("loads-lumped", (Edit("F_eq", partial(released, ENDS), (f"length_{e}",)),), way="lever")
    yield mistake("loads-lumped", (Edit("F_eq", multiplied_by([1, 0, 1, 0])),), way="no moments")
