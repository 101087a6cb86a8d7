"""Which asked parts Moodle can take, and what each of their gaps weighs."""

from collections.abc import Mapping

import numpy as np

from exercises.key import Key
from grader.checking.scoring import points_of
from reference_solutions.algebra.arrays import Array

# PHP drops the fields of a form beyond 1000, unless it is told otherwise.
MOST_GAPS = 900
_HEAVIEST_GAP = 1000
_HEAVIEST_QUESTION = 99_999  # Moodle stores the sum of the weights in five digits.
_NEAR_ENOUGH = 0.01


def asked_entries(key: Key, name: str) -> list[int]:
    return np.flatnonzero(np.isfinite(key.allowance(name, banded=False)[0])).tolist()


def is_constant(values: Array) -> Array:
    """For each entry, whether it is the same at all values of the symbols."""
    return np.asarray(np.isclose(values, values[..., :1, :], rtol=1e-9, atol=0).all(axis=-2))


def sorted_parts(key: Key) -> tuple[dict[str, int], dict[str, str]]:
    """The number of gaps of each part that is taken, and the reason for each that is not."""
    taken: dict[str, int] = {}
    left_out: dict[str, str] = {}
    for name in key.ask:
        entries = asked_entries(key, name)
        if not points_of(key, name):
            left_out[name] = "it is worth no points"
        elif not entries:
            left_out[name] = "the model leaves it undetermined"
        elif not is_constant(key.value(name))[entries].all():
            left_out[name] = "it is symbolic"
        elif _has_free_scale(key, name):
            left_out[name] = "it depends on the free scale or sign of the modes"
        elif sum(taken.values()) + len(entries) > MOST_GAPS:
            left_out[name] = f"the question would have more than {MOST_GAPS} gaps"
        else:
            taken[name] = len(entries)
    return taken, left_out


def _has_free_scale(key: Key, name: str) -> bool:
    if "modes" not in key.chain.ancestors(name):
        return False
    how = getattr(key.problem, "normalise", None)
    if _are_unique(key, how):
        return False
    if key.chain.steps[name].align:
        return True
    rescaled = key.replay([name], [()], {"modes": key.value("modes") * (-1 if how else -2)})[name][0]
    return bool((np.abs(rescaled - key.value(name)) > key.allowance(name)).any())


def _are_unique(key: Key, how: str | None) -> bool:
    """Whether the normalisation leaves one right way to write the modes."""
    omega = key.value("omega")[0]
    if np.isclose(omega[1:], omega[:-1], rtol=1e-6).any():
        return False
    shape = key.layout("modes").shape
    modes, allowed = key.value("modes")[0].reshape(shape), key.allowance("modes")[0].reshape(shape)
    if how == "largest":  # An entry of about -1 is as large as the 1.
        return bool((modes - allowed > -1).all())
    return how == "first" and np.allclose(modes[0], 1)


def gap_weights(gaps: Mapping[str, int], points: Mapping[str, float]) -> dict[str, int]:
    """The smallest whole weights that give each part its share to within 1 %, or else the nearest."""
    counts = np.array(list(gaps.values()))
    wanted = np.array([points[name] for name in gaps]) / counts
    tried = np.maximum(1, np.rint(np.arange(1, _HEAVIEST_GAP + 1)[:, None] * wanted / wanted.max()))
    tried = tried[tried @ counts <= _HEAVIEST_QUESTION]
    misfit = np.abs(tried / (tried @ counts)[:, None] / (wanted / (wanted @ counts)) - 1).max(axis=1)
    best = tried[np.argmin(np.maximum(misfit, _NEAR_ENOUGH))]
    return dict(zip(gaps, map(int, best), strict=True))
