"""How far each entry of an answer may be off.

Values here are flat: their last axis runs over a part's entries, row by row.
"""

import numpy as np

from reference_solutions.algebra.arrays import Array
from reference_solutions.steps.layout import Layout

BAND_DEVIATIONS = 4
# The band of a right answer never exceeds this share of the largest like entry, or wrong ones would pass.
WIDEST_FAIR_BAND = 0.05
_ROUND_OFF = 1e-10


def largest_like(values: Array, layout: Layout) -> Array:
    """For each entry, the size of the largest entry with the same physical dimension."""
    sizes = np.abs(values)
    if len(layout.groups) == 1:
        sizes[...] = sizes.max(axis=-1, keepdims=True)
        return sizes
    for group in layout.groups.values():
        sizes[..., group] = sizes[..., group].max(axis=-1, keepdims=True)
    return sizes


def without_round_off(values: Array, layout: Layout, floor: Array) -> Array:
    """Sets to zero what floating point left in place of a zero."""
    return np.where(
        np.abs(values) <= np.maximum(_ROUND_OFF * largest_like(values, layout), floor), 0.0, values
    )


def allowance(
    expected: Array, layout: Layout, tolerance: float, floor: Array, band: Array | None = None
) -> Array:
    """The larger of the relative tolerance and the rounding band, entry by entry.

    A zero is judged against its like entries: it may be a quarter of the tolerance of the largest, but no
    more than a quarter of the smallest, so that a bending term cannot hide where an axial one dwarfs it.
    """
    if layout.whole:
        return np.full(expected.shape, 1e-9)
    sizes, largest = np.abs(expected), largest_like(expected, layout)
    zero = sizes <= np.maximum(_ROUND_OFF * largest, floor)
    allowed = sizes * max(tolerance, 1e-9)
    if zero.any():
        smallest = 1 / np.maximum(largest_like(1 / np.where(zero, np.inf, sizes), layout), 1e-300)
        for_zero = np.maximum(np.minimum(max(tolerance, 1e-8) * largest, smallest) / 4, 100 * floor)
        allowed = np.where(zero, for_zero, allowed)
    if band is not None:
        allowed = np.fmax(
            allowed, np.minimum(band, np.where(largest > floor, WIDEST_FAIR_BAND * largest, np.inf))
        )
    if layout.undetermined:
        allowed[..., layout.undetermined] = np.inf
    return allowed


def spread(samples: Array, expected: Array) -> Array:
    """The rounding band around each of a stack of `expected` values, from as many samples of each in a row."""
    samples = samples.reshape(len(expected), -1, *expected.shape[1:])
    with np.errstate(all="ignore"):
        return BAND_DEVIATIONS * np.sqrt(np.mean((samples - expected[:, None]) ** 2, axis=1))  # type: ignore[no-any-return]


def band_share(band: Array, expected: Array, layout: Layout, floor: Array) -> Array:
    """The widest band as a share of the largest like entry, over the last two axes."""
    largest = largest_like(expected, layout)
    with np.errstate(all="ignore"):
        shares = np.where(largest > floor, band / largest, 0)
    shares[..., layout.undetermined] = 0
    return np.nan_to_num(shares, nan=np.inf).max(axis=(-2, -1), initial=0)  # type: ignore[no-any-return]
