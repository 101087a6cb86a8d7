"""Right work in another notation: other signs, other units, rows for columns, or another order of the DOFs.

The fault restates the answers in the notation of the problem. It may hold for one part or for the whole sheet.
"""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from itertools import product

import numpy as np

from grader.checking import odds
from grader.checking.faults.dof_order import Order, dof_labels, fitting_orders, reordered
from grader.checking.screen import Screen
from grader.checking.story import Fault
from grader.checking.verdict import Cause, cause
from grader.checking.work import Work
from grader.reading.answer import Answer
from reference_solutions.algebra.arrays import Array
from reference_solutions.schema.conventions import Conventions
from reference_solutions.steps.layout import Layout

Restating = Callable[[Answer, Layout], Answer]

_FORCE_RATIOS = (1, 1e3, 1e-3, 1e6, 1e-6)
_LENGTH_RATIOS = (1, 1e2, 1e-2, 1e3, 1e-3, 10, 0.1, 12, 1 / 12)
_MOST_ORDERS = 12
# An answer is taken for restated if this share of its wrong numbers come right.
_MOST_OF_THEM = 0.75


def other_notations(screen: Screen) -> Iterator[Fault]:
    for name in screen.weighed.unexplained:
        if name in screen.work.forms:
            yield from _restatements(_Part(screen, name))
        else:
            yield from _turned_over(screen.work, name)
    yield from _miscopies(screen)


class _Part:
    """An answer that the story does not give, beside what it should be."""

    def __init__(self, screen: Screen, name: str) -> None:
        fit = screen.weighed.fits[name]
        assert fit.form and fit.expected is not None and fit.wrong is not None and fit.noise is not None
        self.work, self.name, self.answer = screen.work, name, screen.work.answers[name]
        self.layout, self.expected, self.wrong = screen.work.key.layout(fit.form), fit.expected, fit.wrong
        self.allowed = np.maximum(screen.work.key.allowance_around(fit.form, fit.expected), 4 * fit.noise)

    def is_mended_by(self, restate: Restating) -> bool:
        errors = np.abs(restate(self.answer, self.layout).values - self.expected)
        wrong = ~(errors <= self.allowed).all(axis=0)
        return bool(wrong.sum() <= (1 - _MOST_OF_THEM) * self.wrong.sum())

    def alone(self, restate: Restating, told: Cause, rarity: float = odds.NOTATION) -> Iterator[Fault]:
        """The student went on with the numbers as they stand, or with what they mean."""
        if self.is_mended_by(restate):
            work, meant = self.work, {self.name: restate(self.answer, self.layout)}
            answers = {**work.answers, **meant}
            for carried in (work.carried, {**work.carried, **meant}):
                yield Fault(rarity, lambda _: (told,), work=replace(work, answers=answers, carried=carried))

    def throughout(self, restate: Restating, told: Cause, rarity: float = odds.NOTATION) -> Iterator[Fault]:
        if self.is_mended_by(restate):
            work = self.work
            meant = {
                name: restate(work.answers[name], work.key.layout(f)) for name, f in work.written_as.items()
            }
            answers = {**work.answers, **meant}
            carried = {name: answers[name] for name in work.carried}
            yield Fault(rarity, lambda _: (told,), work=replace(work, answers=answers, carried=carried))


def _restatements(part: _Part) -> Iterator[Fault]:
    if part.layout.whole or not part.answer.values.any():
        return
    # One number with the other sign or a misplaced point may as well be a slip.
    lone = odds.RARER * 2 * bool(part.wrong.sum() == 1 < len(part.wrong))
    yield from part.alone(partial(_scaled, -1), cause("sign-flipped"), odds.NOTATION + lone)
    if len(set(part.layout.shape)) == 1 < len(part.layout.shape):
        yield from part.alone(_transposed, cause("transposed"))
    yield from _other_units(part, odds.NOTATION + lone)
    yield from _other_senses(part)
    if not part.work.key.chain.steps[part.name].element:
        yield from _other_orders(part)


def _scaled(factors: float | Array, answer: Answer, _: Layout) -> Answer:
    return replace(answer, values=answer.values * factors, factors=answer.factors * factors)


def _transposed(answer: Answer, _: Layout | None = None) -> Answer:
    values = answer.values.reshape(-1, *answer.shape).mT.reshape(answer.values.shape)
    return Answer(values, answer.shape[::-1])


def _in_units(force: float, length: float, answer: Answer, layout: Layout) -> Answer:
    factors = np.ones(answer.values.shape[1])
    for dimension, group in layout.groups.items():
        factors[group] = force**dimension.force * length**dimension.length
    return _scaled(factors, answer, layout)


def _other_units(part: _Part, rarity: float) -> Iterator[Fault]:
    told, ratios = cause("unit-scale"), np.abs(part.expected[0] / part.answer.values[0])[part.wrong]
    if not np.isfinite(ratio := np.median(ratios)) or not ratio > 0 or 0.2 < ratio < 5:
        return
    yield from part.alone(partial(_scaled, 10.0 ** np.rint(np.log10(ratio))), told, rarity)
    for pair in product(_FORCE_RATIOS, _LENGTH_RATIOS):
        yield from part.throughout(partial(_in_units, *pair), told, rarity)
        if len(part.layout.groups) > 1:
            yield from part.alone(partial(_in_units, *pair), told, rarity)


def _other_senses(part: _Part) -> Iterator[Fault]:
    """A convention from another course."""
    if any(axis.senses for axis in part.layout.axes):
        for code, conventions in (
            (cause("moment-sign", "all"), Conventions.model_construct(moments="clockwise")),
            (cause("axis-reversed"), Conventions.model_construct(y="down")),
            (cause("axis-reversed", "both"), Conventions.model_construct(y="down", moments="clockwise")),
        ):
            rarer = odds.RARER * (conventions.y == "down")
            yield from part.throughout(partial(_in_signs, conventions), code, odds.NOTATION + rarer)


def _in_signs(conventions: Conventions, answer: Answer, layout: Layout) -> Answer:
    return _scaled(conventions.signs(layout), answer, layout)


def _other_orders(part: _Part) -> Iterator[Fault]:
    labels = dof_labels(part.layout)

    def in_order(order: Order, answer: Answer, layout: Layout) -> Answer:
        return reordered(answer, layout, order) if dof_labels(layout) == labels else answer

    orders = fitting_orders(part.answer.values, part.expected, part.allowed, part.layout, _MOST_ORDERS)
    # Moving a lone load is also another order, but no likely one.
    numbers = np.count_nonzero(part.answer.values[0][part.wrong])
    rarity = odds.NOTATION + (0 if numbers > 2 else 2 * odds.RARER)
    for order in orders:
        yield from part.throughout(partial(in_order, order), cause("dof-order"), rarity)
    for order in orders[:1]:
        yield from part.alone(partial(in_order, order), cause("dof-order"), rarity)


def _turned_over(work: Work, name: str) -> Iterator[Fault]:
    answer = work.answers[name]
    if len(answer.shape) == 2 and answer.shape[::-1] == work.key.shape(name):
        answers = {**work.answers, name: _transposed(answer)}
        restated = replace(work, answers=answers, carried={**work.carried, name: answers[name]})
        yield Fault(odds.NOTATION, lambda _: (cause("transposed"),), work=restated)


def _miscopies(screen: Screen) -> Iterator[Fault]:
    """A part is wrong or coarse only as it is written: the student went on with the number in their calculator."""
    work, unexplained = screen.work, screen.weighed.unexplained
    for name in (name for name in work.carried if name not in work.right):
        is_coarse = work.precisions[name].figures < work.problem.figures
        if (is_coarse or name in unexplained) and not set(unexplained).isdisjoint(work.takers(name)):
            carried = {each: answer for each, answer in work.carried.items() if each != name}
            yield Fault(odds.MISCOPIED, lambda _: (), work=replace(work, carried=carried), is_charged=False)
