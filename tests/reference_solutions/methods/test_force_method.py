"""The force method against the stiffness method and textbook results."""

import random

import numpy as np
import pytest

import grader
from tests.helpers import EXAMPLES, claims, problem_from, values

PROPPED = {
    "kind": "force-method",
    "section": {"EI": 1000},
    "nodes": [{"id": "A", "x": 0}, {"id": "B", "x": 6}],
    "elements": [{"id": 1, "nodes": ["A", "B"]}],
    "supports": [{"node": "A", "fix": ["u", "v", "phi"]}, {"node": "B", "fix": "v"}],
    "loads": [{"element": 1, "q": -10}],
    "redundants": [{"node": "B", "dof": "v"}],
}
RELEASES = [
    [{"node": 3, "dof": dof} for dof in ("u", "v", "phi")],
    [{"node": 0, "dof": "phi"}, {"node": 3, "dof": "phi"}, {"element": 1, "hinge": "start"}],
    [{"element": 0, "hinge": "start"}, {"element": 2, "hinge": "end"}, {"node": 0, "dof": "u"}],
]


@pytest.mark.parametrize("seed", range(18))
def test_a_leaning_frame_agrees_with_the_stiffness_method(seed):
    draw = random.Random(seed).uniform
    corners = [(0, 0), (draw(-1, 1), 4), (6, draw(3, 5)), (draw(5, 8), 0)]
    tables = {
        "section": {"EA": "rigid"},
        "nodes": [{"id": n, "x": x, "y": y} for n, (x, y) in enumerate(corners)],
        "elements": [{"id": e, "nodes": [e, e + 1], "EI": draw(1e3, 9e3)} for e in range(3)],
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
    ours = values(problem_from(tables | {"kind": "force-method", "redundants": RELEASES[seed % 3]}))
    theirs = values(problem_from(tables | {"kind": "frame"}))
    assert ours["degree"] == 3
    assert np.allclose(ours["reactions"], theirs["reactions"])
    ends = [sign * theirs[f"f_loc_{e}"][at] for e in range(3) for sign, at in ((-1, 2), (1, 5))]
    assert np.allclose(ours["M"], ends)


def test_a_propped_cantilever_by_the_tables_earns_full_marks():
    """δ10 = −qL⁴/8EI, δ11 = L³/3EI and X = 3qL/8."""
    sheet = "delta_10 = -1.62\ndelta_11 = 0.072\nX = 22.5\nM = [-45 0]\nreactions = [0 37.5 45 22.5]"
    assert grader.check_text(problem_from(PROPPED), sheet).score == 1


def test_the_example_has_the_tabulated_reactions():
    reactions = grader.solve(grader.load(EXAMPLES / "force-method.toml")).parts["reactions"]
    assert reactions.exact == ["13*L*q/28", "L**2*q/14", "8*L*q/7", "11*L*q/28"]


def test_the_sign_of_compatibility_is_named():
    result = grader.check(problem_from(PROPPED), {"delta_10": -1.62, "delta_11": 0.072, "X": -22.5})
    assert ("compatibility-sign", None) in claims(result.parts["X"])


@pytest.mark.parametrize(
    ("redundants", "message"),
    [
        ([{"node": "A", "dof": "u"}], "primary structure is a mechanism"),
        ([{"element": 1, "hinge": "end"}], "primary structure is a mechanism"),
        ([{"node": "B", "dof": "v"}, {"node": "A", "dof": "phi"}], "indeterminacy is 1"),
        ([{"node": "B", "dof": "v"}] * 2, "listed twice"),
        ([{"node": "B", "dof": "phi"}], "is no reaction"),
        ([{"node": "B"}], "either"),
    ],
)
def test_unsound_redundants_are_refused(redundants, message):
    with pytest.raises(grader.ProblemError, match=message):
        values(problem_from(PROPPED | {"redundants": redundants}))


def test_a_redundant_that_bends_nothing_is_refused():
    supports = [{"node": node, "fix": ["u", "v"]} for node in "AB"]
    with pytest.raises(grader.ProblemError, match="bending cannot decide"):
        values(problem_from(PROPPED | {"supports": supports, "redundants": [{"node": "B", "dof": "u"}]}))


@pytest.mark.parametrize(
    "conventions", [{"y": "down"}, {"moments": "clockwise"}, {"y": "down", "moments": "clockwise"}]
)
def test_the_shares_add_up_in_a_course_s_own_signs(conventions):
    supports = [{"node": node, "fix": ["v", "phi"]} for node in "AB"]
    redundants = [{"node": "B", "dof": dof} for dof in ("v", "phi")]
    found = values(
        problem_from(PROPPED | {"supports": supports, "redundants": redundants, "conventions": conventions})
    )
    assert np.allclose(np.ravel(found["shares_11"]), np.array(found["delta_11"])[np.triu_indices(2)])
