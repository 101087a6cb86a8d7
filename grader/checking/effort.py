"""Whether a part still takes the work that was asked for, after the student's earlier mistakes.

How far off an earlier part is does not matter. But after T = I the global matrix is a copy, and after a diagonal
K there is no system to solve.
"""

from collections.abc import Mapping

import numpy as np

from grader.checking.likelihood import Weighed
from reference_solutions.algebra.arrays import Array

# A coupling term below this share of its diagonal ones changes no written figure.
_NO_COUPLING = 1e-3


def is_spared(weighed: Weighed, name: str) -> bool:
    """Whether a part that follows is all zeros, or a copy, or solves equations that are no longer coupled."""
    work = weighed.story.work
    if not work.answers[name].values.any():
        return True
    return is_copied(weighed, name) or _repeats_data(weighed, name) or _is_uncoupled(weighed, name)


def _repeats_data(weighed: Weighed, name: str) -> bool:
    work, values = weighed.story.work, weighed.story.work.key.step_values[0]
    numbers = round(work.precisions[name].shares(work.answers[name].values[0] != 0).sum())
    data = (step for step in work.sources[name] if not work.key.chain.steps[step].needs)
    tables = {
        step: np.asarray(values[step], dtype=float) for step in data if np.size(values[step]) >= numbers
    }
    # Among round data, one or two numbers are often alike by chance.
    return numbers > 2 and _repeats_one_of(weighed, name, tables)


def is_copied(weighed: Weighed, name: str) -> bool:
    """Whether a part only repeats numbers from one of the student's earlier parts."""
    work = weighed.story.work
    before = work.key.chain.ancestors(name) - {name} if name in work.key.chain.steps else ()
    earlier = {step: values[0] for step, values in work.own.items() if step in before}
    return bool(work.answers[name].values.any()) and _repeats_one_of(weighed, name, earlier)


def _repeats_one_of(weighed: Weighed, name: str, steps: Mapping[str, Array]) -> bool:
    """Whether the story makes the part a copy of one of these steps, though in the key it is none."""
    fit, right = weighed.fits[name], weighed.story.work.problem.step_values[0]
    if fit.expected is None or fit.form not in right:
        return False
    return any(
        _holds(values, fit.expected[0]) and step in right and not _holds(right[step], right[fit.form])
        for step, values in steps.items()
    )


def _holds(values: Array, wanted: Array) -> bool:
    """Whether every number in `wanted` is zero, or stands among the `values` with either sign."""
    pool, sizes = np.sort(np.abs(values), axis=None), np.abs(wanted).ravel()
    sizes = sizes[sizes > 1e-12 * sizes.max(initial=0)]
    return bool((np.searchsorted(pool, sizes * (1 + 1e-9)) > np.searchsorted(pool, sizes * (1 - 1e-9))).all())


def _is_uncoupled(weighed: Weighed, name: str) -> bool:
    work, chain = weighed.story.work, weighed.story.work.key.chain
    steps = [chain.steps[step] for step in work.sources[name] if step == name or step not in work.own]
    systems = {
        step.inversion.matrices for step in steps if step.inversion and step.inversion.operation != "invert"
    }
    if not (systems and chain.batches):
        return False
    mine = work.key.steps_under(
        weighed.story.faults, work.own, {matrix for each in systems for matrix in each}
    )
    right = work.problem.step_values[0]
    return all(not any(_is_coupled(mine[matrix]) for matrix in system) for system in systems) and any(
        _is_coupled(right[matrix]) and np.shape(right[matrix]) == mine[matrix].shape
        for system in systems
        for matrix in system
        if matrix in right
    )


def _is_coupled(matrix: Array) -> bool:
    sizes = np.abs(np.asarray(matrix, dtype=float))
    scales = np.sqrt(np.diagonal(sizes))
    return bool((sizes - np.diag(np.diagonal(sizes)) > _NO_COUPLING * np.outer(scales, scales)).any())
