from functools import cache

import numpy as np
import pytest

import grader
from exercises.key import key_of
from tests.helpers import claims, example, problem_from, values


@cache
def drawn(name, level):
    return [grader.generate(name, seed, level) for seed in range(12)]


@pytest.mark.parametrize(
    ("name", "dofs"), [("beam", (2, 3, 4)), ("frame", (3, 4, 4)), ("sway-frame", (3, 3, 3))]
)
def test_a_level_is_the_same_work_for_everyone(name, dofs):
    for level, count in enumerate(dofs, start=1):
        work = {(key_of(problem).shape("u"), len(problem.ask)) for problem in drawn(name, level)}
        assert [shape for shape, _ in work] == [(count,)]


@pytest.mark.parametrize(
    ("name", "level", "features"),
    [
        ("beam", 2, ['dof = "v"', 'dof = "phi"', "overhangs", "cuts"]),
        ("beam", 3, ['"start"', '"end"', "settle", "q = [", "extremes"]),
        ("frame", 2, ["projected", "hinges", 'dof = "phi"', "cuts"]),
        ("frame", 3, ["angle", "hinges", "dT", "overhangs"]),
        ("sway-frame", 1, ["springs", "P = "]),
    ],
)
def test_the_screen_lets_every_feature_through(name, level, features):
    files = "".join(map(grader.dumps, drawn(name, level)))
    assert [feature for feature in features if feature not in files] == []


def test_a_rigid_member_without_its_axial_force_is_named():
    problem = example("sway-frame").changed(ask=("f_loc_1",))
    forces = grader.solve(problem).parts["f_loc_1"].exact
    result = grader.check(problem, {"f_loc_1": ["0", *forces[1:3], "0", *forces[4:]]})
    assert claims(result.parts["f_loc_1"])[0] == ("rigid-axial-force-omitted", "1")


def test_a_portal_that_sways_on_one_leg_only_is_named():
    problem = problem_from(
        {
            "kind": "frame",
            "ask": ["K_sys"],
            "section": {"EA": "rigid", "EI": 8},
            "nodes": [{"id": n, "x": x, "y": y} for n, x, y in ((1, 0, 0), (2, 0, 2), (3, 4, 2), (4, 4, 0))],
            "elements": [{"id": e, "nodes": [e, e + 1]} for e in (1, 2, 3)],
            "supports": [{"node": node, "fix": ["u", "v", "phi"]} for node in (1, 4)],
            "loads": [{"node": 2, "Fx": 5}],
        }
    )
    assert np.allclose(values(problem)["K_sys"], [[24, 12, 12], [12, 24, 4], [12, 4, 24]])
    result = grader.check(problem, {"K_sys": [[12, 12, 0], [12, 24, 4], [0, 4, 24]]})
    assert ("tied-dof-dropped", "u_3") in claims(result.parts["K_sys"])


@pytest.mark.parametrize(
    ("heat", "reversed_forces", "hint"),
    [
        ({"dT": 20}, [-120, 20, 10, 120, 20, -10], "wants to grow"),
        ({"gradient": 50}, [0, 20, 14, 0, 20, -14], "warmer side"),
    ],
)
def test_heat_with_the_wrong_sign_is_named(heat, reversed_forces, hint):
    problem = problem_from(
        {
            "kind": "frame",
            "ask": ["p_loc_1"],
            "section": {"EA": 600000, "EI": 8000},
            "nodes": [{"id": 1, "x": 0}, {"id": 2, "x": 3}],
            "elements": [{"id": 1, "nodes": [1, 2]}],
            "supports": [{"node": 1, "fix": ["u", "v", "phi"]}],
            "loads": [{"element": 1, "q": "-40/3"}, {"element": 1, "alpha": 1e-5} | heat],
        }
    )
    assert hint in grader.check(problem, {"p_loc_1": reversed_forces}).parts["p_loc_1"].findings[0].message
