"""Decides whether a replay that fits an answer explains it, or fits by chance.

Among hundreds of replays some will land near any number. A wrong diagnosis does more harm than none, so a fit
counts only if a slip of the pen would hardly have matched it so well.
"""

import numpy as np

from grader.checking.fitting import Runs
from grader.reading.answer import Answer
from reference_solutions.arrays import Array

_FINEST_MATCH = 0.002
_GREATEST_CHANCE = {1: 0.15, 2: 0.02}  # by the number of mistakes


def last_places(answer: Answer) -> Array:
    """One unit in the last figure of each entry as it was typed, and zero for a zero."""
    factors = np.abs(answer.factors) + 1e-300
    typed = np.abs(answer.values) / factors
    units = np.zeros(typed.shape)
    leading = 10 ** np.floor(np.log10(typed + 1e-200) + 1e-9)
    for figures in range(6, -1, -1):
        unit = leading / 10**figures
        units = np.where((typed > 0) & (np.abs(typed / unit - np.rint(typed / unit)) < 1e-7), unit, units)
    return units * factors  # type: ignore[no-any-return]


def is_convincing(
    runs: Runs, index: int, unchanged: Array, answer: Answer, mistakes: int, rivals: int
) -> bool:
    """`unchanged` is the part without the new mistakes; `rivals` counts the replays that move the same entries."""
    expected, given = runs.expected[index], answer.values
    moved = ~(np.abs(expected - unchanged) <= runs.allowed[index])
    # Entries that repeat one number, as in a symmetric matrix, are one piece of evidence.
    sizes = np.abs(expected[moved]) + np.pi * np.abs(unchanged[moved])
    independent = np.unique(np.log(sizes + 1e-300).round(5), return_index=True)[1]
    if not len(independent):
        return False
    errors = np.abs(given - expected)[moved]
    windows = 2 * np.maximum(
        errors, _FINEST_MATCH * np.abs(unchanged[moved]).clip(max=np.abs(expected[moved]))
    )
    chances = np.clip(np.nan_to_num(windows / np.abs(given - unchanged)[moved], nan=1), 2 * _FINEST_MATCH, 1)
    repeated = mistakes == 1 and moved.sum() >= 4 * len(independent) and chances.max() < 0.2
    if rivals * chances[independent].prod() > _GREATEST_CHANCE[mistakes] and not repeated:
        return False
    if len(independent) >= 2 * mistakes or repeated:
        return True
    # With so few numbers to go by, they must agree as closely as rounding allows, not just within tolerance.
    close = np.maximum(
        _FINEST_MATCH * np.abs(expected), np.minimum(0.51 * last_places(answer), runs.allowed[index])
    )
    close = np.where(np.abs(expected) < runs.allowed[index], runs.allowed[index], close)
    return bool(
        (errors <= close[moved]).all()
        or (errors <= np.maximum(close, 0.75 * runs.bands([index])[0])[moved]).all()
    )
