"""Where on the way to a part a number can go wrong."""

from collections import defaultdict
from collections.abc import Hashable, Iterator
from functools import cache, partial
from itertools import compress
from math import prod
from typing import Any, NamedTuple

import numpy as np

from grader.checking.screen import Screen
from grader.checking.story import Site
from reference_solutions.algebra.arrays import Array
from reference_solutions.steps.chain import Chain, Step
from reference_solutions.steps.replay import Edit

# The same site in one or several elements or time steps.
Sites = tuple[Site, ...]


class Trial(NamedTuple):
    edits: tuple[Edit, ...]


def suspect_sites(screen: Screen) -> list[Sites]:
    """Those at which a change moves most of the wrong numbers of some part."""
    sites = list(_open_sites(screen))
    groups = [*((site,) for site in sites), *_habits(sites, screen.work.key.chain)]
    if not (0 < len(groups) <= screen.most_rows and len((target := screen.target).given)):
        return []
    trials = [
        Trial(tuple([Edit(each.target, _stirred, (), each.seen_by) for each in group])) for group in groups
    ]
    is_still = np.abs(target.run([(each,) for each in trials]) - target.start) < 0.01 * target.noise
    return list(compress(groups, target.could_mend(~is_still)))


def _stirred(values: Array) -> Array:
    """Each entry changes by another share, so that no two changes cancel."""
    return values * _stirring(values.shape[1:])


@cache
def _stirring(shape: tuple[int, ...]) -> Array:
    return 1.2 + 0.1 * np.sin(np.arange(prod(shape)) ** 2).reshape(shape)


def _open_sites(screen: Screen) -> Iterator[Site]:
    """Those that can reach a part that is still open. What the student handed in can only be copied wrongly."""
    work, chain, reached = screen.work, screen.work.key.chain, screen.reached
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


def _habits(sites: list[Site], chain: Chain) -> list[Sites]:
    """The sites that are the same in all elements or all time steps, where there are several."""
    alike: dict[Hashable, list[Site]] = defaultdict(list)
    for site in sites:
        step = chain.steps[site.step]
        if step.needs:
            formula = _formula(step), site.seen_by and step.needs.index(site.target)
            for common in (formula, (formula, step.wording)):
                alike[common].append(site)
    return list(dict.fromkeys(tuple(group) for group in alike.values() if len(group) > 1))


def _formula(step: Step) -> Hashable:
    function: Any = step.compute
    while isinstance(function, partial):
        function = function.func
    return getattr(function, "__code__", function)  # type: ignore[no-any-return]
