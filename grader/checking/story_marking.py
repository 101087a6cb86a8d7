"""From the likeliest story of a sheet to the verdict on each part."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import takewhile

import numpy as np

from exercises.key import Key
from exercises.mistakes.mistake import Mistake, all_at_once, place
from exercises.wording import Text
from grader.checking import effort, odds
from grader.checking.charges import Charge, charges_of
from grader.checking.comparing import Answers
from grader.checking.describing import description, first_step, visible_flaws, with_advice
from grader.checking.faults import ALL_KINDS, Kind
from grader.checking.faults.places import causes_at_all_places
from grader.checking.faults.typical import causes_of
from grader.checking.likelihood import Weighed
from grader.checking.search import likeliest_stories
from grader.checking.verdict import DESCRIPTIONS, Cause, Verdict, cause
from grader.checking.work import Work
from reference_solutions.algebra.arrays import Array


def marked_by_story(
    key: Key, answers: Answers, right: dict[str, str], kinds: Sequence[Kind] | None
) -> dict[str, Verdict]:
    stories = likeliest_stories(
        Work(key, right, key, answers, answers), ALL_KINDS if kinds is None else kinds
    )
    marking = _Marking(stories)
    return {name: Verdict("correct") if name in right else marking.verdict(name) for name in answers}


class _Marking:
    def __init__(self, stories: list[Weighed]) -> None:
        self.best, self.root = stories[0], stories[0].lineage[0]
        self.others = stories[1:]
        self.key, self.charges = self.root.story.work.key, charges_of(self.best)

    def verdict(self, name: str) -> Verdict:
        here = [charge for charge in self.charges if name in (charge.first, charge.pays)]
        new = [charge for charge in here if not self._is_paid_for(charge, name)]
        if new:
            return self._wrong(name, new)
        if effort.is_spared(self.best, name):
            source = next(charge.first for charge in self.charges if name in charge.spoils)
            return Verdict("wrong", [(cause("unexplained", "follows", part=self.key.name_of(source)),)])
        return Verdict("follow-through", [_merged(here, name)] if here else [])

    def _is_paid_for(self, charge: Charge, name: str) -> bool:
        """The same mistake in further elements costs only once."""
        order = list(self.best.fits)
        earlier = order[: order.index(name)]
        return any(
            _is_repeat(charge, other)
            and (other.pays in earlier or (name not in self.key.ask and other.first in earlier))
            for other in self.charges
        )

    def _wrong(self, name: str, charges: list[Charge]) -> Verdict:
        own = [charge for charge in charges if charge.first == name]
        inherited = [charge for charge in charges if charge.first != name]
        before, wrong = self._before(name, charges)
        verdict = Verdict("wrong", wrong=wrong, right_share=_right_share(before, name, wrong))
        causes = self._own_causes(name, own, before, verdict) if own else ()
        is_known = _names_a_cause(causes) or self._is_located(own)
        for source in dict.fromkeys(charge.first for charge in inherited):
            earlier = self._wrong(source, [charge for charge in inherited if charge.first == source])
            causes, is_known = self._inherited(source, earlier) + causes, is_known or earlier.is_known
        others = list(self._alternatives(name, own, _names_a_cause(causes)))
        verdict.explanations = _distinct([causes, *others])
        is_choice, is_blank = bool(self.key.layout(name).words), self._is_blank(name)
        if is_choice or is_blank or (self.best.fits[name].is_given and effort.is_copied(self.best, name)):
            verdict.right_share = 0
        else:
            verdict.is_known = is_known
        if self.key.layout(name).whole:
            verdict.wrong, verdict.right_share = None, 0
        return verdict

    def _is_blank(self, name: str) -> bool:
        return not self.root.story.work.answers[name].values.any()

    def _before(self, name: str, charges: list[Charge]) -> tuple[Weighed, Array | None]:
        """The story against which the entries of a part are marked, and those that are wrong.

        For its own faults that is the best story without them, and for inherited ones the key.
        """
        answer, form = self.root.story.work.answers[name], self.root.fits[name].form
        charged = [charge.weighed for charge in charges if charge.fault]
        marked = [
            (each, wrong)
            for each in takewhile(lambda each: each not in charged, self.best.lineage)
            if each.story.work.answers[name] is answer
            and (wrong := each.fits[name].wrong) is not None
            and wrong.any()
        ]
        if marked and all(charge.first == name for charge in charges):
            return min(reversed(marked), key=lambda pair: int(pair[1].sum()))
        if form is None:
            return self.root, None
        errors = np.abs(answer.values - self.key.value(form))
        return self.root, ~(errors <= self.key.allowance(form)).all(axis=0)

    def _own_causes(
        self, name: str, charges: list[Charge], before: Weighed, verdict: Verdict
    ) -> tuple[Cause, ...]:
        fit, work = self.best.fits[name], self.best.story.work
        faults = [charge for charge in charges if charge.fault and _may_be_told(charge, self.best)]
        told = _merged(faults, name)
        if not told and fit.is_given and not any(charge.fault for charge in charges):
            return (cause("rounding", "steps" if fit.is_precise else "message"),)
        is_one_number = verdict.wrong is not None and work.precisions[name].is_one_number(verdict.wrong)
        if not told or (is_one_number and not any(self._says_more(name, each) for each in told)):
            return description(before, name, verdict.wrong, verdict.right_share)
        if not fit.is_given:
            return (*told, description(self.best, name, fit.wrong, 0)[-1])
        if fit.form is None or verdict.wrong is None:
            return told
        flaws = list(visible_flaws(work.answers[name], work.key.layout(fit.form), verdict.wrong))
        if _names_a_cause(told):
            # In another model, the entries may rightly have other dimensions.
            return (
                *(flaw for flaw in flaws if flaw.code == "wrong-dimension" and work.key is self.key),
                *told,
            )
        return (*flaws, with_advice(told[0], first_step(work, fit.form, verdict.wrong)), *told[1:])

    def _is_located(self, charges: list[Charge]) -> bool:
        """Whether slips account for all that is wrong in a part, and far better than something else would."""
        return bool(charges) and all(
            charge.fault and charge.weighed.lead >= odds.CLEAR_LEAD for charge in charges
        )

    def _inherited(self, source: str, earlier: Verdict) -> tuple[Cause, ...]:
        """The working has the hint, so the part that pays for it only points there."""
        text = Text("finding.frame.inherited", part=self.key.name_of(source))
        return tuple(
            replace(each, text=text, entries=()) for each in earlier.explanations[0] if not each.entries
        )

    def _alternatives(self, name: str, own: list[Charge], has_cause: bool) -> Iterator[tuple[Cause, ...]]:
        """What rival stories say in place of the best. No cause is offered where something else does as well."""
        mine = [charge.weighed for charge in own if charge.fault]
        for rival in self._rivals(name, mine) if own and (has_cause or not self._is_blank(name)) else ():
            charges = [each for each in charges_of(rival) if each.fault and each.first == name]
            told = _merged([each for each in charges if _may_be_told(each, rival)], name)
            is_as_likely = bool(mine) and rival.rarity < self.best.rarity + odds.FURTHER_NUMBER
            if told and (has_cause or is_as_likely or all(self._is_a_place(name, each) for each in told)):
                yield told
            elif has_cause and not charges and name in rival.unexplained:
                yield (cause("entry-slip", "own"),)

    def _says_more(self, name: str, told: Cause) -> bool:
        """Whether it says more than the marked entries do."""
        is_elsewhere = (
            told.step or told.other_steps or (told.elements and not self.key.chain.steps[name].element)
        )
        return told.code not in DESCRIPTIONS or bool(is_elsewhere)

    def _is_a_place(self, name: str, told: Cause) -> bool:
        return bool(told.datum) or (told.code in DESCRIPTIONS and self._says_more(name, told))

    def _rivals(self, name: str, mine: list[Weighed]) -> Iterator[Weighed]:
        """Stories that are nearly as likely, or that give the same numbers with another fault in place of `mine`."""
        is_settled = self.best.fits[name].is_given
        for rival in self.others:
            is_near = rival.rarity <= self.best.rarity + odds.NEAR
            is_same_here = is_settled and all(each in rival.lineage for each in mine)
            if (is_near and not is_same_here) or any(_could_replace(rival, each) for each in mine):
                yield rival


def _names_a_cause(told: tuple[Cause, ...]) -> bool:
    return any(each.code not in DESCRIPTIONS for each in told)


def _could_replace(rival: Weighed, weighed: Weighed) -> bool:
    is_sibling = rival.parent is weighed.parent and rival is not weighed
    return (
        is_sibling and rival.unexplained == weighed.unexplained and rival.lead >= weighed.lead - 2 * odds.NEAR
    )


def _is_repeat(charge: Charge, other: Charge) -> bool:
    one, two = (each.fault and each.fault.mistake for each in (charge, other))
    if not (one and two and one.code == two.code) or charge is other:
        return False
    return charge.weighed is other.weighed or bool(one.elements and two.elements)


def _may_be_told(charge: Charge, weighed: Weighed) -> bool:
    """A fault that leaves more than one number of its part open may only have come near it by chance."""
    work, fit = weighed.story.work, weighed.fits[charge.first]
    if not work.answers[charge.first].values.any():
        return _may_have_written_zeros(charge, weighed)
    if fit.wrong is None or fit.is_given:
        return fit.is_given
    return (
        work.precisions[charge.first].is_one_number(fit.wrong) and charge.weighed.lead > 2 * odds.CLEAR_LEAD
    )


def _may_have_written_zeros(charge: Charge, weighed: Weighed) -> bool:
    """Zeros are what people write who know nothing. They show a typical mistake only among other work."""
    mistake = charge.fault and charge.fault.mistake
    has_work = any(answer.values.any() for answer in weighed.story.work.answers.values())
    return bool(mistake and weighed.fits[charge.first].is_given and (has_work or mistake.writes_zeros))


def _merged(charges: list[Charge], name: str) -> tuple[Cause, ...]:
    """A mistake made at one or two places is told for each, and one made at more for all of them at once."""
    alike: dict[Weighed, list[Charge]] = {}
    for charge in charges:
        alike.setdefault(charge.weighed, []).append(charge)
    told: list[Cause] = []
    for weighed, group in alike.items():
        faults = [charge.fault for charge in group if charge.fault]
        mistakes: list[Mistake] = [fault.mistake for fault in faults if fault.mistake]
        if len({mistake.code for mistake in mistakes}) > 1:
            told += [each for mistake in mistakes for each in causes_of(mistake)]
        elif len(mistakes) > 2:
            told += [each for mistake in all_at_once(mistakes) for each in causes_of(mistake)]
        elif len(mistakes) == 2:
            [first], [second] = map(causes_of, mistakes)
            told += [
                first,
                replace(second, text=Text("finding.frame.too", place=place(second.elements, second.dofs))),
            ]
        else:
            told += [
                each for fault in faults for each in causes_at_all_places(fault, weighed.story.work, name)
            ]
    return tuple({each.claim: each for each in told}.values())


def _distinct(explanations: list[tuple[Cause, ...]]) -> list[tuple[Cause, ...]]:
    """Each claim once, however many ways of making it fit."""
    by_claims: dict[frozenset[object], tuple[Cause, ...]] = {}
    for causes in explanations:
        claims = frozenset(each.claim for each in causes)
        if not any(claims <= earlier for earlier in by_claims):
            by_claims[claims] = causes
    return list(by_claims.values())[: odds.MOST_OFFERED]


def _right_share(before: Weighed, name: str, wrong: Array | None) -> float:
    """Of the entries that took work: those that are not zero, and of a symmetric pair only one."""
    fit, key = before.fits[name], before.story.work.key
    if wrong is None or fit.form is None or fit.expected is None:
        return 0
    layout = key.layout(fit.form)
    counted = (np.abs(fit.expected) > key.allowance_around(fit.form, fit.expected)).any(axis=0) | wrong
    if layout.symmetric:
        square = wrong.reshape(layout.shape)
        counted &= ~np.tril(square == square.T, -1).ravel()
    return float((counted & ~wrong).sum() / max(1, counted.sum()))
