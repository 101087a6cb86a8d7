"""Where on the way to a part a number can go wrong, and what a student is told about that place."""

from collections import defaultdict
from collections.abc import Hashable, Iterator
from dataclasses import dataclass
from functools import partial
from typing import Any

from exercises.data import element_ids
from exercises.statement import part_title
from exercises.wording import Text
from grader.checking.screen import Screen
from grader.checking.verdict import Cause
from grader.checking.work import Work
from reference_solutions.chain import Chain, Step


@dataclass(frozen=True)
class Site:
    """The value of the step `target`: for all later steps, or only as the step `seen_by` takes it."""

    target: str
    seen_by: str | None = None

    @property
    def step(self) -> str:
        """The step that the student was working on."""
        return self.seen_by or self.target


def open_sites(screen: Screen) -> Iterator[Site]:
    """Those that can reach a part that is still open. What the student handed in can only be copied wrongly."""
    work, chain, reached = screen.work, screen.work.key.chain, screen.reached()
    open_forms = {form for name in screen.weighed.open_parts for form in work.forms.get(name, ())}
    worked = [
        step
        for name, step in chain.steps.items()
        if name in reached and (name in open_forms or name not in work.own) and not step.layout.whole
    ]
    for step in worked:
        yield Site(step.name)
        for need in dict.fromkeys(step.needs):
            if need in work.own or len(chain.users[need]) > 1:
                yield Site(need, step.name)


def habits(sites: list[Site], chain: Chain) -> list[tuple[Site, ...]]:
    """The sites that are the same in all elements or all time steps, where there are several."""
    alike: dict[Hashable, list[Site]] = defaultdict(list)
    for site in sites:
        step = chain.steps[site.step]
        if step.needs:
            formula = _formula(step), site.seen_by and step.needs.index(site.target)
            for common in (formula, (formula, step.topic)):
                alike[common].append(site)
    return list(dict.fromkeys(tuple(group) for group in alike.values() if len(group) > 1))


def _formula(step: Step) -> Hashable:
    function: Any = step.compute
    while isinstance(function, partial):
        function = function.func
    return getattr(function, "__code__", function)  # type: ignore[no-any-return]


class Place:
    """A site as a student knows it: by the first part that it leads to, and by its element.

    `home` is that part, on the way to the part `spoiled`.
    """

    def __init__(self, work: Work, sites: tuple[Site, ...], spoiled: str) -> None:
        self.work, self.site, self.spoiled = work, sites[0], spoiled
        way = self._way(self.site)
        self.home = way[-1] if way[-1].topic else work.key.chain.steps[spoiled]
        ids = element_ids(work.key.problem)
        owners = (next((s.element for s in self._way(site) if s.element in ids), None) for site in sites)
        self.elements = tuple(dict.fromkeys(filter(None, owners)))
        self.is_habit = len(sites) > 1

    def _way(self, site: Site) -> list[Step]:
        """The steps from a site to the next part."""
        chain = self.work.key.chain
        leading = set[str]().union(*map(chain.ancestors, self.work.forms.get(self.spoiled, [self.spoiled])))
        way = [chain.steps[site.step]]
        while not way[-1].topic and (
            users := [each for each in chain.users[way[-1].name] if each in leading]
        ):
            way.append(chain.steps[users[0]])
        return way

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
