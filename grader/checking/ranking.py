"""Puts the explanations that fit an answer in order, the likeliest first."""

from exercises.mistake import Mistake
from grader.checking.diagnosis import Explanation
from grader.checking.verdict import Cause

MOST_ALTERNATIVES = 4
# Explanations whose misfits differ by less than this share of the allowance fit equally well.
_EQUAL = 0.1


def ranked(explanations: list[Explanation]) -> list[Explanation]:
    """Those that fit as well as the best, without the wider claims that only repeat a narrower one."""
    if not explanations:
        return []
    explanations = [each for each in explanations if not each.is_contradicted] or explanations
    best = min(each.comparison.misfit for each in explanations)
    good = [each for each in explanations if each.comparison.misfit <= 2 * best + 2 * _EQUAL]
    narrow = {_codes(each) for each in good if not _is_wide(each)}
    kept = [each for each in good if not (_is_wide(each) and _codes(each) in narrow)]
    return sorted(kept, key=lambda each: (int((each.comparison.misfit - best) / _EQUAL), _unlikeliness(each)))


def _codes(explanation: Explanation) -> frozenset[str]:
    return frozenset(mistake.code for mistake in explanation.mistakes)


def _is_wide(explanation: Explanation) -> bool:
    return any(mistake.repeats for mistake in explanation.mistakes)


def _unlikeliness(explanation: Explanation) -> int:
    """A mistake at one place is likelier than one at many, unless that one is made in the part itself."""
    step = explanation.comparison.story.key.chain.steps[explanation.comparison.form]
    total = 0
    for mistake in explanation.mistakes:
        is_near = any(edit.target in (step.name, *step.needs) for edit in mistake.edits)
        total += 2 + 3 * mistake.rare + (bool(mistake.repeats) and not is_near)
    return total


def causes_of(explanations: list[Explanation]) -> list[tuple[Cause, ...]]:
    """What to tell the student: each claim once, however many ways of making it fit."""
    told: dict[frozenset[object], tuple[Cause, ...]] = {}
    for each in explanations:
        named = [single for mistake in each.mistakes for single in _as_told(mistake, len(each.mistakes))]
        causes = tuple(Cause(m.code, m.explanation(), m.elements, m.dofs) for m in named)
        told.setdefault(frozenset(mistake.claim for mistake in named), causes)
    return list(told.values())[:MOST_ALTERNATIVES]


def _as_told(mistake: Mistake, beside: int) -> tuple[Mistake, ...]:
    """A mistake made at just two places is told as two, each with its place."""
    return mistake.repeats if len(mistake.repeats) == 2 and beside == 1 else (mistake,)
