"""How the numbers of a problem file become values: here as floats, in `exact` as SymPy expressions."""

import math
from collections.abc import Mapping
from typing import Any

import numpy as np

from reference_solutions.algebra.arrays import Value
from reference_solutions.algebra.expressions import evaluate, readings

Written = int | float | str


class Arithmetic:
    """Floating point, with every symbol set to its value in `point`."""

    exact = False
    dtype: np.dtype[Any] = np.dtype(float)

    def __init__(self, point: Mapping[str, float] | None = None) -> None:
        self.point = dict(point or {})
        self.names = frozenset(self.point)

    def __call__(self, written: Written, **variables: Value) -> Value:
        """The value of a number as the file has it. `variables` are further names, such as the time t."""
        if not isinstance(written, str):
            return float(written)
        return evaluate(readings(written, self.names.union(variables))[0], self.point | variables)

    def approximate(self, value: Value) -> float:
        """`value` as a float at `point`, for decisions such as whether it is zero."""
        return float(value)

    def hypot(self, x: Value, y: Value) -> Value:
        return math.hypot(x, y)

    def cos_sin(self, degrees: Value) -> tuple[Value, Value]:
        if degrees % 90 == 0:
            return ((1.0, 0.0), (0.0, 1.0), (-1.0, 0.0), (0.0, -1.0))[int(degrees // 90) % 4]
        return math.cos(math.radians(degrees)), math.sin(math.radians(degrees))

    def tidy(self, value: Value) -> Value:
        """A scalar or an array in its simplest form."""
        return value


def multiple(written: Written, factor: float) -> Written:
    """Factors are powers of two, so a float stays the decimal that it stands for."""
    return f"({written})*({factor})" if isinstance(written, str) else written * factor
