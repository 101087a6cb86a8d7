"""Finds answers that are wrong for their author, but right for a classmate."""

from array import array
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from exercises.key import Key
from grader.checking.modelling import ReadSheet
from grader.course.records import Resemblance
from reference_solutions.arrays import Array

_CLOSE = 0.03
_CLOSE_TO_LARGEST = 0.005
# With fewer different numbers, somebody in a large class has them by chance.
_LEAST_NUMBERS = 3
_MOST_ENTRIES = 400


@dataclass
class Numbers:
    """The key of one variant, and the student's parts that differ from it, out of `handed_in` in all."""

    key: dict[str, Array]
    unlike: dict[str, Array] = field(default_factory=dict)
    handed_in: int = 0


def numbers_of(key: Key, sheet: ReadSheet | None) -> Numbers:
    telling = {key.name_of(name): key.value(name)[0] for name in key.ask if not key.layout(name).whole}
    numbers = Numbers({name: values for name, values in telling.items() if values.size <= _MOST_ENTRIES})
    verdicts = sheet.verdicts if sheet else {}
    # A mistake that explains the sheet is the likelier story, even if it leads to a classmate's numbers.
    if sheet and any(each.status == "wrong" and not each.is_known for each in verdicts.values()):
        numbers.handed_in = len(sheet.answers)
        numbers.unlike = {
            sheet.key.name_of(name): answer.values[0].astype(np.float32)
            for name, answer in sheet.answers.items()
            if verdicts[name].status != "correct" and answer.values[0].size <= _MOST_ENTRIES
        }
    return numbers


class _Keys:
    """One part of one size in every variant, sorted by its largest entry so that a search looks at few."""

    def __init__(self) -> None:
        self.students: list[str] = []
        self.entries = array("f")

    @cached_property
    def _sorted(self) -> tuple[Array, Array, Array]:
        rows = np.array(self.entries).reshape(len(self.students), -1)
        largest = np.abs(rows).max(axis=1)
        order = np.argsort(largest, kind="stable")
        return order, largest[order], rows[order]

    def fitting(self, given: Array) -> list[str]:
        order, largest, rows = self._sorted
        size = np.abs(given).max()
        start, end = np.searchsorted(largest, [size * (1 - 2 * _CLOSE), size * (1 + 2 * _CLOSE)])
        allowed = _CLOSE * np.abs(given) + _CLOSE_TO_LARGEST * size
        fits = (np.abs(rows[start:end] - given) <= allowed).all(axis=1)
        return [self.students[at] for at in order[start:end][fits].tolist()]


class Resemblances:
    def __init__(self) -> None:
        self._keys: dict[tuple[str, str, int], _Keys] = defaultdict(_Keys)
        self._sheets: list[tuple[str, str, dict[str, Array], int]] = []

    def add(self, student: str, problem: str, numbers: Numbers) -> None:
        for name, values in numbers.key.items():
            keys = self._keys[problem, name, values.size]
            keys.students.append(student)
            keys.entries.extend(values.tolist())
        if numbers.unlike:
            self._sheets.append((student, problem, numbers.unlike, numbers.handed_in))

    def found(self) -> Iterator[Resemblance]:
        """Sheets of which at least half the parts are right in one other variant, and not in their own."""
        for student, problem, unlike, handed_in in self._sheets:
            matches = defaultdict(list)
            for name, given in unlike.items():
                if given.any() and (keys := self._keys.get((problem, name, given.size))):
                    for other in keys.fitting(given):
                        matches[other].append(name)
            matches.pop(student, None)
            parts = max(matches.values(), key=len, default=[])
            sizes = {f"{size:.2g}" for name in parts for size in np.abs(unlike[name]).tolist() if size}
            if 2 * len(parts) >= handed_in and len(sizes) >= _LEAST_NUMBERS:
                others = [other for other, names in matches.items() if names == parts]
                yield Resemblance(student=student, problem=problem, others=others, parts=parts)
