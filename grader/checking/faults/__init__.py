"""The kinds of fault that a story is made of. Each has a module that proposes faults for what is still open."""

from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple

from grader.checking import odds
from grader.checking.faults.data import misread_data
from grader.checking.faults.notation import other_notations
from grader.checking.faults.operations import slips_in_operations
from grader.checking.faults.pairs import typical_pairs
from grader.checking.faults.sites import suspect_sites
from grader.checking.faults.slips import slips_in_steps
from grader.checking.faults.typical import typical_mistakes, wrong_models
from grader.checking.screen import Screen
from grader.checking.story import Fault


class Kind(NamedTuple):
    """A kind is left out once a story is known that none of its faults could beat; a last resort, once any story
    gives the whole sheet.
    """

    faults: Callable[[Screen], Iterable[Fault]]
    least_rarity: float
    is_costly: bool = False
    is_last_resort: bool = False


def _slips(screen: Screen) -> Iterator[Fault]:
    if suspects := suspect_sites(screen):
        yield from slips_in_operations(screen, suspects)
        yield from slips_in_steps(screen, suspects)


# The commonest come first.
FIXED_KINDS = (Kind(other_notations, 0), Kind(typical_mistakes, 0), Kind(wrong_models, 0))
ALL_KINDS = (
    *FIXED_KINDS,
    Kind(misread_data, odds.LEAST_FREE_NUMBER, is_costly=True),
    Kind(_slips, odds.LEAST_FREE_NUMBER, is_costly=True),
    Kind(typical_pairs, odds.LEAST_FREE_NUMBER, is_costly=True, is_last_resort=True),
)
