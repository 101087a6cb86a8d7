"""The typical mistakes in steepest descent, each made in every step or in one."""

from collections.abc import Iterator

import numpy as np

from exercises.mistakes.changes import other_step
from exercises.mistakes.mistake import Mistake, all_at_once
from reference_solutions.algebra.arithmetic import Arithmetic
from reference_solutions.algebra.arrays import Array, dot, times, vector
from reference_solutions.numerics.steepest_descent import SteepestDescent, advanced
from reference_solutions.steps.chain import Chain
from reference_solutions.steps.replay import Edit


def mistakes(problem: SteepestDescent, chain: Chain, numbers: Arithmetic) -> Iterator[Mistake]:
    steps = range(problem.steps)
    # A wrong formula is used in every step, whereas an old value may be picked up just once.
    formulas = [mistake for k in steps for mistake in _wrong_formulas(k)]
    yield from all_at_once(formulas) if problem.steps > 1 else formulas
    stale = [mistake for k in steps[1:] for mistake in _from_earlier_steps(k)]
    yield from all_at_once(stale)
    yield from (Mistake(each.code, each.edits, way=f"{each.way} {each.edits[0].target}") for each in stale)
    yield Mistake("start-ignored", (Edit("x_0", np.zeros_like, seen_by="r_0"),))
    yield from _norm_mistakes(problem.steps)


def _wrong_formulas(k: int) -> Iterator[Mistake]:
    r, Ar, alpha, x = f"r_{k}", f"Ar_{k}", f"alpha_{k}", f"x_{k + 1}"
    gradient, backwards = Edit(r, np.negative), Edit(r, np.negative, seen_by=x)
    yield Mistake("residual-sign", (gradient,), way="uphill")
    yield Mistake("residual-sign", (gradient, backwards), way="downhill")
    yield Mistake("descent-update-sign", (backwards,))
    denominators = {
        "squared": Edit(alpha, lambda _, r, Ar: dot(r, r) / dot(Ar, Ar), (r, Ar)),
        "iterate": Edit(alpha, lambda _, r, A, x: dot(r, r) / dot(x, times(A, x)), (r, "A", f"x_{k}")),
        "diagonal": Edit(alpha, lambda _, r, A: dot(r, r) / dot(r, _diagonal(A) * r), (r, "A")),
    }
    for way, edit in denominators.items():
        yield Mistake("step-length-denominator", (edit,), way=way)
    yield Mistake("step-length-inverted", (Edit(alpha, np.reciprocal),))
    yield Mistake("step-length-numerator", (Edit(alpha, lambda a, r: a / np.sqrt(dot(r, r)), (r,)),))
    yield Mistake("step-length-omitted", (Edit(alpha, np.ones_like, seen_by=x),))
    yield Mistake("descent-direction", (Edit(r, other_step, (Ar,), seen_by=x),))


def _diagonal(A: Array) -> Array:
    return np.diagonal(A, axis1=-2, axis2=-1)


def _from_earlier_steps(k: int) -> Iterator[Mistake]:
    r, old, x = f"r_{k}", (f"r_{k - 1}",), f"x_{k + 1}"
    yield Mistake("stale-residual", (Edit(r, other_step, old),), way="throughout")
    yield Mistake("stale-residual", (Edit(r, other_step, old, seen_by=x),), way="update")
    added = Edit(r, lambda _, r, alpha, Ar: advanced(r, alpha, Ar), (*old, f"alpha_{k - 1}", f"Ar_{k - 1}"))
    yield Mistake("recurrence-sign", (added,))
    yield Mistake("stale-step-length", (Edit(f"alpha_{k}", other_step, (f"alpha_{k - 1}",)),))
    yield Mistake("stale-iterate", (Edit(f"x_{k}", other_step, (f"x_{k - 1}",), seen_by=x),))


def _sum_norms(*vectors: Array) -> Array:
    return vector([np.abs(each).sum(axis=-1) for each in vectors])


def _sum_norms_of_errors(_: Array, exact: Array, *iterates: Array) -> Array:
    return _sum_norms(*(x - exact for x in iterates))


def _norm_mistakes(steps: int) -> Iterator[Mistake]:
    iterates, residuals = (tuple(f"{name}_{k}" for k in range(steps + 1)) for name in "xr")
    yield Mistake("norm-root-omitted", (Edit("error_norms", np.square), Edit("residual_norms", np.square)))
    summed = (
        Edit("error_norms", _sum_norms_of_errors, ("x_exact", *iterates)),
        Edit("residual_norms", lambda _, *rs: _sum_norms(*rs), residuals),
    )
    yield Mistake("norm-of-sums", summed)
    yield Mistake(
        "norm-of-other-vector", (Edit("error_norms", other_step, ("residual_norms",)),), way="residual"
    )
    yield Mistake("norm-of-other-vector", (Edit("x_exact", np.zeros_like, seen_by="error_norms"),), way="x")
