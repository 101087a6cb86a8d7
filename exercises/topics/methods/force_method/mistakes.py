"""The typical mistakes in the force method."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from exercises.mistakes.changes import multiplied_by
from exercises.mistakes.mistake import Mistake, at_each_and_all
from exercises.topics.methods.slope_deflection.mistakes import rigidity_mistakes
from reference_solutions.algebra.arithmetic import Arithmetic
from reference_solutions.methods.force_method import ForceMethod
from reference_solutions.steps.chain import Chain
from reference_solutions.steps.replay import Edit
from reference_solutions.structures.freedom import Freedom
from reference_solutions.structures.geometry import Member

# What each wrong entry of the table of integrals does to the products of a member's end values.
_WRONG_FACTORS: dict[str, list[list[float]]] = {
    "1/2 for 1/3": [[1.5, 1], [1, 1.5]],
    "1/3 for 1/6": [[1, 2], [2, 1]],
}


def mistakes(problem: ForceMethod, chain: Chain, numbers: Arithmetic) -> Iterator[Mistake]:
    geometry = problem.geometry(numbers)
    yield Mistake("compatibility-sign", (Edit("delta_10", np.negative, seen_by="X"),))
    if (count := len(problem.redundants)) > 1:
        uncoupled = multiplied_by(np.eye(count))
        yield Mistake("coupling-omitted", (Edit("delta_11", uncoupled),))
        yield Mistake("coupling-omitted", (Edit("delta_11", uncoupled, seen_by="X"),), way="solving")
        yield Mistake("coupling-sign", (Edit("delta_11", multiplied_by(2 * np.eye(count) - 1)),))
    bent = [member for member in geometry.members if f"flexibility_{member.id}" in chain.steps]
    yield from at_each_and_all(mistake for member in bent for mistake in _integral_mistakes(member))
    for member in bent if len(bent) > 1 else ():
        edits = tuple(Edit(f"{share}_share_{member.id}", np.zeros_like) for share in ("load", "unit"))
        yield Mistake("integral-omitted", edits, elements=(member.id,))
    yield from rigidity_mistakes(geometry, chain)
    without = Edit("M_0", np.zeros_like, seen_by="M"), Edit("R_0", np.zeros_like)
    yield Mistake("primary-state-omitted", without)
    freedom = Freedom(geometry)
    if settled := tuple(geometry.dofs[at] for at in freedom.held if freedom.known[at]):
        for code, change in (("settlement-omitted", np.zeros_like), ("settlement-sign", np.negative)):
            yield Mistake(code, (Edit("imposed", change),), dofs=settled, wording="gaps")


def _integral_mistakes(member: Member) -> Iterator[Mistake]:
    e, mistake = member.id, partial(Mistake, elements=(member.id,))
    for way, factors in _WRONG_FACTORS.items():
        wrong = multiplied_by(factors)
        yield mistake("integral-factor", (Edit(f"flexibility_{e}", wrong),), way=way)
    if member.loads:
        span = f"span_rotations_{e}"
        yield mistake("integral-factor", (Edit(span, multiplied_by(2)),), way="area", wording="span")
        yield mistake("span-diagram-omitted", (Edit(span, np.zeros_like),))
