"""Slope-deflection against the stiffness method and textbook results."""

import random

import numpy as np
import pytest

import grader
from tests.helpers import EXAMPLES, claims, problem_from, values

PROPPED = {
    "kind": "slope-deflection",
    "section": {"EI": 1000},
    "nodes": [{"id": "A", "x": 0}, {"id": "B", "x": 6}, {"id": "C", "x": 12}],
    "elements": [{"id": 1, "nodes": ["A", "B"]}, {"id": 2, "nodes": ["B", "C"], "hinges": ["end"]}],
    "supports": [{"node": "A", "fix": ["v", "phi"]}, {"node": "B", "fix": "v"}, {"node": "C", "fix": "v"}],
    "loads": [{"element": 1, "q": -14}, {"element": 2, "q": -14}],
}


@pytest.mark.parametrize("seed", range(20))
def test_a_leaning_frame_agrees_with_the_stiffness_method(seed):
    dice = random.Random(seed)
    draw = dice.uniform
    corners = [(0, 0), (draw(-1, 1), 4), (6, draw(3, 5)), (draw(5, 8), 0)]
    hinges = [dice.choice([[], ["start"]]), dice.choice([[], ["start"], ["end"]]), []]
    tables = {
        "section": {"EA": "rigid"},
        "nodes": [{"id": n, "x": x, "y": y} for n, (x, y) in enumerate(corners)],
        "elements": [
            {"id": e, "nodes": [e, e + 1], "EI": draw(1e3, 9e3), "hinges": hinges[e]} for e in range(3)
        ],
        "supports": [
            {"node": 0, "fix": ["u", "v", "phi"], "settle": {"v": -0.01}},
            {"node": 3, "fix": ["u", "v", "phi"], "angle": draw(0, 40), "settle": {"phi": 0.002}},
        ],
        "loads": [
            {"node": 2, "Fx": draw(5, 20), "M": draw(5, 20)},
            {"element": 0, "q": [2, draw(3, 9)], "axis": "x"},
            {"element": 1, "P": -30, "at": draw(1, 4), "axis": "y"},
            {"element": 1, "dT": 20, "gradient": 30, "alpha": 1e-5},
            {"element": 2, "M": 7, "at": 1},
        ],
    }
    ours, theirs = (values(problem_from(tables | {"kind": kind})) for kind in ("slope-deflection", "frame"))
    assert np.allclose(ours["u"], theirs["u"])
    assert np.allclose(ours["M"], [theirs[f"f_loc_{e}"][at] for e in range(3) for at in (2, 5)])


def test_two_spans_in_symbols_have_the_tabulated_moments():
    """Clamped at one end and under a uniform load, the support moments are qL²/14 and 3qL²/28."""
    nodes = [{"id": "A", "x": 0}, {"id": "B", "x": "L"}, {"id": "C", "x": "2*L"}]
    loads = [{"element": e, "q": "-q"} for e in (1, 2)]
    problem = problem_from(PROPPED | {"symbols": ["L", "q"], "nodes": nodes, "loads": loads})
    assert grader.solve(problem).parts["M"].exact == ["L**2*q/14", "-3*L**2*q/28", "3*L**2*q/28", "0"]


@pytest.mark.parametrize("FEM", [[42, -42, 42, -42], [42, -42, 63, 0]])
def test_clamped_and_modified_fixed_end_moments_are_both_right(FEM):
    sheet = {"FEM": FEM, "K_sys": 1167, "F_sys": -21, "u": -0.018, "M": [36, -54, 54, 0]}
    assert grader.check(problem_from(PROPPED), sheet).score == 1


def test_the_unmodified_stiffness_is_named():
    result = grader.check(problem_from(PROPPED), {"K_sys": 1333, "F_sys": -21, "u": -0.01575})
    assert ("modified-stiffness", "2") in claims(result.parts["K_sys"])
    assert result.parts["u"].status == "follow-through"


def test_the_example_balances_its_storey_shear():
    M = values(grader.load(EXAMPLES / "slope-deflection.toml"))["M"]
    assert (M[0] + M[1]) / 4 + (M[4] + M[5]) / 3 == pytest.approx(20)


def test_an_axial_stiffness_is_refused():
    with pytest.raises(grader.ProblemError, match="keep their length"):
        problem_from(PROPPED | {"section": {"EI": 1, "EA": 5}})
