"""Names the mistake behind a wrong part, by replaying the chain with each mistake and then with pairs."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import combinations

import numpy as np

from exercises.key import Account, Key
from exercises.mistake import Mistake
from grader.checking.evidence import is_convincing
from grader.checking.fitting import Comparison, Own, Runs, Story, against_key, forms_of, sources, usable
from grader.reading.answer import Answer
from reference_solutions.arrays import Array

# A mistake that leaves K nearly singular has a band so wide that it would fit any answer.
WIDEST_REPLAY_BAND = 0.15
# Replays are for hand-sized problems: a search ends where it would compute more numbers than this.
MOST_REPLAYED_NUMBERS = 40_000_000
_MOST_PAIRS = 150
_MOST_MODELS = 80


@dataclass(frozen=True)
class Explanation:
    """New `mistakes` that, on top of what is already known, reproduce an answer."""

    mistakes: Account
    comparison: Comparison


@dataclass
class _Singles:
    """The runs of one story: first unchanged, and then with each of `mistakes`."""

    story: Story
    mistakes: list[Mistake]
    runs: Runs
    changed: Array  # for each run and entry, whether it differs from the unchanged run


class Diagnosis:
    """The search for the cause of one wrong part. `right` names the earlier parts that were correct."""

    def __init__(self, stories: Sequence[Story], name: str, answer: Answer, own: Own, right: Own) -> None:
        self.stories, self.name, self.answer, self.own, self.right = stories, name, answer, own, right
        self._singles: list[_Singles] = []
        self._models: list[tuple[Mistake, Story]] = []
        self._budget = MOST_REPLAYED_NUMBERS

    def single_mistakes(self) -> list[Explanation]:
        found: list[Explanation] = []
        for story in self.stories:
            for singles in self._replayed(story):
                self._singles.append(singles)
                found += self._fitting_singles(singles, ())
            if self._affords(story.key, 100):
                models = list(self._wrong_models(story))
                self._models += models
                found += self._fitting_models(models, ())
        return found

    def pairs(self) -> list[Explanation]:
        """To be asked after `single_mistakes` has found nothing."""
        found = [explanation for singles in self._singles for explanation in self._fitting_pairs(singles)]
        reshaped = not any(forms_of(story.key, self.name, self.answer) for story in self.stories)
        tried = set()
        for mistake, story in self._models if not found else ():
            if mistake.claim in tried or not self._resembles(story):
                continue
            tried.add(mistake.claim)
            for singles in self._replayed(story):
                found += self._fitting_singles(singles, (mistake,))
        for mistake, story in self._models if reshaped and not tried else ():
            if not mistake.way and len(tried) < _MOST_MODELS and self._is_closer(story.key):
                models = [
                    pair for pair in self._wrong_models(story, plain=True) if pair[0].code == mistake.code
                ]
                tried.update((mistake.code, mistake.dofs, other.dofs) for other, _ in models)
                found += self._fitting_models(models, (mistake,))
        return found

    def _affords(self, key: Key, runs: int) -> bool:
        self._budget -= key.size * len(key.points) * runs
        return self._budget >= 0

    def _is_closer(self, key: Key) -> bool:
        size, was = (np.prod(each.shape(self.name) or ()) for each in (key, self.stories[0].key))
        return bool(min(was, self.answer.values.shape[1]) < size < max(was, self.answer.values.shape[1]))

    def _resembles(self, story: Story) -> bool:
        """Whether a wrong model is worth combining with other mistakes: it must explain much on its own."""
        forms = forms_of(story.key, self.name, self.answer)
        if not forms or not self._singles:
            return bool(forms)
        alone = Runs(story.key, forms[0], self.answer, [story.account], self.own).comparison(0)
        return bool(alone.wrong.sum() < self._singles[0].runs.comparison(0).wrong.sum())

    def _replayed(self, story: Story) -> Iterator[_Singles]:
        key = story.key
        for form in forms_of(key, self.name, self.answer):
            if key.size * len(key.chain.steps) > MOST_REPLAYED_NUMBERS:
                return
            own = usable(key, self.own)
            reached = sources(key, form, own) - own.keys()
            mistakes = [
                mistake
                for mistake in key.mistakes
                if any((edit.seen_by or edit.target) in reached for edit in mistake.edits)
                and mistake not in story.account
            ]
            if mistakes and self._affords(key, len(mistakes)):
                runs = Runs(
                    key,
                    form,
                    self.answer,
                    [story.account, *((*story.account, m) for m in mistakes)],
                    self.own,
                )
                changed = ~(np.abs(runs.expected - runs.expected[0]) <= runs.allowed[0]).all(axis=1)
                yield _Singles(story, mistakes, runs, changed)

    def _fitting_singles(self, singles: _Singles, earlier: Account) -> Iterator[Explanation]:
        runs = singles.runs
        for index, comparison in runs.fitting(WIDEST_REPLAY_BAND, among=singles.changed.any(axis=1)).items():
            rivals = len(
                _distinct(
                    runs.expected, np.flatnonzero((singles.changed == singles.changed[index]).all(axis=1))
                )
            )
            if is_convincing(runs, index, runs.expected[0], self.answer, 1, rivals * (10 if earlier else 1)):
                yield Explanation((*earlier, singles.mistakes[index - 1]), comparison)

    def _fitting_pairs(self, singles: _Singles) -> Iterator[Explanation]:
        runs, story = singles.runs, singles.story
        effective = np.flatnonzero(singles.changed.any(axis=1) & np.isfinite(runs.expected).all(axis=(1, 2)))
        distinct = _distinct(runs.expected, effective)
        pairs = _promising_pairs(singles, distinct)
        if not pairs or not self._affords(story.key, len(pairs)):
            return
        chosen = [(singles.mistakes[first - 1], singles.mistakes[second - 1]) for first, second in pairs]
        both = Runs(story.key, runs.form, self.answer, [(*story.account, *pair) for pair in chosen], self.own)
        for index, comparison in both.fitting(WIDEST_REPLAY_BAND / 3).items():
            touched = singles.changed[list(pairs[index])].any(axis=0)
            rivals = sum(not (singles.changed[each] & ~touched).any() for each in distinct)
            if is_convincing(both, index, runs.expected[0], self.answer, 2, rivals**2 // 2):
                yield Explanation(chosen[index], comparison)

    def _wrong_models(self, story: Story, plain: bool = False) -> Iterator[tuple[Mistake, Story]]:
        """The wrong models that agree with the earlier parts that the student has right."""
        key = story.key
        same_shape = key.shape(self.name) == self.answer.shape
        for mistake in [m for m in key.mistakes if m.model and not (plain and m.way)][:_MOST_MODELS]:
            if (
                mistake.resizes
                and same_shape
                and any(axis.of == "free" for axis in key.layout(self.name).axes)
            ):
                continue
            if mistake.resizes and any(
                axis.of == "free"
                for name in self.right
                if name in key.chain.steps
                for axis in key.layout(name).axes
            ):
                continue
            if (
                (variant := key.variant(mistake))
                and self.name in variant.chain.steps
                and self._keeps_right_parts(variant)
            ):
                yield mistake, Story(variant, variant.carried_over(story.account) if story.account else ())

    def _keeps_right_parts(self, variant: Key) -> bool:
        return all(
            variant.shape(name) == answer.shape and against_key(variant, name, answer).fits
            for name, answer in self.right.items()
            if name in variant.chain.steps and variant.chain.steps[name].element is None
        )

    def _fitting_models(self, models: list[tuple[Mistake, Story]], earlier: Account) -> Iterator[Explanation]:
        for mistake, story in models:
            for form in forms_of(story.key, self.name, self.answer):
                runs = Runs(story.key, form, self.answer, [story.account], self.own)
                unchanged = next(
                    (each.runs.expected[0] for each in self._singles if each.runs.form == form), None
                )
                if unchanged is None and self.stories[0].key.shape(form) == self.answer.shape:
                    unchanged = self.stories[0].key.value(form)
                for comparison in runs.fitting(WIDEST_REPLAY_BAND).values():
                    if unchanged is None or is_convincing(runs, 0, unchanged, self.answer, 1, 1):
                        yield Explanation((*earlier, mistake), comparison)


def _distinct(expected: Array, indices: Array) -> list[int]:
    """The first of each set of runs that give the same values."""
    unit = np.abs(expected[0]).max(initial=0) * 1e-9 or 1e-30
    rounded = np.rint(expected[indices] / unit) + 0.0
    return list(
        {row.tobytes(): int(index) for row, index in zip(rounded[::-1], indices[::-1], strict=True)}.values()
    )[::-1]


def _promising_pairs(singles: _Singles, distinct: list[int]) -> list[tuple[int, int]]:
    """Pairs whose effects add up to about the student's error, and pairs that meet in one place."""
    if len(distinct) < 2:
        return []
    runs, distinct = singles.runs, sorted(distinct)
    scale = np.maximum(np.maximum(np.abs(runs.given), np.abs(runs.expected[0])), 50 * runs.allowed[0]).ravel()
    effects = (runs.expected[distinct] - runs.expected[0]).reshape(len(distinct), -1) / scale
    error = (runs.given - runs.expected[0]).ravel() / scale
    alone = (effects**2).sum(axis=1) - 2 * effects @ error
    first, second = np.triu_indices(len(distinct), 1)
    left = (alone[:, None] + alone + 2 * effects @ effects.T)[first, second]
    best = np.argsort(left, kind="stable")[:_MOST_PAIRS]
    pairs = [(distinct[i], distinct[j]) for i, j in zip(first[best], second[best], strict=True)]
    # Two mistakes in one element multiply. Their element must reach every wrong entry.
    by_place: dict[tuple[str, ...], list[int]] = {}
    for index in np.flatnonzero(singles.changed.any(axis=1)).tolist():
        mistake = singles.mistakes[index - 1]
        if len(mistake.elements) == 1 or not mistake.elements:
            by_place.setdefault(mistake.elements, []).append(index)
    wrong = runs.comparison(0).wrong
    seed = distinct[int(np.argmin(alone))]
    pairs += [(seed, other) for other in distinct if other != seed]
    for place, members in by_place.items():
        members = _distinct(runs.expected, np.array(members))
        if (
            place
            and not (wrong & ~singles.changed[members].any(axis=0)).any()
            and len(pairs) < 6 * _MOST_PAIRS
        ):
            pairs += combinations(sorted(members), 2)
    claims = [None, *(mistake.claim for mistake in singles.mistakes)]
    return [
        (i, j) for i, j in dict.fromkeys((min(pair), max(pair)) for pair in pairs) if claims[i] != claims[j]
    ]
