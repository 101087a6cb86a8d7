"""Compares an answer with what a run of the chain gives."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from exercises import tolerance
from exercises.key import Account, Key
from grader.reading.answer import Answer
from reference_solutions.arrays import Array

# The student's own values of earlier parts, by name.
Own = Mapping[str, Answer]

_MOST_BANDS = 12


@dataclass(frozen=True)
class Story:
    """How a student may have worked: on the model of `key`, with the mistakes of `account`."""

    key: Key
    account: Account = ()


@dataclass(frozen=True)
class Comparison:
    """An answer beside what a story gives for the step `form`. Arrays have the axes (point, entry)."""

    story: Story
    form: str
    given: Array
    expected: Array
    allowed: Array

    @property
    def wrong(self) -> Array:
        """For each entry, whether it is outside its allowance at any point."""
        return ~(np.abs(self.given - self.expected) <= self.allowed).all(axis=0)  # type: ignore[no-any-return]

    @property
    def fits(self) -> bool:
        return self.admits(self.given)

    def admits(self, values: Array) -> bool:
        return bool((np.abs(values - self.expected) <= self.allowed).all())

    @property
    def misfit(self) -> float:
        """The root mean square of the errors, each as a share of its allowance."""
        return float(np.sqrt(np.mean(((self.given - self.expected) / self.allowed) ** 2)))


def forms_of(key: Key, name: str, answer: Answer) -> list[str]:
    """The steps that hold the part `name` in the shape of the answer."""
    step = key.chain.steps.get(name)
    return [form for form in (name, *step.also) if key.shape(form) == answer.shape] if step else []


def usable(key: Key, own: Own) -> dict[str, Array]:
    return {name: answer.values for name, answer in own.items() if key.shape(name) == answer.shape}


def with_pieces(key: Key, parts: Iterable[str]) -> set[str]:
    """The steps whose values are known once these parts are."""
    return {
        step for name in parts if name in key.chain.steps for step in (name, *key.chain.steps[name].pieces)
    }


def builds_on(key: Key, name: str, own: Own) -> bool:
    return bool(own) and not key.chain.ancestors(name).isdisjoint(with_pieces(key, own))


def sources(key: Key, name: str, own: Mapping[str, object]) -> set[str]:
    """The steps from which `name` is computed, stopping at those that the student has handed in."""
    found, waiting, given = {name}, [name], with_pieces(key, own)
    while waiting:
        for need in key.chain.steps[waiting.pop()].needs:
            if need not in found:
                found.add(need)
                if need not in given:
                    waiting.append(need)
    return found


def against_key(key: Key, form: str, answer: Answer) -> Comparison:
    if key.chain.steps[form].align:
        runs = Runs(key, form, answer, [()], {})
        return runs.comparison(0, banded=not runs.comparison(0).fits)
    plain = Comparison(Story(key), form, answer.values, key.value(form), key.allowance(form, banded=False))
    return (
        plain
        if plain.fits
        else Comparison(plain.story, form, plain.given, plain.expected, key.allowance(form))
    )


class Runs:
    """The step `form` under many accounts at once, each beside the same answer."""

    def __init__(self, key: Key, form: str, answer: Answer, accounts: Sequence[Account], own: Own) -> None:
        self.key, self.form, self.given, self.accounts = key, form, answer.values, accounts
        self.own = usable(key, own)
        if len(accounts) > 1 or accounts[0] or key.chain.steps[form].align or builds_on(key, form, own):
            self.expected = key.replay([form], accounts, self.own, towards={form: self.given})[form]
            self.allowed = key.allowance_around(form, self.expected)
        else:
            self.expected, self.allowed = key.value(form)[None], key.allowance(form, banded=False)[None]
        self._bands: dict[int, Array] = {}

    def samples(self, indices: Sequence[int]) -> Array:
        """These runs again, each many times with its written steps rounded."""
        accounts = [self.accounts[index] for index in indices]
        return self.key.replay([self.form], accounts, self.own, self.key.figures, {self.form: self.given})[
            self.form
        ]

    def bands(self, indices: Sequence[int]) -> Array:
        if new := [index for index in indices if index not in self._bands]:
            self._bands.update(zip(new, tolerance.spread(self.samples(new), self.expected[new]), strict=True))
        return np.array([self._bands[index] for index in indices])

    def comparison(self, index: int, banded: bool = False) -> Comparison:
        expected, allowed = self.expected[index], self.allowed[index]
        if banded:
            allowed = self.key.allowance_around(self.form, expected, self.bands([index])[0])
        return Comparison(Story(self.key, self.accounts[index]), self.form, self.given, expected, allowed)

    def fitting(self, widest: float, among: Array | np.bool | bool = True) -> dict[int, Comparison]:
        """The runs that reproduce the answer, leaving out those that need a band wider than `widest`.

        A band costs a run of its own, so only the nearest misses get one.
        """
        layout, floor = self.key.layout(self.form), self.key.floor(self.form)
        errors = np.abs(self.given - self.expected)
        plain = (errors <= self.allowed).all(axis=(1, 2)) & among
        found = {index: self.comparison(index) for index in np.flatnonzero(plain).tolist()}
        if not self.key.figures:
            return found
        largest = tolerance.largest_like(self.expected, layout)
        reach = np.maximum(self.allowed, np.where(largest > floor, widest * largest, np.inf))
        near = np.flatnonzero((errors <= reach).all(axis=(1, 2)) & ~plain & among)
        if len(near) > 1:
            usual = np.maximum(self.allowed[near], self.key.band(self.form, self.key.figures))
            misses = (errors[near] / usual).max(axis=(1, 2))
            order = np.argsort(misses, kind="stable")[:_MOST_BANDS]
            near = near[order[misses[order] <= (2 if found else max(4, 2 * misses.min()))]]
        if len(near):
            shares = tolerance.band_share(self.bands(near.tolist()), self.expected[near], layout, floor)
            for index, share in zip(near.tolist(), shares, strict=True):
                if (share <= widest or widest >= tolerance.WIDEST_BAND) and (
                    each := self.comparison(index, banded=True)
                ).fits:
                    found[index] = each
        return found


def row_by_row(story: Story, name: str, answer: Answer, own: Own) -> Comparison | None:
    """Each row of a part in pieces, beside what follows from the student's own rows before it."""
    key = story.key
    if key.shape(name) != answer.shape or not key.chain.steps[name].pieces:
        return None
    runs = Runs(key, name, answer, [story.account], {**own, name: answer})
    # The whole tolerance in every row would add up, and let a wrong method pass.
    allowed = np.maximum(
        runs.allowed[0] / 4,
        key.allowance_around(name, runs.expected[0], runs.bands([0])[0]).clip(max=runs.bands([0])[0]),
    )
    # Rates taken from differences of the rows can inflate the band, but no step is looser than the whole run.
    loosest = tolerance.largest_like(np.maximum(runs.allowed[0], key.band(name, key.figures)), key.layout(name))
    return Comparison(story, name, answer.values, runs.expected[0], np.minimum(allowed, loosest))
