"""Two typical mistakes in one part, of which neither alone comes any nearer to it."""

from collections.abc import Iterator
from copy import copy
from itertools import combinations, compress

import numpy as np

from exercises.mistakes.mistake import Mistake
from grader.checking import odds
from grader.checking.faults.typical import Catalogue
from grader.checking.screen import Screen
from grader.checking.story import Fault

_MOST_SINGLES = 200
_MOST_PAIRS = 400
# In a sheet of fewer numbers, some pair always fits.
_LEAST_NUMBERS = 8


def typical_pairs(screen: Screen) -> Iterator[Fault]:
    work, parts = screen.work, [name for name in screen.weighed.unexplained if name in screen.work.forms]
    if not parts or screen.target.weights.sum() < _LEAST_NUMBERS:
        return
    catalogue = Catalogue(screen)
    singles = [each for each in catalogue.reaching(work.sources[parts[0]]) if not each.repeats]
    if not (0 < len(singles) <= _MOST_SINGLES and screen.most_rows >= _MOST_PAIRS + len(singles)):
        return
    if not (pairs := list(map(_together, _covering(screen, parts[0], singles)[:_MOST_PAIRS]))):
        return
    expected = work.run([(*screen.weighed.story.faults, pair) for pair in pairs], parts[:1])
    for pair in compress(pairs, screen.part_distances(work, parts[0], expected)[1]):
        first, second = map(catalogue.fault, pair.repeats)
        yield Fault(
            first.rarity + second.rarity + odds.FURTHER_NUMBER, first.causes, pair.edits, mistake=pair
        )


def _together(pair: tuple[Mistake, Mistake]) -> Mistake:
    """A stack makes its edits in the order in which it first meets them, so the later ones are copies."""
    first, second = pair
    return Mistake(
        first.code, (*first.edits, *map(copy, second.edits)), elements=first.elements, repeats=pair
    )


def _covering(screen: Screen, name: str, singles: list[Mistake]) -> list[tuple[Mistake, Mistake]]:
    """The pairs that move the wrong entries of the part, those first that move the fewest others."""
    fit = screen.weighed.fits[name]
    assert fit.form and fit.wrong is not None
    runs = screen.work.run([(*screen.weighed.story.faults, each) for each in singles], [name])[fit.form]
    moved = ~(np.abs(runs - fit.expected) <= screen.noise[name]).all(axis=1)
    moved, wrong = moved[:, (shown := moved.any(axis=0) | fit.wrong)], fit.wrong[shown]
    pairs = np.array(list(combinations(np.flatnonzero(moved.any(axis=1)), 2)), int).reshape(-1, 2)
    together = moved[pairs[:, 0]] | moved[pairs[:, 1]]
    unmoved, others = (~together & wrong).sum(axis=1), (together & ~wrong).sum(axis=1)
    order = np.argsort(others + unmoved, kind="stable")
    found = [
        (singles[one], singles[other])
        for one, other in pairs[order[unmoved[order] <= wrong.sum() / 4]].tolist()
    ]
    found = [(one, other) for one, other in found if one.code != other.code]
    return [each for pair in found for each in ((pair, pair[::-1]) if _edit_one_step(*pair) else (pair,))]


def _edit_one_step(one: Mistake, other: Mistake) -> bool:
    """Then it matters which is made first."""
    return not {edit.target for edit in one.edits}.isdisjoint(edit.target for edit in other.edits)
