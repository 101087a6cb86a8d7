"""Finds the order in which a student has listed the DOFs, if that is all that differs."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import islice

import numpy as np

from grader.reading.answer import Answer
from reference_solutions.algebra.arrays import Array
from reference_solutions.steps.layout import Layout

# For each DOF in the order of the key, where the student has it.
Order = tuple[int, ...]

_MOST_TRIALS = 5000


def dof_labels(layout: Layout) -> tuple[str, ...]:
    return next((axis.labels for axis in layout.axes if axis.of in ("free", "dof") and len(axis) > 1), ())


def reordered(answer: Answer, layout: Layout, order: Order) -> Answer:
    """The answer in the order of the key."""
    positions = np.arange(answer.values.shape[1]).reshape(layout.shape)
    for number, axis in enumerate(layout.axes):
        if axis.labels == dof_labels(layout):
            positions = positions.take(order, axis=number)
    return replace(answer, values=answer.values[:, positions.ravel()], factors=1.0, wrong_dimension=())


def fitting_orders(given: Array, expected: Array, allowed: Array, layout: Layout, most: int) -> list[Order]:
    labels = dof_labels(layout)
    if not labels or len(labels) > 40:
        return []
    shape = (-1, *layout.shape)
    given, expected, allowed = (a.reshape(shape) for a in (given, expected, allowed))
    along = [number + 1 for number, axis in enumerate(layout.axes) if axis.labels == labels]
    square = len(along) == 2
    mine, wanted, leeway = (
        (a.diagonal(axis1=1, axis2=2).T if square else np.moveaxis(a, along[0], 0)).reshape(len(labels), -1)
        for a in (given, expected, allowed)
    )
    possible = (np.abs(wanted[:, None] - mine) <= leeway[:, None]).all(axis=2)
    trials = iter(range(_MOST_TRIALS))

    def completed(order: list[int]) -> Iterator[Order]:
        if (at := len(order)) == len(labels):
            yield tuple(order)
            return
        fits = possible[at]
        if square and order:
            for one, other, gap in ((given, expected, allowed), (given.mT, expected.mT, allowed.mT)):
                errors = np.abs(one.take(order, axis=2) - other[:, at, None, :at])
                fits = fits & (errors <= gap[:, at, None, :at]).all(axis=(0, 2))
        for place, flag in enumerate(fits.tolist()):
            if flag and place not in order and next(trials, None) is not None:
                yield from completed([*order, place])

    solvable = possible.any(axis=0).all() and possible.any(axis=1).all()
    return list(islice(completed([]), most)) if solvable else []
