"""Decides whether a replay that fits an answer explains it, or fits by chance.

Among hundreds of replays some will land near any number. A wrong diagnosis does more harm than none, so a fit
counts only if a slip of the pen would hardly have matched it so well.
"""

import numpy as np

from grader.checking.fitting import Runs, sources
from grader.reading.answer import Answer
from reference_solutions.arrays import Array

_FINEST_MATCH = 0.002
_GREATEST_CHANCE = {1: 0.05, 2: 0.02}  # by the number of mistakes
_AMPLE = 1e-5
_MOST_RIVAL_PAIRS = 100
# Entries beyond the narrowest passage are no new evidence, but they confirm which entry of it went wrong.
_CONFIRMED = 0.3
# One number with no working has many unseen steps behind it, in which a known mistake is likelier than a slip.
_BARE = 0.5


def last_places(answer: Answer) -> Array:
    """One unit in the last figure of each entry as it was typed, and zero for a zero."""
    factors = np.abs(answer.factors) + 1e-300
    typed = np.abs(answer.values) / factors
    units = 10 ** np.floor(np.log10(typed + 1e-200) + 1e-9) / 10.0 ** np.arange(7)[:, None, None]
    is_multiple = (typed > 0) & (np.abs(typed / units - np.rint(typed / units)) < 1e-7)
    return (units * is_multiple).max(axis=0) * factors  # type: ignore[no-any-return]


def _narrowest_passage(runs: Runs, index: int, mistakes: int) -> int:
    """The fewest entries that the last `mistakes` of a run change in a part on their way to this one.

    A slip in that part would reach this one alike, so five displacements that all follow from one wrong load
    are one piece of evidence.
    """
    key, chain, account = runs.key, runs.key.chain, runs.accounts[index]
    targets = {edit.seen_by or edit.target for mistake in account[-mistakes:] for edit in mistake.edits}
    between = sources(key, runs.form, runs.own) - runs.own.keys() - {runs.form}
    between = between.intersection(*map(chain.descendants, targets)) if targets else set()
    passed = [name for name in chain.parts if name in between]
    widths = [runs.given.size]
    for name, (before, after) in (
        key.replay(passed, [account[:-mistakes], account], runs.own).items() if passed else ()
    ):
        changed = (np.abs(after - before) > key.allowance(name, banded=False)).any(axis=0)
        layout = key.layout(name)
        widths.append(int((np.triu(changed.reshape(layout.shape)) if layout.symmetric else changed).sum()))
    return min(filter(None, widths))


def is_convincing(
    runs: Runs, index: int, unchanged: Array, answer: Answer, mistakes: int, rivals: int
) -> bool:
    """`unchanged` is the part without the new mistakes, and `rivals` counts the replays that compete."""
    expected, given, allowed = runs.expected[index], answer.values, runs.allowed[index]
    moved = ~(np.abs(expected - unchanged) <= allowed)
    # A formula that fits at one sample point mostly fits at the others, so only one of them counts.
    moved[np.arange(len(moved)) != moved.sum(axis=1).argmax()] = False
    # Entries that repeat one number, as in a symmetric matrix, are one piece of evidence.
    sizes = np.abs(expected[moved]) + np.pi * np.abs(unchanged[moved])
    independent = np.unique(np.log(sizes + 1e-300).round(5), return_index=True)[1]
    if not len(independent):
        return False
    errors, departures = np.abs(given - expected), np.abs(given - unchanged)
    windows = 2 * np.maximum(errors, _FINEST_MATCH * np.minimum(np.abs(unchanged), np.abs(expected)))
    chances = np.clip(np.nan_to_num(windows / departures, nan=1)[moved], 2 * _FINEST_MATCH, 1)
    width = _narrowest_passage(runs, index, mistakes)
    is_pattern = width > 2 and moved.sum() >= 3 * len(independent) and chances.max() < 0.2
    narrowed = width < len(independent)
    independent = independent[np.argsort(chances[independent])[:width]]
    chance = rivals * chances[independent].prod()
    # A slip changes one entry or a mirrored pair, never a whole pattern.
    if chance <= _AMPLE or (mistakes == 1 and is_pattern):
        return True
    odds = _CONFIRMED if narrowed else _BARE if given.size == 1 and not runs.own and mistakes == 1 else 1
    if chance * odds > _GREATEST_CHANCE[mistakes]:
        return False
    if 1 < mistakes >= given.shape[1] and rivals > _MOST_RIVAL_PAIRS:
        return False  # Two mistakes out of many can be chosen to give any two numbers.
    # With less to go by, the numbers must agree as closely as rounding allows, not just within the tolerance.
    units = last_places(answer)
    coarse = bool((np.abs(given) < 99.5 * units)[given != 0].all())
    close = np.maximum(_FINEST_MATCH * np.abs(expected), np.minimum(0.51 * units, allowed) * coarse)
    close = np.where(np.abs(expected) < allowed, allowed, close)
    if (errors <= close).all() or (coarse and len(independent) > mistakes):
        return True
    close = np.maximum(
        close, (0.6 if len(independent) <= mistakes and not narrowed else 1) * runs.bands([index])[0]
    )
    return bool((errors <= np.where(moved, close, np.maximum(close, departures + 0.5 * close))).all())
