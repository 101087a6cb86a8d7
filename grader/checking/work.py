"""A student's answers on one model of the problem: which steps they stand for, and what later steps take."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from exercises.key import Account, Key, tolerance
from grader.checking import odds
from grader.checking.comparing import Answers, fed_step, forms_of, wrong_entries
from grader.checking.precision import Precision, precision_of
from grader.reading.answer import Answer
from reference_solutions.algebra.arrays import Array, finite

_UNIFORM = 12**-0.5  # The deviation of a rounding error, in units of the last place.
_LEAST_NOISE = 0.002
# No number is evidence beyond this share of its size, however many figures it has.
_FINEST = 2e-4


@dataclass(frozen=True, eq=False)
class Work:
    """`answers` are compared with the chain of `key`, whose later steps go on from the `carried` ones.

    A fault can change all three. `problem` stays the key of the problem as it was set, and `right` holds the
    form of each part that is right in it.
    """

    problem: Key
    right: Mapping[str, str]
    key: Key
    answers: Answers
    carried: Answers

    def on(self, key: Key) -> "Work":
        """The same answers on another model."""
        other = replace(self, key=key)
        other.__dict__.update(precisions=self.precisions)
        return other

    @cached_property
    def precisions(self) -> dict[str, Precision]:
        found = {}
        for name, answer in self.answers.items():
            forms = forms_of(self.problem, name, answer)
            found[name] = precision_of(answer, self.problem.value(forms[0]) if forms else None)
        return found

    @cached_property
    def grains(self) -> dict[str, Array]:
        """How far each entry is off for being written down, at the least."""
        return {name: self._grain(name) for name in self.answers}

    def _grain(self, name: str) -> Array:
        sizes, form = np.abs(self.answers[name].values), self.written_as.get(name)
        if form and self.key.layout(form).whole:
            return np.full(sizes.shape, _UNIFORM)
        # An answer that has only zeros of some dimension is measured by the key there.
        largest = sizes.max(axis=1, keepdims=True)
        if form:
            own, right = (
                tolerance.largest_like(each, self.key.layout(form)) for each in (sizes, self.key.value(form))
            )
            largest = np.where(own > 0, own, finite(right))
        precision, finest = self.precisions[name], min(_FINEST, self.problem.problem.tolerance / 10)
        beside_largest = (
            max(min(10.0**-precision.figures, self.problem.problem.tolerance or 1), finest / 10) / 10
        )
        least = np.maximum(finest * sizes, beside_largest * largest) + 1e-30
        return np.maximum(_UNIFORM * precision.units, least)  # type: ignore[no-any-return]

    @cached_property
    def least_noises(self) -> dict[str, Array]:
        """What rounding does to each entry in even the shortest calculation."""
        share = min(_LEAST_NOISE, self.problem.problem.tolerance / 4)
        return {
            name: np.hypot(grain, share * self.answers[name].values) for name, grain in self.grains.items()
        }

    @cached_property
    def widest_band(self) -> float:
        """Where the problem's own band is at its limit, that of a mistake is no wider."""
        is_sensitive = self.problem.too_sensitive(self.problem.figures)
        return tolerance.WIDEST_FAIR_BAND if is_sensitive else odds.WIDEST_BAND

    @cached_property
    def written_as(self) -> dict[str, str]:
        """The form that each answer is nearest to. An answer in no shape of its part has none."""
        nearest = {name: self._nearest_form(name, answer) for name, answer in self.answers.items()}
        return {name: form for name, form in nearest.items() if form}

    def _nearest_form(self, name: str, answer: Answer) -> str | None:
        forms = forms_of(self.key, name, answer)
        if len(forms) < 2:
            return next(iter(forms), None)
        if self.right.get(name) in forms:
            return self.right[name]
        return min(forms, key=lambda form: self._unlikeness(form, answer))

    def _unlikeness(self, form: str, answer: Answer) -> tuple[int, int]:
        """Where the zeros stand says most about the form, since few mistakes move them."""
        wrong = wrong_entries(self.key, form, answer)
        has_other_zeros = ((answer.values == 0) != (self.key.value(form) == 0)).any(axis=0)
        return int((wrong & has_other_zeros).sum()), int(wrong.sum())

    @cached_property
    def forms(self) -> dict[str, list[str]]:
        """The steps with which each answer may be compared: none that is only a copy of that answer."""
        found = {}
        for name, nearest in self.written_as.items():
            fed, forms = fed_step(self.key, nearest), forms_of(self.key, name, self.answers[name])
            others = [] if name in self.right else [form for form in forms if form != nearest]
            found[name] = [
                nearest,
                *(f for f in others if f == fed or fed not in self.key.chain.ancestors(f)),
            ]
        return found

    @cached_property
    def own(self) -> dict[str, Array]:
        """The student's values, by the step that they replace."""
        return {
            fed_step(self.key, form): self.carried[name].values
            for name, form in self.written_as.items()
            if name in self.carried and self.carried[name].shape == self.answers[name].shape
        }

    @cached_property
    def sources(self) -> dict[str, set[str]]:
        """The steps on the way to each part, back to the student's own values and including those."""
        chain, found = self.key.chain, {}
        own = {piece for step in self.own for piece in (step, *chain.steps[step].pieces)}
        for name in self.answers:
            known = own - set(chain.steps[name].pieces) if name in chain.steps else own
            found[name] = set[str]().union(*(chain.sources(form, known) for form in self.forms.get(name, ())))
        return found

    def takers(self, name: str) -> list[str]:
        """The parts that go on from the student's own answer to this one."""
        step = fed_step(self.key, self.written_as[name]) if name in self.written_as else name
        steps = {step, *self.key.chain.steps[step].pieces} if step in self.own else set()
        return [
            each for each, sources in self.sources.items() if each != name and not steps.isdisjoint(sources)
        ]

    def run(
        self, accounts: Sequence[Account], names: Iterable[str] | None = None, is_rounded: bool = False
    ) -> dict[str, Array]:
        """Every form of these answers, or of all, under each account, from the student's own earlier parts."""
        towards = {
            form: self.answers[name].values
            for name in (self.forms if names is None else names)
            for form in self.forms.get(name, ())
        }
        figures = self.problem.figures if is_rounded else 0
        return self.key.replay(
            list(towards), accounts, self.own, figures, towards, samples=odds.NOISE_SAMPLES
        )
