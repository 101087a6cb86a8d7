"""What is true of a wrong part for which no cause is known: where it is wrong, what it breaks, what would help."""

from collections.abc import Iterator
from dataclasses import replace
from math import prod

import numpy as np

from exercises.mistakes.laws import Law, laws_of
from exercises.wording import Text
from grader.checking.likelihood import Weighed
from grader.checking.verdict import Cause, cause, entry_names, listed
from grader.checking.work import Work
from grader.reading.answer import Answer
from reference_solutions.algebra.arrays import Array
from reference_solutions.steps.layout import Layout

# A law is broken if its terms miss by this share of their sizes.
_BROKEN = 0.015
_USUAL_FIGURES = 3


def description(weighed: Weighed, name: str, wrong: Array | None, right_share: float) -> tuple[Cause, ...]:
    """`weighed` is the story up to this part, and `wrong` marks the entries that it does not give."""
    work = weighed.story.work
    answer, form = work.answers[name], weighed.fits[name].form
    if form is None or wrong is None:
        return (_shape_cause(work, name),)
    layout = work.key.layout(form)
    if layout.whole:
        return (cause("unexplained", "whole"),)
    if not answer.values.any():
        return (cause("unexplained", "zeros"),)
    if _has_only_other_signs(answer, np.asarray(weighed.fits[name].expected), wrong):
        flipped = cause("entry-slip", "sign", entries=entry_names(np.flatnonzero(wrong), layout))
        return (*visible_flaws(answer, layout, wrong), flipped)
    is_slip = len(wrong) > 1 and (work.precisions[name].is_one_number(wrong) or right_share > 0.5)
    broken = _broken_law(weighed, name) if form == name else None
    if broken and broken[0].is_own and not is_slip:
        main = cause("not-solved", broken[0].name, rows=broken[1])
        return (*visible_flaws(answer, layout, wrong), with_advice(main, _figures_advice(work, name)))
    main = (
        cause("entry-slip", entries=entry_names(np.flatnonzero(wrong), layout))
        if is_slip
        else cause("unexplained")
    )
    advice = [Text(f"law.{broken[0].name}", rows=broken[1])] if broken else []
    advice += _figures_advice(work, name) + _steps_to_hand_in(work, name, wrong)
    return (
        *visible_flaws(answer, layout, wrong),
        with_advice(main, first_step(work, form, wrong) + advice),
    )


def _has_only_other_signs(answer: Answer, expected: Array, wrong: Array) -> bool:
    is_negated = np.abs(answer.values + expected) < _BROKEN * np.abs(expected)
    return bool(wrong.any() and is_negated[:, wrong].all())


def with_advice(main: Cause, advice: list[Text]) -> Cause:
    text = main.text
    for sentence in advice:
        text = Text("finding.frame.then", first=text, second=sentence)
    return replace(main, text=text)


def visible_flaws(answer: Answer, layout: Layout, wrong: Array) -> Iterator[Cause]:
    """What anybody can see without the key."""
    if answer.wrong_dimension:
        entries = entry_names(np.array(answer.wrong_dimension), layout)
        yield replace(cause("wrong-dimension", entries=entries), entries=answer.wrong_dimension)
    if layout.symmetric:
        matrices = answer.values.reshape(-1, *layout.shape)
        margin = 0.02 * np.abs(matrices) + 1e-6 * np.abs(matrices).max()
        if (unequal := (np.abs(matrices - matrices.mT) > margin).any(axis=0).ravel() & wrong).any():
            yield replace(cause("not-symmetric"), entries=tuple(np.flatnonzero(unequal).tolist()))


def first_step(work: Work, form: str, wrong: Array) -> list[Text]:
    if not work.key.chain.steps[form].pieces:
        return []
    layout = work.key.layout(form)
    return [
        Text("finding.frame.first_step", step=layout.axes[0].labels[wrong.argmax() // prod(layout.shape[1:])])
    ]


def _broken_law(weighed: Weighed, name: str) -> tuple[Law, list[Text | str]] | None:
    """The first law that the answer breaks, with the equations in which it does."""
    work, key = weighed.story.work, weighed.story.work.key
    given, expected = (
        key.shaped(name, np.asarray(each)[0])
        for each in (work.answers[name].values, weighed.fits[name].expected)
    )
    for law in laws_of(key.chain, key.chain.steps[name], key.topic.laws) if key.chain.batches else ():
        if law.is_own and not _are_own(work, law.needs):
            continue
        steps = key.steps_under(weighed.story.faults, work.own, law.needs)
        mine, right = law.terms(given, steps), law.terms(expected, steps)
        sizes = np.abs(mine).sum(axis=1) + np.abs(right).sum(axis=1)
        is_broken = np.abs(mine.sum(axis=1) - right.sum(axis=1)) > _BROKEN * sizes + 1e-9 * sizes.max(
            initial=0
        )
        if is_broken.any():
            labels = (label for label, flag in zip(law.labels, is_broken, strict=False) if flag)
            return law, listed(list(dict.fromkeys(labels)))
    return None


def _are_own(work: Work, names: tuple[str, ...]) -> bool:
    """Whether these steps come straight from what the student handed in, or from the data."""
    chain = work.key.chain
    between = set[str]().union(*(chain.sources(name, work.own) for name in names if name not in work.own))
    return all(
        name in work.own or not (chain.steps[name].is_part and chain.steps[name].needs) for name in between
    )


def _figures_advice(work: Work, name: str) -> list[Text]:
    figures = work.problem.figures
    is_coarse = figures > _USUAL_FIGURES and work.precisions[name].figures < figures
    return [Text("finding.frame.figures", figures=figures)] if is_coarse else []


def _steps_to_hand_in(work: Work, name: str, wrong: Array) -> list[Text]:
    """The nearest earlier parts that were not handed in. Of the elements, those that touch a wrong entry."""
    chain, touched = work.key.chain, _wrong_labels(work, name, wrong)
    nearest = _parts_before(work, name)
    if len(nearest) == 1:
        nearest = _parts_before(work, nearest[0]) + nearest
    of_elements = [each for each in nearest if chain.steps[each].element]
    touching = [each for each in of_elements if touched & _labels(work, each)]
    useful = [each for each in nearest if each not in of_elements or each in touching or not touching]
    names: list[Text | str] = [work.key.name_of(each) for each in useful]
    return [Text("finding.frame.hand_in", parts=listed(names))] if names else []


def _wrong_labels(work: Work, name: str, wrong: Array) -> set[str]:
    layout = work.key.layout(name)
    if work.written_as[name] != name or not layout.axes:
        return set()
    places = zip(layout.axes, np.nonzero(wrong.reshape(layout.shape)), strict=True)
    return {axis.labels[at] for axis, along in places for at in along.tolist()}


def _labels(work: Work, name: str) -> set[str]:
    step = work.key.chain.steps[name]
    return {str(step.element), *(label for axis in step.layout.axes for label in axis.labels)}


def _parts_before(work: Work, name: str) -> list[str]:
    chain = work.key.chain
    sources = chain.sources(name, {*chain.parts, *work.own}) - {name}
    return [
        each
        for each, step in chain.parts.items()
        if each in sources and each not in work.answers and step.needs and work.key.value(each).any()
    ]


def _shape_cause(work: Work, name: str) -> Cause:
    """Why an answer may have another shape than its part."""
    key, answer = work.problem, work.answers[name]
    layout = key.layout(name)
    if dof := _missed_dof(work, name):
        return Cause("missed-dof", Text("finding.missed-dof.message", place=dof), dofs=(dof,))
    is_free = any(axis.of == "free" for axis in layout.axes)
    is_line = len(layout.shape) == 2 and 1 in answer.shape and 1 not in layout.shape and not is_free
    if is_line or len(answer.shape) != max(1, len(layout.shape)):
        return cause("wrong-shape", ("scalar", "vector", "matrix")[len(layout.shape)])
    many = Text(f"finding.wrong-shape.{'many' if answer.values.shape[1] > prod(layout.shape) else 'few'}")
    return cause("wrong-shape", "free" if is_free else "message", many=many)


def _missed_dof(work: Work, name: str) -> str | None:
    """The free DOF without which the key is the answer."""
    key, answer = work.problem, work.answers[name]
    layout = key.layout(name)
    free = [number for number, axis in enumerate(layout.axes) if axis.of == "free"]
    shorter = tuple(size - (number in free) for number, size in enumerate(layout.shape))
    if not (free and answer.shape == shorter and answer.values.any()):
        return None
    for at, dof in enumerate(layout.axes[free[0]].labels[:100]):
        kept = np.arange(prod(layout.shape)).reshape(layout.shape)
        for number in free:
            kept = np.delete(kept, at, axis=number)
        errors = np.abs(answer.values - key.value(name)[:, kept.ravel()])
        if (errors <= key.allowance(name)[:, kept.ravel()]).all():
            return dof
    return None
