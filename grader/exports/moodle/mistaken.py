"""What the known mistakes put into each gap, and how much may be said on seeing one such number."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from exercises.key import Key
from exercises.key.replays import MOST_REPLAYED_NUMBERS
from exercises.mistakes.mistake import Mistake
from exercises.wording import Text
from grader.exports.moodle.parts import is_constant
from reference_solutions.algebra.arrays import Array

# Each further band is another chance for a mere slip to look like a known mistake.
_MOST_BANDS = 8
_MOST_CAUSES = 3
_MOST_MODELS = 80
_RIVAL_REACH = 2  # allowances; a student who made another mistake has rounded too
_SINGULAR = 1e6  # times the largest right entry


@dataclass(frozen=True)
class Band:
    value: float
    allowed: float
    feedback: Text | None = None

    def overlaps(self, other: "Band") -> bool:
        return bool(abs(self.value - other.value) <= self.allowed + other.allowed)


@dataclass(frozen=True)
class Replays:
    """One part under each mistake that changes it. The arrays have the axes (mistake, entry)."""

    mistakes: list[Mistake]
    values: Array
    allowed: Array

    def bands(self, entry: int, right: Band) -> Iterator[Band]:
        """One number never proves a cause, so each band names all that fit it, and none as a fact."""
        values, allowed = self.values[:, entry], self.allowed[:, entry]
        wrong = np.abs(values - right.value) > right.allowed
        # A zero is what anybody writes who does not know.
        clear = (np.abs(values - right.value) > 1.1 * (allowed + right.allowed)) & (np.abs(values) > allowed)
        kept: list[Band] = []
        for index in self._in_turns(np.flatnonzero(clear).tolist()):
            band = Band(values[index], allowed[index])
            if len(kept) == _MOST_BANDS:
                return
            if any(abs(band.value - other.value) <= other.allowed / 2 for other in kept):
                continue
            near = wrong & (np.abs(values - band.value) <= band.allowed + _RIVAL_REACH * allowed)
            is_reversed = band.overlaps(Band(-right.value, right.allowed))
            if feedback := _suspicion([self.mistakes[at] for at in np.flatnonzero(near)], is_reversed):
                kept.append(Band(band.value, band.allowed, feedback))
                yield kept[-1]

    def _in_turns(self, indices: list[int]) -> list[int]:
        """Each kind of mistake once before any comes again, so that no kind takes all the bands."""
        seen: Counter[str] = Counter()
        turns = {}
        for index in indices:
            turns[index] = seen[code := self.mistakes[index].code]
            seen[code] += 1
        return sorted(indices, key=turns.__getitem__)

    def of_choice(self, number: int) -> Text | None:
        """A choice is all the evidence there can be."""
        found = np.flatnonzero(self.values[:, 0] == number)
        return self.mistakes[found[0]].explanation() if len(found) else None


def _suspicion(mistakes: Sequence[Mistake], is_reversed: bool) -> Text | None:
    codes = list(dict.fromkeys(mistake.code for mistake in mistakes))
    causes = [Text("moodle.cause", title=Text(f"finding.{code}.title")) for code in codes]
    causes += [Text("moodle.cause", title=Text("moodle.sign"))] * is_reversed
    if len(causes) > _MOST_CAUSES:
        return Text("moodle.reversed") if is_reversed else None
    if len(causes) > 1:
        return Text("moodle.several", causes=causes)
    # The mistake made everywhere adds nothing to one at a single place that gives the same number.
    singles = [mistake for mistake in mistakes if not set(mistake.repeats) & set(mistakes)]
    if len({(mistake.claim, mistake.wording) for mistake in singles}) > 1:
        return Text(
            "moodle.perhaps", message=Text("moodle.somewhere", title=Text(f"finding.{codes[0]}.title"))
        )
    return Text("moodle.perhaps", message=singles[0].explanation())


def replays(key: Key, names: Sequence[str], mistakes: Sequence[Mistake]) -> dict[str, Replays]:
    if key.size * len(key.points) * len(mistakes) > MOST_REPLAYED_NUMBERS:
        mistakes = []
    edited = [mistake for mistake in mistakes if mistake.edits]
    with np.errstate(all="ignore"):
        replayed = key.replay(names, [(mistake,) for mistake in edited], {}) if edited else {}
        modelled = [mistake for mistake in mistakes if mistake.model][:_MOST_MODELS]
        models = {mistake: model for mistake in modelled if (model := key.variant(mistake))}
        found = {}
        for name in names:
            values = dict(zip(edited, replayed.get(name, ()), strict=True))
            values |= {each: model.value(name) for each, model in models.items() if _fits(model, key, name)}
            found[name] = _usable(key, name, values)
    return found


def _fits(model: Key, key: Key, name: str) -> bool:
    """Whether a wrong model's part can be entered under the labels of the right one."""
    if model.shape(name) != key.shape(name):
        return False
    return [axis.labels for axis in model.layout(name).axes] == [
        axis.labels for axis in key.layout(name).axes
    ]


def _usable(key: Key, name: str, values: dict[Mistake, Array]) -> Replays:
    """The likeliest mistakes come first. Entries that are no plain numbers become NaN, which matches nothing."""
    right = key.value(name)
    bound = _SINGULAR * (np.abs(right).max() or np.inf)
    sound = (mistake for mistake, value in values.items() if (np.abs(value) < bound).all())
    mistakes = sorted(sound, key=lambda mistake: (mistake.rare, not mistake.must_show))
    if not mistakes:
        return Replays([], right[:0], right[:0])
    stack = np.array([values[mistake] for mistake in mistakes])
    return Replays(
        mistakes, np.where(is_constant(stack), stack[:, 0], np.nan), key.allowance_around(name, stack)[:, 0]
    )
