"""Shapes in which books and programs write a part are right, but only with the right filling."""

import numpy as np
import pytest
from scipy.linalg import eigh

import grader
from tests.helpers import DATA, claims, problem_from

M, K = np.diag([2.0, 1.0]), np.array([[6.0, -2.0], [-2.0, 4.0]])
ROOTS, SHAPES = eigh(K, M)
MODES = SHAPES / SHAPES[0]
START, DT = np.array([0.5, -0.2]), 0.28
OFF_DIAGONAL = np.array([[0, 1.0], [1.0, 0]])

# 4 m long, with 12 kN downwards at its tip: the clamp gives 12 kN and 48 kN·m.
CANTILEVER = {
    "kind": "frame",
    "units": {"force": "kN", "length": "m"},
    "section": {"EI": 8000, "EA": "rigid"},
    "nodes": [{"id": 1, "x": 0}, {"id": 2, "x": 4}],
    "elements": [{"id": 1, "nodes": [1, 2]}],
    "supports": [{"node": 1, "fix": ["u", "v", "phi"]}],
    "loads": [{"node": 2, "Fy": -12}],
}


def marked(tables, name, answer, **earlier):
    return grader.check(problem_from(tables | {"ask": [*earlier, name]}), earlier | {name: answer}).parts[
        name
    ]


def vibration(**keys):
    return {"kind": "dynamics", "M": M.tolist(), "K": K.tolist()} | keys


def history(method):
    """Of the free vibration from START, without t = 0."""
    omega = np.sqrt(ROOTS)
    # Each method turns a mode by an angle of its own in a step.
    angle = {
        "modal": omega * DT,
        "newmark": 2 * np.arctan(omega * DT / 2),
        "central-difference": 2 * np.arcsin(omega * DT / 2),
    }[method]
    return np.array([SHAPES @ (np.cos(step * angle) * (SHAPES.T @ M @ START)) for step in (1, 2, 3, 4)])


@pytest.mark.parametrize(
    ("answer", "status"),
    [
        ("[0 12 48 0 0 0]", "correct"),
        ("[0; 12; 48; 1e-13; -2e-14; 0]", "correct"),
        ("[0 12 48 0 -12 0]", "wrong"),
        ("[0 12 48 0 0.5 0]", "wrong"),
        ("[0 0 0 0 12 48]", "wrong"),
    ],
)
def test_reactions_over_all_dofs(answer, status):
    assert marked(CANTILEVER, "reactions", answer).status == status


def test_a_large_moment_hides_no_force_at_a_free_dof():
    in_millimetres = CANTILEVER | {
        "units": {"force": "kN", "length": "mm"},
        "nodes": [{"id": 1, "x": 0}, {"id": 2, "x": 4000}],
    }
    assert marked(in_millimetres, "reactions", "[0 12 48000 0 0 0]").status == "correct"
    assert marked(in_millimetres, "reactions", "[0 12 48000 0 -12 0]").status == "wrong"


def test_a_mistake_in_the_larger_shape_is_named():
    assert claims(marked(CANTILEVER, "reactions", "[0 -12 -48 0 0 0]"))[0][0] == "load-sign"


@pytest.mark.parametrize(
    ("name", "values"),
    [
        ("eigenvalues", ROOTS),
        ("omega", np.sqrt(ROOTS)),
        ("M_modal", np.diag(MODES.T @ M @ MODES)),
        ("K_modal", np.diag(MODES.T @ K @ MODES)),
    ],
)
def test_a_diagonal_matrix(name, values):
    def status(answer):
        return marked(vibration(), name, answer, modes=MODES).status

    assert status(np.diag(values)) == "correct"
    assert status(np.diag(values) + 0.1 * values.max() * OFF_DIAGONAL) == "wrong"
    assert status(np.diag(values * [1, 1.2])) == "wrong"


@pytest.mark.parametrize("method", ["modal", "newmark", "central-difference"])
def test_a_history_that_starts_with_t_0(method):
    def status(*first):
        tables = vibration(method=method, dt=DT, steps=4, u0=START.tolist())
        return marked(tables, "u_steps", np.vstack([*first, history(method)])).status

    assert status() == status(START) == "correct"
    assert status(2 * START) == status(START[::-1]) == "wrong"


def test_the_shape_functions_of_a_plate_as_a_matrix():
    problem = grader.load(DATA / "sheets/problems/distorted-quad.toml")
    h = grader.solve(problem).parts["h"].value

    def status(answer):
        result = grader.check(problem, {"h": answer})
        return (result.parts | (result.working or {}))["h"].status

    assert status(np.kron(h, np.eye(2))) == "correct"
    assert status(np.kron(h, np.diag([1, 2]))) == status(np.kron(h, np.ones((2, 2)))) == "wrong"


def test_the_four_end_forces_of_a_rigid_member():
    assert marked(CANTILEVER, "f_loc_1", "[12 48 -12 0]").status == "correct"
    assert marked(CANTILEVER, "f_loc_1", "[0 12 48 0 -12 0]").status == "correct"
    assert marked(CANTILEVER, "f_loc_1", "[12 48 12 0]").status == "wrong"
    stretching = CANTILEVER | {"section": {"EI": 8000, "EA": 1e6}}
    assert marked(stretching, "f_loc_1", "[12 48 -12 0]").status == "wrong"
