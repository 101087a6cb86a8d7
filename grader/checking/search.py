"""Finds the likeliest stories of a sheet, by adding one fault at a time to the best so far."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from contextlib import nullcontext, suppress
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from exercises.key.replays import STACK_ENTRIES
from grader.checking import odds
from grader.checking.faults import Kind
from grader.checking.likelihood import Fit, Weighed, fits_of
from grader.checking.screen import Screen
from grader.checking.story import Fault, Story
from grader.checking.work import Work
from reference_solutions.algebra.arrays import Array

# The screen is rough, so a story that it puts this far behind the best may still win.
_SCREEN_MARGIN = 10
_MOST_ALIKE = 60
_SAME_NUMBERS = 1.25


def likeliest_stories(work: Work, kinds: Sequence[Kind]) -> list[Weighed]:
    """All that were weighed, the best first."""
    faultless = Story(work)
    root = Weighed(faultless, fits_of([faultless], work.run([()]), None)[0])
    found, front = [root], [root]
    for _ in range(odds.MOST_FAULTS):
        branches, known = [_Branch(Screen(each)) for each in front], len(found)
        for kind in kinds:
            if kind.is_last_resort and not all(each.unexplained for each in found):
                continue
            for branch in branches if not kind.is_costly else filter(_Branch.is_worth_a_fit, branches[:1]):
                if branch.story.rarity + kind.least_rarity < min(each.doubt for each in found):
                    found += branch.extended_by(kind)
        front = _worth_extending(found[known:], min(each.doubt for each in found))
    return sorted(found, key=lambda each: each.rarity)


def _worth_extending(stories: list[Weighed], least_doubt: float) -> list[Weighed]:
    """The best that leave a part unexplained. Of those that give the same numbers, one stands for all."""
    hopeful = [
        each
        for each in stories
        if each.unexplained and each.gain > 0 and each.story.rarity + _least_further(each) < least_doubt
    ]
    distinct: dict[int, Weighed] = {}
    for each in sorted(hopeful, key=lambda each: each.rarity):
        distinct.setdefault(id(each.fits), each)
    return list(distinct.values())[: odds.MOST_EXTENDED]


def _least_further(weighed: Weighed) -> float:
    """What it takes to close a story. Where several parts are open, the fault lies far back, among many like it."""
    return odds.TYPICAL_MISTAKE + odds.RARER * (len(weighed.unexplained) > 1)


@dataclass(eq=False)
class _Screened:
    """A story with what it gives. `total` is its distance from the sheet, with its last fault's rarity added."""

    story: Story
    total: float
    closes: bool
    expected: dict[str, Array]

    @cached_property
    def numbers(self) -> Array:
        """What it gives, in deviations of the least noise."""
        work = self.story.work
        parts = [
            self.expected[f] / work.least_noises[name] for name, forms in work.forms.items() for f in forms
        ]
        return np.concatenate([np.zeros(1), *parts], axis=None)

    def is_like(self, other: "_Screened") -> bool:
        """Whether the two give the same answers the same numbers, as far as anybody writes them down."""
        mine, theirs = self.story.work, other.story.work
        if (
            mine.answers is not theirs.answers
            or mine.carried is not theirs.carried
            or mine.forms != theirs.forms
        ):
            return False
        return bool(np.abs(self.numbers - other.numbers).max() < _SAME_NUMBERS)


@dataclass(eq=False)
class _Group:
    """Stories that give the same numbers as the `first` share its `fits`, so only their rarities tell them apart."""

    first: _Screened
    fits: dict[str, Fit] | None = None


class _Branch:
    """A story that is being extended. `least` is the best total that the screen has given it so far."""

    def __init__(self, screen: Screen) -> None:
        self.screen, self.story, self.least = screen, screen.weighed.story, screen.start
        self._groups: list[_Group] = []

    def is_worth_a_fit(self) -> bool:
        """Not if its last fault only comes a little nearer, nor if it has so many free numbers that anything fits."""
        weighed, untypical = self.screen.weighed, sum(fault.mistake is None for fault in self.story.faults)
        return weighed.parent is None or (
            weighed.lead > odds.CLEAR_LEAD and untypical < odds.MOST_FREE_NUMBERS
        )

    def extended_by(self, kind: Kind) -> list[Weighed]:
        """A wrong model, such as one with a stiffness of zero, may not bear further faults."""
        is_wrong_model = self.story.work.key is not self.story.work.problem
        with suppress(ArithmeticError, ValueError) if is_wrong_model else nullcontext():
            return list(self._extended(kind.faults(self.screen)))
        return []

    def _extended(self, faults: Iterable[Fault]) -> Iterator[Weighed]:
        """The story with each of those faults that come nearest to the sheet."""
        by_work: dict[Work, list[Story]] = defaultdict(list)
        for story in map(self.story.then, faults):
            by_work[story.work].append(story)
        screened = [each for stories in by_work.values() for each in self._screened(stories)]
        members = self._grouped(self._finalists(screened))
        self._weigh([group for group in members if group.fits is None])
        for group, stories in members.items():
            for story in _by_claim(stories):
                yield Weighed(story, group.fits or {}, self.screen.weighed)

    def _grouped(self, ranked: list[_Screened]) -> dict[_Group, list[Story]]:
        members: dict[_Group, list[Story]] = defaultdict(list)
        for each in ranked:
            group = next((group for group in self._groups if group.first.is_like(each)), None)
            if group is None and len(members) < odds.MOST_FINALISTS:
                self._groups.append(group := _Group(each))
            if group:
                members[group].append(each.story)
        return members

    def _weigh(self, groups: list[_Group]) -> None:
        for work in dict.fromkeys(group.first.story.work for group in groups):
            on_work = [group for group in groups if group.first.story.work is work]
            firsts = [group.first for group in on_work]
            expected = {
                form: np.array([each.expected[form] for each in firsts]) for form in firsts[0].expected
            }
            fits = fits_of([each.story for each in firsts], expected, self.screen.weighed)
            for group, own in zip(on_work, fits, strict=True):
                group.fits = own

    def _screened(self, stories: list[Story]) -> Iterator[_Screened]:
        """Of many stories on one work, the nearest of those that come nearer at all."""
        work = stories[0].work
        count = max(1, STACK_ENTRIES // (work.key.size * len(work.key.points)))
        for stack in (stories[at : at + count] for at in range(0, len(stories), count)):
            expected = work.run([story.faults for story in stack])
            distances, closes = np.broadcast_arrays(
                *self.screen.distances(work, expected), np.empty(len(stack))
            )[:2]
            totals = distances + [story.faults[-1].rarity for story in stack]
            totals[distances > self.screen.start - odds.RARER] = np.inf
            for at in np.argsort(totals, kind="stable")[:_MOST_ALIKE].tolist():
                if totals[at] < totals.min() + _SCREEN_MARGIN:
                    values = {form: each[at].copy() for form, each in expected.items()}
                    yield _Screened(stack[at], totals[at], closes[at], values)

    def _finalists(self, screened: list[_Screened]) -> list[_Screened]:
        """Those near the best. One that is no likelier than the story so far must at least give a whole part."""
        ranked = sorted(screened, key=lambda each: each.total)
        self.least = min([self.least, *(each.total for each in ranked[:1])])
        return [
            each
            for each in ranked
            if each.total <= self.least + _SCREEN_MARGIN and (each.closes or each.total < self.screen.start)
        ]


def _by_claim(stories: list[Story]) -> Iterator[Story]:
    """The ways of one typical mistake are one story, as likely as all together, and so are slips of one sort."""
    ways: dict[object, list[Story]] = defaultdict(list)
    for story in sorted(stories, key=lambda each: each.rarity):
        fault = story.faults[-1]
        ways[fault.mistake.claim if fault.mistake else fault.sort if fault.sites else fault].append(story)
    for first, *others in ways.values():
        *earlier, fault = first.faults
        alike = tuple(each.faults[-1] for each in others if fault.sites)
        rarity = -float(np.logaddexp.reduce([-each.rarity for each in (first, *others)]))
        yield Story(first.work, (*earlier, replace(fault, alike=alike)), rarity)
