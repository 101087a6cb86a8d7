"""Why a wrong choice is wrong, and how to rule it out."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from exercises.mistakes.mistake import Mistake
from reference_solutions.algebra.arithmetic import Arithmetic
from reference_solutions.methods.model_check import FAULTS, ModelCheck
from reference_solutions.steps.chain import Chain
from reference_solutions.steps.replay import Edit


def _choosing(part: str, number: int) -> tuple[Edit]:
    return (Edit(part, partial(np.full_like, fill_value=number)),)


def mistakes(problem: ModelCheck, chain: Chain, numbers: Arithmetic) -> Iterator[Mistake]:
    code, faulty = problem.fault().code, problem.faulty_places()
    for number, other in enumerate(FAULTS, start=1):
        if other == "mechanism" != code and code in (
            "unconnected-node",
            "unshared-nodes",
            "missing-stiffness",
        ):
            yield Mistake("symptom-for-cause", _choosing("fault", number))
        elif other != code:
            yield Mistake("wrong-fault", _choosing("fault", number), wording=other)
    for name, number in problem.place_numbers(FAULTS[code]).items():
        if name not in faulty:
            yield Mistake("wrong-place", _choosing("place", number), way=name)
