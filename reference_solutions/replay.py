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

from reference_solutions.arrays import Array, Value
from reference_solutions.chain import Chain

ROUNDING_SAMPLES = 48
_draw = random.Random(0).random  # The one stream of Python's that is the same in every version.
_DITHER = np.array([[1 + 40 * _draw(), _draw()] for _ in range(1009)])


@dataclass(frozen=True, eq=False)
class Edit:
    """Replaces the value of the step `target` by `change(value, *needs)`.

    With `seen_by`, only that step gets the changed value. `change` takes a batch axis, leaves its arguments
    as they are, and gets the model's numbers through `needs`, which are earlier steps.
    """

    target: str
    change: Callable[..., Value]
    needs: tuple[str, ...] = ()
    seen_by: str | None = None


def replay(
    chain: Chain,
    key: Mapping[str, Value],
    wanted: Iterable[str],
    variants: Sequence[Iterable[Edit]],
    own: Mapping[str, Value],
    figures: int = 0,
) -> dict[str, Array]:
    """The `wanted` steps, with a leading axis for the variants.

    `key` holds the chain's unchanged values. Later steps take the values in `own` in place of the computed
    ones, but the computed ones are returned. With `figures`, each variant runs ROUNDING_SAMPLES times in a
    row, with every written step perturbed in that significant figure.
    """
    samples = ROUNDING_SAMPLES if figures else 1
    size = len(variants) * samples
    edits = _rows_of_edits(variants, samples)
    values = dict(key)
    stacked: set[str] = set()
    changed: set[str] = set()

    def spread(name: str) -> Array:
        value = values[name]
        return value if name in stacked else np.broadcast_to(value, (size, *np.shape(value)))

    def edited(value: Array, found: Mapping[Edit, slice | Array]) -> Array:
        value = np.array(value, dtype=float)
        for edit, rows in found.items():
            needs = [values[name][rows] if name in stacked else values[name] for name in edit.needs]
            value[rows] = edit.change(value[rows], *needs)
        return value

    results: dict[str, Array] = dict.fromkeys(wanted, np.empty(0))
    extra = [
        name
        for by_target in edits.values()
        for found in by_target.values()
        for e in found
        for name in e.needs
    ]
    with np.errstate(all="ignore"):
        for step in chain.leading_to([*results, *extra]):
            name, inputs = step.name, edits.get(step.name, {})
            if (name in results or name not in own) and (inputs or not changed.isdisjoint(step.needs)):
                values[name] = step.compute(
                    *[edited(spread(n), inputs[n]) if n in inputs else values[n] for n in step.needs]
                )
                changed.add(name)
                if np.ndim(values[name]) > np.ndim(key[name]):
                    stacked.add(name)
            if found := edits.get(None, {}).get(name):
                values[name] = edited(spread(name), found)
                changed.add(name)
                stacked.add(name)
            rounds = bool(figures) and step.rounded
            if name in results:
                results[name] = _rounded(spread(name), name, figures) if rounds else spread(name)
            if name in own:
                values[name] = own[name]
                changed.add(name)
                stacked.discard(name)
            if rounds:
                reuse = name in results and name not in own
                values[name] = results[name] if reuse else _rounded(spread(name), name, figures)
                changed.add(name)
                stacked.add(name)
    return results


def _rows_of_edits(
    variants: Sequence[Iterable[Edit]], samples: int
) -> dict[str | None, dict[str, dict[Edit, slice | Array]]]:
    """For each viewer and target, the rows of the batch that each edit changes."""
    users: dict[Edit, list[int]] = defaultdict(list)
    for index, variant in enumerate(variants):
        for edit in dict.fromkeys(variant):
            users[edit].append(index)
    table: dict[str | None, dict[str, dict[Edit, slice | Array]]] = {}
    for edit, indices in users.items():
        rows: slice | Array = slice(indices[0] * samples, (indices[-1] + 1) * samples)
        if indices[-1] - indices[0] >= len(indices):
            rows = (np.array(indices)[:, None] * samples + np.arange(samples)).ravel()
        table.setdefault(edit.seen_by, {}).setdefault(edit.target, {})[edit] = rows
    return table


def _rounded(values: Array, name: str, figures: int) -> Array:
    """Moves each entry by up to half a unit in its last figure.

    The error is a hash of the entry's size, so equal entries err alike and a symmetric matrix stays
    symmetric, as it does on paper.
    """
    flat = values.reshape(len(values) // ROUNDING_SAMPLES, ROUNDING_SAMPLES, -1)
    if not values.strides[0]:
        flat = flat[:1, :1]
    start = zlib.crc32(name.encode()) % (len(_DITHER) - ROUNDING_SAMPLES)
    dither = _DITHER[start : start + ROUNDING_SAMPLES]
    size = np.abs(flat)
    unit = np.exp(np.log(10) * (np.floor(np.log10(size + 1e-200) + 1e-9) + 1 - figures))
    phase = size / unit * dither[:, :1] + dither[:, 1:]
    moved = flat + (phase - np.rint(phase)) * (unit * np.sign(flat))
    batches = len(values) // ROUNDING_SAMPLES
    return np.broadcast_to(moved, (batches, *moved.shape[1:])).reshape(values.shape)
