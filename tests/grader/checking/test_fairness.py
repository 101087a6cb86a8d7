"""Students are marked on their own model and in their course's conventions; symbols are treated as numbers."""

import numpy as np
import pytest

import grader
from tests.helpers import EXAMPLES, claims, example, expected, problem_from, run, tables_of, values

SPRINGS = {name: np.array(value) for name, value in expected("frame-with-springs")["parts"].items()}
# The sway frame with a clamped girder and a free rotation at C, worked by hand.
OTHER_MODEL = {
    "K_sys": "EI/L^3 [12 6L 0; 6L 8L^2 2L^2; 0 2L^2 4L^2]",
    "F_sys": "[3qL; -qL^2/3; qL^2/3]",
    "u": "[qL⁴/(2EI); -qL^3/2EI; qL^3/(3EI)]",
}


def statuses(result):
    return [part.status for part in result.parts.values()]


def test_the_other_element_for_a_pinned_end_is_right():
    result = grader.check(example("sway-frame"), OTHER_MODEL)
    assert result.score == 1
    assert "other element" in result.notes[0]


def test_a_mistake_is_diagnosed_on_the_other_model():
    result = grader.check(example("sway-frame"), OTHER_MODEL | {"F_sys": "[3qL; qL^2/3; -qL^2/3]", "u": None})
    assert statuses(result) == ["correct", "wrong", "missing"]
    assert claims(result.parts["F_sys"])[0] == ("fixed-end-sign", "2")


def test_prescribed_dofs_leave_no_choice():
    problem = problem_from(tables_of("sway-frame") | {"dofs": ["u_B", "phi_B"]})
    assert grader.check(problem, OTHER_MODEL).parts["K_sys"].status == "wrong"
    result = grader.check(problem, {"dofs": "[phi_B, u_B]", "F_sys": "[-qL^2/2; 3qL]"})
    assert claims(result.parts["F_sys"])[0][0] == "dof-order"
    assert "fixes its DOFs" in result.notes[0]


def test_a_rotation_left_out_without_a_hinged_element_is_a_missed_dof():
    tables = tables_of("sway-frame")
    del tables["elements"][1]["hinges"]
    problem = problem_from(tables)
    assert grader.check(problem, {"K_sys": "EI/L^3 [12 6L; 6L 7L^2]"}).parts["K_sys"].status == "correct"
    assert claims(grader.check(problem, {"K_sys": "EI/L^3 [12 6L; 6L 8L^2]"}).parts["K_sys"])[0] == (
        "missed-dof",
        "phi_C",
    )


@pytest.mark.parametrize(
    "dofs", ["[phi_B, u_B]", "φ_B; u_C", "['phiB' 'uB']'", ["phi_B", "u_B"], r"[\varphi_{B}, u_{B}]"]
)
def test_a_declared_order_is_the_one_marked(dofs):
    answers = {
        "dofs": dofs,
        "K_sys": "EI/L^3 [7L^2 6L; 6L 12]",
        "F_sys": "[-qL^2/2; 3qL]",
        "u": "qL^3/(2EI) [-1; L]",
    }
    assert grader.check(example("sway-frame"), answers).score == 1


def test_a_declared_order_may_use_the_other_model():
    sheet = "dofs = [phi_C, phi_B, u_B]\nF_sys = [qL^2/3; -qL^2/3; 3qL]"
    assert grader.check_text(example("sway-frame"), sheet).parts["F_sys"].status == "correct"


def test_a_declared_order_that_lacks_a_dof_is_diagnosed():
    K = np.array(expected("braced-square")["parts"]["K_sys"])[np.ix_([2, 3, 0, 1], [2, 3, 0, 1])]
    result = grader.check(example("braced-square"), {"dofs": "[u_2 v_2 u_1 v_1]", "K_sys": K})
    assert ("missed-dof", "u_3") in claims(result.parts["K_sys"])


def test_symbolic_follow_through_and_wrong_dimension():
    answers = {
        "K_sys": "EI/L^3 [12 6L; 6L 8L^2]",
        "F_sys": "[3qL; -qL^2/2]",
        "u": "[9qL^4/(20EI); -2qL^3/(5EI)]",
    }
    result = grader.check(example("sway-frame"), answers)
    assert statuses(result) == ["wrong", "correct", "follow-through"]
    assert claims(result.parts["K_sys"])[0] == ("hinge-ignored", "2")
    finding = (
        grader.check(example("sway-frame"), {"K_sys": "[12EI/L^2, 6EI/L^2; 6EI/L^2, 7EI/L]"})
        .parts["K_sys"]
        .findings[0]
    )
    assert (finding.code, finding.entries) == ("wrong-dimension", [[1, 1]])


def test_a_small_bending_term_is_not_hidden_by_an_axial_one():
    K = SPRINGS["K_sys"].copy()
    K[1, 4] = K[4, 1] = -2500
    part = grader.check(example("frame-with-springs"), {"K_sys": K}).parts["K_sys"]
    assert (part.status, part.findings[0].entries) == ("wrong", [[2, 5], [5, 2]])


def test_a_wrong_rotation_is_not_hidden_by_millimetres():
    part = grader.check(example("three-span-beam"), {"u": [-0.00048, -1.92, 0.00019, 0.00072]}).parts["u"]
    assert (part.status, part.findings[0].entries) == ("wrong", [[3, 1]])


def test_a_downward_axis_with_clockwise_moments_is_the_mirrored_structure():
    mirrored = tables_of("frame-with-springs")
    for entry in (*mirrored["nodes"], *mirrored["loads"]):
        entry |= {key: -entry[key] for key in ("y", "Fy", "M", "P", "q") if key in entry}
    course = problem_from(
        tables_of("frame-with-springs") | {"conventions": {"y": "down", "moments": "clockwise"}}
    )
    found = values(course)
    for name, value in values(problem_from(mirrored)).items():
        np.testing.assert_allclose(found[name], value, atol=1e-7, err_msg=name)


def test_mistakes_are_named_under_a_courses_conventions():
    problem = problem_from(
        tables_of("sway-frame") | {"conventions": {"moments": "clockwise", "names": {"K_sys": "K_red"}}}
    )
    assert grader.solve(problem).parts["F_sys"].exact == ["3*L*q", "L**2*q/2"]
    result = grader.check_text(problem, "K_red = EI/L^3 [12 -6L; -6L 7L^2]\nF_sys = [3qL; -qL^2/2]")
    assert (result.parts["K_sys"].status, result.parts["K_sys"].name, result.notes) == (
        "correct",
        "K_red",
        None,
    )
    assert ("fixed-end-sign", "2") in claims(result.parts["F_sys"])


def test_conventions_are_set_once_for_drawn_problems(tmp_path):
    run(
        "new",
        "truss",
        "--seed",
        1,
        "-o",
        "p.toml",
        "--answers",
        "a.txt",
        "--conventions",
        EXAMPLES / "conventions.toml",
        cwd=tmp_path,
    )
    assert "\nK_red = " in (tmp_path / "a.txt").read_text(encoding="utf-8")
    shown, load = run("show", "p.toml", cwd=tmp_path).stdout, grader.generate("truss", 1).loads[0]
    assert "y down" in shown
    assert f"Fy = {-load.Fy} kN" in shown
