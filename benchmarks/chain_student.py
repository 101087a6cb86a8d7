"""A simulated student of any family, who works through the chain by hand and makes the mistakes given."""

import random
from collections.abc import Sequence
from functools import partial

import numpy as np

from benchmarks.by_hand import eliminate, rounded
from exercises.key import Key
from exercises.mistakes.mistake import Mistake
from grader.reading.answer import Answer
from reference_solutions.algebra.arrays import Array, Value, solve
from reference_solutions.steps.replay import Edit


def worked_sheet(
    key: Key, mistakes: Sequence[Mistake] = (), slips: Sequence[Edit] = (), eliminates: bool = False
) -> dict[str, Answer]:
    """The asked parts, in the asked figures. One who `eliminates` also solves equations on paper."""
    asked, right, figures = key.ask, key, 0 if key.points[0] else key.figures
    for mistake in mistakes:
        if mistake.model and (variant := key.variant(mistake)):
            key, mistakes = (
                variant,
                tuple(filter(None, (variant.carried_over(m) for m in mistakes if m.edits))),
            )
    edits = [edit for mistake in mistakes for edit in mistake.edits] + list(slips)
    with np.errstate(all="ignore"):
        runs = [_run(key, point, edits, figures, eliminates) for point in range(len(key.points))]
    sheet = {}
    for name in (name for name in asked if name in runs[0]):
        values = np.array([np.ravel(run[name]) for run in runs], dtype=float)
        # Someone whose equations have no solution hands in none.
        if values.size and np.abs(values).max() < _believable(right, name):
            values[np.abs(values) < 1e-12 * np.abs(values).max()] = 0
            sheet[name] = Answer(values, np.shape(runs[0][name]))
    return sheet


def _believable(key: Key, name: str) -> float:
    solves = any(key.chain.steps[step].compute is solve for step in key.chain.ancestors(name))
    return 1e9 * float(np.abs(key.value(name)).max() or 1) if solves else np.inf


def _run(key: Key, point: int, edits: list[Edit], figures: int, eliminates: bool) -> dict[str, Value]:
    solving = partial(eliminate, figures=figures) if eliminates and figures else solve
    values: dict[str, Value] = {}

    def edited(name: str, viewer: str | None) -> Value:
        value = values[name]
        for edit in edits:
            if (edit.target, edit.seen_by) == (name, viewer):
                changed = edit.change(np.array([value], dtype=float), *(values[need] for need in edit.needs))
                value = np.broadcast_to(changed, (1, *np.shape(value)))[0]
        return value

    for name, step in key.chains[point].steps.items():
        compute = solving if step.compute is solve else step.compute
        values[name] = compute(*(edited(need, name) for need in step.needs))
        values[name] = edited(name, None)
        if step.rounded and figures:
            values[name] = rounded(values[name], figures)[()]
    return values


def random_slip(key: Key, name: str, dice: random.Random) -> Edit | None:
    """One entry of a part that is not small, miscalculated by 15 % to a factor of three either way."""
    sizes = np.abs(key.value(name)[0])
    if not (places := np.flatnonzero(sizes > 10 * key.allowance(name)[0]).tolist()):
        return None
    at, factor = dice.choice(places), float(np.exp(dice.choice((-1, 1)) * dice.uniform(0.15, 1.1)))
    return entry_slip(name, at, factor, mirrored=key.layout(name).symmetric and dice.random() < 0.5)


def entry_slip(name: str, at: int, factor: float, mirrored: bool) -> Edit:
    def slipped(value: Array) -> Array:
        factors = np.ones(value.shape[1:])
        factors.flat[at] = factor
        if mirrored:
            factors.T.flat[at] = factor
        return value * factors

    return Edit(name, slipped)
