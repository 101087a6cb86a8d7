"""The typical mistakes in a condensation."""

from collections.abc import Iterator

import numpy as np

from exercises.mistakes.mistake import Mistake, at_each_and_all
from exercises.topics.structures.frame.mistakes import mistakes as frame_mistakes
from reference_solutions.algebra.arithmetic import Arithmetic
from reference_solutions.algebra.arrays import Array
from reference_solutions.methods.condensation import Condensation
from reference_solutions.steps.chain import Chain
from reference_solutions.steps.replay import Edit


def mistakes(problem: Condensation, chain: Chain, numbers: Arithmetic) -> Iterator[Mistake]:
    yield from _in_the_formulas(len(problem.inner))
    if problem.group:
        yield from _group_loads(problem)
    # The statement lists the DOFs, so nobody solves a model with other ones.
    yield from (mistake for mistake in frame_mistakes(problem, chain, numbers) if mistake.edits)


def _diagonal_part(K: Array) -> Array:
    return K * np.eye(K.shape[-1])


def _in_the_formulas(inner: int) -> Iterator[Mistake]:
    for code, change in (("condensation-sign", np.negative), ("condensation-term-omitted", np.zeros_like)):
        matrix, loads = Edit("K_relief", change), Edit("F_relief", change)
        for wording, edits in (("matrix", (matrix,)), ("loads", (loads,)), ("both", (matrix, loads))):
            yield Mistake(code, edits, way=wording, wording=wording)
    yield Mistake("recovery-sign", (Edit("F_moved", np.negative),))
    yield Mistake("recovery-term-omitted", (Edit("F_i", np.zeros_like, seen_by="u_inner"),), wording="loads")
    yield Mistake("recovery-term-omitted", (Edit("F_moved", np.zeros_like),), way="outer", wording="outer")
    if inner > 1:
        ways = {
            "diagonal": _diagonal_part,
            "signs": lambda K: 2 * _diagonal_part(K) - K,
        }
        for way, wrong in ways.items():
            yield Mistake(
                "inner-inverse",
                (Edit("K_ii", wrong, seen_by="carry"), Edit("K_ii", wrong, seen_by="u_inner")),
                way=way,
                wording=way,
            )


def _group_loads(problem: Condensation) -> list[Mistake]:
    """Fixed-end forces that enter the group's loads, or the outer system's, wrongly."""
    found = []
    for e in dict.fromkeys(load.element for load in problem.loads if load.element is not None):
        if e in problem.overhangs:
            continue
        loads = "P_group" if e in problem.group else "F_outer"
        for code, change in (("fixed-end-sign", np.negative), ("fixed-end-omitted", np.zeros_like)):
            edit = Edit(f"p_glob_{e}", change, seen_by=loads)
            found.append(Mistake(code, (edit,), elements=(e,), way="group"))
    return at_each_and_all(found)
