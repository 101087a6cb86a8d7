"""Runs the chain of a key again: with mistakes, from a student's own earlier parts, or with rounding."""

from collections.abc import Mapping, Sequence
from math import prod

import numpy as np

from exercises.key.values import KeyValues
from exercises.mistake import Mistake
from reference_solutions.arrays import Array
from reference_solutions.replay import ROUNDING_SAMPLES, Edit, replay

# Mistakes made together.
Account = tuple[Mistake, ...]

_STACK_ENTRIES = 4_000_000  # Replays run in stacks of at most this many numbers, to bound the memory.


def replayed(
    key: KeyValues,
    names: Sequence[str],
    accounts: Sequence[Account],
    own: Mapping[str, Array],
    figures: int,
    towards: Mapping[str, Array],
) -> dict[str, Array]:
    edits = [[edit for mistake in account for edit in mistake.edits] for account in accounts]
    found: dict[str, list[Array]] = {name: [] for name in names}
    for point, chain in enumerate(key.chains):
        for name, values in _replayed_at(key, point, names, edits, own, figures).items():
            if align := chain.steps[name].align:
                target = key.shaped(name, towards.get(name, key.value(name))[point])
                with np.errstate(all="ignore"):
                    values = align(target, values)
            found[name].append(key.signed(name, values.reshape(len(values), 1, prod(values.shape[1:]))))
    return {name: _joined(at_points, axis=1) for name, at_points in found.items()}


def _replayed_at(
    key: KeyValues,
    point: int,
    names: Sequence[str],
    edits: list[list[Edit]],
    own: Mapping[str, Array],
    figures: int,
) -> dict[str, Array]:
    chain = key.chains[point]
    given = {name: key.shaped(name, values[point])[()] for name, values in own.items()}
    row_steps = {name: chain.steps[name].pieces for name in own if chain.steps[name].pieces}
    for name, rows in row_steps.items():
        given.update(zip(rows, given[name], strict=True))
    wanted = [step for name in names for step in row_steps.get(name, (name,))]
    per_stack = max(1, _STACK_ENTRIES // (key.size * (ROUNDING_SAMPLES if figures else 1)))
    stacks = [
        replay(chain, key.step_values[point], wanted, edits[start : start + per_stack], given, figures)
        for start in range(0, len(edits), per_stack)
    ]
    whole = {step: _joined([stack[step] for stack in stacks], axis=0) for step in wanted}
    return {
        name: np.stack([whole[row] for row in row_steps[name]], axis=1) if name in row_steps else whole[name]
        for name in names
    }


def _joined(arrays: list[Array], axis: int) -> Array:
    """One array, the usual case, is not copied."""
    return arrays[0] if len(arrays) == 1 else np.concatenate(arrays, axis=axis)
