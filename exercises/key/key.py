"""What answers are held against: the right values with their allowances, the mistakes, and other models."""

from collections.abc import Mapping, Sequence
from functools import cached_property

import numpy as np

from exercises import tolerance
from exercises.key.replays import Account, replayed
from exercises.key.values import KeyValues
from exercises.mistake import Mistake
from exercises.topics import topic_module
from reference_solutions.arithmetic import Arithmetic
from reference_solutions.arrays import Array
from reference_solutions.chain import Chain
from reference_solutions.errors import ProblemError
from reference_solutions.problem import Problem


class Key(KeyValues):
    def __init__(self, problem: Problem, points: list[dict[str, float]], first: Chain | None = None) -> None:
        super().__init__(problem, points, first)
        self._bands: dict[str, Array] = {}
        self._allowances: dict[tuple[str, bool], Array] = {}
        self._variants: dict[Mistake, Key | None] = {}

    @property
    def figures(self) -> int:
        return self.problem.figures if self.chain.batches else 0

    def band(self, name: str) -> Array:
        """The spread of each entry when every written step is rounded to the problem's `figures`."""
        if name not in self._bands:
            names = [each for each in dict.fromkeys([name, *self.ask]) if each not in self._bands]
            samples = self.replay(names, [()], {}, self.figures)
            self._bands |= {
                each: tolerance.spread(samples[each], self.value(each)[None])[0] for each in names
            }
        return self._bands[name]

    def allowance(self, name: str, banded: bool = True) -> Array:
        """How far each entry may be from the key."""
        if (name, banded) not in self._allowances:
            band = self.band(name) if banded else None
            self._allowances[name, banded] = self.allowance_around(name, self.value(name), band)
        return self._allowances[name, banded]

    def allowance_around(self, name: str, expected: Array, band: Array | None = None) -> Array:
        with np.errstate(all="ignore"):
            return tolerance.allowance(
                expected, self.layout(name), self.problem.tolerance, self.floor(name), band
            )

    def replay(
        self,
        names: Sequence[str],
        accounts: Sequence[Account],
        own: Mapping[str, Array],
        figures: int = 0,
        towards: Mapping[str, Array] | None = None,
    ) -> dict[str, Array]:
        """The parts `names` under each account, with the axes (account, point, entry).

        A part whose scale is free takes that of `towards`, or else of the key. If a part in pieces is itself in
        `own`, each of its rows is computed from the own rows before it.
        """
        return replayed(self, names, accounts, own, figures, towards or {})

    @cached_property
    def mistakes(self) -> list[Mistake]:
        topic = topic_module(self.problem.kind, "mistakes")
        return list(topic.mistakes(self.problem, self.chain, Arithmetic(self.points[0])))

    @cached_property
    def _by_identity(self) -> dict[tuple[object, ...], Mistake]:
        return {mistake.identity: mistake for mistake in self.mistakes}

    def carried_over(self, account: Account) -> Account:
        """The mistakes of `account`, made in another model of the problem, as they are made in this one."""
        found = (self._by_identity.get(mistake.identity) for mistake in account if mistake.edits)
        return tuple(mistake for mistake in found if mistake)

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
        key = Key(problem.changed(ask=self.ask), self.points)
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
