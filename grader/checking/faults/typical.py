"""The catalogue's mistakes: those that edit a step, and those that solve a wrong model."""

from collections import Counter
from collections.abc import Iterator
from functools import partial
from math import log

from exercises.mistakes.mistake import Mistake
from grader.checking import odds
from grader.checking.screen import Screen
from grader.checking.story import Fault
from grader.checking.verdict import Cause
from grader.checking.work import Work

# Building a model costs about as much as this many replays.
_MODEL_RUNS = 100
_MOST_MODELS = 80


def causes_of(mistake: Mistake, _: str = "") -> tuple[Cause, ...]:
    return (Cause(mistake.code, mistake.explanation(), mistake.elements, mistake.dofs),)


class Catalogue:
    """The mistakes that a story has not made yet, as faults."""

    def __init__(self, screen: Screen) -> None:
        made = [fault.mistake for fault in screen.weighed.story.faults if fault.mistake]
        self._codes = {mistake.code for mistake in made}
        claims = {each.claim for mistake in made for each in (mistake, *mistake.repeats)}
        self.mistakes = [mistake for mistake in screen.work.key.mistakes if mistake.claim not in claims]
        chain, parts = screen.work.key.chain, screen.weighed.open_parts
        self._near = set[str]().union(
            *(chain.sources(name, chain.parts) for name in parts if name in chain.parts)
        )
        self._near -= chain.parts.keys() - set(parts)
        # A habit, made at all places, is twice as common as the mistake at any single one.
        self._rivals = Counter((mistake.code, bool(mistake.repeats)) for mistake in self.mistakes)

    def reaching(self, steps: set[str]) -> list[Mistake]:
        return [
            each
            for each in self.mistakes
            if any((edit.seen_by or edit.target) in steps for edit in each.edits)
        ]

    def fault(self, mistake: Mistake, work: Work | None = None) -> Fault:
        rarity = odds.TYPICAL_MISTAKE + log(self._rivals[mistake.code, bool(mistake.repeats)])
        is_one_of_many = not mistake.repeats and (mistake.code, True) in self._rivals
        rarity += odds.RARER * mistake.rare + log(2) * is_one_of_many
        rarity -= odds.HABIT * (mistake.code in self._codes) + odds.FURTHER_NUMBER * mistake.writes_zeros
        is_near = any((edit.seen_by or edit.target) in self._near for edit in mistake.edits)
        rarity += odds.FAR_BACK * (not is_near)
        return Fault(rarity, partial(causes_of, mistake), mistake.edits, work, mistake)


def typical_mistakes(screen: Screen) -> list[Fault]:
    if not screen.affords(len(screen.work.key.chain.steps)):
        return []
    catalogue = Catalogue(screen)
    reaching = catalogue.reaching(screen.reached)
    return list(map(catalogue.fault, reaching)) if screen.affords(len(reaching)) else []


def wrong_models(screen: Screen) -> Iterator[Fault]:
    """A model comes first in a story, since the other faults are made in its steps."""
    work, weighed = screen.work, screen.weighed
    if any(fault.edits for fault in weighed.story.faults) or not screen.affords(len(work.key.chain.steps)):
        return
    catalogue, may_resize = Catalogue(screen), _may_have_other_dofs(screen)
    models = [
        mistake
        for mistake in catalogue.mistakes
        if mistake.model
        and (may_resize or not mistake.resizes)
        and (not mistake.shows_in or not set(mistake.shows_in).isdisjoint(weighed.open_parts))
    ][:_MOST_MODELS]
    for mistake in models if screen.affords(_MODEL_RUNS * len(models)) else ():
        if key := work.key.variant(mistake):
            yield catalogue.fault(mistake, work.on(key))


def _may_have_other_dofs(screen: Screen) -> bool:
    """Not if a part on the free DOFs has the size that it should, nor if no open part comes after the supports."""
    work, chain = screen.work, screen.work.key.chain

    def is_on_free_dofs(name: str) -> bool:
        return any(axis.of == "free" for axis in work.key.layout(name).axes)

    if work.answers.keys() - work.forms.keys():
        return True
    if any(map(is_on_free_dofs, work.written_as.values())):
        return False
    earlier = set[str]().union(*map(chain.ancestors, screen.weighed.open_parts))
    return any(map(is_on_free_dofs, earlier & chain.parts.keys()))
