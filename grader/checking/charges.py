"""Says where each fault of a story shows, and to which one part it is charged."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from grader.checking.faults.typical import causes_of
from grader.checking.likelihood import Weighed
from grader.checking.story import Fault
from reference_solutions.algebra.arrays import Array


@dataclass(frozen=True, eq=False)
class Charge:
    """A fault, or without one whatever else is wrong in a part.

    `weighed` is the story that ends in it. It shows `first` in one part, and `spoils` that one and all that go on
    from it. The first of those that is asked `pays`.
    """

    fault: Fault | None
    weighed: Weighed
    first: str
    spoils: tuple[str, ...]
    pays: str | None


def charges_of(best: Weighed) -> list[Charge]:
    charges = [
        _charge(best, fault, weighed, shown)
        for weighed in best.lineage[1:]
        for fault, shown in _showings(weighed)
        if shown and fault.is_charged
    ]
    work = best.story.work
    # A part that follows may take a row of a later history, so those that do not follow come first.
    for name, fit in sorted(best.fits.items(), key=lambda pair: pair[1].is_given):
        is_spoiled = any(name in charge.spoils for charge in charges)
        if name not in work.right and not (is_spoiled and fit.is_given and fit.is_precise):
            charges.append(_charge(best, None, best, [name]))
    return charges


def _charge(best: Weighed, fault: Fault | None, weighed: Weighed, shown: list[str]) -> Charge:
    work, spoils = best.story.work, list(shown)
    for spoiled in spoils:
        takers = dict.fromkeys([*work.takers(spoiled), *best.lineage[0].story.work.takers(spoiled)])
        spoils += [name for name in takers if name not in spoils and name not in work.right]
    order = list(work.answers)
    spoils.sort(key=lambda name: (order.index(name) < order.index(shown[0]), order.index(name)))
    pays = next((name for name in spoils if name in work.problem.ask), None)
    return Charge(fault, weighed, spoils[0], tuple(spoils), pays)


def _showings(weighed: Weighed) -> Iterator[tuple[Fault, list[str]]]:
    """The parts that the last fault changes. A mistake made at many places is taken place by place."""
    assert weighed.parent
    fault, work, before = weighed.story.faults[-1], weighed.story.work, weighed.parent
    # A part that was within its allowance without the fault is not made wrong by it.
    open_parts = [
        name
        for name, fit in before.fits.items()
        if name not in work.right and not (fit.is_given and fit.is_precise)
    ]
    if not (fault.mistake and fault.mistake.repeats):
        sizes = {name: _change(before, name, _errors(weighed, name)) for name in open_parts}
        yield fault, _clearly(sizes)
        return
    singles = fault.mistake.repeats
    runs = work.run([(*before.story.faults, single) for single in singles])
    forms = {name: form for name in open_parts if (form := before.fits[name].form)}
    for at, single in enumerate(singles):
        sizes = {
            name: _change(before, name, work.answers[name].values - runs[f][at]) for name, f in forms.items()
        }
        yield replace(fault, causes=partial(causes_of, single), mistake=single), _clearly(sizes)


def _errors(weighed: Weighed, name: str) -> Array | None:
    expected = weighed.fits[name].expected
    return None if expected is None else weighed.story.work.answers[name].values - expected


def _change(before: Weighed, name: str, errors: Array | None) -> float:
    """How far the errors of a part are from those in the story `before`, in tolerances."""
    fit, earlier = before.fits[name], _errors(before, name)
    if earlier is None or errors is None or fit.form is None or fit.expected is None:
        return 0 if earlier is errors else np.inf
    changes = np.abs(errors - earlier) / before.story.work.key.allowance_around(fit.form, fit.expected)
    return float(np.where(np.isnan(errors) & np.isnan(earlier), 0, np.nan_to_num(changes, nan=np.inf)).max())


def _clearly(sizes: dict[str, float]) -> list[str]:
    """The parts that move by much of the tolerance, or failing those the ones that move at all."""
    return [name for name, size in sizes.items() if size > 0.5] or [
        name for name, size in sizes.items() if size > 0.1
    ]
