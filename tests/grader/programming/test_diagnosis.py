"""Right code passes however it is written, and a planted mistake is named."""

import re
import runpy

import numpy as np
import pytest

from exercises.wording import catalogue
from grader.programming.tasks import TASKS
from tests.grader.programming.course import ASSIGNMENT, cases_of, told, written

NEWMARK = "def newmark_step(M, C, K, u, v, a, F_next, dt, beta, gamma):"
SWAPPED = ("math.cos(angle), math.sin(angle)", "math.sin(angle), math.cos(angle)")
PLANTED = [
    ("bar_transformation", *SWAPPED, "sin-cos-swapped"),
    ("bar_global", *SWAPPED, "sin-cos-swapped"),
    ("frame_transformation", *SWAPPED, "sin-cos-swapped"),
    ("frame_global", *SWAPPED, "sin-cos-swapped"),
    (
        "frame_global",
        "T.T @ frame_local(EA, EI, math.dist(*xy)) @ T",
        "T @ frame_local(EA, EI, math.dist(*xy)) @ T.T",
        "rotation-sign",
    ),
    ("frame_transformation", "    return T\n", "    return T.T\n", "rotation-sign"),
    ("bar_transformation", "[0, 0, -s, c]])", "[0, 0, -s, c]]).T", "rotation-sign"),
    (
        "bar_global",
        "    return math.cos",
        "    angle = math.degrees(angle)\n    return math.cos",
        "degrees-as-radians",
    ),
    ("bar_global", "EA / math.dist(*xy)", "EA", "missing-factor"),
    ("bar_local", "k = EA / L", "k = EA", "missing-factor"),
    ("frame_local", "6 * EI / L**2", "-6 * EI / L**2", "moment-sign"),
    ("triangle_stiffness", "det(corners) / 2", "det(corners)", "triangle-half"),
    ("triangle_stiffness", "t * area", "area", "thickness-omitted"),
    ("quad_stiffness", "if plane_strain else", "if False else", "plane-state-swapped"),
    ("quad_stiffness", "inv(J) @", "inv(J.T) @", "jacobian-transposed"),
    ("quad_stiffness", " * np.linalg.det(J)", "", "det-j-omitted"),
    ("assemble", "column] +=", "column] =", "assembly-overwrite"),
    ("assemble", "range(len(dofs))", "range(1, len(dofs))", "element-omitted"),
    ("solve", "F -= K[:, dof] * value", "pass", "settlement-omitted"),
    ("solve", "F -= K[:, dof]", "F += K[:, dof]", "settlement-sign"),
    ("natural_modes", "np.sqrt(roots[order])", "roots[order]", "omega-squared"),
    ("natural_modes", "np.argsort(roots)", "np.argsort(-roots)", "mode-order"),
    ("natural_modes", "np.linalg.inv(M) @ K", "K", "mass-ignored"),
    ("newmark_step", "dt, beta, gamma):", "dt, gamma, beta):", "newmark-parameters-swapped"),
    ("newmark_step", " + C @ damping", "", "damping-omitted"),
    ("central_difference_step", "inv(M + dt / 2 * C)", "inv(M)", "damping-omitted"),
]
# Wrong, but in no way that the catalogue knows.
UNUSUAL = [
    ("frame_local", "12 * EI", "12.01 * EI"),
    ("frame_global", "2 * EI / L\n", "3 * EI / L\n"),
    ("bar_global", "[-c, -s, c, s]", "[-c, -s, c, c]"),
    ("quad_stiffness", "3**-0.5", "0.577"),
    ("assemble", "k_elements[e][i, j]", "k_elements[e][i, i]"),
    ("solve", "F -= K[:, dof]", "F -= 0.5 * K[:, dof]"),
    ("newmark_step", NEWMARK, f"{NEWMARK}\n    gamma = 0.5"),
    ("newmark_step", " + dt * (0.5 * gamma / beta - 1) * a", ""),
    ("central_difference_step", "2 * M @ u", "M @ u"),
]
ALSO_RIGHT = [
    ("assemble", "    return K\n", "    import scipy.sparse\n    return scipy.sparse.csr_array(K)\n"),
    ("natural_modes", "vectors[:, order]", "-7j * 1j * vectors[:, order]"),
    ("newmark_step", "return u_next, v_next, a_next", "return np.array([u_next, v_next, a_next])"),
    (
        "solve",
        "    for dof, value in zip(fixed",
        "    K[fixed, fixed] += 1e15\n    F[fixed] += 1e15 * u_fixed\n"
        "    return np.linalg.solve(K, F)\n    for dof, value in zip(fixed",
    ),
]


def codes_in(message):
    return re.findall(r"\[([a-z][a-z-]+)\]$", message, re.MULTILINE)


@pytest.mark.parametrize(
    ("name", "old", "new"), [(name, "", "") for name in ASSIGNMENT.functions] + ALSO_RIGHT
)
def test_right_code_passes(name, old, new, tmp_path):
    assert told(written(tmp_path, old, new), name) == ""


@pytest.mark.parametrize(("name", "old", "new", "code"), PLANTED)
def test_a_planted_mistake_is_named(name, old, new, code, tmp_path):
    message = told(written(tmp_path, old, new), name)
    assert codes_in(message)[:1] == [code], message
    assert "sheet" not in message
    assert len(message) < 1000


@pytest.mark.parametrize(("name", "old", "new"), UNUSUAL)
def test_an_unusual_mistake_fails_without_a_false_name(name, old, new, tmp_path):
    message = told(written(tmp_path, old, new), name)
    assert " is wrong. " in message
    assert codes_in(message) == [], message


def test_the_place_is_named(tmp_path):
    message = told(written(tmp_path, "[0, m, r, 0, -m, 2 * r]", "[0, m, r, 0, -m, r]"), "frame_local")
    assert "Wrong entries: [5, 5]." in message
    message = told(written(tmp_path, "v + dt * (", "v - dt * ("), "newmark_step")
    assert message.startswith("v_next is wrong.")


def test_a_mistake_in_some_directions_only_is_found(tmp_path):
    path = written(tmp_path, "xy[1][0] - xy[0][0])", "abs(xy[1][0] - xy[0][0]))")
    assert "fails on 3 of 6 problems" in told(path, "frame_transformation")


@pytest.mark.parametrize(
    ("name", "old", "new"), [("frame_global", *SWAPPED), ("assemble", "column] +=", "column] =")]
)
def test_the_printed_call_repeats_the_problem(name, old, new, tmp_path, monkeypatch):
    message = told(written(tmp_path, old, new), name)
    (tmp_path / "fem.py").write_text(f"def {name}(*given):\n    return given", encoding="utf-8")
    *imports, call = (line.strip() for line in message.splitlines() if line.startswith("    "))
    script = ["import sys", *imports, f"given = {call}", "del sys.modules['fem']"]
    (tmp_path / "again.py").write_text("\n".join(script), encoding="utf-8")
    monkeypatch.chdir(tmp_path)
    monkeypatch.syspath_prepend(tmp_path)
    number = int(re.search(r"This is problem (\d+)", message)[1])
    np.testing.assert_equal(runpy.run_path("again.py")["given"], cases_of(name)[number - 1].arguments)


def test_the_tasks_list_only_known_mistakes():
    codes = {code for task in TASKS.values() for code in task.mistakes}
    assert [code for code in codes if f"finding.{code}.title" not in catalogue("en")] == []
