"""Finds the parts that are right: those that match the key, or follow from the student's own right parts."""

from collections.abc import Mapping

import numpy as np

from exercises.key import Key, tolerance
from grader.reading.answer import Answer
from reference_solutions.algebra.arrays import Array

Answers = Mapping[str, Answer]

# The whole tolerance in every row of a history would add up, and let a wrong method pass.
ROW_SHARE = 0.25


def forms_of(key: Key, name: str, answer: Answer) -> list[str]:
    """The steps that hold the part `name` in the shape of the answer."""
    step = key.chain.steps.get(name)
    return [form for form in (name, *step.also) if key.shape(form) == answer.shape] if step else []


def fed_step(key: Key, form: str) -> str:
    """The step whose value later ones take from an answer in this form."""
    return key.chain.steps[form].stands_for or form


def right_parts(key: Key, answers: Answers) -> dict[str, str]:
    """The form in which each right part is written. `answers` are in the order of the chain."""
    right: dict[str, str] = {}
    own: dict[str, Array] = {}
    for name, answer in answers.items():
        forms = forms_of(key, name, answer)
        scales = _exact_scales(key, name, answers, right)
        found = next((form for form in forms if matches_key(key, form, answer, scales)), None)
        # What follows from a wrong part is for the story of the sheet to say.
        if not found and key.chain.sources(name, answers).intersection(answers) - right.keys() == {name}:
            found = next((form for form in forms if _follows(key, form, answer, own)), None)
        if found:
            right[name], own[fed_step(key, found)] = found, answer.values
    return right


def _exact_scales(key: Key, name: str, answers: Answers, right: Mapping[str, str]) -> dict[str, Array]:
    """The key of the right part that sets the scale of this one, in the scale that the student gave it."""
    source = key.chain.steps[name].scaled_by
    if source is None or source not in right:
        return {}
    return {source: key.replay([source], [()], {}, towards={source: answers[source].values})[source][0]}


def matches_key(key: Key, form: str, answer: Answer, scales: Mapping[str, Array] | None = None) -> bool:
    if key.chain.steps[form].align or scales:
        return _is_within_band(key, form, answer, scales or {})
    errors = np.abs(answer.values - key.value(form))
    return bool((errors <= key.allowance(form, banded=False)).all() or (errors <= key.allowance(form)).all())


def _follows(key: Key, form: str, answer: Answer, own: Mapping[str, Array]) -> bool:
    if not key.chain.ancestors(form).isdisjoint(own) and _is_within_band(key, form, answer, own):
        return True
    return bool(key.chain.steps[form].pieces) and _follows_row_by_row(key, form, answer, own)


def _is_within_band(key: Key, form: str, answer: Answer, own: Mapping[str, Array]) -> bool:
    expected = key.replay([form], [()], own, towards={form: answer.values})[form][0]
    errors = np.abs(answer.values - expected)
    if (errors <= key.allowance_around(form, expected)).all():
        return True
    # A band costs many runs, so it is left out where not even the widest would do.
    if not (errors <= key.allowance_around(form, expected, np.array(np.inf))).all():
        return False
    return bool(
        (errors <= key.allowance_around(form, expected, _band(key, form, answer, own, expected))).all()
    )


def _follows_row_by_row(key: Key, form: str, answer: Answer, own: Mapping[str, Array]) -> bool:
    own = {**own, form: answer.values}
    expected = key.replay([form], [()], own)[form][0]
    band = np.minimum(_band(key, form, answer, own, expected), widest_row_band(key, form, expected))
    allowed = np.maximum(ROW_SHARE * key.allowance_around(form, expected), band)
    return bool((np.abs(answer.values - expected) <= allowed).all())


def widest_row_band(key: Key, form: str, expected: Array) -> Array:
    """Rates taken from differences of the rows can inflate the band, but no step is looser than the whole run."""
    whole_run = key.allowance_around(form, expected, key.band(form, key.figures))
    return tolerance.largest_like(whole_run, key.layout(form))


def _band(key: Key, form: str, answer: Answer, own: Mapping[str, Array], expected: Array) -> Array:
    if not key.chain.batches:
        return np.zeros(expected.shape)
    samples = key.replay([form], [()], own, key.figures, {form: answer.values})[form]
    return tolerance.spread(samples, expected[None])[0]  # type: ignore[no-any-return]


def wrong_entries(key: Key, form: str, answer: Answer) -> Array:
    """For each entry, whether it is outside the tolerance of the key."""
    expected = key.value(form)
    if key.chain.steps[form].align:
        expected = key.replay([form], [()], {}, towards={form: answer.values})[form][0]
    return ~(np.abs(answer.values - expected) <= key.allowance_around(form, expected)).all(axis=0)  # type: ignore[no-any-return]
