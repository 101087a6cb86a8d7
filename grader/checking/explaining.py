"""Explains one wrong part: by a replay if one fits, and else by what can be seen in it."""

from dataclasses import dataclass, field, replace
from math import prod

import numpy as np

from exercises.tolerance import WIDEST_BAND
from exercises.wording import Text
from grader.checking import observations
from grader.checking.diagnosis import Diagnosis, Explanation
from grader.checking.dof_order import Order, fitting_orders, reordered
from grader.checking.fitting import (
    Comparison,
    Own,
    Runs,
    Story,
    against_key,
    builds_on,
    forms_of,
    row_by_row,
    sources,
    usable,
)
from grader.checking.ranking import causes_of, ranked
from grader.checking.verdict import Cause, Verdict
from grader.reading.answer import Answer

_MOST_STORIES = 3


@dataclass
class Findings:
    """The verdict on a wrong part, and what later parts may follow from."""

    verdict: Verdict
    carried: Answer
    is_real_attempt: bool
    explanations: list[Explanation] = field(default_factory=list)
    orders: list[Order] = field(default_factory=list)


def explained(
    stories: list[Story], name: str, answer: Answer, own: Own, right: Own, dismissed: Own
) -> Findings:
    """`own` holds the earlier parts to go on from, `right` the correct ones, `dismissed` those too far off."""
    stories, nearest = _nearest(stories, name, answer, own)
    diagnosis = Diagnosis(stories, name, answer, own, right)
    if not answer.values.any():
        return _all_zeros(diagnosis, nearest)
    found = diagnosis.single_mistakes()
    if nearest is None:
        return _reshaped(
            stories[0], name, answer, ranked(found or diagnosis.ill_conditioned() or diagnosis.pairs())
        )
    layout = nearest.story.key.layout(nearest.form)
    if layout.whole:
        return _counted(answer, nearest, ranked(found))
    general = [(cause,) for cause in observations.general_causes(nearest, layout, answer)]
    orders = [] if nearest.story.key.chain.steps[name].element else fitting_orders(nearest, layout)
    earlier = (
        _dismissed_source(stories[0], name, answer, own, dismissed)
        if not (found or general or orders)
        else None
    )
    # With two parts before this one far off and no wrong one understood, a pair that fits here is chance.
    is_lost = len(own) == len(right) and len(dismissed.keys() & nearest.story.key.chain.ancestors(name)) > 1
    if not (found or general or orders or earlier or is_lost):
        found = diagnosis.ill_conditioned() or diagnosis.pairs()
        found = found or _despite_right_elements(stories, name, answer, own, right)
    found = ranked(found)
    specific = causes_of(found)
    if orders:
        simple = found and len(found[0].mistakes) == 1 and not found[0].mistakes[0].repeats
        specific.insert(len(specific) if simple else 0, (observations.cause("dof-order"),))
    explanations = specific + [each for each in general if each[0].code not in {c[0].code for c in specific}]
    if explanations and answer.wrong_dimension and not (orders or found):
        explanations.append((observations.dimension_cause(answer, layout),))
    rows = row_by_row(nearest.story, name, answer, own)
    if rows and not explanations and 0 < rows.wrong.sum() <= nearest.wrong.sum():
        nearest = rows
    is_real_attempt = bool(explanations) or observations.is_real_attempt(nearest, layout)
    if earlier:
        explanations = [(observations.cause("unexplained", "follows", part=stories[0].key.name_of(earlier)),)]
    elif not explanations:
        *seen, last = observations.descriptions(nearest, layout, answer)
        explanations = [(cause,) for cause in (*seen, _with_balance(last, nearest, answer, own))]
    if rows and not general:
        first = layout.axes[0].labels[
            int(np.argmax(rows.wrong if rows.wrong.any() else nearest.wrong)) // prod(layout.shape[1:])
        ]
        lead, *rest = explanations[0]
        explanations[0] = (
            replace(lead, text=Text("finding.frame.first_step", message=lead.text, step=first)),
            *rest,
        )
    verdict = Verdict("wrong", explanations, nearest.wrong, observations.right_share(nearest, layout))
    carried = answer
    if explanations[0][0].code == "dof-order":
        carried = reordered(answer, layout, orders[0])
    return Findings(verdict, carried, is_real_attempt and not earlier, found, orders)


def _all_zeros(diagnosis: Diagnosis, nearest: Comparison | None) -> Findings:
    """Some replay always gives nothing but zeros, so only a mistake that is made by writing them counts."""
    is_possible = any(mistake.writes_zeros for mistake in diagnosis.stories[0].key.mistakes)
    found = (
        [each for each in diagnosis.single_mistakes() if each.mistakes[0].writes_zeros] if is_possible else []
    )
    found.sort(key=lambda each: each.mistakes[0].edits[0].target != diagnosis.name)
    causes = causes_of(found) or [(observations.cause("unexplained", "zeros"),)]
    verdict = Verdict("wrong", causes, nearest.wrong if nearest else None)
    return Findings(verdict, diagnosis.answer, bool(found), found)


def _counted(answer: Answer, nearest: Comparison, found: list[Explanation]) -> Findings:
    """A count or a choice is never nearly right, and a wrong choice earns nothing, however well it is explained."""
    causes = causes_of(found) or [(observations.cause("unexplained", "whole"),)]
    is_choice = bool(nearest.story.key.layout(nearest.form).words)
    return Findings(
        Verdict("wrong", causes, is_guess=is_choice), answer, bool(found) and not is_choice, found
    )


def _nearest(
    stories: list[Story], name: str, answer: Answer, own: Own
) -> tuple[list[Story], Comparison | None]:
    """The stories that differ in this part, and the comparison that leaves the fewest entries wrong."""
    distinct: dict[bytes, Story] = {}
    comparisons = []
    for key in dict.fromkeys(story.key for story in stories):
        accounts = [story.account for story in stories if story.key is key]
        for form in forms_of(key, name, answer):
            if not any(accounts) or accounts[-1] == ():
                comparisons.append(against_key(key, form, answer))
            if not any(accounts) and not builds_on(key, form, own):
                distinct.setdefault(b"", Story(key))
                continue
            runs = Runs(key, form, answer, accounts, own)
            for index, account in enumerate(accounts):
                if (values := runs.expected[index].astype(np.float32).tobytes()) not in distinct:
                    distinct[values] = Story(key, account)
                    if len(distinct) <= _MOST_STORIES and np.isfinite(runs.expected[index]).all():
                        comparisons.append(runs.comparison(index, banded=True))
    if not comparisons:
        return stories[:1], None
    kept = list(dict.fromkeys(distinct.values()))[:_MOST_STORIES]
    # Of equals the last wins, which is the one that follows the student's own work.
    return kept, min(reversed(comparisons), key=lambda each: int(each.wrong.sum()))


def _reshaped(story: Story, name: str, answer: Answer, found: list[Explanation]) -> Findings:
    if found:
        return Findings(Verdict("wrong", causes_of(found)), answer, True, found)
    key = story.key
    causes = observations.shape_causes(key.value(name), key.allowance(name), key.layout(name), answer)
    verdict = Verdict("wrong", [(cause,) for cause in causes])
    if verdict.explanations[0][0].code == "transposed":
        values = answer.values.reshape(-1, *answer.shape).mT.reshape(answer.values.shape)
        answer = Answer(values, answer.shape[::-1])
    return Findings(verdict, answer, verdict.is_named)


def _despite_right_elements(
    stories: list[Story], name: str, answer: Answer, own: Own, right: Own
) -> list[Explanation]:
    """An element's matrix may be right where it is written down, and yet have gone wrong into the system."""
    steps = stories[0].key.chain.steps
    reached = sources(stories[0].key, name, own)
    doubted = {part for part in own if part in reached and steps[part].element and not steps[name].element}
    if not doubted:
        return []
    return Diagnosis(
        stories[:1], name, answer, {part: own[part] for part in own.keys() - doubted}, right
    ).single_mistakes()


def _dismissed_source(story: Story, name: str, answer: Answer, own: Own, dismissed: Own) -> str | None:
    """The earlier part, too far off to earn follow-through, from which this one does follow."""
    key = story.key
    if not dismissed or key.shape(name) != answer.shape:
        return None
    both = {**own, **dismissed}
    reached = sources(key, name, usable(key, both))
    parts = [part for part in usable(key, dismissed) if part in reached]
    return parts[0] if parts and Runs(key, name, answer, [story.account], both).fitting(WIDEST_BAND) else None


def _with_balance(cause: Cause, comparison: Comparison, answer: Answer, own: Own) -> Cause:
    """Adds whether forces that must be in equilibrium are."""
    key, name = comparison.story.key, comparison.form
    if not (sides := key.chain.steps[name].balance):
        return cause
    loads, support = key.replay(sides, [()], usable(key, own) | {name: answer.values}).values()
    leeway = sum(key.allowance(side) for side in sides)
    off = (np.abs(loads + support)[0] > leeway).any(axis=0)
    labels = [
        f"Σ{label}" for label, flag in zip(key.layout(sides[0]).axes[0].labels, off, strict=True) if flag
    ]
    return replace(
        cause,
        text=Text("finding.balance.off" if labels else "finding.balance.kept", first=cause.text, sums=labels),
    )
