"""Condensation agrees with the plain stiffness method and with the tables for a hinged member."""

import random
import tomllib

import numpy as np
import pytest

import grader
from reference_solutions.algebra.arithmetic import Arithmetic
from reference_solutions.errors import ProblemError
from tests.helpers import EXAMPLES, problem_from

HINGE = tomllib.loads((EXAMPLES / "condensation.toml").read_text(encoding="utf-8"))


def random_frame(seed):
    draw = random.Random(seed).uniform
    return {
        "kind": "condensation",
        "nodes": [{"id": n, "x": 3 * n + draw(-1, 1), "y": draw(0, 4)} for n in range(1, 6)],
        "elements": [
            {"id": e, "nodes": [e, e + 1], "EA": draw(50, 90), "EI": draw(5, 9)} for e in range(1, 5)
        ],
        "supports": [
            {"node": 1, "fix": ["u", "v"], "settle": {"v": draw(-1, 1)}},
            {"node": 5, "fix": ["v", "phi"], "angle": 20},
        ],
        "springs": [{"node": n, "dof": "v", "k": draw(1, 5)} for n in (2, 3)],
        "loads": [{"element": e, "q": [draw(-5, 5), draw(-5, 5)]} for e in range(1, 5)]
        + [{"node": n, "Fx": draw(-5, 5), "M": draw(-5, 5)} for n in range(1, 5)],
    }


@pytest.mark.parametrize("seed", range(5))
@pytest.mark.parametrize(
    "keys",
    [
        {"inner": ["phi_4", "u_2", "v_3"]},
        {"group": [1, 2], "inner": ["v_2", "u_2", "phi_2"]},
        {"group": [1], "inner": ["phi_1"]},
    ],
)
def test_it_agrees_with_the_stiffness_method(seed, keys):
    tables = random_frame(seed)
    found = problem_from(tables | keys).chain(Arithmetic()).evaluate()
    plain = problem_from(tables | {"kind": "frame"}).chain(Arithmetic()).evaluate()
    for name in ("u", "reactions"):
        np.testing.assert_allclose(found[name], plain[name], atol=1e-7)


def test_a_hinge_gives_the_propped_member():
    found = problem_from(HINGE).chain(Arithmetic({"EI": 1, "L": 1, "q": 8})).evaluate()
    np.testing.assert_allclose(found["K_cond"], 3 * np.outer([1, 1, -1], [1, 1, -1]))
    np.testing.assert_allclose(found["F_cond"], [-5, -1, -3])
    assert "56" in str(grader.solve(problem_from(HINGE)).parts["u_outer"].exact)


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"inner": ["v_3"]}, "'v_3' is no free DOF"),
        ({"inner": ["phi_2"]}, "phi_2 also moves element 1"),
        ({"inner": ["phi_2", "phi_3"]}, "at least one free DOF"),
        ({"group": [7]}, "no element 7"),
    ],
)
def test_a_wrong_choice_is_refused(keys, words):
    with pytest.raises(ProblemError, match=words):
        grader.solve(problem_from(HINGE | keys))
