"""Faults that no catalogue lists: any datum misread, or any number of an unasked step miscalculated."""

import random
from dataclasses import dataclass

import numpy as np

from benchmarks.chain_student import entry_slip
from exercises.key import Key
from exercises.mistakes.data import data_of
from exercises.mistakes.misreadings import Misreading, misreadings
from grader.checking.verdict import Cause
from reference_solutions.errors import ProblemError
from reference_solutions.steps.chain import Chain
from reference_solutions.steps.replay import Edit

_OF_SLIPS = {"entry-slip", "common-factor", "term-omitted", "term-sign", "term-doubled", "term-halved"}


def any_factor(dice: random.Random) -> float:
    """From 15 % to tenfold either way, and one time in six with the other sign."""
    size = float(np.exp(dice.choice((-1, 1)) * dice.uniform(np.log(1.15), np.log(10))))
    return -size if dice.random() < 1 / 6 else size


@dataclass
class Misread:
    misreading: Misreading
    number: float

    def is_located_by(self, part: str, cause: Cause) -> bool:
        datum = self.misreading.datum
        places = {None, cause.node, *cause.elements}
        return cause.datum == datum.key and (
            datum.path[0] == "probe" or (datum.node or datum.element) in places
        )

    def __str__(self) -> str:
        return f"{self.misreading.datum.path} {self.misreading.way} {self.misreading.number} as {self.number}"


@dataclass
class Slip:
    """`homes` are the first parts that the step leads to: itself, if it is one."""

    edit: Edit
    homes: set[str]
    told: str

    def is_located_by(self, part: str, cause: Cause) -> bool:
        places = {cause.step or part, *cause.other_steps}
        return bool(places & self.homes) and (cause.code in _OF_SLIPS or bool(cause.step))

    def __str__(self) -> str:
        return self.told


def misread(key: Key, dice: random.Random) -> Misread | None:
    """To three figures, so seldom a value that people would write. Nobody reads a stiffness as negative."""
    data = [datum for datum in data_of(key.problem) if not datum.is_inherited]
    if not (free := [each for each in misreadings(data) if each.is_free]):
        return None
    misreading = dice.choice(free)
    if misreading.datum.is_coordinate or not misreading.number:
        size = max(abs(datum.number) for datum in data if datum.key == misreading.datum.key)
        number = misreading.number + size * dice.choice((-1, 1)) * dice.uniform(0.1, 0.5)
    else:
        number = misreading.number * any_factor(dice)
    return Misread(misreading, float(f"{abs(number) if misreading.is_positive else number:.3g}"))


def misread_key(key: Key, faults: list[Misread]) -> Key | None:
    """None if the problem is no longer sound, which its student would notice."""
    problem = key.problem
    try:
        for fault in faults:
            problem = fault.misreading.applied(problem, fault.number)
        model = key.sibling(problem)
    except (ProblemError, ArithmeticError):
        return None
    return model if model and all(model.shape(name) == key.shape(name) for name in key.ask) else None


def hidden_slip(key: Key, dice: random.Random) -> Slip | None:
    chain = key.chain
    steps = [step for step in chain.leading_to(key.ask) if step.name not in key.ask and step.needs]
    if not steps:
        return None
    step = dice.choice(steps)
    value = np.asarray(key.step_values[0][step.name], dtype=float)
    if not (places := np.flatnonzero(np.abs(value) > 1e-9 * np.abs(value).max(initial=0)).tolist()):
        return None
    is_symmetric = value.ndim == 2 and value.shape[0] == value.shape[1] and np.allclose(value, value.T)
    at, factor = dice.choice(places), any_factor(dice)
    edit = entry_slip(step.name, at, factor, mirrored=is_symmetric and dice.random() < 0.5)
    return Slip(edit, _first_parts(chain, step.name), f"{step.name}[{at}] times {factor:.3g}")


def _first_parts(chain: Chain, name: str) -> set[str]:
    if name in chain.parts:
        return {name}
    return set[str]().union(*(_first_parts(chain, user) for user in chain.users[name]))
