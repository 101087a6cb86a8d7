"""The eigenproblem of one or two DOFs in exact arithmetic."""

import numpy as np

from reference_solutions.algebra.arithmetic import Arithmetic
from reference_solutions.algebra.arrays import Array, sqrt
from reference_solutions.dynamics.eigen import quadratic
from reference_solutions.errors import NoClosedFormError

_LONGEST_ROOT = 120  # characters


def eigenvalues(numbers: Arithmetic, K: Array, M: Array) -> Array:
    """The roots of det(K − λ·M) = 0."""
    if len(K) > 2:
        raise NoClosedFormError("the frequencies of more than two DOFs have no short formula")
    if len(K) == 1:
        return K[0] / M[0]  # type: ignore[no-any-return]
    a, c = (numbers.tidy(A[0, 0] * A[1, 1] - A[0, 1] ** 2) for A in (M, K))
    b = K[0, 0] * M[1, 1] + K[1, 1] * M[0, 0] - 2 * K[0, 1] * M[0, 1]
    square = numbers.tidy(b**2 - 4 * a * c)
    if len(str(square)) > _LONGEST_ROOT:
        raise NoClosedFormError("the frequencies have too long a formula")
    root = sqrt(square)
    return np.array([(b - root) / (2 * a), (b + root) / (2 * a)])


def shapes(numbers: Arithmetic, repeated: bool, K: Array, M: Array, roots: Array) -> Array:
    if len(K) == 1:
        return np.array([[numbers(1)]])
    if repeated or any(len(root.free_symbols) > 2 and len(str(root)) > 20 for root in roots):
        raise NoClosedFormError("these modes have no short formula")
    columns = []
    for root in roots:
        row = max(K - root * M, key=lambda row: sum(abs(numbers.approximate(entry)) for entry in row))
        columns.append([row[1], -row[0]])
    return np.array(columns).T


def normalised(numbers: Arithmetic, how: str | None, modes: Array, M: Array) -> Array:
    """The same choice of scale and sign as in floats."""
    sizes = np.abs(np.vectorize(numbers.approximate)(modes))
    at = (sizes >= (1 - 1e-9 if how == "largest" else 1e-6) * sizes.max(axis=0)).argmax(axis=0)
    modes = numbers.tidy(modes / modes[at, range(len(at))])
    if how in ("first", "largest"):
        return modes  # type: ignore[no-any-return]
    return modes * sqrt(numbers.tidy(1 / numbers.tidy(quadratic(modes, M))))  # type: ignore[no-any-return]
