"""Slips that belong to an operation, so that every topic has them: in inverting, in a product, in rounding.

A term that is dropped, doubled or negated is a factor on its step, and is fitted with the other slips.
"""

from collections import defaultdict
from collections.abc import Iterator
from functools import partial

import numpy as np

from exercises.key import Key
from exercises.mistakes.changes import Change, transposed
from exercises.mistakes.misreadings import with_degrees
from grader.checking import odds
from grader.checking.faults.places import Place
from grader.checking.faults.sites import Sites
from grader.checking.screen import Screen
from grader.checking.story import Fault, Site
from grader.checking.verdict import Cause, cause
from grader.checking.work import Work
from reference_solutions.algebra.arrays import Array, finite
from reference_solutions.steps.chain import Step
from reference_solutions.steps.replay import Edit

_MOST_EXCHANGED = 6


def slips_in_operations(screen: Screen, suspects: list[Sites]) -> Iterator[Fault]:
    work = screen.work
    if not screen.affords(len(suspects) * len(_IN_INVERTING)):
        return
    for group in suspects:
        if all(work.key.shape(site.target) == work.key.shape(group[0].target) for site in group):
            for code, wording, change in _in_any_step(work.key, group[0]):
                yield _fault(work, group, code, wording, change)
    yield from _in_inverting(screen)
    yield from _in_degrees(screen)


def _fault(work: Work, sites: Sites, code: str, wording: str, change: Change, less: float = 0) -> Fault:
    edits = tuple(Edit(site.target, change, seen_by=site.seen_by) for site in sites)
    rarity = odds.SLIP_IN_AN_OPERATION + odds.USUAL_VALUE - less
    return Fault(
        rarity,
        partial(_told, work, sites, edits, code, wording),
        edits,
        sites=sites,
        sort=f"{code}.{wording}",
    )


def _told(
    work: Work, sites: Sites, edits: tuple[Edit, ...], code: str, wording: str, spoiled: str
) -> tuple[Cause, ...]:
    return (Place(work, sites, edits, spoiled).cause(code, wording),)


def _in_any_step(key: Key, site: Site) -> Iterator[tuple[str, str, Change]]:
    value = np.asarray(key.step_values[0][site.target], dtype=float)
    is_square = value.ndim == 2 and value.shape[0] == value.shape[1] > 1
    if is_square and (np.abs(value - value.T) > 1e-9 * np.abs(value)).any():
        yield "transposed", "step", transposed
    if value.ndim < 2:
        yield "wrong-power", "squared", partial(_raised, 2)
        yield "wrong-power", "root", partial(_raised, 0.5)
    if value.ndim < 2 and value.all():
        yield "wrong-power", "inverted", np.reciprocal
    if site.seen_by:
        return
    for at in range(len(value) - 1) if value.ndim == 1 and len(value) <= _MOST_EXCHANGED else ():
        if value[at] != value[at + 1]:
            yield "entries-exchanged", "message", partial(_exchanged, at)
    if value.min(initial=0) < 0 < value.max(initial=0):
        yield "signs-dropped", "message", np.abs
    if key.chain.steps[site.target].rounded:
        for figures in (1, 2):
            yield "rounding", "step", partial(_rounded, figures)


def _raised(power: float, values: Array) -> Array:
    return np.copysign(np.abs(values) ** power, values)


def _exchanged(at: int, values: Array) -> Array:
    """An entry of a vector and the next one."""
    return values[..., [*range(at), at + 1, at, *range(at + 2, values.shape[-1])]]


def _rounded(figures: int, values: Array) -> Array:
    unit = 10 ** (np.floor(np.log10(np.abs(values) + 1e-300)) + 1 - figures)
    return np.rint(values / unit) * unit  # type: ignore[no-any-return]


def _diagonal(matrix: Array) -> Array:
    return matrix * np.eye(matrix.shape[-1])


def _products(matrix: Array) -> tuple[Array, Array]:
    """a·d and b·c of a 2 × 2 matrix."""
    return matrix[..., :1, :1] * matrix[..., 1:, 1:], matrix[..., :1, 1:] * matrix[..., 1:, :1]


def _unswapped(matrix: Array) -> Array:
    return transposed(matrix[..., ::-1, ::-1])


def _unsigned(matrix: Array) -> Array:
    return 2 * _diagonal(matrix) - matrix  # type: ignore[no-any-return]


def _over_the_sum(matrix: Array) -> Array:
    along, across = _products(matrix)
    return matrix * (along + across) / (along - across)  # type: ignore[no-any-return]


def _undivided(matrix: Array) -> Array:
    return matrix / np.linalg.det(matrix)[..., None, None]  # type: ignore[no-any-return]


def _reciprocals(matrix: Array) -> Array:
    return _inverse(np.where(matrix != 0, 1 / matrix, 0))


def _inverse(matrix: Array) -> Array:
    return np.linalg.pinv(finite(matrix))


# For each slip the matrix whose true inverse is the wrong one, the most rows that it has, and its operations.
_IN_INVERTING: dict[str, tuple[Change, float, tuple[str, ...]]] = {
    "diagonal": (_diagonal, np.inf, ("solve", "invert", "eigen")),
    "unswapped": (_unswapped, 2, ("solve", "invert")),
    "signs": (_unsigned, np.inf, ("solve", "invert")),
    "determinant": (_over_the_sum, 2, ("solve",)),
    "undivided": (_undivided, 3, ("solve",)),
    "reciprocals": (_reciprocals, np.inf, ("solve",)),
    "multiplied": (_inverse, np.inf, ("solve",)),
}


def _in_inverting(screen: Screen) -> Iterator[Fault]:
    """In each step that inverts a matrix, in all that invert the same one, and in all of them."""
    work, reached = screen.work, screen.reached
    steps = [step for name, step in work.key.chain.steps.items() if step.inversion and name in reached]
    alike: dict[object, list[Step]] = defaultdict(list)
    for step in steps:
        for common in (step.name, step.inversion, "all"):
            alike[common].append(step)
    for group in dict.fromkeys(map(tuple, alike.values())):
        for wording, (change, rows, operations) in _IN_INVERTING.items():
            sites = tuple(
                Site(step.inversion.matrices[0], step.name)
                for step in group
                if step.inversion
                and step.inversion.operation in operations
                and 1 < (work.key.shape(step.inversion.matrices[0]) or (0,))[-1] <= rows
            )
            if sites:
                yield _fault(work, sites, "wrong-inverse", wording, change, less=2 * odds.RARER)


def _in_degrees(screen: Screen) -> Iterator[Fault]:
    """A calculator that takes the angles in the problem's formulas for degrees."""
    key = screen.work.key
    if any(fault.edits for fault in screen.weighed.story.faults):
        return
    if (problem := key.problem.with_numbers(with_degrees)) != key.problem:
        try:
            work = screen.work.on(Key(problem, key.points))
        except (ValueError, ArithmeticError):
            return
        yield Fault(odds.TYPICAL_MISTAKE, lambda _: (cause("calculator-in-degrees", "formula"),), work=work)
