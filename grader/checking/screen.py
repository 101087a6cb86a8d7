"""A quick measure of how near a replay comes to the sheet, which picks the few that are worth weighing."""

from collections.abc import Iterable, Sequence

import numpy as np

from exercises import tolerance
from exercises.key import Account, Key
from exercises.key.replays import MOST_REPLAYED_NUMBERS
from grader.checking.likelihood import Weighed, written_grain
from grader.checking.work import Work
from reference_solutions.arrays import Array

_LEAST_NOISE = 0.002
_FAR_OFF = 1e12
# What one wrong number costs beyond its distance, and from how many deviations on it is one.
_MISS, _CLEARLY = 3.0, 3.0


class Screen:
    """The rounding noise of one story, taken as that of all the stories that add a fault to it."""

    def __init__(self, weighed: Weighed) -> None:
        self.weighed, self.work = weighed, weighed.story.work
        self.noise = {name: self._noise(name) for name in self.work.answers}

    def _noise(self, name: str) -> Array:
        fit, sizes = self.weighed.fits[name], np.abs(self.work.answers[name].values)
        least = np.hypot(written_grain(self.work, name), min(_LEAST_NOISE, self._tolerance / 4) * sizes)
        if fit.form is None or fit.noise is None or fit.expected is None:
            return np.hypot(least, _LEAST_NOISE * sizes.max() / 4)  # type: ignore[no-any-return]
        layout = self.work.key.layout(fit.form)
        largest = tolerance.largest_like(sizes, layout)
        share = np.nan_to_num(fit.noise / tolerance.largest_like(fit.expected, layout), posinf=0)
        noise = np.hypot(least, np.minimum(share, tolerance.WIDEST_FAIR_BAND / 2) * largest)
        noise[:, layout.undetermined] = np.inf
        return noise  # type: ignore[no-any-return]

    @property
    def _tolerance(self) -> float:
        return self.work.problem.problem.tolerance

    def affords(self, runs: int, key: Key | None = None) -> bool:
        """Replays are for problems that can be worked by hand."""
        key = key or self.work.key
        return key.chain.batches and runs * key.size * len(key.points) <= MOST_REPLAYED_NUMBERS

    def reached(self) -> set[str]:
        """The steps in which a further fault could lie."""
        return set[str]().union(*map(self.work.sources, self.weighed.open_parts))

    def distances(self, work: Work, expected: dict[str, Array], names: Iterable[str]) -> Array:
        """Of each run in a stack from these answers, roughly as a rarity."""
        total: Array = np.zeros(1)
        for name in names:
            given, weights = work.answers[name].values, work.precisions[name].weights
            by_form = [
                (misses(expected[f], given, self.noise[name]) @ weights).mean(axis=1)
                for f in work.forms[name]
            ]
            total = total + np.min(by_form, axis=0)
        return total


def misses(expected: Array, given: Array, noise: Array) -> Array:
    """Near zero for an entry within its noise, and beyond that growing with the logarithm of the error."""
    squares = np.fmin(((expected - given) / noise) ** 2, _FAR_OFF)
    return np.log1p(squares) / 2 + _MISS * squares / (squares + _CLEARLY**2)  # type: ignore[no-any-return]


class Target:
    """The numbers of the sheet at one sample point, in one row, for a free number to be fitted to."""

    def __init__(self, screen: Screen, point: int = 0) -> None:
        self.work, self.point, fits = screen.work, point, screen.weighed.fits
        self._account = screen.weighed.story.faults
        self._forms = {
            name: fit.form
            for name, fit in fits.items()
            if fit.form and not self.work.key.layout(fit.form).whole
        }
        self.given = self._row(self.work.answers[name].values[point] for name in self._forms)
        self.noise = self._row(screen.noise[name][point] for name in self._forms)
        self.weights = self._row(self.work.precisions[name].weights for name in self._forms)
        self.start = self._row(np.asarray(fits[name].expected)[point] for name in self._forms)

    @staticmethod
    def _row(parts: Iterable[Array]) -> Array:
        return np.concatenate([np.zeros(0), *parts])

    def distances(self, rows: Array) -> Array:
        return misses(rows, self.given, self.noise) @ self.weights  # type: ignore[no-any-return]

    def run(self, accounts: Sequence[Account], key: Key | None = None) -> Array:
        """A row for each account, which is added to the story. `key` is another model with the same steps."""
        forms, key = list(self._forms.values()), key or self.work.key
        towards = {form: self.work.answers[name].values for name, form in self._forms.items()}
        accounts = [(*self._account, *account) for account in accounts]
        found = key.replay(forms, accounts, self.work.own, towards=towards, point=self.point)
        return np.concatenate([found[form][:, 0] for form in forms], axis=1)

    def suits(self, key: Key) -> bool:
        """Whether a model has the steps that the sheet and the story need, in the same shapes."""
        edits = [edit for fault in self._account for edit in fault.edits]
        names = {*self._forms.values(), *self.work.own, *(edit.target for edit in edits)}
        is_alike = all(key.shape(name) == self.work.key.shape(name) for name in names)
        return is_alike and all(edit.applies_to(key.chain) for edit in edits)
