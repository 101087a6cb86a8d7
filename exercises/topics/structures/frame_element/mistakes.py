"""The typical mistakes in one frame member."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from exercises.mistakes.changes import multiplied_by
from exercises.mistakes.mistake import Mistake
from exercises.topics.structures.mistakes.fixed_end import fixed_end_mistakes, unrotated_fixed_end_forces
from exercises.topics.structures.mistakes.members import member_mistakes
from exercises.topics.structures.mistakes.reversed_members import reversed_members
from exercises.topics.structures.mistakes.rotation import rotation_mistakes
from reference_solutions.algebra.arithmetic import Arithmetic
from reference_solutions.steps.chain import Chain
from reference_solutions.steps.replay import Edit
from reference_solutions.structures.frame_element import FrameElement
from reference_solutions.structures.geometry import Geometry


def mistakes(problem: FrameElement, chain: Chain, numbers: Arithmetic) -> Iterator[Mistake]:
    geometry = Geometry(problem.as_structure(), numbers)
    for mistake in fixed_end_mistakes(geometry, chain):
        # The others are made in assembling a system, and there is none here.
        if all(edit.applies_to(chain) for edit in mistake.edits):
            yield mistake
    yield from rotation_mistakes(geometry, chain)
    yield from member_mistakes(geometry, chain)
    yield from unrotated_fixed_end_forces(geometry)
    yield from reversed_members(problem, geometry, chain)
    e = problem.elements[0].id
    if (clamped := f"p_clamped_{e}") in chain.parts:
        mistake_in = partial(Mistake, elements=(e,), way="p_clamped")
        yield mistake_in("fixed-end-sign", (Edit(clamped, np.negative),), wording="element")
        yield mistake_in("moment-sign", (Edit(clamped, multiplied_by([1, 1, -1] * 2)),), wording="fixed_end")
