"""Steepest descent against a hand calculation and the method's laws, and sheets worked without the chain."""

from itertools import pairwise

import numpy as np
import pytest

import grader
from exercises.presenting import figure_of
from tests.helpers import EXAMPLES, claims, problem_from, values

A, B, START = np.array([[3, 2], [2, 6]]), np.array([2, -8]), np.array([-2, -2])


def descent(**keys):
    data = {"kind": "steepest-descent", "A": A.tolist(), "b": B.tolist(), "start": START.tolist()}
    return problem_from(data | keys)


def test_the_first_step_of_shewchuks_example():
    """The system is that of "An Introduction to the Conjugate Gradient Method Without the Agonizing Pain"."""
    parts = grader.solve(grader.load(EXAMPLES / "steepest-descent.toml"), exact=True).parts
    assert parts["x_exact"].exact == ["2", "-2"]
    assert (parts["r_0"].exact, parts["alpha_0"].exact) == (["12", "8"], "13/75")
    assert parts["x_1"].exact == ["2/25", "-46/75"]
    assert parts["error_norms"].exact[0] == "4"


def test_residuals_are_perpendicular_and_errors_keep_the_kantorovich_bound():
    matrix = np.array([[4, 1, -1], [1, 3, 2], [-1, 2, 7]])
    found = values(descent(A=matrix.tolist(), b=[1, -5, 2], start=[1, 1, 1], steps=6))
    for k in range(6):
        assert np.dot(found[f"r_{k}"], found[f"r_{k + 1}"]) == pytest.approx(0, abs=1e-10)
    errors = [found[f"x_{k}"] - np.linalg.solve(matrix, [1, -5, 2]) for k in range(1, 7)]
    rate = (np.linalg.cond(matrix) - 1) / (np.linalg.cond(matrix) + 1)
    assert all(new @ matrix @ new <= rate**2 * (old @ matrix @ old) for old, new in pairwise(errors))
    np.testing.assert_allclose(found["error_norms"][1:], np.linalg.norm(errors, axis=1))


def test_a_step_in_symbols():
    problem = descent(symbols=["k", "F"], A=[["2*k", "-k"], ["-k", "k"]], b=["F", 0], start=[0, 0], steps=1)
    assert grader.solve(problem).parts["x_1"].exact == ["F/(2*k)", "0"]


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"A": [[3, 2], [1, 6]]}, "symmetric"),
        ({"A": [[1, 2], [2, 1]]}, "positive definite"),
        ({"A": [[1, 2], [2]]}, "row 2: needs 2"),
        ({"b": [1]}, "b: needs 2"),
        ({"start": [2, -2]}, "x_0 solves"),
        ({"A": [[2, 0], [0, 2]]}, "set steps = 1"),
    ],
)
def test_a_faulty_file_is_refused(keys, message):
    with pytest.raises(grader.ProblemError, match=message):
        descent(**keys)


def worked(length=lambda r: r @ r / (r @ A @ r), slip=0, recurs=False, sign=1):
    iterates, r, sheet = [START], B - A @ START + [slip, 0], {}
    for k in range(2):
        iterates.append(x := iterates[-1] + (alpha := length(r)) * r)
        sheet |= {f"r_{k}": sign * r, f"alpha_{k}": alpha, f"x_{k + 1}": x}
        r = r - alpha * A @ r if recurs else B - A @ x
    sheet["error_norms"] = np.linalg.norm(np.subtract(iterates, [2, -2]), axis=1)
    return {name: np.round(value, 3).tolist() for name, value in sheet.items()}


@pytest.mark.parametrize(
    ("sheet", "first", "code"),
    [
        (worked(length=lambda r: r @ r / (r @ A @ A @ r)), "alpha_0", "step-length-denominator"),
        (worked(length=lambda _: 13 / 75), "alpha_1", "stale-step-length"),
        (worked(sign=-1), "r_0", "residual-sign"),
        (worked(slip=2), "r_0", "entry-slip"),
        (worked(slip=2, recurs=True), "r_0", "entry-slip"),
    ],
)
def test_a_mistake_is_named_and_costs_once(sheet, first, code):
    parts = grader.check(descent(), sheet).parts
    assert [name for name, part in parts.items() if part.credit < 1] == [first]
    assert claims(parts[first])[0][0] == code


def test_only_the_solution_shows_the_path():
    assert [figure_of(descent(), solved).count("<circle") for solved in (False, True)] == [2, 4]
