"""The value that a student took for a datum, and how rare it is to take that one."""

from collections.abc import Iterator
from math import floor, isfinite, log, log10
from typing import NamedTuple

from exercises.mistakes.misreadings import UNIT_RATIOS, Misreading
from grader.checking import odds
from grader.checking.faults.data.models import Models
from grader.checking.faults.free_number import priced, slips_of_the_pen

_FAR_STRIDES = (-1.5, -0.75, 0.75, 1.5, 3)


class Reading(NamedTuple):
    """A misreading with its number, and the rarity of that number."""

    misreading: Misreading
    number: float
    rarity: float


def rarity_of(misreading: Misreading) -> float:
    return odds.MISREAD_DATUM + odds.RARER * (misreading.datum.is_inherited or not misreading.is_free)


def readings(models: Models, misreading: Misreading, fitted: float, deviation: float) -> list[Reading]:
    """What a `fitted` number may stand for, the likelier first."""
    size = models.size(misreading.datum)
    # A node is seldom put far outside its structure, unless by a slip of the pen.
    astray = 2 * log(max(1, abs(fitted - misreading.number) / size)) if misreading.datum.is_coordinate else 0
    rounded = ((value, rarity + astray) for value, rarity in _round_values(fitted, max(size, abs(fitted))))
    usual = [*_usual_values(models, misreading), *rounded]
    possible = [(value, rarity) for value, rarity in usual if value >= 0 or not misreading.is_positive]
    # People seldom misread a datum as a number with many digits.
    found = priced(
        float(fitted), float(deviation), misreading.number, size, possible, odds.USUAL_VALUE + astray
    )
    return [
        Reading(misreading, float(f"{value:.4g}") if value == fitted else value, rarity)
        for value, rarity in found
    ]


def far_values(models: Models, misreading: Misreading) -> list[float]:
    """Where to look for a number that is far off: at what people write for it, and at strides to both sides."""
    start, size = misreading.number, models.size(misreading.datum)
    written = [-start, 10 * start, start / 10]
    return list(dict.fromkeys([*written, *(start + size * stride for stride in _FAR_STRIDES)]))


def _usual_values(models: Models, misreading: Misreading) -> Iterator[tuple[float, float]]:
    start, datum = misreading.number, misreading.datum
    yield from ((value, max(rarity, odds.USUAL_VALUE)) for value, rarity in slips_of_the_pen(start))
    yield from ((start * ratio, odds.OTHER_UNIT) for ratio in UNIT_RATIOS)
    if misreading.way == "value":
        yield from ((other, odds.USUAL_VALUE) for other in models.column(datum))
    if datum.key == "angle":  # Measured from the other axis, or to the normal of the track.
        others = (sign * start + turn for sign in (1, -1) for turn in (90, -90))
        yield from ((other, odds.USUAL_VALUE) for other in others)


def _round_values(number: float, size: float) -> Iterator[tuple[float, float]]:
    """The nearest values of one or two figures, or with a half, each as rare as there are such values."""
    if not number or not isfinite(number):
        return
    decade = 10.0 ** floor(log10(abs(number)))
    for unit in (decade, decade / 2, decade / 10):
        yield float(f"{round(number / unit) * unit:.3g}"), odds.RARER + log(2 * size / unit)
