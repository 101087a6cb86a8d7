"""A quick measure of how near a replay comes to the sheet, which picks the few that are worth weighing."""

from collections.abc import Iterable, Sequence
from copy import copy
from functools import cached_property

import numpy as np

from exercises.key import Account, Key, tolerance
from exercises.key.replays import MOST_REPLAYED_NUMBERS
from grader.checking import odds
from grader.checking.likelihood import Weighed, misses
from grader.checking.work import Work
from reference_solutions.algebra.arrays import Array, finite

# An entry this many deviations off is wrong.
_WRONG = 5.0
# The noise of an answer in no shape of its part, as a share of its largest entry.
_UNKNOWN_NOISE = 5e-4
_MOST_OF_THEM = 0.9
_FIRST_SAY = 4
# These bound the memory and the time of a fit.
_MOST_HELD_NUMBERS = 600_000
_MOST_FITTED_NUMBERS = 10_000_000


class Screen:
    """The rounding noise of one story, taken as that of all the stories that add a fault to it."""

    def __init__(self, weighed: Weighed) -> None:
        self.weighed, self.work = weighed, weighed.story.work
        self.noise = {name: self._noise(name) for name in self.work.answers}

    def _noise(self, name: str) -> Array:
        fit, least = self.weighed.fits[name], self.work.least_noises[name]
        sizes = np.abs(self.work.answers[name].values)
        if fit.form is None or fit.noise is None or fit.expected is None:
            return np.hypot(least, _UNKNOWN_NOISE * sizes.max())  # type: ignore[no-any-return]
        layout = self.work.key.layout(fit.form)
        if layout.whole:
            return least / _WRONG**2
        share = finite(fit.noise / tolerance.largest_like(fit.expected, layout))
        largest = tolerance.largest_like(sizes, layout)
        noise = np.hypot(least, np.minimum(share, tolerance.WIDEST_FAIR_BAND / 2) * largest)
        noise[:, layout.undetermined] = np.inf
        return noise  # type: ignore[no-any-return]

    def affords(self, runs: int) -> bool:
        """Replays are for problems that can be worked by hand."""
        key = self.work.key
        return key.chain.batches and runs * key.size * len(key.points) <= MOST_REPLAYED_NUMBERS

    @cached_property
    def most_rows(self) -> int:
        """How many runs of the whole sheet a fit may hold at once."""
        numbers = sum(answer.values.shape[1] for answer in self.work.answers.values())
        rows = min(_MOST_HELD_NUMBERS // numbers, _MOST_FITTED_NUMBERS // self.work.key.size)
        return rows if self.affords(1) else 0

    @cached_property
    def reached(self) -> set[str]:
        """The steps in which a further fault could lie."""
        return set[str]().union(*(self.work.sources[name] for name in self.weighed.open_parts))

    @cached_property
    def target(self) -> "Target":
        return Target(self)

    @cached_property
    def start(self) -> float:
        """The distance of the story itself."""
        own = {
            f.form: f.expected[None] for f in self.weighed.fits.values() if f.form and f.expected is not None
        }
        return float(self.distances(self.work, own)[0][0])

    def distances(self, work: Work, expected: dict[str, Array]) -> tuple[Array, Array]:
        """Of each run in a stack from the sheet, roughly as a rarity; and whether it gives a part that was open."""
        total, closes = np.zeros(1), np.zeros(1, bool)
        for name in work.answers:
            distances, is_given = self.part_distances(work, name, expected)
            total, closes = total + distances, closes | (is_given & (name in self.weighed.open_parts))
        return total, closes

    def part_distances(self, work: Work, name: str, expected: dict[str, Array]) -> tuple[Array, Array]:
        """The same for one part, in the nearest of its forms."""
        runs = np.array([expected[form] for form in work.forms.get(name, ()) if form in expected])
        if not len(runs):
            return np.array([self._misshapen(name)]), np.zeros(1, bool)
        squares = ((runs - work.answers[name].values) / self.noise[name]) ** 2
        is_given = (squares < _WRONG**2).all(axis=(2, 3))
        entries = (misses(squares) @ self.work.precisions[name].weights).mean(axis=2)
        return (entries + odds.SOMETHING_ELSE * ~is_given).min(axis=0), is_given.any(axis=0)

    def _misshapen(self, name: str) -> float:
        """A model in which an answer does not have its shape gives none of its numbers."""
        return 2 * odds.SOMETHING_ELSE * (1 + float(self.work.precisions[name].weights.sum()))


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
        self.start = self.run([()])[0] if self._forms else self.given
        self.wrong = self._row(np.asarray(fits[name].wrong) for name in self._forms) > 0
        # For each open part, the share of its wrong numbers that each entry stands for.
        self._owners = self._row(
            np.full(len(np.asarray(fits[name].wrong)), at) for at, name in enumerate(self._forms)
        )
        self._open = [
            _shares((self._owners == at) * self.weights * (self.wrong | fits[name].is_given))
            for at, name in enumerate(self._forms)
            if name in screen.weighed.open_parts
        ]
        # The first of them is nearest to the fault, and moves with it most plainly.
        self.says = self.weights * (1 + _FIRST_SAY * (self._open[0] > 0)) if self._open else self.weights

    @staticmethod
    def _row(parts: Iterable[Array]) -> Array:
        return np.concatenate([np.zeros(0), *parts])

    def distances(self, rows: Array) -> Array:
        return misses(((rows - self.given) / self.noise) ** 2) @ self.weights

    @cached_property
    def by_later_parts(self) -> "Target":
        """The same, with little say for the first open part, which a second fault may have spoiled."""
        other = copy(self)
        other.says = self.weights**2 / self.says
        return other

    @cached_property
    def distance(self) -> float:
        """That of the story itself."""
        return float(self.distances(self.start))

    @cached_property
    def _of_the_wrong(self) -> float:
        return float(misses(((self.start - self.given) / self.noise) ** 2) @ (self.weights * self.wrong))

    def is_near(self, distances: Array) -> bool:
        """Whether the least of these leaves little of the wrong numbers' distance."""
        return bool(distances.min() < self.distance - _MOST_OF_THEM * self._of_the_wrong)

    def is_moved(self, changes: Array) -> Array:
        return np.abs(changes) > 0.1 * self.noise

    def could_mend(self, moved: Array) -> Array:
        """For each row, whether the entries that it has `moved` are at least half of the wrong ones of some part."""
        return (moved @ np.reshape(self._open, (-1, len(self.given))).T >= 0.5).any(axis=1)  # type: ignore[no-any-return]

    def run(self, accounts: Sequence[Account]) -> Array:
        """A row for each account, which is added to the story."""
        found = self._replayed(self.work.key, accounts, {form: name for name, form in self._forms.items()})
        return np.concatenate([found[form][:, 0] for form in self._forms.values()], axis=1)

    def run_on(self, key: Key, near: Array) -> Array:
        """The row of another model. It may order the forms of a part differently, so the one `near` a row counts."""
        owners = {
            form: name
            for name in self._forms
            for form in self.work.forms[name]
            if key.shape(form) == self.work.key.shape(form)
        }
        found, parts = self._replayed(key, [()], owners), []
        for at, name in enumerate(self._forms):
            forms = np.array([found[form][0, 0] for form in owners if owners[form] == name])
            parts.append(forms[np.abs(forms - near[self._owners == at]).sum(axis=1).argmin()])
        return self._row(parts)

    def _replayed(self, key: Key, accounts: Sequence[Account], owners: dict[str, str]) -> dict[str, Array]:
        towards = {form: self.work.answers[name].values for form, name in owners.items()}
        accounts = [(*self._account, *account) for account in accounts]
        return key.replay(list(owners), accounts, self.work.own, towards=towards, point=self.point)

    def suits(self, key: Key) -> bool:
        """Whether a model has the steps that the sheet and the story need, in the same shapes."""
        edits = [edit for fault in self._account for edit in fault.edits]
        names = {*self._forms.values(), *self.work.own, *(edit.target for edit in edits)}
        is_alike = all(key.shape(name) == self.work.key.shape(name) for name in names)
        return is_alike and all(edit.applies_to(key.chain) for edit in edits)


def _shares(weights: Array) -> Array:
    return weights / max(weights.sum(), 1e-300)
