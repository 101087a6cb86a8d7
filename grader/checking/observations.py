"""What can be seen in a wrong answer without knowing its topic: sign, scale, shape, symmetry, slips."""

from collections.abc import Iterator
from itertools import product

import numpy as np

from exercises.wording import Text
from grader.checking.evidence import last_places
from grader.checking.fitting import Comparison
from grader.checking.verdict import Cause
from grader.reading.answer import Answer
from reference_solutions.arrays import Array
from reference_solutions.layout import Layout

_MOST_LISTED = 4
_NEAR_MISS = 0.25


def cause(code: str, wording: str = "message", **details: object) -> Cause:
    return Cause(code, Text(f"finding.{code}.{wording}", **details))


def _counted(comparison: Comparison, layout: Layout) -> Array:
    """The entries that took work: those that are not zero, and of a symmetric pair only one."""
    counted = (np.abs(comparison.expected) > comparison.allowed).any(axis=0) | comparison.wrong
    if layout.symmetric:
        wrong = comparison.wrong.reshape(layout.shape)
        counted &= ~np.tril(wrong == wrong.T, -1).ravel()
    return counted


def right_share(comparison: Comparison, layout: Layout) -> float:
    counted = _counted(comparison, layout)
    return float((counted & ~comparison.wrong).sum() / max(1, counted.sum()))


def _is_slip(comparison: Comparison, layout: Layout) -> bool:
    lone = (_counted(comparison, layout) & comparison.wrong).sum() == 1 < len(comparison.wrong)
    return bool((lone and comparison.given.any()) or right_share(comparison, layout) > 0.5)


def is_real_attempt(comparison: Comparison, layout: Layout) -> bool:
    """Whether later parts may follow from this wrong one: it is mostly right, near, or right but for a factor."""
    errors = np.abs(comparison.given - comparison.expected)
    near = (errors <= _NEAR_MISS * np.abs(comparison.expected) + comparison.allowed).all()
    return bool(near or _is_slip(comparison, layout) or _has_common_factor(comparison))


def _has_common_factor(comparison: Comparison) -> bool:
    if np.count_nonzero(comparison.expected[0]) < 3:
        return False
    weights = comparison.expected / comparison.allowed**2
    factors = (weights * comparison.given).sum(axis=1) / (weights * comparison.expected).sum(axis=1)
    return bool(factors.all()) and comparison.admits(comparison.given / factors[:, None])


def general_causes(comparison: Comparison, layout: Layout, answer: Answer) -> Iterator[Cause]:
    """Causes that account for every wrong entry."""
    given = comparison.given
    if comparison.admits(-given):
        yield cause("sign-flipped")
    square = len(layout.shape) == 2 and layout.shape[0] == layout.shape[1]
    if square and comparison.admits(given.reshape(-1, *layout.shape).mT.reshape(given.shape)):
        yield cause("transposed")
    if _in_other_units(comparison, layout):
        yield cause("unit-scale")
    elif _is_too_coarse(comparison, answer):
        yield cause("rounding")


def _in_other_units(comparison: Comparison, layout: Layout) -> bool:
    """Whether the entries of each dimension are off by a power of ten, as other units would make them."""
    powers, scale = {}, np.ones(len(comparison.wrong))
    for dimension, group in layout.groups.items():
        at = group[np.argmax(np.abs(comparison.expected[0, group]) / comparison.allowed[0, group].max())]
        if abs(comparison.expected[0, at]) > comparison.allowed[0, at]:
            if not 0 < (ratio := comparison.given[0, at] / comparison.expected[0, at]) < np.inf:
                return False
            powers[dimension] = round(np.log10(ratio))
            scale[group] = 10.0 ** powers[dimension]
    if not comparison.admits(comparison.given / scale):
        return False
    if (comparison.wrong.sum() == 1 < len(comparison.wrong)) and max(
        map(abs, powers.values()), default=0
    ) < 2:
        return False  # One misplaced decimal point is a slip.
    return len(set(powers.values())) == 1 or any(
        all(
            power == force * dimension.force + length * dimension.length
            for dimension, power in powers.items()
        )
        for force, length in product((0, 3, -3, 6, -6), (0, 2, -2, 3, -3, 1, -1))
    )


def _is_too_coarse(comparison: Comparison, answer: Answer) -> bool:
    """Whether every wrong entry is the right one, rounded to the few figures that the student wrote."""
    units = last_places(answer)
    if not units.any():
        return False
    finest = units[units > 0].min()
    brief = np.abs(comparison.given) <= 99.5 * units
    # Either all entries are short, or all are cut at one decimal place, as a program prints them.
    units = np.where(units > 0, units, finest) if brief.all() else np.full(units.shape, finest)
    errors = np.abs(comparison.given - comparison.expected)
    leeway = np.minimum(comparison.allowed, 0.1 * units)
    rounded = (errors <= comparison.allowed) | (errors <= 0.5 * units + leeway)
    finer_elsewhere = (
        brief.all()
        and (units[:, comparison.wrong] > 10 * finest).any()
        and not (np.abs(comparison.given) < 9.5 * units).all()
    )
    return bool(rounded.all() and not finer_elsewhere)


def descriptions(comparison: Comparison, layout: Layout, answer: Answer) -> Iterator[Cause]:
    """What is left to say where no cause is known."""
    if answer.wrong_dimension:
        yield dimension_cause(answer, layout)
    if layout.symmetric:
        given, allowed = (a.reshape(-1, *layout.shape) for a in (comparison.given, comparison.allowed))
        unequal = (np.abs(given - given.mT) > allowed + 0.02 * np.abs(given)).any(
            axis=0
        ).ravel() & comparison.wrong
        if unequal.any():
            at = tuple(np.flatnonzero(unequal).tolist())
            yield Cause(
                "not-symmetric",
                Text("finding.not-symmetric.message", entries=entry_names(at, layout)),
                entries=at,
            )
    if _is_slip(comparison, layout):
        at = tuple(np.flatnonzero(comparison.wrong).tolist())
        yield cause("entry-slip", entries=entry_names(at, layout))
    else:
        yield cause("unexplained", "factor" if _has_common_factor(comparison) else "message")


def dimension_cause(answer: Answer, layout: Layout) -> Cause:
    text = Text("finding.wrong-dimension.message", entries=entry_names(answer.wrong_dimension, layout))
    return Cause("wrong-dimension", text, entries=answer.wrong_dimension)


def entry_names(positions: tuple[int, ...], layout: Layout) -> list[Text | str]:
    names: list[Text | str] = []
    for at in positions[:_MOST_LISTED]:
        labels = (
            [axis.labels[i] for axis, i in zip(layout.axes, np.unravel_index(at, layout.shape), strict=True)]
            if layout.axes
            else []
        )
        if len(labels) == 1 and layout.axes[0].of == "element":
            names.append(Text("place.element", ids=labels[0]))
        else:
            names.append(
                f"({', '.join(labels)})" if len(labels) == 2 else labels[0] if labels else Text("place.value")
            )
    return [*names, Text("place.others")] if len(positions) > _MOST_LISTED else names


def shape_causes(expected: Array, allowed: Array, layout: Layout, answer: Answer) -> Iterator[Cause]:
    """Why an answer may have another shape than its part."""
    given = answer.values.reshape(-1, *answer.shape)
    expected, allowed = expected.reshape(-1, *layout.shape), allowed.reshape(-1, *layout.shape)
    if (
        len(answer.shape) == 2
        and answer.shape[::-1] == layout.shape
        and (np.abs(given.mT - expected) <= allowed).all()
    ):
        yield cause("transposed")
        return
    free = [number + 1 for number, axis in enumerate(layout.axes) if axis.of == "free"]
    labels = layout.axes[free[0] - 1].labels if free else ()
    for at, dof in enumerate(labels[:100]):
        fewer, leeway = expected, allowed
        for number in free:
            fewer, leeway = np.delete(fewer, at, axis=number), np.delete(leeway, at, axis=number)
        if fewer.shape == given.shape and given.any() and (np.abs(given - fewer) <= leeway).all():
            yield Cause("missed-dof", Text("finding.missed-dof.message", place=dof), dofs=(dof,))
    if len(answer.shape) != max(1, len(layout.shape)) or (
        len(layout.shape) == 2 and 1 in answer.shape and 1 not in layout.shape and not free
    ):
        yield cause("wrong-shape", ("scalar", "vector", "matrix")[len(layout.shape)])
    else:
        larger = answer.values.shape[1] > expected[0].size
        wording = "free" if free else "message"
        yield cause(
            "wrong-shape",
            wording,
            many=Text("finding.wrong-shape.many" if larger else "finding.wrong-shape.few"),
        )
