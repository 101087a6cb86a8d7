"""Fits one free number to a whole sheet, for many candidates at once, and prices the value that it takes.

Each entry of the sheet has its own say in where the number should go, and the middle of those votes wins. So
entries that a second fault has spoiled do no harm.
"""

from collections.abc import Callable, Iterable, Iterator
from math import floor, log, log10
from typing import NamedTuple

import numpy as np

from grader.checking import odds
from grader.checking.screen import Target
from reference_solutions.algebra.arrays import Array, finite

# The rows of the sheet for the candidates with these indices, each with its number.
Running = Callable[[Array, Array], Array]

NUDGE = 1e-5
# A number that is off by less than this share is not wrong.
LEAST_CHANGE = 0.01
_ROUNDS = 6
_PATIENT_ROUNDS = 3
_MOST_ROUNDS = 9
_SETTLED = 0.2  # deviations
_FINEST = 0.001


class Nudged(NamedTuple):
    """For each candidate the number that it `starts` from, its size, and the sheet once it is NUDGE sizes more."""

    starts: Array
    sizes: Array
    rows: Array

    def only(self, indices: Array) -> "Nudged":
        return Nudged(*(each[indices] for each in self))


class Fitted(NamedTuple):
    """For each candidate its `numbers`, how far rounding leaves them open, and the distance of the sheet."""

    numbers: Array
    deviations: Array
    distances: Array

    def only(self, indices: Array) -> "Fitted":
        return Fitted(*(each[indices] for each in self))

    def or_nearer(self, other: "Fitted") -> "Fitted":
        return Fitted(*np.where(other.distances < self.distances, other, self))


def estimated(target: Target, nudged: Nudged) -> Fitted:
    """By the straight line through each nudge."""
    slopes = (nudged.rows - target.start) / (NUDGE * nudged.sizes)[:, None]
    steps, deviations = _voted(target, (target.given - target.start) / slopes, slopes, nudged.sizes)
    return Fitted(nudged.starts + steps, deviations, target.distances(target.start + steps[:, None] * slopes))


def refined(target: Target, run: Running, nudged: Nudged, guesses: Array) -> Fitted:
    """From the `guesses` on, by curves through the three best tries of each candidate."""
    starts, sizes, rows = nudged
    tries, everyone = np.stack([starts, starts + NUDGE * sizes, guesses], axis=1), np.arange(len(starts))
    sheets = np.stack([np.broadcast_to(target.start, rows.shape), rows, run(everyone, guesses)], axis=1)
    distances, caution = target.distances(sheets), np.ones(len(starts))
    for done in range(_MOST_ROUNDS + 1):
        order = everyone[:, None], np.argsort(distances, axis=1, kind="stable")
        tries, sheets, distances = tries[order], sheets[order], distances[order]
        steps, deviations = _voted(target, *_curved_votes(target, tries, sheets), sizes)
        # Further rounds are for those that keep coming nearer, while no other has arrived.
        is_hopeful = caution > (0.1 if done < _PATIENT_ROUNDS else 0.5)
        moving = np.flatnonzero((np.abs(steps) > _SETTLED * deviations) & is_hopeful)
        if not len(moving) or done >= (_ROUNDS if target.is_near(distances) else _MOST_ROUNDS):
            break
        numbers = tries[moving, 0] + (caution * steps)[moving]
        found = target.distances(new := run(moving, numbers))
        caution[moving] = np.where(found < distances[moving, 0], 1, caution[moving] / 3)
        tries[moving, 2], sheets[moving, 2], distances[moving, 2] = numbers, new, found
    return Fitted(tries[:, 0], deviations, distances[:, 0])


def _curved_votes(target: Target, tries: Array, sheets: Array) -> tuple[Array, Array]:
    """The step that each entry asks for, and its slope, on a ratio of two straight lines.

    That curve is exact for a number that enters one term of a sum, or one term of a matrix that is solved with.
    """
    near, far = ((tries[:, at] - tries[:, 0])[:, None] for at in (1, 2))
    to_near, to_far, wanted = (each - sheets[:, 0] for each in (sheets[:, 1], sheets[:, 2], target.given))
    rate = (1 / far - 1 / near) / (1 / to_far - 1 / to_near)
    curved = 1 / (1 / near + (1 / wanted - 1 / to_near) * rate)
    is_sound = np.isfinite(curved) & np.isfinite(rate)
    return np.where(is_sound, curved, wanted * near / to_near), np.where(is_sound, rate, to_near / near)


def _voted(target: Target, votes: Array, slopes: Array, sizes: Array) -> tuple[Array, Array]:
    """The step that the entries agree on, and its deviation. An entry that hardly moves has hardly a say."""
    sharpness = finite(np.abs(slopes) / target.noise)
    sharpness[~np.isfinite(votes)] = 0
    votes = finite(votes)
    say = np.log1p((sharpness * sizes[:, None] / 4) ** 2) * target.says
    order = np.argsort(votes, axis=1)
    running = np.take_along_axis(say, order, axis=1).cumsum(axis=1)
    halfway = (running >= running[:, -1:] / 2).argmax(axis=1)
    everyone = np.arange(len(votes))
    middle = votes[everyone, order[everyone, halfway]]
    trust = target.weights * sharpness**2 / (1 + (sharpness * (votes - middle[:, None]) / 3) ** 2)
    total = trust.sum(axis=1) + 1e-300
    return (trust * votes).sum(axis=1) / total, total**-0.5


def priced(
    number: float,
    deviation: float,
    start: float,
    size: float,
    usual: Iterable[tuple[float, float]],
    dearer: float = 0,
) -> list[tuple[float, float]]:
    """The values that the student may have had, each with its rarity, the likelier first.

    One is the best of the `usual` values, which come with their rarities. The other is the fitted number. That pays
    for how exactly it had to be chosen, among those as far from `start` and of about `size`, and is `dearer` still.
    """
    reach = min(8 * abs(number - start), 3 * max(abs(number), size))
    deviation = max(deviation, _FINEST * abs(number), 1e-300)
    free = number, max(log(reach / deviation / 2.5 + 1), 1.0) + dearer
    totals = {
        (value, price): price + min(abs(value - number) / deviation, 100) ** 2 / 2
        for value, price in usual
        if value != start
    }
    best = min(totals, key=totals.__getitem__, default=None)
    if best is None or totals[best] >= free[1]:
        return [free]
    return [best] if abs(best[0] - number) <= _FINEST * abs(number) else [best, free]


def slips_of_the_pen(value: float) -> Iterator[tuple[float, float]]:
    """What people write for a value: the other sign, a misplaced point, or two digits exchanged."""
    yield -value, odds.OTHER_SIGN
    yield from ((value * factor, odds.USUAL_VALUE) for factor in (0, 10, 0.1))
    if not value:
        return
    decade = floor(log10(abs(value)))
    digits = f"{abs(value):.3e}".replace(".", "")[:4].rstrip("0").ljust(2, "0")
    for at in range(min(len(digits) - 1, 2)):
        exchanged = digits[:at] + digits[at + 1] + digits[at] + digits[at + 2 :]
        size = float(f"{exchanged[0]}.{exchanged[1:]}e{decade}")
        yield size if value > 0 else -size, odds.USUAL_VALUE + odds.FURTHER_NUMBER
