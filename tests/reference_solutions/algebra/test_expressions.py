"""Expressions, against Python's own arithmetic."""

import math

import pytest

from reference_solutions.algebra.dimensions import FORCE, LENGTH, LINE_LOAD, MOMENT
from reference_solutions.algebra.expressions import (
    ExpressionError,
    dimension_of,
    evaluate,
    names_in,
    readings,
)

VALUES = {"q": 3.0, "L": 5.0, "EI": 7.0, "EIy": 11.0}
NAMES = frozenset(VALUES)


@pytest.mark.parametrize(
    ("text", "values"),
    [
        ("1 - 2 - 3", [-4]),
        ("8/4/2", [1]),
        ("-2^2", [-4]),
        ("2^3^2", [512]),
        ("2**-1*4", [2]),
        ("2E-3", [0.002]),
        ("2EI", [14]),
        ("qEIy", [33]),
        ("qL^2/8", [75 / 8]),
        ("3√2", [3 * math.sqrt(2)]),
        ("Lsqrt2", [5 * math.sqrt(2)]),
        ("2(L + 1)(L - 1)", [48]),
        ("cosd(60) + ln(1) + sin(pi/2)", [1.5]),
        ("1/qL", [1 / 15]),
        ("qL/2EI", [15 / 14, 15 / 2 * 7]),
    ],
)
def test_readings(text, values):
    assert [evaluate(tree, VALUES) for tree in readings(text, NAMES)] == pytest.approx(values)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "syntax"),
        ("1 2", "syntax"),
        ("(1 +", "syntax"),
        ("1 @ 2", "character"),
        ("qX", "unknown-name"),
        ("9^9^9", "too-large"),
        ("sqrt(-1)", "undefined"),
        ("1/(L - 5)", "undefined"),
        ("(" * 21 + "1" + ")" * 21, "too-deep"),
        ("1+" * 200 + "1", "too-long"),
    ],
)
def test_refusals(text, cause):
    with pytest.raises(ExpressionError) as caught:
        evaluate(readings(text, NAMES)[0], VALUES)
    assert caught.value.cause == cause


@pytest.mark.parametrize(
    ("text", "dimension"),
    [("qL^2/8", MOMENT), ("q*sqrt(L^2 + L*L)", FORCE), ("qL + q", None), ("sin(L)", None), ("2^L", None)],
)
def test_dimensions(text, dimension):
    assert dimension_of(readings(text, NAMES)[0], {"q": LINE_LOAD, "L": LENGTH}) == dimension


def test_pi_is_no_symbol():
    assert names_in(readings("pi*qL", NAMES)[0]) == {"q", "L"}
