"""The typical mistakes in mass and damping matrices."""

from collections.abc import Iterator

import numpy as np
from numpy.typing import ArrayLike

from exercises.mistakes.changes import in_reverse_order, multiplied_by
from exercises.mistakes.mistake import Mistake
from exercises.topics.dynamics.mass_matrix.model_mistakes import mass_mistakes, stiffness_mistakes
from reference_solutions.algebra.arithmetic import Arithmetic
from reference_solutions.dynamics.mass_matrix import MassMatrix
from reference_solutions.steps.chain import Chain
from reference_solutions.steps.replay import Edit


def mistakes(problem: MassMatrix, chain: Chain, numbers: Arithmetic) -> Iterator[Mistake]:
    yield from mass_mistakes(problem, problem.model, chain, numbers)
    if problem.rayleigh:
        yield from _damping_mistakes(problem)
        yield from stiffness_mistakes(problem.model, chain, numbers)


def _damping_mistakes(problem: MassMatrix) -> Iterator[Mistake]:
    def scaling(
        code: str, target: str, factor: ArrayLike, way: str = "", seen_by: str | None = None
    ) -> Mistake:
        edit = Edit(target, multiplied_by(factor), seen_by=seen_by)
        return Mistake(code, (edit,), way=way, wording=way or "message")

    yield Mistake("rayleigh-swapped", (Edit("rayleigh", in_reverse_order),))
    yield Mistake("rayleigh-swapped", (Edit("rayleigh", in_reverse_order, seen_by="C_sys"),), way="C_sys")
    assert problem.rayleigh
    if len(set(problem.rayleigh.ratios)) > 1:
        yield Mistake("rayleigh-ratios-swapped", (Edit("fitted ratios", in_reverse_order),))
    yield scaling("rayleigh-frequency", "fitted omega", 1 / (2 * np.pi))
    if problem.rayleigh.omega:
        yield scaling("rayleigh-frequency", "fitted omega", 2 * np.pi, "twice")
    yield scaling("rayleigh-factor", "fitted ratios", 0.5)
    yield scaling("rayleigh-factor", "fitted ratios", 100, "percent")
    yield scaling("rayleigh-term-omitted", "rayleigh", (0, 1), "mass", "C_sys")
    yield scaling("rayleigh-term-omitted", "rayleigh", (1, 0), "stiffness", "C_sys")
