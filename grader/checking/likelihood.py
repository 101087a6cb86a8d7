"""Gives every story one number: the rarity of its faults, plus that of the student's numbers if it is true.

Where the story gives an entry, only rounding is left to explain. Where it does not, something else went wrong
in that part, and the entry could have been almost any number.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial

import numpy as np

from exercises.key import tolerance
from grader.checking import odds
from grader.checking.comparing import ROW_SHARE, widest_row_band
from grader.checking.precision import Precision
from grader.checking.story import Story
from grader.checking.work import Work
from reference_solutions.algebra.arrays import Array, finite

_FAR_OFF = 1e12
# What one wrong number costs beyond its distance, and from how many deviations on it is one.
_MISS, _CLEARLY = 3.0, 3.0
_BELL = np.log(2 * np.pi) / 2
_SCALES, _SCALE_RARITIES = np.array(odds.CARE).T


@dataclass(frozen=True)
class Fit:
    """How well a story gives one part. Arrays have the axes (point, entry), or only the last.

    `rarity` is that of the answer, and `doubt` the share of it that a better story could take away. `wrong` marks
    the entries that the story does not give, and `noise` is how far rounding moves each.
    """

    rarity: float
    doubt: float
    form: str | None = None
    expected: Array | None = None
    noise: Array | None = None
    wrong: Array | None = None
    # Whether the entries that it gives need no allowance for being written with too few figures.
    is_precise: bool = False

    @cached_property
    def is_given(self) -> bool:
        return self.wrong is not None and not self.wrong.any()


@dataclass(frozen=True, eq=False)
class Weighed:
    """A story with its fit to each part. `parent` is the story without its last fault."""

    story: Story
    fits: dict[str, Fit]
    parent: "Weighed | None" = None

    @cached_property
    def rarity(self) -> float:
        return self.story.rarity + sum(fit.rarity for fit in self.fits.values())

    @cached_property
    def doubt(self) -> float:
        """The rarity that another story would have to stay below, if it gave every number."""
        if len(self.fits) == 1:
            return self.rarity  # A lone answer is so little evidence that its rounding counts too.
        return self.story.rarity + sum(fit.doubt for fit in self.fits.values() if fit.doubt > odds.NEAR)

    @property
    def lead(self) -> float:
        """How much likelier it is than the story without its last fault."""
        return self.parent.rarity - self.rarity if self.parent else 0

    @property
    def gain(self) -> float:
        """How much better it gives the sheet than that story."""
        return self.lead + self.story.rarity - self.parent.story.rarity if self.parent else 0

    @cached_property
    def unexplained(self) -> list[str]:
        right = self.story.work.right
        return [name for name, fit in self.fits.items() if not fit.is_given and name not in right]

    @cached_property
    def open_parts(self) -> list[str]:
        """Those that a further fault could give better."""
        right = self.story.work.right
        return [name for name, fit in self.fits.items() if fit.doubt > odds.NEAR and name not in right]

    @property
    def lineage(self) -> list["Weighed"]:
        """From the story without a fault to this one."""
        return [*self.parent.lineage, self] if self.parent else [self]


def fits_of(
    stories: Sequence[Story], expected: dict[str, Array], parent: Weighed | None
) -> list[dict[str, Fit]]:
    """The fits of stories on one work, whose run is `expected`. They add one fault to `parent`."""
    work, count = stories[0].work, len(stories)
    kept = {
        name: parent.fits[name]
        for name in work.forms
        if parent and _is_untouched(parent, work, name, expected)
    }
    worked = [name for name in work.forms if name not in kept and name not in work.right]
    is_rounded = bool(worked and work.problem.figures and work.key.chain.batches)
    samples = work.run([story.faults for story in stories], worked, is_rounded) if is_rounded else expected

    def part_fits(name: str) -> list[Fit]:
        if name in kept:
            return [kept[name]] * count
        forms = work.forms.get(name)
        if name in work.right:
            fits = _right_fits(work, name, expected[forms[0]]) if forms else [_misshapen(work, name)] * count
            return [_no_better(fit, parent.lineage[0].fits[name] if parent else None) for fit in fits]
        if not forms:
            return [_misshapen(work, name)] * count
        by_form = [_Comparison(work, name, form, expected[form], samples[form]).fits() for form in forms]
        return [min(choices, key=partial(_unlikeliness, name)) for choices in zip(*by_form, strict=True)]

    return [
        dict(zip(work.answers, row, strict=True)) for row in zip(*map(part_fits, work.answers), strict=True)
    ]


def _unlikeliness(name: str, fit: Fit) -> float:
    """An answer is taken to be in the usual form unless another is nearer, and a wrong one unless far nearer."""
    return fit.rarity + (fit.form != name) * (odds.RARER if fit.is_given else odds.UNDONE)


def _is_untouched(parent: Weighed, work: Work, name: str, expected: dict[str, Array]) -> bool:
    """Whether the stories give for a part just what their parent gives."""
    fit = parent.fits[name]
    if (
        fit.form not in expected
        or fit.expected is None
        or work.answers[name] is not parent.story.work.answers[name]
    ):
        return False
    is_same = np.abs(expected[fit.form] - fit.expected) <= 1e-9 * np.abs(fit.expected) + work.key.floor(
        fit.form
    )
    return bool(is_same.all()) and (fit.is_given or len(work.forms[name]) == 1)


def misses(squares: Array) -> Array:
    """A rough rarity for squared deviations: near zero within the noise, and beyond it as the error's logarithm."""
    squares = np.fmin(squares, _FAR_OFF)
    return np.log1p(squares) / 2 + _MISS * squares / (squares + _CLEARLY**2)


def _right_fits(work: Work, name: str, expected: Array) -> list[Fit]:
    """A right part needs no cause. It only counts against the stories that would have moved it."""
    form, given, problem = work.forms[name][0], work.answers[name].values, work.problem
    has_band = form in problem.ask and problem.shape(form) == work.key.shape(form)
    band = problem.band(form, problem.figures) if has_band else np.zeros(given.shape)
    allowed, noise = work.key.allowance_around(form, expected, band), band / tolerance.BAND_DEVIATIONS
    errors = np.where(np.isfinite(allowed) | ~np.isfinite(expected), given - expected, 0)
    wrong = np.asarray(~(np.abs(errors) <= allowed).all(axis=1))
    squares = (errors / np.hypot(noise, work.least_noises[name])) ** 2
    rarities = (misses(squares) @ work.precisions[name].weights).mean(axis=1)
    return [
        Fit(float(rarity), 0, form, values, noise, flags, is_precise=True)
        for rarity, values, flags in zip(rarities, expected, wrong, strict=True)
    ]


def _no_better(fit: Fit, faultless: Fit | None) -> Fit:
    """A right part's fit. If the story without a fault does not give it either, earlier parts were miscopied."""
    if not (faultless and faultless.is_given):
        return fit if fit.is_given else replace(fit, rarity=odds.MISCOPIED, doubt=0)
    if fit.is_given:
        return replace(fit, rarity=max(fit.rarity, faultless.rarity))
    return replace(fit, rarity=fit.rarity + odds.UNDONE, doubt=odds.UNDONE)


class _Comparison:
    """One answer beside a stack of runs. Arrays have the axes (run, point, entry), and flags (run, entry)."""

    def __init__(self, work: Work, name: str, form: str, expected: Array, samples: Array) -> None:
        self.work, self.form, self.expected = work, form, expected
        self.given = work.answers[name].values
        self.precision, self.grain = work.precisions[name], work.grains[name]
        self.shifts = finite(samples.reshape(len(expected), -1, *self.given.shape) - expected[:, None])
        self.noise = np.sqrt((self.shifts**2).mean(axis=1))
        self.plain = work.key.allowance_around(form, expected)
        self.is_graded = np.isfinite(self.plain) | ~np.isfinite(expected)
        self.errors = np.where(self.is_graded, self.given - expected, 0)
        self.allowed = _allowed(work, form, expected, self.plain, self.noise)
        units = self.precision.units
        self.wrong = self._beyond(np.maximum(self.allowed, 0.51 * units + self.noise * (units > 0)))
        is_opposite = np.abs(self.given + expected) <= 0.005 * np.abs(self.given) + 2 * self.grain
        self.is_negated = self.wrong & is_opposite.all(axis=1)

    @property
    def _is_lone_number(self) -> bool:
        """A count or a choice has no arithmetic to slip in."""
        return len(self.work.answers) == 1 == self.given.size and not self.work.key.layout(self.form).whole

    def _beyond(self, allowance: Array) -> Array:
        return np.asarray(~(np.abs(self.errors) <= allowance).all(axis=1))

    def fits(self) -> list[Fit]:
        rarities, doubts = self._as_rounded()
        wrong, is_off = self.wrong, self._beyond(self.plain)
        if is_off.any():
            as_other, by_chance = self._as_something_else()
            # Entries in a band that is too wide to mean anything are no better explained than by chance.
            is_vague = (rarities > by_chance) & ~wrong.any(axis=1) & is_off.any(axis=1)
            wrong = np.where(is_vague[:, None], is_off, wrong)
            rarities, doubts = (np.where(is_vague, by_chance, each + as_other) for each in (rarities, doubts))
            rarities -= odds.LONE_NUMBER * wrong.any(axis=1) * self._is_lone_number
            # A cause that is nearly as likely as something else is still worth finding.
            doubts += odds.NEAR * wrong.any(axis=1)
        shows_enough = self.precision.figures >= self.work.problem.figures > 0
        is_precise = np.asarray(shows_enough | ~self._beyond(self.allowed).any(axis=1))
        columns = rarities.tolist(), doubts.tolist(), self.expected, self.noise, wrong, is_precise
        return [Fit(rarity, doubt, self.form, *rest) for rarity, doubt, *rest in zip(*columns, strict=True)]

    def _as_rounded(self) -> tuple[Array, Array]:
        """A number with the other sign is rounded on its way like a right one."""
        errors = np.where(self.is_negated[:, None], -self.given - self.expected, self.errors)
        scale = ((~self.wrong | self.is_negated)[:, None] & self.is_graded) / self.grain
        return _rounding_rarity(
            finite(errors) * scale, self.shifts * scale[:, None], finite(self.plain) * scale, self.precision
        )

    def _as_something_else(self) -> tuple[Array, Array]:
        """The rarity of the wrong entries, and that of all entries if none of them were given."""
        as_any = _any_number(self.given, self.expected, self.allowed, self.grain).mean(axis=1)
        each = np.where(self.is_negated, odds.USUAL_VALUE, as_any)
        shares = np.array([self.precision.shares(row) for row in self.wrong])
        return _something_else(self.given, each, shares), _something_else(
            self.given, each, self.precision.weights[None]
        )


def _allowed(work: Work, form: str, expected: Array, plain: Array, noise: Array) -> Array:
    key = work.key
    largest = tolerance.largest_like(expected, key.layout(form))
    widest = np.where(largest > key.floor(form), work.widest_band * largest, np.inf)
    if key.chain.steps[form].pieces and form in work.own and key.shape(form) == work.problem.shape(form):
        plain, widest = ROW_SHARE * plain, widest_row_band(work.problem, form, expected)
    return np.fmax(plain, np.minimum(tolerance.BAND_DEVIATIONS * noise, widest))  # type: ignore[no-any-return]


def _rounding_rarity(errors: Array, shifts: Array, plain: Array, precision: Precision) -> tuple[Array, Array]:
    """The rarity of the errors, all in grains, at the likeliest degree of care; and how much of it is misfit."""
    variances, squares = (shifts**2).mean(axis=1), errors**2
    weights, firsts = precision.weights, precision.firsts
    shares = weights
    if 1 < firsts.sum() < shifts.shape[1]:
        variances[..., firsts], squares[..., firsts] = _along_the_cloud(
            errors[..., firsts], shifts[..., firsts]
        )
        shares = firsts | (weights == 1)
    widths = 1 + _SCALES[:, None, None, None] ** 2 * variances
    careful = _bell(squares, widths, shares, _SCALE_RARITIES[:, None])
    careless = _bell(errors**2, 1 + (plain[None] / 2) ** 2, weights, np.array([[odds.CARELESS]]))
    rarities, misfits = (np.concatenate(pair) for pair in zip(careful, careless, strict=True))
    best = rarities.argmin(axis=0), np.arange(len(errors))
    return rarities[best], misfits[best]


def _bell(squares: Array, widths: Array, weights: Array, prior: Array) -> tuple[Array, Array]:
    """A formula that fits at one sample point mostly fits at the others, so the points count as one."""
    misfit = (np.log1p(squares / widths / odds.TAILS) @ weights).mean(axis=-1) * (odds.TAILS + 1) / 2
    spread = (np.log(widths) @ weights).mean(axis=-1) / 2
    # Among many numbers, the misfit of right work itself scatters.
    numbers = ((squares > 0) @ weights).mean(axis=-1)
    usual = numbers / 2 + np.sqrt(np.maximum(numbers - 2, 0)) + _SCALE_RARITIES.min()
    return misfit + spread + prior, np.maximum(misfit + prior - usual, 0)


def _along_the_cloud(errors: Array, shifts: Array) -> tuple[Array, Array]:
    """Rounding can move a solution far, but only in a few directions. These are its variances and squared errors."""
    samples, size = shifts.shape[1], shifts.shape[-1]
    by_point = finite(shifts).clip(-_FAR_OFF, _FAR_OFF).swapaxes(1, 2)
    covariance = by_point.mT @ by_point / samples
    # Few samples make the cloud look thinner than it is.
    covariance *= 1 + np.eye(size) * (size / samples) ** 2 / 4
    variances, directions = np.linalg.eigh(covariance)
    return np.maximum(variances, 0), (errors[..., None, :] @ directions)[..., 0, :] ** 2


def _any_number(given: Array, expected: Array, allowed: Array, grain: Array) -> Array:
    """The rarity of each entry if it is wrong. Small errors are as common as large ones, and some are usual."""
    expected, allowed = finite(expected), finite(allowed)
    size = np.maximum(np.abs(given), np.abs(expected))
    reach = np.maximum(np.minimum(8 * np.abs(given - expected), 3 * size), 8 * allowed)
    free = np.maximum(np.log(reach / grain + 1) - _BELL, 1)
    near = 0.005 * np.abs(given) + 2 * grain
    is_shifted = (np.abs(given - 10 * expected) <= near) | (np.abs(given - expected / 10) <= near)
    return np.where(is_shifted | (given == 0), np.minimum(odds.USUAL_VALUE, free), free)  # type: ignore[no-any-return]


def _something_else(given: Array, rarities: Array, shares: Array) -> Array:
    """`rarities` are those of the entries if they are wrong, and `shares` say how much each counts as that."""
    numbers = shares.sum(axis=1)
    if not given.any():
        return np.where(numbers > 0, odds.BLANK, 0)
    further = odds.FURTHER_NUMBER * np.clip(numbers - 1, 0, odds.MOST_FURTHER_NUMBERS)
    return np.where(numbers > 0, odds.SOMETHING_ELSE + further + (rarities * shares).sum(axis=1), 0)


def _misshapen(work: Work, name: str) -> Fit:
    """An answer in another shape than its part. It is nearer if it is nearer in size, and has the part's numbers."""
    answer, precision = work.answers[name], work.precisions[name]
    sizes, grain = np.abs(answer.values[0]), work.grains[name][0]
    right = np.unique(np.abs(work.key.value(name)[0])) if name in work.key.chain.steps else np.zeros(0)
    below, above = (np.searchsorted(right, sizes * factor) for factor in (0.99, 1.01))
    each = np.where((above > below) | (sizes == 0), odds.USUAL_VALUE, np.log(3 * sizes / grain + 1))
    rows = abs(max(answer.shape, default=1) - max(work.key.shape(name) or (1,)))
    rarity = odds.SOMETHING_ELSE + odds.TYPICAL_MISTAKE * (1 + min(rows, 3)) + float(each @ precision.weights)
    return Fit(rarity, rarity)
