"""What students are free to choose in dynamics, and follow-through from step to step."""

import numpy as np
import pytest
from scipy.linalg import eigh

import grader
from tests.helpers import claims, problem_from

M, K = np.diag([2.0, 1.0]), np.array([[6.0, -2.0], [-2.0, 4.0]])
ROOTS, SHAPES = eigh(K, M)
F, DT = np.array([0.0, 10.0]), 0.28


def system(**keys):
    return problem_from({"kind": "dynamics", "M": M.tolist(), "K": K.tolist(), "load": F.tolist()} | keys)


def statuses(problem, **answers):
    return [grader.check(problem, answers).parts[name].status for name in answers]


def central_steps(slip_at=None):
    present, past = np.zeros(2), DT**2 / 2 * np.linalg.solve(M, F)
    rows = []
    for step in range(1, 6):
        present, past = 2 * present - past + DT**2 * np.linalg.solve(M, F - K @ present), present
        present = present * [1, 1.3] if step == slip_at else present
        rows.append(present)
    return np.array(rows)


def test_later_parts_follow_the_scale_of_the_students_modes():
    modes = SHAPES * [-7, 0.3]
    problem = system(ask=["modes", "M_modal", "F_modal"])
    own = {"modes": modes, "M_modal": np.diag(modes.T @ M @ modes), "F_modal": modes.T @ F}
    assert statuses(problem, **own) == ["correct"] * 3
    assert statuses(problem, **own | {"M_modal": own["M_modal"] * [1, 1.5]})[1] == "wrong"


def test_a_repeated_frequency_takes_any_basis_but_not_one_mode_twice():
    ring = [[3, -1, -1], [-1, 3, -1], [-1, -1, 3]]
    problem = problem_from({"kind": "dynamics", "M": np.eye(3).tolist(), "K": ring})
    assert statuses(problem, modes=[[1, 1, 0], [1, -1, 2], [1, 0, -2]]) == ["correct"]
    assert statuses(problem, modes=[[1, 1, 2], [1, -1, -2], [1, 0, 0]]) == ["wrong"]


def test_frequencies_in_hertz_need_their_unit():
    text = " ".join(f"{value:.3g}" for value in np.sqrt(ROOTS) / (2 * np.pi))
    assert statuses(system(), omega=f"[{text}] Hz") == ["correct"]
    assert claims(grader.check(system(), {"omega": text}).parts["omega"])[0] == ("hertz-for-radians", None)


@pytest.mark.parametrize("step", [2, 3, 5])
def test_the_first_wrong_step_is_named_and_the_later_ones_follow(step):
    problem = system(method="central-difference", dt=DT, steps=5)
    assert statuses(problem, u_steps=central_steps()) == ["correct"]
    part = grader.check(problem, {"u_steps": central_steps(slip_at=step)}).parts["u_steps"]
    assert f"step {step}" in part.findings[0].message
    assert part.findings[0].entries == [[step, 2]]
    assert part.credit > 0.6


def test_a_last_step_that_is_a_tenth_off_is_wrong():
    problem = grader.generate("newmark", 1102, 2)
    steps = np.array(grader.solve(problem).parts["u_steps"].value)
    steps.flat[np.abs(steps).argmax()] *= 1.1
    assert statuses(problem, u_steps=steps) == ["wrong"]


def test_a_critical_step_from_the_lowest_frequency_is_named():
    problem = system(method="central-difference", dt=DT, steps=2)
    part = grader.check(problem, {"dt_crit": f"{2 / np.sqrt(ROOTS[0]):.3g}"}).parts["dt_crit"]
    assert claims(part)[0] == ("dt-crit-lowest-mode", None)


@pytest.mark.parametrize(("part", "code"), [("acc_0", "initial-acceleration-zero"), ("u_prev", "start-step")])
def test_a_start_from_zeros_is_named_and_followed(part, code):
    problem = system(method="central-difference", dt=DT, steps=2)
    first = DT**2 * np.linalg.solve(M, F)
    second = 2 * first + DT**2 * np.linalg.solve(M, F - K @ first)
    parts = grader.check(problem, {part: [0, 0], "u_steps": [first, second]}).parts
    assert claims(parts[part])[0] == (code, None)
    assert parts["u_steps"].status == "follow-through"
    assert grader.check(problem, {"u_steps": np.zeros((2, 2))}).score == 0
