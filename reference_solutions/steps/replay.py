"""Runs a chain many times at once: with mistakes, with a student's own values, and with rounding.

Matrices are small, so the cost is Python's per call. All runs therefore share one leading batch axis, and a
step that no change reaches keeps the value of the key.
"""

import random
import zlib
from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from reference_solutions.algebra.arrays import Array, Value
from reference_solutions.steps.chain import Chain

ROUNDING_SAMPLES = 48
_LOG_10 = np.log(10)
_draw = random.Random(0).random  # The one stream of Python's that is the same in every version.
_DITHER = np.array([[1 + 40 * _draw(), _draw()] for _ in range(1009)])


@dataclass(slots=True, eq=False)
class Edit:
    """Replaces the value of the step `target` by `change(value, *needs)`.

    With `seen_by`, only that step gets the changed value. `change` takes a batch axis, leaves its arguments
    as they are, and gets the model's numbers through `needs`, which are earlier steps. With `point`, it
    holds at that one sample point of a symbolic problem.
    """

    target: str
    change: Callable[..., Value]
    needs: tuple[str, ...] = ()
    seen_by: str | None = None
    point: int | None = None

    def applies_to(self, chain: Chain) -> bool:
        return {self.target, self.seen_by or self.target, *self.needs} <= chain.steps.keys()


def replay(
    chain: Chain,
    key: Mapping[str, Value],
    wanted: Iterable[str],
    variants: Sequence[Iterable[Edit]],
    own: Mapping[str, Value],
    figures: int = 0,
    samples: int = 1,
) -> dict[str, Array]:
    """The `wanted` steps, with a leading axis for the variants.

    `key` holds the chain's unchanged values. Later steps take the values in `own` in place of the computed
    ones, but the computed ones are returned. With `figures`, each variant runs `samples` times in a
    row, with every written step perturbed in that significant figure.
    """
    size = len(variants) * samples
    edits = _rows_of_edits(variants, samples)
    values = dict(key)
    stacked: set[str] = set()
    changed: set[str] = set()

    def copies(name: str) -> Array:
        stack = np.empty((size, *getattr(key[name], "shape", ())))
        stack[...] = values[name]
        return stack

    def edited(name: str, found: Mapping[Edit, slice | Array]) -> Array:
        value = copies(name)
        for edit, rows in found.items():
            needs = [values[need][rows] if need in stacked else values[need] for need in edit.needs]
            value[rows] = edit.change(value[rows], *needs)
        return value

    def rounded(name: str) -> Array:
        if name in stacked:
            return _rounded(values[name], name, figures, samples)
        once = _rounded(np.asarray(values[name])[None], name, figures, samples)
        return once if size == samples else np.concatenate([once] * len(variants))

    results: dict[str, Array] = dict.fromkeys(wanted, np.empty(0))
    extra = {
        name for targets in edits.values() for found in targets.values() for e in found for name in e.needs
    }
    seen_by_all = edits.get(None, {})
    with np.errstate(all="ignore"):
        for step in chain.leading_to([*results, *extra], own.keys() - results.keys()):
            name, inputs = step.name, edits.get(step.name, {})
            if (name in results or name not in own) and (inputs or not changed.isdisjoint(step.needs)):
                values[name] = step.compute(
                    *[edited(n, inputs[n]) if n in inputs else values[n] for n in step.needs]
                )
                changed.add(name)
                if getattr(values[name], "ndim", 0) > getattr(key[name], "ndim", 0):
                    stacked.add(name)
            if name in seen_by_all and (name in results or name not in own):
                values[name] = edited(name, seen_by_all[name])
                changed.add(name)
                stacked.add(name)
            rounds = bool(figures) and step.rounded
            if name in results:
                results[name] = rounded(name) if rounds else copies(name)
            if name in own:
                values[name] = own[name]
                changed.add(name)
                stacked.discard(name)
            if rounds:
                reuse = name in results and name not in own
                values[name] = results[name] if reuse else rounded(name)
                changed.add(name)
                stacked.add(name)
    return results


def _rows_of_edits(
    variants: Sequence[Iterable[Edit]], samples: int
) -> dict[str | None, dict[str, dict[Edit, slice | Array]]]:
    """For each viewer and target, the rows of the batch that each edit changes."""
    users: dict[Edit, list[int]] = defaultdict(list)
    for index, variant in enumerate(variants):
        for edit in variant:
            if not (indices := users[edit]) or indices[-1] != index:
                indices.append(index)
    table: dict[str | None, dict[str, dict[Edit, slice | Array]]] = {}
    for edit, indices in users.items():
        rows: slice | Array = slice(indices[0] * samples, (indices[-1] + 1) * samples)
        if indices[-1] - indices[0] >= len(indices):
            rows = np.array(indices)
            if samples > 1:
                rows = (rows[:, None] * samples + np.arange(samples)).ravel()
        table.setdefault(edit.seen_by, {}).setdefault(edit.target, {})[edit] = rows
    return table


def _rounded(values: Array, name: str, figures: int, samples: int) -> Array:
    """Moves each entry by up to half a unit in its last figure.

    The error is a hash of the entry's size, so equal entries err alike and a symmetric matrix stays
    symmetric, as it does on paper. A stack of one value stands for all its samples.
    """
    rows = max(len(values), samples)
    flat = values.reshape(rows // samples, min(len(values), samples), -1)
    start = zlib.crc32(name.encode()) % (len(_DITHER) - ROUNDING_SAMPLES)
    dither = _DITHER[start : start + samples]
    size = np.abs(flat)
    unit = np.exp(_LOG_10 * (np.floor(np.log10(size + 1e-200) + 1e-9) + 1 - figures))
    phase = size / unit * dither[:, :1] + dither[:, 1:]
    moved = flat + (phase - np.rint(phase)) * (unit * np.sign(flat))
    return moved.reshape(rows, *values.shape[1:])  # type: ignore[no-any-return]
