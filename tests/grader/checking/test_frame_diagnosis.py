"""Each mistake in a frame, made by a calculation that shares nothing with the checker, is named with its place."""

import numpy as np
import pytest

import grader
from benchmarks.by_hand import rounded
from tests.helpers import claims, problem_from

# A rafter A-B under a vertical load, and a girder B-C that is hinged at the clamp C. Only B moves.
FRAME = {
    "kind": "frame",
    "units": {"force": "kN", "length": "m"},
    "ask": ["K_sys", "F_sys", "u", "f_loc_2"],
    "section": {"EA": 30_000, "EI": 12_000},
    "nodes": [{"id": "A", "x": 0, "y": 0}, {"id": "B", "x": 4, "y": 3}, {"id": "C", "x": 10, "y": 3}],
    "elements": [{"id": 1, "nodes": ["A", "B"]}, {"id": 2, "nodes": ["B", "C"], "hinges": ["end"]}],
    "supports": [{"node": node, "fix": ["u", "v", "phi"]} for node in "AC"],
    "springs": [{"node": "B", "dof": "v", "k": 2000}],
    "loads": [
        {"node": "B", "Fx": 15, "M": 20},
        {"element": 1, "q": -8, "axis": "y"},
        {"element": 2, "q": -12},
    ],
}


def stiffness(L, hinge=None):
    k = np.zeros((6, 6))
    k[np.ix_([0, 3], [0, 3])] = 30_000 / L * np.array([[1, -1], [-1, 1]])
    bending = [
        [12, 6 * L, -12, 6 * L],
        [6 * L, 4 * L * L, -6 * L, 2 * L * L],
        [-12, -6 * L, 12, -6 * L],
        [6 * L, 2 * L * L, -6 * L, 4 * L * L],
    ]
    if hinge:
        row = [1, L, -1, 0] if hinge == "end" else [1, 0, -1, L]
        bending = 3 * np.outer(row, row)
    k[np.ix_([1, 2, 4, 5], [1, 2, 4, 5])] = 12_000 / L**3 * np.array(bending)
    return k


def worked(mistake=None):
    def choose(right, **wrong):
        return wrong.get(str(mistake).replace("-", "_"), right)

    degrees = np.degrees(np.arctan2(3, 4))
    c, s = choose(
        (0.8, 0.6),
        rotation_sign=(0.8, -0.6),
        sin_cos_swapped=(0.6, 0.8),
        not_rotated=(1, 0),
        degrees_as_radians=(np.cos(degrees), np.sin(degrees)),
    )
    T = np.kron(np.eye(2), [[c, s, 0], [-s, c, 0], [0, 0, 1]])
    k1 = T.T @ stiffness(choose(5, wrong_length=4)) @ T
    k2 = stiffness(6, choose("end", hinge_ignored=None, hinge_wrong_end="start"))
    along, across = choose((4.8, 6.4), load_not_rotated=(0, 8), projected_length=(3.84, 5.12))
    moment = across * 25 / choose(12, fixed_end_formula=8)
    p1 = T.T @ [along * 2.5, across * 2.5, moment, along * 2.5, across * 2.5, -moment]
    clamped = [0, 36, 36, 0, 36, -36]
    p2 = np.array(
        choose(
            [0, 45, 54, 0, 27, 0],
            hinge_ignored=clamped,
            hinge_load_not_condensed=clamped,
            hinge_wrong_end=[0, 27, 0, 0, 45, -54],
        )
    )
    K = (
        k1[3:, 3:]
        + choose(1, element_omitted=0, element_doubled=2) * k2[:3, :3]
        + np.diag([0, choose(2000, spring_omitted=0), 0])
    )
    F = (
        np.array([15, 0, choose(20, moment_sign=-20)])
        - p1[3:]
        - choose(1, fixed_end_sign=-1, fixed_end_omitted=0) * p2[:3]
    )
    u = rounded(np.linalg.solve(rounded(K), rounded(F)))
    f = k2[:, :3] @ u + choose(1, fixed_end_not_added_back=0) * p2
    return {"K_sys": rounded(K), "F_sys": rounded(F), "u": u, "f_loc_2": rounded(f)}


PLACES = {
    "1": "rotation-sign sin-cos-swapped not-rotated degrees-as-radians wrong-length "
    "load-not-rotated projected-length fixed-end-formula",
    "2": "hinge-ignored hinge-wrong-end hinge-load-not-condensed element-omitted element-doubled "
    "fixed-end-sign fixed-end-omitted fixed-end-not-added-back",
    "v_B": "spring-omitted",
    "phi_B": "moment-sign",
}
MISTAKES = [(code, place) for place, codes in PLACES.items() for code in codes.split()]


def test_the_calculation_without_a_mistake_is_right():
    assert grader.check(problem_from(FRAME), worked()).score == 1


@pytest.mark.parametrize("mistake", MISTAKES, ids=str)
def test_on_a_full_sheet_it_is_named_first_and_costs_once(mistake):
    lost = [
        part
        for part in grader.check(problem_from(FRAME), worked(mistake[0])).parts.values()
        if part.credit < 1
    ]
    assert [claims(part)[0] for part in lost] == [mistake]


@pytest.mark.parametrize("mistake", [each for each in MISTAKES if "added-back" not in each[0]], ids=str)
def test_it_is_named_from_the_displacements_alone(mistake):
    assert mistake in claims(grader.check(problem_from(FRAME), {"u": worked(mistake[0])["u"]}).parts["u"])
