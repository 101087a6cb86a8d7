"""A slip in a step: one of its numbers, a row, or the whole of it, is off by a free factor.

All candidates run in one stack with a small factor, and only the nearest are fitted further.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache, partial

import numpy as np

from exercises.key import Key
from exercises.mistakes.changes import Change, multiplied_by
from exercises.mistakes.misreadings import UNIT_RATIOS
from exercises.wording import Text
from grader.checking import odds
from grader.checking.faults.free_number import (
    LEAST_CHANGE,
    NUDGE,
    Fitted,
    Nudged,
    Running,
    estimated,
    priced,
    refined,
    slips_of_the_pen,
)
from grader.checking.faults.places import Place
from grader.checking.faults.sites import Sites, Trial
from grader.checking.screen import Screen, Target
from grader.checking.story import Fault, Site
from grader.checking.verdict import Cause, entry_names
from grader.checking.work import Work
from reference_solutions.algebra.arrays import Array, finite, times
from reference_solutions.steps.replay import Edit

_MOST_FITTED = 40
_FAR_FACTORS = np.array([-4, -1.5, -0.4, 0.2, 2.5, 6])
# A value that is taken into the next step is looked at entry by entry only if it has no more numbers than this.
_MOST_COPIED = 12
# The factors of a term that is left out, negated, doubled or halved.
_TERMS = {0.0: "term-omitted", -1.0: "term-sign", 2.0: "term-doubled", 0.5: "term-halved"}


@dataclass(slots=True, eq=False)
class _Slip:
    """`mask` marks the entries that are off at each of the `sites`. Without it, all are.

    `number` is the right value of those entries, if they hold just one. If the site holds a cosine and a sine
    and the slip `is_angle`, they are turned by what the factor exceeds 1.
    """

    sites: Sites
    mask: Array | None
    rarity: float
    number: float | None = None
    is_angle: bool = False

    def edits(self, factor: float, point: int | None = None) -> tuple[Edit, ...]:
        if self.is_angle:
            cos, sin = np.cos(factor - 1), np.sin(factor - 1)
            change: Change = partial(times, np.array([[cos, -sin], [sin, cos]]))
        else:
            change = multiplied_by(factor if self.mask is None else 1 + (factor - 1) * self.mask)
        return tuple([Edit(site.target, change, (), site.seen_by, point) for site in self.sites])


def slips_in_steps(screen: Screen, suspects: list[Sites]) -> Iterator[Fault]:
    # Where there are too many, whole steps go before single entries.
    slips = sorted(_candidates(screen, suspects), key=lambda slip: slip.mask is not None)[: screen.most_rows]
    target = screen.target
    if not slips:
        return
    nudged = _nudged(target, slips)
    for each in (target, target.by_later_parts):
        nearest, fitted = _fitted(screen, each, slips, nudged)
        yield from _found(screen, nearest, fitted)
        if len(screen.weighed.open_parts) < 2 or (nearest and target.is_near(fitted.distances)):
            break


def _fitted(screen: Screen, target: Target, slips: list[_Slip], nudged: Nudged) -> tuple[list[_Slip], Fitted]:
    """The slips that come nearest to the sheet, with their factors."""
    first = estimated(target, nudged)
    best = _ranked(slips, first)
    slips, nudged = [slips[at] for at in best], nudged.only(best)
    run = partial(_run, target, slips)
    last = refined(target, run, nudged, first.numbers[best])
    # A square hides the sign.
    opposite = target.distances(run(np.arange(len(slips)), -last.numbers))
    last = last.or_nearer(Fitted(-last.numbers, last.deviations, opposite))
    may_go_far = target is screen.target and len(slips) * len(_FAR_FACTORS) <= screen.most_rows
    if may_go_far and not target.is_near(last.distances):
        last = last.or_nearer(refined(target, run, nudged, _far_guesses(target, run, len(slips))))
    best = _ranked(slips, last)
    best = best[last.distances[best] < target.distance - odds.FURTHER_NUMBER]
    return [slips[at] for at in best], last.only(best)


def _found(screen: Screen, slips: list[_Slip], fitted: Fitted) -> Iterator[Fault]:
    at_points = [_refitted(screen, slips, fitted, point) for point in range(1, len(screen.work.key.points))]
    for at, slip in enumerate(slips):
        factors = [float(each.numbers[at]) for each in (fitted, *at_points)]
        if abs(factors[0] - 1) > LEAST_CHANGE:
            yield from _faults(screen.work, slip, factors, float(fitted.deviations[at]))


def _run(target: Target, slips: list[_Slip], indices: Array, factors: Array) -> Array:
    pairs = zip(indices.tolist(), factors.tolist(), strict=True)
    return target.run([(Trial(slips[at].edits(factor)),) for at, factor in pairs])


def _nudged(target: Target, slips: list[_Slip]) -> Nudged:
    ones = np.ones(len(slips))
    return Nudged(ones, ones, _run(target, slips, np.arange(len(slips)), ones + NUDGE))


def _ranked(slips: list[_Slip], fitted: Fitted) -> Array:
    usual = np.array([*_TERMS, 10, 0.1])
    is_usual = (np.abs(fitted.numbers[:, None] - usual) < 2 * fitted.deviations[:, None]).any(axis=1)
    totals = fitted.distances + [slip.rarity for slip in slips] - odds.RARER * is_usual
    return np.argsort(totals, kind="stable")[:_MOST_FITTED]


def _far_guesses(target: Target, run: Running, count: int) -> Array:
    """Beyond a square or a root, a straight line leads the wrong way. This is each slip's best of a few factors."""
    rows = run(np.repeat(np.arange(count), len(_FAR_FACTORS)), np.tile(_FAR_FACTORS, count))
    return _FAR_FACTORS[target.distances(rows).reshape(count, -1).argmin(axis=1)]  # type: ignore[no-any-return]


def _refitted(screen: Screen, slips: list[_Slip], first: Fitted, point: int) -> Fitted:
    """A wrong power of a symbol is another factor at each sample point."""
    if not slips:
        return first
    target = Target(screen, point)
    return refined(target, partial(_run, target, slips), _nudged(target, slips), first.numbers)


def _faults(work: Work, slip: _Slip, factors: list[float], deviation: float) -> Iterator[Fault]:
    """`factors` has one for each sample point."""
    first = factors[0]
    if all(abs(each - first) <= 0.01 * abs(each) + 3 * deviation for each in factors):
        for factor, rarity in priced(first, deviation, 1, 1, () if slip.is_angle else _usual_factors(slip)):
            yield Fault(
                slip.rarity + rarity, partial(_told, work, slip, factor), slip.edits(factor), sites=slip.sites
            )
        return
    [(_, rarity)] = priced(first, deviation, 1, 1, ())
    edits = tuple(edit for point, each in enumerate(factors) for edit in slip.edits(each, point))
    yield Fault(
        slip.rarity + rarity + odds.RARER, partial(_told, work, slip, np.nan), edits, sites=slip.sites
    )


def _usual_factors(slip: _Slip) -> Iterator[tuple[float, float]]:
    yield from ((factor, odds.USUAL_VALUE + odds.RARER) for factor in _TERMS)
    number = slip.number or 1
    yield from ((value / number, rarity) for value, rarity in slips_of_the_pen(number))
    if slip.mask is None:
        yield from ((ratio, odds.OTHER_UNIT) for ratio in UNIT_RATIOS)


def _candidates(screen: Screen, suspects: list[Sites]) -> Iterator[_Slip]:
    values = _values(screen, {site.target for sites in suspects for site in sites})
    for sites in suspects:
        own = [values[site.target] for site in sites]
        yield from _at_site(screen.work, sites[0], own[0]) if len(sites) == 1 else _as_habit(sites, own)


def _as_habit(sites: Sites, values: list[Array]) -> Iterator[_Slip]:
    """A wrong factor or a wrong entry in a formula that serves all the elements."""
    yield _Slip(sites, None, odds.SLIP_IN_AN_OPERATION)
    first = values[0]
    if sites[0].seen_by or first.ndim != 2 or any(each.shape != first.shape for each in values):
        return
    for mask, _, is_line in _patterns(first):
        if not is_line and (mask == mask.T if first.shape[0] == first.shape[1] else mask).all():
            yield _Slip(sites, mask, odds.SLIP_IN_AN_OPERATION)


def _at_site(work: Work, site: Site, value: Array) -> Iterator[_Slip]:
    patterns, step = _patterns(value), work.key.chain.steps[site.target]
    is_worked_out = not site.seen_by and bool(step.needs or step.rounded)
    rarity = odds.SLIP_IN_A_STEP if is_worked_out else odds.SLIP_IN_AN_OPERATION
    if len(patterns) == 1:
        yield _Slip((site,), None, rarity, float(value.flat[patterns[0][1]]))
    elif patterns:
        # A factor in front is one number in a part, and an operation anywhere else.
        yield _Slip((site,), None, rarity if step.is_part else odds.SLIP_IN_AN_OPERATION)
    if len(patterns) > 1 and (not site.seen_by or site.target in work.own or value.size <= _MOST_COPIED):
        for mask, first, is_line in patterns:
            yield _Slip(
                (site,), mask, odds.SLIP_IN_AN_OPERATION if is_line else rarity, float(value.flat[first])
            )
    if is_worked_out and value.shape == (2,) and abs(value @ value - 1) < 1e-9:
        yield _Slip((site,), None, rarity + odds.RARER, is_angle=True)


def _values(screen: Screen, names: set[str]) -> dict[str, Array]:
    """The steps as the student had them, without what floating point leaves in place of a zero."""
    work, key = screen.work, screen.work.key
    values = {name: np.asarray(key.step_values[0][name], dtype=float) for name in names}
    if screen.weighed.story.faults or work.own.keys() - work.right.keys():
        values |= key.steps_under(screen.weighed.story.faults, work.own, names)
    values = {name: finite(value) for name, value in values.items()}
    return {name: np.where(np.abs(v) > 1e-12 * np.abs(v).max(initial=0), v, 0) for name, v in values.items()}


def _patterns(value: Array) -> list[tuple[Array, int, bool]]:
    """Sets of entries that go wrong together, each with its first entry, and whether it is a whole line."""
    sizes = np.abs(value).ravel()
    rounded = (sizes.astype(np.float32).view(np.int32) + 8) >> 4
    numbers: dict[int, int] = {0: 0}
    return _patterns_of(
        value.shape, tuple([numbers.setdefault(each, len(numbers)) for each in rounded.tolist()])
    )


@lru_cache(1024)
def _patterns_of(shape: tuple[int, ...], numbers: tuple[int, ...]) -> list[tuple[Array, int, bool]]:
    """`numbers` is the same for entries of the same size, and 0 for zeros."""
    table = np.reshape(numbers, shape)
    positions = np.arange(table.size).reshape(shape)
    singles = [positions == at for at in np.flatnonzero(table).tolist()]
    # A number that is worked out once is wrong wherever it is written.
    masks = [*singles, *(table == number for number in range(1, max(numbers) + 1))]
    if len(shape) == 2 and shape[0] == shape[1] and (table == table.T).all():
        masks += [mask | mask.T for mask in singles]
    lines = [np.indices(shape)[axis] == at for axis in range(len(shape)) for at in range(shape[axis])]
    found: dict[bytes, tuple[Array, int, bool]] = {}
    for group, is_line in ((masks, False), (lines if len(shape) > 1 else [], True)):
        for mask in (each & (table > 0) for each in group):
            if mask.any():
                found.setdefault(mask.tobytes(), (mask, int(mask.argmax()), is_line))
    return list(found.values())


def _told(work: Work, slip: _Slip, factor: float, spoiled: str) -> tuple[Cause, ...]:
    """The factor is never quoted: with the student's own number, it would give the key away."""
    place = Place(work, slip.sites, slip.edits(1 + NUDGE), spoiled)
    if slip.is_angle:
        return (place.cause("wrong-angle"),)
    is_term = slip.mask is None or place.site.seen_by is not None
    is_hidden_sign = factor == -1 and not work.key.chain.steps[place.site.target].is_part
    if is_hidden_sign or (is_term and factor in _TERMS):
        return (place.cause(_TERMS[factor], term=_term(work.key, slip, place)),)
    if slip.mask is None and factor in UNIT_RATIOS:
        return (place.cause("unit-scale", "step"),)
    if slip.mask is None and slip.number is None:
        return (place.cause("common-factor", "message" if place.is_in_part else "step"),)
    if place.is_in_part and place.home.name == spoiled and not place.is_habit:
        return ()  # It shows as wrong entries of the part itself.
    if place.is_in_part and slip.mask is not None:
        entries = entry_names(np.flatnonzero(slip.mask), place.home.layout)
        return (place.cause("entry-slip", "entries", entries=entries),)
    return (place.cause("entry-slip", "step"),)


def _term(key: Key, slip: _Slip, place: Place) -> Text:
    """What the term is called, if it is a part or an entry of one."""
    step = key.chain.steps[place.site.target]
    if not step.is_part:
        return Text("term.some")
    if slip.mask is not None:
        return Text(
            "term.entry",
            entries=entry_names(np.flatnonzero(slip.mask), step.layout),
            part=key.name_of(step.name),
        )
    return Text("term.result") if place.is_in_part else Text("term.part", part=key.name_of(step.name))
