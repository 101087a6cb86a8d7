"""What answers are held against: the right values with their allowances, the mistakes, and other models."""

from functools import cached_property
from typing import Any

import numpy as np

from exercises.key import tolerance
from exercises.key.replays import Replayable
from exercises.mistakes.mistake import Mistake
from exercises.registry import topic_of
from exercises.topic import Topic
from reference_solutions.algebra.arithmetic import Arithmetic
from reference_solutions.algebra.arrays import Array
from reference_solutions.errors import ProblemError
from reference_solutions.schema.problem import MOST_FIGURES, Problem
from reference_solutions.steps.chain import Chain


class Key(Replayable):
    def __init__(self, problem: Problem, points: list[dict[str, float]], first: Chain | None = None) -> None:
        super().__init__(problem, points, first)
        self._bands: dict[tuple[str, int], Array] = {}
        self._allowances: dict[tuple[str, bool], Array] = {}
        self._variants: dict[Mistake, Key | None] = {}

    @property
    def topic(self) -> Topic[Any]:
        return topic_of(self.problem.kind)

    @cached_property
    def figures(self) -> int:
        """The significant figures that the sheet asks for."""
        if self.problem.fixes_figures:
            return self.problem.figures
        return self.needed_figures or MOST_FIGURES

    @cached_property
    def needed_figures(self) -> int | None:
        """The fewest that keep the band of every asked part fair, if any do."""
        tried = range(max(self.problem.figures, 1), MOST_FIGURES + 1)
        return next((figures for figures in tried if not self.too_sensitive(figures)), None)

    def too_sensitive(self, figures: int) -> dict[str, float]:
        """The asked parts that rounding to `figures` moves too far, each with that share of its largest entry."""
        shares = {
            name: tolerance.band_share(
                self.band(name, figures), self.value(name), self.layout(name), self.floor(name)
            )
            for name in self.ask
        }
        return {name: float(share) for name, share in shares.items() if share >= tolerance.WIDEST_FAIR_BAND}

    def band(self, name: str, figures: int) -> Array:
        """The spread of each entry when every written step is rounded to `figures`."""
        if not (figures and self.chain.batches):
            return np.zeros(self.value(name).shape)
        if (name, figures) not in self._bands:
            names = [each for each in dict.fromkeys([name, *self.ask]) if (each, figures) not in self._bands]
            samples = self.replay(names, [()], {}, figures)
            self._bands |= {
                (each, figures): tolerance.spread(samples[each], self.value(each)[None])[0] for each in names
            }
        return self._bands[name, figures]

    def allowance(self, name: str, banded: bool = True) -> Array:
        """How far each entry may be from the key."""
        if (name, banded) not in self._allowances:
            band = self.band(name, self.figures) if banded else None
            self._allowances[name, banded] = self.allowance_around(name, self.value(name), band)
        return self._allowances[name, banded]

    def allowance_around(self, name: str, expected: Array, band: Array | None = None) -> Array:
        with np.errstate(all="ignore"):
            return tolerance.allowance(
                expected, self.layout(name), self.problem.tolerance, self.floor(name), band
            )

    @cached_property
    def mistakes(self) -> list[Mistake]:
        return list(self.topic.mistakes(self.problem, self.chain, Arithmetic(self.points[0])))

    @cached_property
    def _by_identity(self) -> dict[tuple[object, ...], Mistake]:
        return {mistake.identity: mistake for mistake in self.mistakes}

    def carried_over(self, mistake: Mistake) -> Mistake | None:
        """A mistake that was made in another model of the problem, as it is made in this one."""
        return self._by_identity.get(mistake.identity)

    @cached_property
    def other_models(self) -> list["Key"]:
        """The keys of the other right models of the problem."""
        return list(filter(None, map(self.sibling, self.problem.other_models())))

    def sibling(self, problem: Problem | None) -> "Key | None":
        """The key of another model of the same problem, if it is sound and has all the asked parts."""
        if problem is None:
            return None
        try:
            problem.check_model(Arithmetic(self.points[0]))
        except ProblemError:
            return None
        key = Key(problem.changed(ask=self.ask, figures=self.figures), self.points)
        complete = all(name in key.chain.parts and 0 not in key.layout(name).shape for name in self.ask)
        return key if complete else None

    def variant(self, mistake: Mistake) -> "Key | None":
        """The key of the wrong model that `mistake` solves, or None if not even a student could build it."""
        if mistake not in self._variants:
            try:
                self._variants[mistake] = Key(mistake.model, self.points) if mistake.model else None
            except (ProblemError, ArithmeticError):
                self._variants[mistake] = None
        return self._variants[mistake]
