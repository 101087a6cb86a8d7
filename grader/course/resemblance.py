"""Finds answers that are wrong for their author, but right for a classmate.

The diagnosis plays no part: a sheet that was copied from a near variant looks just like a misread datum.
"""

from array import array
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from exercises.key import Key
from grader.checking.modelling import ReadSheet
from grader.course.records import Resemblance
from reference_solutions.algebra.arrays import Array

_CLOSE = 0.03
_CLOSE_TO_LARGEST = 0.005
# Only a number that is this close counts as evidence.
_SAME = 0.01
# With fewer different numbers, somebody in a large class has them by chance.
_LEAST_NUMBERS = 3
# A mistake often leads to some parts of another variant, such as those of a member with twice the load.
_LEAST_NUMBERS_IN_A_SHARE = 7
_MOST_ENTRIES = 400


@dataclass
class Numbers:
    """The key of one variant, the student's parts that are `unlike` it, and those that are `right`."""

    key: dict[str, Array]
    unlike: dict[str, Array] = field(default_factory=dict)
    right: dict[str, Array] = field(default_factory=dict)


def numbers_of(key: Key, sheet: ReadSheet | None) -> Numbers:
    telling = {key.name_of(name): key.value(name)[0] for name in key.ask if not key.layout(name).whole}
    numbers = Numbers({name: values for name, values in telling.items() if values.size <= _MOST_ENTRIES})
    if sheet and any(each.status == "wrong" for each in sheet.verdicts.values()):
        for name, answer in sheet.answers.items():
            if answer.values[0].size <= _MOST_ENTRIES:
                parts = numbers.right if sheet.verdicts[name].status == "correct" else numbers.unlike
                parts[sheet.key.name_of(name)] = answer.values[0].astype(np.float32)
    return numbers


def _is_close(given: Array, keys: Array) -> Array:
    """For each entry."""
    return np.abs(keys - given) <= _CLOSE * np.abs(given) + _CLOSE_TO_LARGEST * np.abs(given).max()  # type: ignore[no-any-return]


class _Keys:
    """One part of one size in every variant, sorted by its largest entry so that a search looks at few."""

    def __init__(self) -> None:
        self.rows: dict[str, int] = {}
        self.entries = array("f")

    def add(self, student: str, values: Array) -> None:
        self.rows[student] = len(self.rows)
        self.entries.extend(values.tolist())

    @cached_property
    def _table(self) -> Array:
        return np.frombuffer(self.entries, np.float32).reshape(len(self.rows), -1)

    @cached_property
    def _sorted(self) -> tuple[Array, Array, list[str]]:
        largest = np.abs(self._table).max(axis=1)
        order = np.argsort(largest, kind="stable")
        return order, largest[order], list(self.rows)

    def of(self, student: str) -> Array:
        return self._table[self.rows[student]]  # type: ignore[no-any-return]

    def fitting(self, given: Array) -> list[str]:
        order, largest, students = self._sorted
        size = np.abs(given).max()
        start, end = np.searchsorted(largest, [size * (1 - 2 * _CLOSE), size * (1 + 2 * _CLOSE)])
        near = order[start:end]
        return [students[at] for at in near[_is_close(given, self._table[near]).all(axis=1)].tolist()]


class Resemblances:
    def __init__(self) -> None:
        # By problem and part, and then by size.
        self._keys: dict[tuple[str, str], dict[int, _Keys]] = defaultdict(lambda: defaultdict(_Keys))
        self._sheets: list[tuple[str, str, Numbers]] = []

    def add(self, student: str, problem: str, numbers: Numbers) -> None:
        for name, values in numbers.key.items():
            self._keys[problem, name][values.size].add(student, values)
        if numbers.unlike:
            self._sheets.append((student, problem, numbers))

    def found(self) -> Iterator[Resemblance]:
        for student, problem, numbers in self._sheets:
            matches = self._matches(problem, numbers)
            matches.pop(student, None)
            parts = max(matches.values(), key=len, default=[])
            candidates = (other for other, names in matches.items() if names == parts)
            if others := [each for each in candidates if self._is_convincing(each, problem, numbers, parts)]:
                yield Resemblance(student=student, problem=problem, others=others, parts=parts)

    def _matches(self, problem: str, numbers: Numbers) -> dict[str, list[str]]:
        """By student, the sheet's wrong parts that are right in their variant."""
        matches = defaultdict(list)
        for name, given in numbers.unlike.items():
            if given.any() and (keys := self._keys[problem, name].get(given.size)):
                for other in keys.fitting(given):
                    matches[other].append(name)
        return matches

    def _is_convincing(self, other: str, problem: str, numbers: Numbers, parts: list[str]) -> bool:
        """The sheet is held against the parts that the `other` variant asks for, and at least half must fit."""
        handed_in = numbers.unlike | numbers.right
        theirs = {
            name: keys.of(other)
            for name in handed_in
            for keys in self._keys[problem, name].values()
            if other in keys.rows
        }
        misfits = sum(not _fits(handed_in[name], key) for name, key in theirs.items())
        telling = set[str]().union(
            *(_telling(handed_in[name], theirs[name], numbers.key.get(name)) for name in parts)
        )
        needed = _LEAST_NUMBERS_IN_A_SHARE if misfits else _LEAST_NUMBERS
        return 2 * misfits <= len(theirs) and len(telling) >= needed


def _fits(given: Array, key: Array) -> bool:
    return given.size == key.size and bool(_is_close(given, key).all())


def _telling(given: Array, theirs: Array, own: Array | None) -> set[str]:
    """The different numbers of a part that are the classmate's, and not the student's own."""
    is_telling = (given != 0) & (np.abs(given - theirs) <= _SAME * np.abs(given))
    if own is not None and own.size == given.size:
        is_telling &= ~_is_close(given, own)
    return {f"{size:.2g}" for size in np.abs(given[is_telling]).tolist()}
