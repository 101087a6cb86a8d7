"""The replays of single mistakes in one part, and what they suggest about pairs."""

from collections import defaultdict
from functools import cached_property
from itertools import combinations

import numpy as np

from exercises.key import Account
from exercises.mistake import Mistake
from grader.checking.fitting import Runs, Story
from reference_solutions.arrays import Array

_MOST_PAIRS = 150


class Singles:
    """Run 0 of `runs` is the story unchanged, and run i adds the mistake i - 1 to it."""

    def __init__(self, story: Story, mistakes: list[Mistake], runs: Runs) -> None:
        self.story, self.mistakes, self.runs = story, mistakes, runs
        # For each run and entry, whether the mistake moves it.
        self.changed: Array = np.asarray(
            ~(np.abs(runs.expected - runs.expected[0]) <= runs.allowed[0]).all(axis=1)
        )
        self.effective = np.flatnonzero(
            self.changed.any(axis=1) & np.isfinite(runs.expected).all(axis=(1, 2))
        )

    def account(self, *indices: int) -> Account:
        return (*self.story.account, *(self.mistakes[index - 1] for index in indices))

    @cached_property
    def _classes(self) -> dict[int, list[int]]:
        """The effective runs that give the same values, under the first of them."""
        unit = np.abs(self.runs.expected[0]).max(initial=0) * 1e-9 or 1e-30
        by_values: dict[bytes, list[int]] = defaultdict(list)
        for index, values in zip(
            self.effective.tolist(), np.rint(self.runs.expected[self.effective] / unit) + 0.0, strict=True
        ):
            by_values[values.tobytes()].append(index)
        return {indices[0]: indices for indices in by_values.values()}

    def alike(self, index: int) -> list[int]:
        return next((indices for indices in self._classes.values() if index in indices), [index])

    def rivals(self, index: int) -> int:
        """How many different replays move the same entries, and about as far, as this one."""
        distinct = list(self._classes)
        distances = (np.abs(self.runs.expected - self.runs.given) / self.runs.allowed[0]).max(axis=(1, 2))
        same = (self.changed[distinct] == self.changed[index]).all(axis=1)
        return max(1, int((same & (distances[distinct] <= 0.7 * distances[0])).sum()))

    def rival_pairs(self, first: int, second: int) -> int:
        untouched = ~(self.changed[first] | self.changed[second])
        inside = ~(self.changed[list(self._classes)] & untouched).any(axis=1)
        return max(1, int(inside.sum()) ** 2 // 8)

    def promising_pairs(self) -> list[tuple[int, int]]:
        """Pairs whose effects add up to about the student's error, and pairs that meet in one element."""
        runs, distinct = self.runs, list(self._classes)
        if len(distinct) < 2:
            return []
        scale = np.maximum(
            np.maximum(np.abs(runs.given), np.abs(runs.expected[0])), 50 * runs.allowed[0]
        ).ravel()
        effects = (runs.expected[distinct] - runs.expected[0]).reshape(len(distinct), -1) / scale
        alone = (effects**2).sum(axis=1) - 2 * effects @ ((runs.given - runs.expected[0]).ravel() / scale)
        first, second = np.triu_indices(len(distinct), 1)
        best = np.argsort((alone[:, None] + alone + 2 * effects @ effects.T)[first, second], kind="stable")[
            :_MOST_PAIRS
        ]
        pairs = [
            (distinct[i], distinct[j])
            for i, j in zip(first[best].tolist(), second[best].tolist(), strict=True)
        ]
        likeliest = distinct[int(np.argmin(alone))]
        pairs += [(likeliest, other) for other in distinct]
        # The effects of two mistakes in one element multiply. That element must reach every wrong entry.
        by_element: dict[str, dict[int, int]] = defaultdict(dict)
        for leader, indices in self._classes.items():
            for index in indices:
                if len(elements := self.mistakes[index - 1].elements) == 1:
                    by_element[elements[0]].setdefault(leader, index)
        wrong = runs.comparison(0).wrong
        for members in by_element.values():
            if not (wrong & ~self.changed[list(members)].any(axis=0)).any() and len(pairs) < 6 * _MOST_PAIRS:
                pairs += combinations(members.values(), 2)
        ordered = dict.fromkeys([(i, j) if i < j else (j, i) for i, j in pairs])
        claims = [mistake.claim for mistake in self.mistakes]
        return [(i, j) for i, j in ordered if claims[i - 1] != claims[j - 1]]
