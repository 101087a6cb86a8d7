from fractions import Fraction
from math import factorial

import numpy as np
import pytest
import sympy

from reference_solutions.algebra.arithmetic import Arithmetic
from reference_solutions.algebra.exact import ExactArithmetic
from reference_solutions.numerics.rules import gauss, newton_cotes, square_rule, triangle_rule

both = pytest.mark.parametrize("numbers", [Arithmetic(), ExactArithmetic()], ids=["floats", "exact"])


def agrees(terms, integral, numbers):
    if numbers.exact:
        return numbers.tidy(terms.sum()) == integral
    return abs(terms.sum() - integral) < 1e-13


def on_line(power):
    return Fraction(0 if power % 2 else 2, power + 1)


@both
@pytest.mark.parametrize(
    ("rule", "size", "degree"),
    [(gauss, n, 2 * n - 1) for n in range(1, 6)]
    + [(newton_cotes, n, degree) for n, degree in {1: 1, 2: 3, 3: 3, 4: 5}.items()],
)
def test_a_rule_on_a_line_is_exact_to_its_degree_and_no_further(rule, size, degree, numbers):
    x, w = rule(size, numbers)
    right = [agrees(w * x**power, on_line(power), numbers) for power in range(degree + 2)]
    assert right == [True] * (degree + 1) + [False]


@pytest.mark.parametrize("n", range(1, 6))
def test_gauss_points_are_those_of_numpy(n):
    assert np.allclose(gauss(n, Arithmetic()), np.polynomial.legendre.leggauss(n), atol=1e-14)


@both
@pytest.mark.parametrize("n", range(1, 4))
def test_a_rule_on_the_square_is_exact_to_its_degree_in_each_direction(n, numbers):
    points, w = square_rule(n, numbers)
    r, s = points.T
    for i, j in np.ndindex(2 * n, 2 * n):
        assert agrees(w * r**i * s**j, on_line(i) * on_line(j), numbers)
    assert not agrees(w * s ** (2 * n), 2 * on_line(2 * n), numbers)


@both
@pytest.mark.parametrize("degree", range(1, 6))
def test_a_rule_on_the_triangle_is_exact_to_its_degree_and_no_further(degree, numbers):
    points, w = triangle_rule(degree, numbers)
    r, s = points.T

    def right(i, j):
        return agrees(w * r**i * s**j, Fraction(factorial(i) * factorial(j), factorial(i + j + 2)), numbers)

    by_degree = [all(right(i, total - i) for i in range(total + 1)) for total in range(degree + 2)]
    assert by_degree == [True] * (degree + 1) + [False]
    assert all(min(x, y, 1 - x - y) > -1e-15 for x, y in points)


def test_exact_rules_are_written_as_in_the_tables():
    numbers, root = ExactArithmetic(), sympy.sqrt
    assert list(gauss(2, numbers)[0]) == [-1 / root(3), 1 / root(3)]
    assert list(gauss(4, numbers)[1][:2] * 36) == [18 - root(30), 18 + root(30)]
    assert list(newton_cotes(4, numbers)[1] * 45) == [7, 32, 12, 32, 7]
    assert (triangle_rule(2, numbers)[0] * 6).tolist() == [[1, 1], [4, 1], [1, 4]]


@pytest.mark.parametrize(("rule", "size"), [(gauss, 0), (gauss, 6), (newton_cotes, 5), (triangle_rule, 6)])
def test_a_rule_out_of_range_is_refused(rule, size):
    with pytest.raises(ValueError, match="must be from"):
        rule(size, Arithmetic())
