"""Recognises a replay whose equations are so ill-conditioned that its rounding band says nothing.

Rounding moves the solution of such equations far, but only along a few directions. An answer that lies in
that thin cloud of samples is as good a match as one that agrees entry by entry.
"""

from collections.abc import Iterator

import numpy as np

from exercises.tolerance import largest_like
from grader.checking.fitting import Runs
from reference_solutions.arrays import Array
from reference_solutions.replay import ROUNDING_SAMPLES

_ENTRIES = range(3, 13)  # Fewer leave no direction to be thin in; more need more samples.
_MOST_TRIED = 6
_LEAST_SPREAD = 0.025  # Below this share of the largest entry, the band has already decided.
_GREATEST_CHANCE = 1e-4


def runs_in_the_cloud(runs: Runs, among: Array, unchanged: bool) -> Iterator[int]:
    """Those runs `among` whose cloud holds the answer. With `unchanged`, none if that of run 0 does."""
    points, size = runs.given.shape
    if points > 1 or size not in _ENTRIES or not runs.key.figures:
        return
    scale = largest_like(runs.given, runs.key.layout(runs.form))[0] + 1e-300
    given, expected = runs.given[0] / scale, runs.expected[among, 0] / scale
    alignment = np.nan_to_num(np.abs(expected @ given) / np.linalg.norm(expected, axis=1)) / np.linalg.norm(
        given
    )
    tried = [
        int(among[at]) for at in np.argsort(-alignment, kind="stable")[:_MOST_TRIED] if alignment[at] > 0.95
    ]
    if not tried:
        return
    tried = [0, *tried] if unchanged else tried
    samples = runs.samples(tried)
    for index, cloud in zip(tried, samples.reshape(-1, ROUNDING_SAMPLES, size) / scale, strict=True):
        if _holds(cloud, runs.expected[index, 0] / scale, given):
            if unchanged and index == 0:
                return
            if cloud.std(axis=0).max() > _LEAST_SPREAD:
                yield index


def _holds(cloud: Array, centre: Array, given: Array) -> bool:
    if not np.isfinite(cloud).all():
        return False
    # A sample that is nearly singular is huge, and would widen the cloud in every direction.
    offsets = cloud - centre
    offsets /= np.maximum(1, np.abs(cloud).max(axis=1, keepdims=True) / 2)
    variances, directions = np.linalg.eigh(
        offsets.T @ offsets / len(cloud) + np.diag((0.002 * given) ** 2 + 1e-8)
    )
    distance = np.sqrt((((given - centre) @ directions) ** 2 / variances).sum())
    reach = np.sqrt(len(given)) + 3
    return bool(
        distance <= reach and np.minimum(1, max(distance, 2) * np.sqrt(variances)).prod() <= _GREATEST_CHANCE
    )
