"""Builds the key of a problem, and refuses a problem that cannot be set as it is written."""

from collections import Counter
from collections.abc import Collection, Iterable

import numpy as np

from exercises.key.key import Key
from reference_solutions.algebra.arithmetic import Arithmetic
from reference_solutions.algebra.expressions import ExpressionError
from reference_solutions.errors import ProblemError, suggestion
from reference_solutions.schema.problem import Problem


def checked_key(problem: Problem) -> Key:
    try:
        points = problem.sample_points()
        key = Key(problem, points, problem.checked_chain(Arithmetic(points[0])))
    except ExpressionError as error:
        raise ProblemError(f"an expression with symbols {error} where they are positive") from None
    _check_parts(key, "ask", key.ask, key.chain.parts)
    _check_parts(key, "points", problem.points, key.ask)
    if problem.conventions.names:
        _check_course_names(key)
    if not any(problem.points.get(name, 1) for name in key.ask):
        raise ProblemError("points: at least one asked part must be worth something")
    return key


def _check_parts(key: Key, table: str, names: Iterable[str], known: Collection[str]) -> None:
    for name in names:
        if name not in known:
            what = "not asked" if name in key.chain.parts else "no part of this problem"
            raise ProblemError(f"{table}: '{name[:40]}' is {what}{suggestion(name, known)}")
        if not np.size(key.step_values[0][name]):
            raise ProblemError(f"{table}: {name} has no entries in this model")
        if not np.isfinite(key.step_values[0][name]).all():
            raise ProblemError(f"{name} has no finite value; check the size of the data")


def _check_course_names(key: Key) -> None:
    [(name, count)] = Counter(key.name_of(part).lower() for part in key.chain.parts).most_common(1)
    if count > 1:
        raise ProblemError(f"conventions, names: two parts would be called '{name}', letter case aside")
