"""Names the mistake behind a wrong part, by replaying the chain with each mistake and then with pairs."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import product

import numpy as np

from exercises.key import Account, Key
from exercises.mistake import Mistake
from grader.checking.evidence import is_convincing
from grader.checking.fitting import Comparison, Own, Runs, Story, against_key, forms_of, sources, usable
from grader.checking.ill_conditioned import runs_in_the_cloud
from grader.checking.singles import Singles
from grader.reading.answer import Answer

# A mistake that leaves K nearly singular has a band so wide that it would fit any answer.
WIDEST_REPLAY_BAND = 0.15
# Replays are for hand-sized problems: a search ends where it would compute more numbers than this.
MOST_REPLAYED_NUMBERS = 40_000_000
_MOST_ALIKE = 36
_MOST_MODELS = 80


@dataclass(frozen=True)
class Explanation:
    """New `mistakes` that, on top of what is already known, reproduce an answer."""

    mistakes: Account
    comparison: Comparison
    # Whether they would also have spoiled an earlier part that is right.
    is_contradicted: bool = False


class Diagnosis:
    """The search for the cause of one wrong part. `right` names the earlier parts that were correct."""

    def __init__(self, stories: Sequence[Story], name: str, answer: Answer, own: Own, right: Own) -> None:
        self.stories, self.name, self.answer, self.own, self.right = stories, name, answer, own, right
        self._singles: list[Singles] = []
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

    def ill_conditioned(self) -> list[Explanation]:
        """Single mistakes after which rounding swamps the result. Also to be asked after `single_mistakes`."""
        found = [
            Explanation((each.mistakes[index - 1],), each.runs.comparison(index))
            for each in self._singles
            for index in runs_in_the_cloud(each.runs, each.effective, unchanged=True)
            if not each.mistakes[index - 1].rare
        ]
        for mistake, story in () if self._singles else self._models:
            for form in forms_of(story.key, self.name, self.answer):
                runs = Runs(story.key, form, self.answer, [story.account], self.own)
                if list(runs_in_the_cloud(runs, np.array([0]), unchanged=False)):
                    found.append(Explanation((mistake,), runs.comparison(0)))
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

    def _replayed(self, story: Story) -> Iterator[Singles]:
        key = story.key
        for form in forms_of(key, self.name, self.answer):
            if key.size * len(key.chain.steps) > MOST_REPLAYED_NUMBERS:
                return
            own = usable(key, self.own)
            reached = sources(key, form, own) - own.keys()
            reaching = (
                m for m in key.mistakes for edit in m.edits if (edit.seen_by or edit.target) in reached
            )
            mistakes = [mistake for mistake in dict.fromkeys(reaching) if mistake not in story.account]
            if mistakes and self._affords(key, len(mistakes)):
                runs = Runs(
                    key,
                    form,
                    self.answer,
                    [story.account, *((*story.account, m) for m in mistakes)],
                    self.own,
                )
                yield Singles(story, mistakes, runs)

    def _fitting_singles(self, singles: Singles, earlier: Account) -> Iterator[Explanation]:
        runs = singles.runs
        fitting = runs.fitting(WIDEST_REPLAY_BAND, among=singles.changed.any(axis=1))
        contradicted = self._contradicted(runs, list(fitting))
        established = set()
        for index, comparison in fitting.items():
            mistake = singles.mistakes[index - 1]
            doubt = (10 if earlier else 1) * (1000 if index in contradicted else 1)
            # Another way to the same claim and the same numbers needs no evidence of its own.
            case = mistake.claim, singles.alike(index)[0], doubt
            if case in established or is_convincing(
                runs, index, runs.expected[0], self.answer, 1, doubt * singles.rivals(index)
            ):
                established.add(case)
                yield Explanation((*earlier, mistake), comparison, index in contradicted)

    def _contradicted(self, runs: Runs, indices: list[int]) -> set[int]:
        """The runs whose mistake would have spoiled an earlier part that is right. They need more evidence."""
        key = runs.key
        names = [name for name in usable(key, self.right) if key.chain.steps[name].element is None]
        if not names or not indices:
            return set()
        found = key.replay(names, [runs.accounts[index] for index in [0, *indices]], runs.own)
        spoiled = sum(
            (np.abs(found[name] - found[name][0]) > 2 * key.allowance(name)).any(axis=(1, 2))
            for name in names
        )
        return {index for index, count in zip(indices, np.asarray(spoiled)[1:], strict=True) if count}

    def _fitting_pairs(self, singles: Singles) -> Iterator[Explanation]:
        runs, story = singles.runs, singles.story
        pairs = singles.promising_pairs()
        if not pairs or not self._affords(story.key, len(pairs)):
            return
        both = Runs(story.key, runs.form, self.answer, [singles.account(*pair) for pair in pairs], self.own)
        convincing = [
            pairs[index]
            for index in both.fitting(WIDEST_REPLAY_BAND / 3)
            if is_convincing(
                both, index, runs.expected[0], self.answer, 2, singles.rival_pairs(*pairs[index])
            )
        ]
        # Mistakes that are alike in this part were tried as one, but may differ in name and in later parts.
        if alike := [each for pair in convincing for each in product(*map(singles.alike, pair))][
            :_MOST_ALIKE
        ]:
            both = Runs(
                story.key, runs.form, self.answer, [singles.account(*pair) for pair in alike], self.own
            )
            for index, comparison in both.fitting(WIDEST_REPLAY_BAND / 3).items():
                yield Explanation(both.accounts[index][-2:], comparison)

    def _wrong_models(self, story: Story, plain: bool = False) -> Iterator[tuple[Mistake, Story]]:
        """The wrong models that agree with the earlier parts that the student has right."""
        key = story.key
        may_resize = self._may_have_other_dofs(key)
        for mistake in [m for m in key.mistakes if m.model and not (plain and m.way)][:_MOST_MODELS]:
            if (
                (may_resize or not mistake.resizes)
                and (variant := key.variant(mistake))
                and self.name in variant.chain.steps
                and self._keeps_right_parts(variant)
            ):
                yield mistake, Story(variant, variant.carried_over(story.account) if story.account else ())

    def _may_have_other_dofs(self, key: Key) -> bool:
        """Not if a telling part on the free DOFs has the right size, nor in a part before the supports."""
        matrices = {name: answer for name, answer in self.own.items() if len(answer.shape) == 2}
        shown = usable(key, {**self.right, **matrices, self.name: self.answer})
        if any(axis.of == "free" for name in shown for axis in key.layout(name).axes):
            return False
        before = key.chain.ancestors(self.name) & key.chain.parts.keys()
        return key.chain.steps[self.name].element is None or any(
            axis.of == "free" for name in before for axis in key.layout(name).axes
        )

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
