"""Finds the likeliest stories of a sheet, by adding one fault at a time to the best so far."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from exercises.key.replays import STACK_ENTRIES
from grader.checking import odds
from grader.checking.faults import Kind
from grader.checking.likelihood import Weighed, fits_of
from grader.checking.screen import Screen
from grader.checking.story import Fault, Story
from grader.checking.work import Work
from reference_solutions.arrays import Array

# The screen is rough, so a story that it puts this far behind the best may still win.
_SCREEN_MARGIN = 12
_MOST_ALIKE = 40


def likeliest_stories(work: Work, kinds: Sequence[Kind]) -> list[Weighed]:
    """All that were weighed, the best first."""
    faultless = Story(work)
    root = Weighed(faultless, fits_of([faultless], work.run([()]), None)[0])
    found, front = [root], [root]
    for _ in range(odds.MOST_FAULTS):
        screens, known = [Screen(each) for each in front], len(found)
        for kind in kinds:
            for screen in screens if not kind.is_costly else filter(_has_advanced, screens[:1]):
                if screen.weighed.story.rarity + kind.least_rarity < min(each.doubt for each in found):
                    found += _extended(screen, list(kind.faults(screen)), root)
        front = _worth_extending(found[known:], min(each.doubt for each in found))
    return sorted(found, key=lambda each: each.rarity)


def _has_advanced(screen: Screen) -> bool:
    """Whether its last fault is more than a way to come a little nearer."""
    weighed = screen.weighed
    return weighed.parent is None or weighed.lead > odds.CLEAR_LEAD


def _worth_extending(stories: list[Weighed], least_doubt: float) -> list[Weighed]:
    """The best that leave something open. Of those that give the same numbers, one stands for all."""
    hopeful = [
        each
        for each in stories
        if each.open_parts and each.gain > 0 and each.story.rarity + odds.TYPICAL_MISTAKE < least_doubt
    ]
    distinct: dict[int, Weighed] = {}
    for each in sorted(hopeful, key=lambda each: each.rarity):
        distinct.setdefault(id(each.fits), each)
    return list(distinct.values())[: odds.MOST_EXTENDED]


def _extended(screen: Screen, faults: list[Fault], root: Weighed) -> Iterator[Weighed]:
    """The story with each of those faults that come nearest to the sheet."""
    by_work: dict[Work, list[Story]] = defaultdict(list)
    for fault in faults:
        story = screen.weighed.story.then(fault)
        by_work[story.work].append(story)
    screened = [each for stories in by_work.values() for each in _screened(screen, stories)]
    for groups in _finalists(screened).values():
        leaders = [group[0] for group in groups]
        expected = {form: np.stack([each.expected[form] for each in leaders]) for form in leaders[0].expected}
        for group, fits in zip(
            groups, fits_of([each.story for each in leaders], expected, root), strict=True
        ):
            for story in _by_claim([each.story for each in group]):
                yield Weighed(story, fits, screen.weighed)


def _by_claim(stories: list[Story]) -> Iterator[Story]:
    """Ways of one typical mistake that give the same numbers are one story, as likely as all of them together."""
    ways: dict[object, list[Story]] = defaultdict(list)
    for story in stories:
        mistake = story.faults[-1].mistake
        ways[mistake.claim if mistake else story].append(story)
    for first, *others in ways.values():
        yield replace(first, rarity=-float(np.logaddexp.reduce([-each.rarity for each in (first, *others)])))


class _Screened:
    """A story with what it gives, and its `distance` from the sheet with its own rarity added."""

    def __init__(self, story: Story, distance: float, expected: dict[str, Array]) -> None:
        self.story, self.distance, self.expected = story, distance, expected

    @property
    def numbers(self) -> tuple[Work, bytes]:
        """The same for stories that give the same sheet."""
        values = np.concatenate([np.zeros(0), *(each.ravel() for each in self.expected.values())])
        sizes = np.where(np.abs(values) > 1e-12 * np.abs(values).max(initial=0), values, 0)
        return self.story.work, (sizes.astype(np.float32).view(np.int32) >> 8).tobytes()


def _screened(screen: Screen, stories: list[Story]) -> Iterator[_Screened]:
    """The nearest of many stories on one work."""
    work, fits = stories[0].work, screen.weighed.fits
    misshapen = sum(
        fits[name].rarity for name in work.answers if name not in work.forms and not fits[name].form
    )
    misshapen += sum(
        _spoiling(screen, name) for name in work.answers if name not in work.forms and fits[name].form
    )
    count = max(1, STACK_ENTRIES // (work.key.size * len(work.key.points)))
    for stack in (stories[at : at + count] for at in range(0, len(stories), count)):
        expected = work.run([story.faults for story in stack])
        distances = screen.distances(work, expected, work.forms) + misshapen + [each.rarity for each in stack]
        for at in np.argsort(distances, kind="stable")[:_MOST_ALIKE].tolist():
            if distances[at] <= distances.min() + _SCREEN_MARGIN:
                yield _Screened(
                    stack[at], distances[at], {f: each[at].copy() for f, each in expected.items()}
                )


def _spoiling(screen: Screen, name: str) -> float:
    """A model in which an answer no longer has its shape gives none of its numbers."""
    return 2 * odds.SOMETHING_ELSE * (1 + float(screen.work.precisions[name].weights.sum()))


def _finalists(screened: list[_Screened]) -> dict[Work, list[list[_Screened]]]:
    """By their work, groups of stories that give the same numbers, and so need weighing only once."""
    ranked = sorted(screened, key=lambda each: each.distance)
    alike: dict[tuple[Work, bytes], list[_Screened]] = defaultdict(list)
    for each in ranked:
        if each.distance <= ranked[0].distance + _SCREEN_MARGIN:
            alike[each.numbers].append(each)
    by_work: dict[Work, list[list[_Screened]]] = defaultdict(list)
    for (work, _), group in list(alike.items())[: odds.MOST_FINALISTS]:
        by_work[work].append(group)
    return by_work
