"""How finely a student has written each number, which limits what it can prove."""

from dataclasses import dataclass

import numpy as np

from grader.reading.answer import Answer
from reference_solutions.algebra.arrays import Array

_MOST_FIGURES = 7
_USUAL_FIGURES = 3


@dataclass(frozen=True)
class Precision:
    """`units` holds one unit in the last place of each entry.

    A number that stands in several entries is one piece of evidence, and each has a share of it in `weights`.
    `firsts` marks the first entry of each number but zero.
    """

    figures: int
    units: Array
    weights: Array
    firsts: Array
    _numbers: Array

    def shares(self, among: Array) -> Array:
        """The weights if only the entries `among` count. They add up to how many different numbers those hold."""
        counts = np.bincount(self._numbers, among)[self._numbers]
        return np.where(among, 1 / np.maximum(counts, 1), 0)

    def is_one_number(self, among: Array) -> bool:
        """Whether these entries hold no more than one number."""
        return bool(self.shares(among).sum() < 1.5)


def precision_of(answer: Answer, right: Array | None) -> Precision:
    """Figures that the `right` values do not need either, as in a load of 15 kN, are taken as written."""
    factors = np.abs(answer.factors)
    typed = np.abs(answer.values) / factors
    decades, figures = _decades_and_figures(typed)
    numbers = _numbered(typed[0])
    weights = 1 / np.bincount(numbers)[numbers]
    shown, places = int(figures.max(initial=1)), np.where(typed > 0, decades / 10.0 ** (figures - 1), np.inf)
    needed = 0 if right is None else min(_most_figures(np.abs(right) / each) for each in (factors, 1))
    if needed <= max(shown, 2) or len(typed) > 1:
        shown, finest = max(shown, _USUAL_FIGURES), 0.0
    elif weights[typed[0] > 0].sum() < _USUAL_FIGURES:
        shown, finest = max(shown, 2), 0.0
    else:
        finest = places.min()  # Programs cut every entry at one decimal place.
    units = np.maximum(np.where(typed > 0, decades / 10.0 ** (shown - 1), 0), finest)
    firsts = np.zeros(len(numbers), bool)
    firsts[np.unique(numbers, return_index=True)[1]] = True
    return Precision(shown, units * factors, weights, firsts & (typed[0] > 0), numbers)


def _decades_and_figures(sizes: Array) -> tuple[Array, Array]:
    """The power of ten below each size, and how many significant figures it has."""
    decades = 10 ** np.floor(np.log10(np.where(sizes > 0, sizes, 1)) + 1e-9)
    scaled = sizes / decades * 10.0 ** np.arange(_MOST_FIGURES - 1)[:, None, None]
    return decades, 1 + (np.abs(scaled - np.rint(scaled)) > 1e-6).sum(axis=0)


def _most_figures(sizes: Array) -> int:
    return int(_decades_and_figures(sizes)[1].max(initial=1))


def _numbered(sizes: Array) -> Array:
    """The same number for entries of the same size. Zeros are written one by one."""
    return np.unique(
        np.where(sizes > 0, sizes.astype(np.float32), -np.arange(len(sizes))), return_inverse=True
    )[1]
