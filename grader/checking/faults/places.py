"""What a student is told about the place of a slip."""

from collections import defaultdict
from dataclasses import replace

import numpy as np

from exercises.mistakes.data import element_ids
from exercises.wording import Text
from exercises.wording.statement import part_title
from grader.checking.faults.sites import Trial
from grader.checking.story import Fault, Site
from grader.checking.verdict import DESCRIPTIONS, Cause
from grader.checking.work import Work
from reference_solutions.steps.chain import Step
from reference_solutions.steps.replay import Edit

# A slip that could lie in more places than this is not located.
_MOST_OTHER_PLACES = 4


class Place:
    """A site as a student knows it: by the first part that it leads to, and by its element.

    `home` is that part, on the way to the part `spoiled`.
    """

    def __init__(self, work: Work, sites: tuple[Site, ...], edits: tuple[Edit, ...], spoiled: str) -> None:
        self.work, self._edits = work, edits
        self._leading = set[str]().union(*map(work.key.chain.ancestors, work.forms.get(spoiled, [spoiled])))
        first = self._first_moved([site.step for site in sites])
        self.site = next(site for site in sites if site.step == first)
        ways = {site: self._way(site) for site in sites}
        end = ways[self.site][-1]
        self.home = end if end.is_part else work.key.chain.steps[spoiled]
        ids = element_ids(work.key.problem)
        owners = (next((step.element for step in way if step.element in ids), None) for way in ways.values())
        self.elements = tuple(dict.fromkeys(filter(None, owners)))
        self.is_habit = len(sites) > 1

    def _way(self, site: Site) -> list[Step]:
        """The steps from a site to the next part."""
        chain = self.work.key.chain
        way = [chain.steps[site.step]]
        while not way[-1].is_part and (
            users := [each for each in chain.users[way[-1].name] if each in self._leading]
        ):
            way.append(chain.steps[self._first_moved(users) if not way[-1].element else users[0]])
        return way

    def _first_moved(self, steps: list[str]) -> str:
        """Not every step that takes a value is changed with it: of the loads at all times, it may take one row."""
        if len(steps) == 1:
            return steps[0]
        runs = self.work.key.replay(steps, [(), (Trial(self._edits),)], {}, point=0)
        return next(
            (name for name in steps if not np.allclose(runs[name][0], runs[name][1], rtol=1e-9, atol=0)),
            steps[0],
        )

    @property
    def is_in_part(self) -> bool:
        """Whether the site is the home part itself, and no step before it."""
        return self.site == Site(self.home.name)

    def named(self, step: Step) -> Text | str:
        """A part by its name, and by its title too where the student has not handed it in."""
        name = self.work.key.name_of(step.name)
        return (
            name if step.name in self.work.answers else Text("place.part", name=name, title=part_title(step))
        )

    @property
    def where(self) -> Text:
        """As in "in k_loc_2", with the element where that name does not hold it."""
        where = Text("where.step" if self.is_habit else "where.part", part=self.named(self.home))
        if self.elements and not self.is_habit and not self.home.element:
            return Text("where.share", where=where, id=self.elements[0])
        return where

    def cause(self, code: str, wording: str = "message", **details: object) -> Cause:
        step = None if self.home.name in self.work.answers else self.home.name
        text = Text(f"finding.{code}.{wording}", where=self.where, **details)
        return Cause(code, text, self.elements, step=step)


def causes_at_all_places(fault: Fault, work: Work, spoiled: str) -> tuple[Cause, ...]:
    """The causes of a fault. Where slips in other steps give the same numbers, the likeliest names those too."""
    slips = (fault, *fault.alike)
    telling = ((slip, told) for slip in slips if (told := slip.causes(spoiled)))
    first, told = next(
        ((slip, told) for slip, told in telling if slip is fault or told[0].code in DESCRIPTIONS), (fault, ())
    )
    if not (fault.alike and told):
        return told
    homes = {slip: Place(work, slip.sites, slip.edits, spoiled).home for slip in slips}
    home = homes[first]
    others = [step for step in dict.fromkeys(homes.values()) if step is not home]
    names = _names(work, others, home)
    if len(names) - any(step.name == spoiled for step in others) > _MOST_OTHER_PLACES:
        return ()
    text = (
        Text("finding.frame.elsewhere", first=told[0].text, places=_either(names)) if names else told[0].text
    )
    return (replace(told[0], text=text, other_steps=tuple(step.name for step in others)),)


def _names(work: Work, steps: list[Step], first: Step) -> list[Text | str]:
    """Several steps of one element are one place."""
    ids = element_ids(work.key.problem)
    by_owner: dict[object, list[Step]] = defaultdict(list)
    for step in steps:
        by_owner[step.element if step.element in ids else step].append(step)
    return [
        work.key.name_of(own[0].name)
        if len(own) == 1
        else Text("place.other_step" if owner == first.element else "place.step", id=owner)
        for owner, own in by_owner.items()
    ]


def _either(names: list[Text | str]) -> Text | str:
    first, *others = names
    if not others:
        return first
    return Text("word.or" if len(others) == 1 else "word.comma", first=first, last=_either(others))
