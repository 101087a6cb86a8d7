"""Puts the explanations that fit an answer in order, the likeliest first."""

from exercises.mistake import Mistake
from grader.checking.diagnosis import Explanation
from grader.checking.verdict import Cause

MOST_ALTERNATIVES = 4
# Explanations whose misfits differ by less than this share of the allowance fit equally well.
_EQUAL = 0.1


def ranked(explanations: list[Explanation]) -> list[Explanation]:
    """Those that fit as well as the best. Of equals, the one with fewer places and nearer the part leads."""
    if not explanations:
        return []
    best = min(each.comparison.misfit for each in explanations)

    def unlikeliness(each: Explanation) -> tuple[int, int, int]:
        steps = each.comparison.story.key.chain.steps
        direct = any(
            edit.target == each.comparison.form for mistake in each.mistakes for edit in mistake.edits
        )
        needs = steps[each.comparison.form].needs
        near = any(edit.target in needs for mistake in each.mistakes for edit in mistake.edits)
        rarity = sum(mistake.rare for mistake in each.mistakes)
        places = sum(1 + (len(mistake.repeats) > 1) for mistake in each.mistakes) - (direct or near) * (
            len(each.mistakes[0].repeats) > 2
        )
        return int((each.comparison.misfit - best) / _EQUAL), places, rarity

    return sorted(
        (each for each in explanations if each.comparison.misfit <= 2 * best + 2 * _EQUAL), key=unlikeliness
    )


def causes_of(explanations: list[Explanation]) -> list[tuple[Cause, ...]]:
    """What to tell the student: each claim once, and no wider claim that only repeats a narrower one."""
    told: dict[frozenset[object], tuple[Cause, ...]] = {}
    narrow = {
        frozenset(m.code for m in each.mistakes)
        for each in explanations
        if not any(m.repeats for m in each.mistakes)
    }
    for each in explanations:
        if any(m.repeats for m in each.mistakes) and frozenset(m.code for m in each.mistakes) in narrow:
            continue
        named = [single for mistake in each.mistakes for single in _as_told(mistake, len(each.mistakes))]
        causes = tuple(Cause(m.code, m.explanation(), m.elements, m.dofs) for m in named)
        told.setdefault(frozenset(mistake.claim for mistake in named), causes)
    return list(told.values())[:MOST_ALTERNATIVES]


def _as_told(mistake: Mistake, beside: int) -> tuple[Mistake, ...]:
    """A mistake made at just two places is told as two, each with its place."""
    return mistake.repeats if len(mistake.repeats) == 2 and beside == 1 else (mistake,)
