"""Quadrature against SciPy and closed integrals, and sheets worked without the chain."""

import numpy as np
import pytest
import sympy
from scipy import integrate

import grader
from reference_solutions.algebra.arithmetic import Arithmetic
from reference_solutions.algebra.expressions import FUNCTIONS
from reference_solutions.numerics.integrand import sampled
from tests.helpers import EXAMPLES, claims, own_key, problem_from, values

REACH = [("gauss", n, 2 * n - 1) for n in range(1, 6)]
REACH += [("newton-cotes", n, degree) for n, degree in ((1, 1), (2, 3), (3, 3), (4, 5))]


def quadrature(**keys):
    return problem_from({"kind": "quadrature", "integrand": "x^4 + 2*x", "x": [1, 4], "order": 3} | keys)


@pytest.mark.parametrize(("rule", "order", "reach"), REACH)
def test_a_rule_is_exact_to_its_degree_and_no_further(rule, order, reach):
    for degree in (reach, reach + 1):
        found = values(quadrature(integrand=f"x^{degree}", x=[-1, 2], rule=rule, order=order))
        true = (2 ** (degree + 1) - (-1) ** (degree + 1)) / (degree + 1)
        assert np.isclose(found["integral"], true, rtol=1e-11) == (degree == reach)
        reaching = [n for name, n, reached in REACH if name == rule and reached >= degree]
        assert found["least_order"] == min(reaching) if reaching else found["least_order"] > order


def test_a_rectangle_agrees_with_scipy():
    def along_y(x):
        return integrate.fixed_quad(lambda y: np.exp(x / y), 1, 2, n=2)[0]

    found = values(quadrature(integrand="exp(x/y)", x=[0, 3], y=[1, 2], order=[4, 2]))
    assert found["integral"] == pytest.approx(integrate.fixed_quad(np.vectorize(along_y), 0, 3, n=4)[0])
    assert found["f_values"][3][0] == pytest.approx(np.exp(found["x_points"][3] / found["y_points"][0]))
    assert "least_order" not in found


@pytest.mark.parametrize("function", sorted(FUNCTIONS))
def test_every_function_works_over_arrays(function):
    x, text = np.array([[0.2, 0.4], [0.6, 0.9]]), f"-pi*{function}(x)"
    wanted = [Arithmetic()(text, x=each) for each in x.flat]
    np.testing.assert_allclose(sampled(text, Arithmetic(), x).ravel(), wanted)


@pytest.mark.parametrize(
    ("integrand", "least"),
    [("(x + 1)^4 - x^4", [2, 1]), ("(x*y^2)^2/3", [2, 3]), ("7", [1, 1]), ("sqrt(2)*y^2", [1, 2])],
)
def test_the_least_order_follows_each_true_degree(integrand, least):
    assert values(quadrature(integrand=integrand, y=[0, 1]))["least_order"] == least


@pytest.mark.parametrize("integrand", ["1/x", "x^0.5", "2^x", "x^-2", "abs(x)"])
def test_only_a_polynomial_has_a_least_order(integrand):
    assert "least_order" not in values(quadrature(integrand=integrand))


@pytest.mark.parametrize("order", [2, 3, 4, 5])
def test_symbols_give_the_closed_integral(order):
    problem = quadrature(symbols=["q", "L"], integrand="q*x^2*(L - x)", x=[0, "L"], order=order)
    assert sympy.parse_expr(own_key(problem)["integral"]) == sympy.parse_expr("q*L**4/12")
    assert grader.check(problem, {"integral": "q L^4/12"}).parts["integral"].status == "correct"


def test_parameters_reach_the_integrand(tmp_path):
    text = 'kind = "quadrature"\nparameters = { a = 3 }\nintegrand = "a*x^2"\nx = [0, "a"]\norder = 2'
    (path := tmp_path / "problem.toml").write_text(text, encoding="utf-8")
    assert values(grader.generate(path, seed=1))["integral"] == pytest.approx(27)


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"order": 6}, "1 to 5 points"),
        ({"rule": "newton-cotes", "order": 5}, "1 to 4 intervals"),
        ({"order": [2, 2]}, "limits for y"),
        ({"integrand": "x*y"}, "uses y"),
        ({"x": [2, 2]}, "lower limit"),
        ({"symbols": ["x"]}, "variables of integration"),
        ({"integrand": "1/(x - 1)", "rule": "newton-cotes"}, "point x = 1"),
    ],
)
def test_a_faulty_file_is_refused(keys, message):
    with pytest.raises(grader.ProblemError, match=message):
        quadrature(**keys)


def by_hand(points, weights):
    x, w = np.array(points), np.array(weights)
    f = x**4 + 2 * x
    sheet = {"x_points": x, "weights": w, "f_values": f, "terms": w * f, "integral": w @ f}
    return {name: np.round(value, 3).tolist() for name, value in sheet.items()}


@pytest.mark.parametrize(
    ("points", "weights", "code"),
    [
        ([1.338, 2.5, 3.662], [0.556, 0.889, 0.556], "interval-factor-omitted"),
        ([-0.775, 0, 0.775], [0.833, 1.333, 0.833], "points-not-mapped"),
        ([1.338, 2.5, 3.662], [0.5, 2, 0.5], "weights-of-other-rule"),
        ([1.634, 3.366], [1.5, 1.5], "number-of-points"),
        ([1, 2.5, 4], [0.5, 2, 0.5], "other-rule"),
    ],
)
def test_a_mistake_is_named_and_costs_once(points, weights, code):
    parts = grader.check(quadrature(), by_hand(points, weights)).parts.values()
    assert [claims(part)[0][0] for part in parts if part.status == "wrong"] == [code]


def test_the_example_gives_the_true_integral():
    assert values(grader.load(EXAMPLES / "quadrature.toml"))["integral"] == pytest.approx(72.9 + 21 + 6)
