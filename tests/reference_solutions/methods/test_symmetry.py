"""The two halves add up to the plain stiffness method's solution."""

import random

import numpy as np
import pytest

import grader
from reference_solutions.algebra.arithmetic import Arithmetic
from reference_solutions.errors import ProblemError
from tests.helpers import EXAMPLES, problem_from

POINTS = {1: (-4, 0), 2: (-3, 3), 3: (0, 4), 4: (3, 3), 5: (4, 0), 6: (0, 0)}
# The last two cross the axis and lie on it.
ENDS = [(1, 2), (5, 4), (2, 3), (4, 3), (2, 4), (6, 3)]


def random_frame(seed):
    dice = random.Random(seed)

    def draw(*keys):
        return {key: round(dice.uniform(-2, 2), 2) for key in keys}

    elements, loads = [], [{"node": node, **draw("Fx", "Fy", "M")} for node in POINTS]
    for e, ends in enumerate(ENDS):
        hinges = ["start", "end"] if e == 4 and seed % 2 else []
        nodes = dice.sample(ends, 2)
        elements.append({"id": e, "nodes": nodes, "EA": 90 + e // 2, "EI": 5 + e // 2, "hinges": hinges})
        for axis in ("x", "y", "local_x", "local_y"):
            loads.append({"element": e, "axis": axis, "q": list(draw(1, 2).values())})
            loads.append({"element": e, "axis": axis, "at": dice.choice((1, 2.5, 3)), **draw("P", "M")})
        loads.append({"element": e, "alpha": 0.01, **draw("dT", "gradient", "misfit")})
    return {
        "kind": "symmetry",
        "axis": 1,
        "nodes": [{"id": node, "x": x + 1, "y": y} for node, (x, y) in POINTS.items()],
        "elements": elements,
        "supports": [
            {"node": 1, "fix": ["v", "phi"], "angle": 20, "settle": draw("v", "phi")},
            {"node": 5, "fix": ["v", "phi"], "angle": -20},
            {"node": 6, "fix": ["u", "v"], "settle": draw("u", "v")},
        ],
        "springs": [{"node": node, "dof": dof, "k": 3} for node in (2, 3, 4) for dof in ("u", "v")],
        "loads": loads,
    }


def assert_agrees(problem):
    numbers = Arithmetic(problem.sample_points()[0])
    problem.check_model(numbers)
    found, plain = problem.chain(numbers).evaluate(), problem.plain().chain(numbers).evaluate()
    np.testing.assert_allclose(found["u"], plain["u"], atol=1e-9)


@pytest.mark.parametrize("seed", range(6))
def test_any_load_agrees_with_the_stiffness_method(seed):
    assert_agrees(problem_from(random_frame(seed)))


@pytest.mark.parametrize("level", [1, 2, 3])
def test_beams_and_rigid_frames_agree_too(level):
    for seed in range(4):
        assert_agrees(grader.generate("symmetry", seed, level))


def test_closed_forms_agree():
    problem = grader.load(EXAMPLES / "symmetry.toml")
    plain = problem.plain().changed(ask=("u",))
    assert grader.solve(problem).parts["u"].exact == grader.solve(plain).parts["u"].exact is not None


@pytest.mark.parametrize(
    ("table", "change", "words"),
    [
        ("nodes", {"y": 1}, "no node lies opposite node 1"),
        ("elements", {"EI": 1}, "elements 0 and 1 differ in EI"),
        ("elements", {"hinges": ["end"]}, "elements 0 and 1 differ in their hinges"),
        ("supports", {"fix": ["u", "v", "phi"]}, "nodes 1 and 5 are not held alike"),
        ("supports", {"angle": -20}, "node 1 must have the opposite angle"),
        ("springs", {"k": 4}, "springs at u_2 and u_4 differ"),
    ],
)
def test_a_structure_that_is_not_symmetric_is_refused(table, change, words):
    tables = random_frame(0) | {"loads": []}
    tables[table][0] |= change
    with pytest.raises(ProblemError, match=words):
        grader.solve(problem_from(tables))


def test_a_wrong_support_on_the_axis_is_named():
    problem = grader.load(EXAMPLES / "symmetry.toml")
    # A pin in place of the guide: the column's 4EI/L and the half girder's matrix for two rotations.
    sheet = "K_sym = [8*EI/L, 2*EI/L; 2*EI/L, 4*EI/L]"
    assert grader.check_text(problem, sheet).parts["K_sym"].findings[0].code == "axis-support"
