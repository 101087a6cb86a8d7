"""Keeps the variants of one exercise apart, so that a misread datum does not lead to a classmate's problem."""

from collections import Counter
from collections.abc import Iterable

import numpy as np

from exercises.mistakes.data import data_of
from grader.course.variants import Variant
from reference_solutions.algebra.arrays import Array
from reference_solutions.schema.problem import Problem

# By the key of a datum, its number at each place.
Data = dict[str, dict[tuple[object, ...], float]]

SEVERAL = 3
# Once so many students have found no variant at a distance, those are used up.
_MOST_MISSES = 8


def placed_data(problem: Problem) -> Data:
    """A place says what a number belongs to, since variants may list their loads in another order."""
    data: Data = {}
    seen: Counter[tuple[object, ...]] = Counter()
    for datum in (each for each in data_of(problem) if not each.is_inherited):
        place = datum.key, datum.node, datum.element, datum.position
        data.setdefault(datum.key, {})[*place, seen[place]] = datum.number
        seen[place] += 1
    return data


class _Table:
    """The numbers under one key: a row for each variant, and a column for each place. What a variant lacks is 0."""

    def __init__(self, variants: int) -> None:
        self._columns: dict[tuple[object, ...], int] = {}
        self.rows = np.zeros((variants, 0))

    def row(self, numbers: dict[tuple[object, ...], float]) -> Array:
        columns = [self._columns.setdefault(place, len(self._columns)) for place in numbers]
        if more := len(self._columns) - self.rows.shape[1]:
            self.rows = np.pad(self.rows, ((0, 0), (0, more)))
        row = np.zeros(len(self._columns))
        row[columns] = list(numbers.values())
        return row

    def differences(self, numbers: dict[tuple[object, ...], float], among: Array) -> Array:
        """Numbers that move by the same amount count once, as the nodes of a floor do with its height."""
        row = self.row(numbers)
        moves = np.sort((self.rows[among] - row).astype(np.float32), axis=1)
        is_new = np.diff(moves, axis=1, prepend=np.nan) != 0
        return (is_new & (moves != 0)).sum(axis=1)  # type: ignore[no-any-return]


class Spacing:
    """The variants of a class of this `size`. The distance that new ones keep falls as the parameters run out."""

    def __init__(self, size: int) -> None:
        self._size, self._count = size, 0
        self._tables: dict[str, _Table] = {}
        self._wanted, self._misses = SEVERAL, 0
        self.digests: set[str] = set()

    def add(self, digest: str, data: Data) -> None:
        for key, table in self._tables_with(data).items():
            row = table.row(data.get(key, {}))
            table.rows[self._count] = row
        self.digests.add(digest)
        self._count += 1

    def distance(self, digest: str, data: Data) -> int:
        """In how many data a variant differs from the nearest, up to SEVERAL. It is 0 only for the same variant."""
        if digest in self.digests:
            return 0
        near, counts = np.arange(self._count), np.zeros(self._count, dtype=int)
        for key, table in self._tables_with(data).items():
            counts += table.differences(data.get(key, {}), near)
            near, counts = near[counts < SEVERAL], counts[counts < SEVERAL]
        return max(1, int(counts.min(initial=SEVERAL)))

    def take(self, draws: Iterable[tuple[Variant, Data]]) -> tuple[Variant, int]:
        """The first draw that is far enough from all others, or failing that the farthest, with its distance."""
        tried = []
        for variant, data in draws:
            tried.append((distance := self.distance(variant.digest, data), variant, data))
            if distance >= self._wanted:
                break
        else:
            self._note_miss()
        distance, variant, data = max(tried, key=lambda each: each[0])
        self.add(variant.digest, data)
        return variant, distance

    def _note_miss(self) -> None:
        self._misses += 1
        if self._misses == _MOST_MISSES:
            self._wanted, self._misses = self._wanted - 1, 0

    def _tables_with(self, data: Data) -> dict[str, _Table]:
        self._tables |= {key: _Table(self._size) for key in data if key not in self._tables}
        return self._tables
