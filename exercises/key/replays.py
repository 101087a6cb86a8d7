"""Runs the chain of a key again: with mistakes, from a student's own earlier parts, or with rounding."""

from collections.abc import Iterable, Mapping, Sequence
from math import prod
from typing import Protocol

import numpy as np

from exercises.key.values import KeyValues
from reference_solutions.algebra.arrays import Array, Value
from reference_solutions.steps.replay import ROUNDING_SAMPLES, Edit, replay

# Replays run in stacks of at most this many numbers, to bound the memory.
STACK_ENTRIES = 1_000_000
# Replays are for hand-sized problems: a search for mistakes is left out where it would compute more numbers.
MOST_REPLAYED_NUMBERS = 40_000_000


class Editing(Protocol):
    @property
    def edits(self) -> Iterable[Edit]: ...


# Mistakes made together.
Account = Sequence[Editing]


class Replayable(KeyValues):
    def replay(
        self,
        names: Sequence[str],
        accounts: Sequence[Account],
        own: Mapping[str, Array],
        figures: int = 0,
        towards: Mapping[str, Array] | None = None,
        *,
        samples: int = ROUNDING_SAMPLES,
        point: int | None = None,
    ) -> dict[str, Array]:
        """The steps `names` under each account, with the axes (account, point, entry).

        With `figures`, each account has `samples` rounded runs in a row. A part whose scale is free takes that
        of `towards`, or else of the key. If a part in pieces is itself in `own`, each of its rows is computed
        from the own rows before it. With `point`, only that one is run.
        """
        found: dict[str, list[Array]] = {name: [] for name in names}
        for at in range(len(self.points)) if point is None else (point,):
            runs = self._runs(at, names, accounts, own, figures, samples if figures else 1)
            for name, values in runs.items():
                step = self.chains[at].steps[name]
                if step.align and step.scaled_by not in own:
                    target = self.shaped(name, (towards or {}).get(name, self.value(name))[at])
                    with np.errstate(all="ignore"):
                        values = step.align(target, values)
                found[name].append(self.signed(name, values.reshape(len(values), 1, prod(values.shape[1:]))))
        return {name: _joined(at_points, axis=1) for name, at_points in found.items()}

    def steps_under(
        self, account: Account, own: Mapping[str, Array], names: Iterable[str]
    ) -> dict[str, Array]:
        """Any steps at the first point, in the chain's own signs and shapes, as a student had them."""
        given = self._given(0, own)
        runs = self._runs(0, [name for name in names if name not in given], [account], own, 0, 1)
        return {name: np.asarray(given[name] if name in given else runs[name][0]) for name in names}

    def _runs(
        self,
        point: int,
        names: Sequence[str],
        accounts: Sequence[Account],
        own: Mapping[str, Array],
        figures: int,
        samples: int,
    ) -> dict[str, Array]:
        chain, given = self.chains[point], self._given(point, own)
        edits = [
            [e for each in account for e in each.edits if e.point in (None, point)] for account in accounts
        ]
        rows = {name: chain.steps[name].pieces for name in own if chain.steps[name].pieces}
        wanted = [step for name in names for step in rows.get(name, (name,))]
        count = max(1, STACK_ENTRIES // (self.size * samples))
        stacks = [
            replay(chain, self.step_values[point], wanted, edits[at : at + count], given, figures, samples)
            for at in range(0, len(edits), count)
        ]
        whole = {step: _joined([stack[step] for stack in stacks], axis=0) for step in wanted}
        return {
            name: np.stack([whole[row] for row in rows[name]], axis=1) if name in rows else whole[name]
            for name in names
        }

    def _given(self, point: int, own: Mapping[str, Array]) -> dict[str, Value]:
        """The student's values as the chain holds them."""
        given = {}
        for name, values in own.items():
            step, value = self.chains[point].steps[name], self.shaped(name, values[point])
            if step.align and step.scaled_by and step.scaled_by not in own:
                value = step.align(self.step_values[point][name], value)  # It must suit the key's modes.
            given[name] = value[()]
            if step.pieces:
                given.update(zip(step.pieces, value, strict=True))
        return given


def _joined(arrays: list[Array], axis: int) -> Array:
    """One array, the usual case, is not copied."""
    return arrays[0] if len(arrays) == 1 else np.concatenate(arrays, axis=axis)
