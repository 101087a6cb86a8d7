"""Modes and time steps, against SciPy, closed forms and the order of convergence."""

import numpy as np
import pytest
from scipy.integrate import solve_ivp
from scipy.linalg import eigh

import grader
from tests.helpers import problem_from, values

M = np.array([[2.0, 0.5], [0.5, 1.0]])
K = np.array([[6.0, -2.0], [-2.0, 4.0]])
C = 0.1 * M + 0.05 * K
MOTION = {"load": ["3*sin(2*t)", "10"], "u0": [0.4, -0.2], "v0": [1, 0.5]}


def system(**keys):
    return problem_from({"kind": "dynamics", "M": M.tolist(), "K": K.tolist()} | keys)


def history(method, steps, **keys):
    problem = system(method=method, dt=2 / steps, steps=steps, C=C.tolist(), **MOTION | keys)
    return np.array(values(problem)["u_steps"])


def integrated(load, times):
    def rates(t, state):
        return [*state[2:], *np.linalg.solve(M, load(t) - C @ state[2:] - K @ state[:2])]

    start = MOTION["u0"] + MOTION["v0"]
    return solve_ivp(rates, (0, 2), start, t_eval=times, rtol=1e-10, atol=1e-12).y[:2].T


@pytest.mark.parametrize("size", [1, 2, 3, 6])
def test_modes_agree_with_scipy(size):
    A, B = np.random.default_rng(size).integers(-3, 4, (2, size, size))
    mass, stiffness = A @ A.T + np.eye(size), B @ B.T + 2 * np.eye(size)
    found = values(system(M=mass.tolist(), K=stiffness.tolist(), normalise="mass"))
    roots, shapes = eigh(stiffness, mass)
    np.testing.assert_allclose(found["omega"], np.sqrt(roots))
    np.testing.assert_allclose(np.abs(found["modes"]), np.abs(shapes), atol=1e-8)


def test_superposition_agrees_with_an_ode_solver():
    wanted = integrated(lambda t: np.array([3 * np.sin(2 * t), 10]), [0.5, 1, 1.5, 2])
    np.testing.assert_allclose(history("modal", 4), wanted, atol=2e-6)


def test_a_table_of_loads_is_linear_between_its_rows():
    keys = {key: MOTION[key] for key in ("u0", "v0")} | {"load_table": [[0, 0, 0], [0.7, 7, -14]]}
    found = values(system(method="modal", dt=0.5, steps=4, C=C.tolist(), **keys))["u_steps"]
    wanted = integrated(lambda t: min(t, 0.7) * np.array([10, -20]), [0.5, 1, 1.5, 2])
    np.testing.assert_allclose(found, wanted, atol=1e-6)


@pytest.mark.parametrize("method", ["newmark", "central-difference"])
def test_an_integrator_converges_at_second_order(method):
    exact = history("modal", 4)[-1]
    errors = [np.abs(history(method, steps)[-1] - exact).max() for steps in (20, 40, 80)]
    np.testing.assert_allclose(-np.diff(np.log2(errors)), 2, atol=0.05)


def test_the_trapezoidal_rule_keeps_the_energy():
    found = values(system(method="newmark", dt=3, steps=12, u0=[1, 0]))
    energies = [
        u @ K @ u + v @ M @ v
        for u, v in zip(*map(np.array, (found["u_steps"], found["v_steps"])), strict=True)
    ]
    np.testing.assert_allclose(energies, K[0, 0])


def test_a_shear_building_has_its_known_frequencies():
    problem = problem_from(
        {"kind": "dynamics", "arrangement": "building", "masses": [2] * 4, "springs": [800] * 4}
    )
    wanted = 40 * np.sin((2 * np.arange(4) + 1) * np.pi / 18)
    np.testing.assert_allclose(values(problem)["omega"], wanted)


def test_rayleigh_damping_gives_two_modes_their_ratios():
    found = values(system(rayleigh={"ratios": [0.02, 0.1]}))
    roots, shapes = eigh(K, M)
    np.testing.assert_allclose(
        np.diag(shapes.T @ found["C_sys"] @ shapes) / (2 * np.sqrt(roots)), [0.02, 0.1]
    )


@pytest.mark.parametrize(("share", "is_unstable"), [(0.98, False), (1.02, True)])
def test_the_author_is_warned_just_where_the_steps_blow_up(share, is_unstable):
    dt = share * 2 / np.sqrt(eigh(K, M)[0][-1])
    solution = grader.solve(system(method="central-difference", dt=float(dt), steps=60, u0=[1, 0]))
    assert (np.abs(solution.parts["u_steps"].value).max() > 1000) == is_unstable
    assert bool(solution.warnings) == is_unstable


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"K": [[6, -2], [2, 4]]}, r"K: it must be symmetric, but \(1, 2\)"),
        ({"M": [[1, 1], [1, 1]]}, "M: it must be positive definite"),
        ({"u0": [1]}, "u0: expected 2 entries"),
        ({"method": "newmark"}, "needs `dt`"),
        ({"method": "modal", "dt": 1, "steps": 1, "C": [[1, 0], [0, 0]]}, "couples the modes"),
    ],
)
def test_a_faulty_system_is_refused_with_its_cause(keys, message):
    with pytest.raises(grader.ProblemError, match=message):
        system(**keys)
