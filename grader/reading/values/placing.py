"""Finds the place of each entry that is given by name."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from grader.reading.names.entries import dof_of, long_axis, places
from grader.reading.names.spelling import counted, folded
from grader.reading.tokens.token import NUMBER, NUMBERS, OPERATORS, Tokens, first_of, token_at
from grader.reading.values.target import Target
from reference_solutions.steps.layout import Axis, Layout

HELD = -1


class Placing(NamedTuple):
    """A name has the place None if it is unknown. It `is_whole` if every entry of the part itself has a name."""

    layout: Layout
    places: list[int | None]
    is_whole: bool

    @property
    def is_known(self) -> bool:
        return None not in self.places


def placing(names: Sequence[str], are_zero: Sequence[bool], target: Target) -> Placing:
    """Names go by their nodes and elements. They merely count the entries only where that alone gives them all.

    Held DOFs that are listed as zero say nothing new, and have the place HELD.
    """
    axes = [(layout, axis) for layout in target.layouts if (axis := long_axis(layout))]
    own = axes[0][1]
    by_label = [_placing(layout, own, places_on(axis, names, target)) for layout, axis in axes]
    for at in (at for at, place in enumerate(by_label[0].places) if place is None and are_zero[at]):
        if any(wider.places[at] is not None for wider in by_label[1:]):
            by_label[0].places[at] = HELD
    tried = [by_label[0], _placing(target.layout, own, counted_places(names, own)), *by_label[1:]]
    tried += [_placing(layout, own, _from_one(names, len(axis))) for layout, axis in axes[1:]]
    whole = (each for each in tried if each.is_known and each.is_whole)
    return next(whole, None) or min(by_label, key=lambda each: each.places.count(None))


def _placing(layout: Layout, own: Axis, found: list[int | None]) -> Placing:
    labels = (long_axis(layout) or own).labels
    return Placing(layout, found, set(own.labels) <= {labels[place] for place in found if place is not None})


def places_on(axis: Axis, names: Sequence[str], target: Target) -> list[int | None]:
    known = places(axis, target.vocabulary.ends)
    return [known.get(folded(name)) for name in names]


def counted_places(names: Sequence[str], axis: Axis) -> list[int | None]:
    """Those of names with one stem and running numbers, one for each entry; none for other names.

    They run from 0 or 1, and DOFs may go on from those of another part.
    """
    if not (numbers := _numbers(names)):
        return []
    first = min(numbers)
    may_start = first < 2 or all(map(dof_of, axis.labels))
    is_run = set(numbers) == set(range(first, first + len(axis)))
    return [number - first for number in numbers] if is_run and may_start else []


def _from_one(names: Sequence[str], length: int) -> list[int | None]:
    """The numbers as places among all DOFs."""
    return [number - 1 if 0 < number <= length else None for number in _numbers(names)]


def _numbers(names: Sequence[str]) -> list[int]:
    if all(re.search(r"_\d+_1$", name) for name in names):  # The entries of a column, as in u(2,1).
        names = [name.removesuffix("_1") for name in names]
    found = [each for each in map(counted, names) if each]
    is_one_kind = len(found) == len(names) and len({stem for stem, _ in found}) == 1
    return [number for _, number in found] if is_one_kind else []


def is_zero(tokens: Tokens) -> bool:
    """Whether a value is 0, with whatever unit or remark."""
    is_number = first_of(tokens).kind == NUMBER and token_at(tokens, 1).kind not in {*OPERATORS, *NUMBERS}
    return is_number and float(tokens[0].text) == 0
