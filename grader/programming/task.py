"""A task is a stretch of a solution's chain: the function gets some of its steps, and returns later ones."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from copy import deepcopy
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import numpy as np

from exercises.key import Key
from reference_solutions.algebra.arithmetic import Arithmetic
from reference_solutions.schema.conventions import Conventions
from reference_solutions.schema.problem import Problem


@dataclass(frozen=True)
class Call:
    """One call of a function that solves `problem`.

    `arguments` reads the values of the chain's steps. `parts` are what it returns, and `given` the steps
    before which it has no say.
    """

    problem: Problem
    arguments: Callable[[Mapping[str, Any]], tuple[Any, ...]]
    parts: tuple[str, ...]
    given: tuple[str, ...] = ()


@dataclass(frozen=True)
class Case:
    """A call with its key."""

    key: Key
    arguments: tuple[Any, ...]

    def fresh_arguments(self) -> tuple[Any, ...]:
        return deepcopy(self.arguments)

    def shapes(self, part: str) -> list[tuple[int, ...]]:
        """The shapes in which a part may be returned. Displacements are always those of all DOFs."""
        forms = ("u_full",) if part == "u" else (part, *self.key.chain.steps[part].also)
        return list(dict.fromkeys(self.key.shape(form) or () for form in forms))


@dataclass(frozen=True)
class Task:
    """`calls` finds the calls in any problem, and none in one that does not suit the task.

    `varied` changes the family's problem of each number, to try what hand calculations leave out. `mistakes`
    are the codes of those that such a function can make.
    """

    parameters: tuple[str, ...]
    returns: tuple[str, ...]
    family: str
    calls: Callable[[Problem], Iterable[Call]]
    mistakes: tuple[str, ...]
    varied: Callable[[Any, int], Problem] = lambda problem, _: problem
    levels: tuple[int, ...] = (1, 2, 3)
    tolerance: float = 1e-6

    def cases(self, problem: Problem, tolerance: float | None) -> Iterator[Case]:
        for call in self.calls(problem):
            key = _exacting_key(call, tolerance or self.tolerance)
            key.mistakes = [
                mistake for mistake in key.mistakes if mistake.code in self.mistakes and not mistake.resizes
            ]
            yield Case(key, tuple(map(_plain, call.arguments(key.step_values[0]))))


def numbers_of(problem: Problem) -> Arithmetic:
    """Symbols take the values of the first sample point."""
    return Arithmetic(problem.sample_points()[0])


def _exacting_key(call: Call, tolerance: float) -> Key:
    """A program rounds nothing, so there is no band. No replay reaches past the given steps."""
    point = call.problem.sample_points()[0]
    problem = call.problem.changed(
        ask=call.parts, points={}, tolerance=tolerance, figures=0, conventions=Conventions()
    )
    chain = problem.chain(Arithmetic(point))
    values = chain.evaluate(call.given)
    for name in call.given:
        chain.steps[name] = replace(chain.steps[name], compute=partial(np.asarray, values[name]), needs=())
    return Key(problem, [point], chain)


def _plain(value: Any) -> Any:
    """Python's own number for a scalar, and else an array that shares nothing with the key."""
    return np.array(value, order="C") if np.ndim(value) else np.asarray(value).item()
