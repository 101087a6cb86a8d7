"""Goes through a sheet in the order of the calculation, as a teaching assistant would."""

from dataclasses import dataclass, field, replace

import numpy as np

from exercises.key import Key
from exercises.tolerance import WIDEST_BAND
from grader.checking import observations
from grader.checking.dof_order import Order, dof_labels, reordered
from grader.checking.explaining import Findings, explained
from grader.checking.fitting import (
    Own,
    Runs,
    Story,
    against_key,
    builds_on,
    forms_of,
    row_by_row,
    sources,
    with_pieces,
)
from grader.checking.verdict import Verdict
from grader.reading.answer import Answer

_MOST_STORIES = 16
_BANDS_AWAY = 4


@dataclass(eq=False)
class _Debt:
    """A mistake in working, still to be charged to an asked part. `steps` are those that it has spoiled."""

    verdict: Verdict
    steps: set[str]
    everywhere: bool


@dataclass
class Marking:
    """What is known of one sheet so far."""

    key: Key
    stories: list[Story] = field(default_factory=list)
    right: dict[str, Answer] = field(default_factory=dict)
    # Those right parts that are not exactly the key's, and so may have moved later ones.
    rounded: dict[str, Answer] = field(default_factory=dict)
    # Parts that differ from the key, but that later parts may follow from.
    carried: dict[str, Answer] = field(default_factory=dict)
    undiagnosed: set[str] = field(default_factory=set)
    dismissed: dict[str, Answer] = field(default_factory=dict)
    orders: dict[tuple[str, ...], list[Order]] = field(default_factory=dict)
    named_codes: set[str] = field(default_factory=set)
    debts: list[_Debt] = field(default_factory=list)

    def mark(self, name: str, answer: Answer) -> Verdict:
        """The verdict on a part. Parts must come in the order of the chain."""
        if self._is_correct(name, answer):
            return Verdict("correct")
        versions = self._versions(name, answer)
        followed = next((each for each in versions if self._follows(name, each)), None)
        own = self.right | self.carried
        reached = sources(self.key, name, own)
        debts = [debt for debt in self.debts if debt.everywhere or debt.steps & reached]
        if followed:
            self.carried[name] = followed
            return self._settled(name, answer, Verdict("follow-through"), debts)
        findings = explained(self._stories(), name, versions[0], own, self.right, self.dismissed)
        verdict = findings.verdict
        if versions[0] is not answer:
            verdict.wrong = None
        codes = {cause.code for cause in verdict.explanations[0] if cause.elements}
        if (
            len(codes) == 1
            and codes <= self.named_codes
            and not reached.isdisjoint(with_pieces(self.key, self.carried))
            and all(cause.elements for cause in verdict.explanations[0])
        ):
            verdict.status = "follow-through"  # The same mistake in further elements costs only once.
        self._remember(name, findings)
        verdict = self._settled(name, answer, verdict, debts)
        if name not in self.key.ask and name in self.carried and verdict.status == "wrong":
            mistakes = [mistake for each in findings.explanations for mistake in each.mistakes]
            steps = with_pieces(self.key, [name]) | {
                *(edit.target for mistake in mistakes for edit in mistake.edits if not edit.seen_by),
            }
            self.debts.append(_Debt(verdict, steps, bool(findings.orders) or any(m.model for m in mistakes)))
        return verdict

    def _is_correct(self, name: str, answer: Answer) -> bool:
        """It matches the key, or follows from the student's own right, rounded earlier parts."""
        forms = forms_of(self.key, name, answer)
        found = next((form for form in forms if against_key(self.key, form, answer).fits), None)
        if not found and builds_on(self.key, name, self.rounded):
            found = next((form for form in forms if self._follows_right_parts(form, answer)), None)
        if not found and (rows := row_by_row(Story(self.key), name, answer, self.right)) and rows.fits:
            found = name
        if found == name or (found and self.key.shape(name) != answer.shape):
            self.right[found] = answer
            if not np.array_equal(answer.values, self.key.value(found)):
                self.rounded[found] = answer
        return found is not None

    def _follows_right_parts(self, form: str, answer: Answer) -> bool:
        runs = Runs(self.key, form, answer, [()], self.right)
        # Right parts are near the key, so their band is near the key's, and is not worth a run if far off.
        reach = _BANDS_AWAY * np.maximum(runs.allowed, self.key.allowance(form))
        return bool((np.abs(answer.values - runs.expected) <= reach).all() and runs.fitting(WIDEST_BAND))

    def _stories(self) -> list[Story]:
        """The stories that explain the sheet so far, and last the one in which no mistake is repeated."""
        clean = dict.fromkeys(Story(story.key) for story in self.stories) or [Story(self.key)]
        return list(dict.fromkeys([*self.stories, *clean]))

    def _versions(self, name: str, answer: Answer) -> list[Answer]:
        """The answer put into the key's order, if the student has used another before, and as it stands."""
        layout = self.key.layout(name)
        if answer.shape != layout.shape or not (orders := self.orders.get(dof_labels(layout))):
            return [answer]
        expected = Runs(self.key, name, answer, [()], self.right | self.carried).comparison(0)
        versions = (reordered(answer, layout, order) for order in orders)
        return [min(versions, key=lambda each: replace(expected, given=each.values).misfit), answer]

    def _follows(self, name: str, answer: Answer) -> bool:
        if not self.carried:
            return False
        # A student may also have gone on with more figures than the sheet shows, or without a slip of the pen.
        trusted = {part: value for part, value in self.carried.items() if part in self.undiagnosed}
        diagnosed = {part: value for part, value in self.carried.items() if part not in self.undiagnosed}
        choices: list[Own] = [self.right | self.carried, trusted]
        choices += [self.right | diagnosed] if trusted and diagnosed else []
        stories = dict.fromkeys([*self._stories(), Story(self.key)])
        for own in choices:
            for key in dict.fromkeys(story.key for story in stories):
                accounts = [story.account for story in stories if story.key is key]
                if any(
                    Runs(key, form, answer, accounts, own).fitting(WIDEST_BAND)
                    for form in forms_of(key, name, answer)
                ):
                    return True
        rows = (row_by_row(story, name, answer, choices[0]) for story in self._stories()[:2])
        return any(each and each.fits for each in rows)

    def _remember(self, name: str, findings: Findings) -> None:
        if findings.explanations:
            self.stories = [each.comparison.story for each in findings.explanations][:_MOST_STORIES]
            self.named_codes.update(
                mistake.code for each in findings.explanations for mistake in each.mistakes
            )
        elif findings.is_real_attempt:
            self.undiagnosed.add(name)
        if findings.orders:
            self.orders[dof_labels(self.key.layout(name))] = findings.orders
        (self.carried if findings.is_real_attempt else self.dismissed)[name] = findings.carried

    def _settled(self, name: str, answer: Answer, verdict: Verdict, debts: list[_Debt]) -> Verdict:
        """Charges mistakes in working to the first asked part that they spoil."""
        if name not in self.key.ask:
            for debt in debts:
                debt.steps.add(name)
        elif debts:
            self.debts = [debt for debt in self.debts if debt not in debts]
            earlier = tuple(cause for debt in debts for cause in debt.verdict.explanations[0])
            causes = (
                tuple(replace(cause, entries=()) for cause in earlier) + (verdict.explanations or [()])[0]
            )
            others = verdict.explanations[1:] if verdict.explanations else debts[0].verdict.explanations[1:]
            verdict = Verdict(
                "wrong", [causes, *(tuple(replace(c, entries=()) for c in each) for each in others)]
            )
            if self.key.shape(name) == answer.shape:
                comparison = against_key(self.key, name, answer)
                verdict.wrong = comparison.wrong
                verdict.right_share = observations.right_share(comparison, self.key.layout(name))
        return verdict


def marked(key: Key, answers: dict[str, Answer]) -> dict[str, Verdict]:
    marking = Marking(key)
    with np.errstate(all="ignore"):
        return {name: marking.mark(name, answers[name]) for name in key.chain.parts if name in answers}
