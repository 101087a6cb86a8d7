"""Faults outside the catalogue, on sheets that are worked out here or by the independent student."""

import numpy as np
import pytest

import grader
from benchmarks.by_hand import rounded
from benchmarks.truss_student import worked_truss
from tests.helpers import own_key, problem_from, tables_of

AREAS = [0.004, 0.003, 0.0025, 0.0035, 0.0015, 0.002]
ASKED = ["K_sys", "F_sys", "u", "reactions", "N"]


def truss(change=lambda tables: None):
    tables = tables_of("braced-square") | {"ask": ASKED}
    tables["elements"] = [element | {"A": A} for element, A in zip(tables["elements"], AREAS, strict=True)]
    change(tables)
    return tables


def checked(sheet, language="en"):
    return grader.check(
        problem_from(truss()), {name: sheet[name] for name in ASKED if name in sheet}, language=language
    )


def lost(result):
    return {name: part for name, part in result.parts.items() if part.status == "wrong"}


def test_the_area_from_the_row_above_is_named_with_both_values():
    [part] = lost(
        checked(worked_truss(truss(lambda tables: tables["elements"][5].update(A=0.0015))))
    ).values()
    finding = part.findings[0]
    assert (finding.code, finding.datum, finding.element) == ("data-misread", "A", "6")
    assert "Your numbers follow from A = 0.0015 for element 6; the sheet gives 0.002." in finding.message


@pytest.mark.parametrize("y", [0.3, 0.9, 2.6, 3.3, 4, 7.5, 30])
@pytest.mark.parametrize("language", ["en", "de"])
def test_a_misread_coordinate_costs_once_however_large(y, language):
    result = checked(worked_truss(truss(lambda tables: tables["nodes"][1].update(y=y))), language)
    [part] = lost(result).values()
    finding = part.findings[0]
    assert (finding.code, finding.datum, finding.node) == ("data-misread", "y", "2")
    assert f"y = {y} " in finding.message
    assert result.score >= 0.9


def test_a_dropped_minus_is_named():
    def hanging(tables):
        tables["nodes"][1]["y"] = -3

    sheet = worked_truss(truss())
    [part] = lost(grader.check(problem_from(truss(hanging)), {name: sheet[name] for name in ASKED})).values()
    assert "y = 3 at node 2; the sheet gives -3" in part.findings[0].message


def test_one_section_for_all_bars_is_named():
    def one_section(tables):
        tables["elements"] = [element | {"A": 0.004} for element in tables["elements"]]

    [part] = lost(checked(worked_truss(truss(one_section)))).values()
    assert "A = 0.004 in every row" in part.findings[0].message


def test_two_misread_data_cost_two_parts_at_most():
    def both(tables):
        tables["nodes"][0]["x"] = 0.6
        tables["loads"][0]["Fx"] = 37

    assert list(lost(checked(worked_truss(truss(both))))) == ["K_sys", "F_sys"]


def test_a_misread_datum_of_a_symbolic_problem_is_located():
    def cantilevers(second):
        nodes = [{"id": n, "x": x} for n, x in enumerate((0, "L", second), start=1)]
        return {
            "kind": "beam",
            "symbols": ["L", "EI", "P"],
            "section": {"EI": "EI"},
            "nodes": nodes,
            "elements": [{"id": 1, "nodes": [1, 2]}, {"id": 2, "nodes": [2, 3]}],
            "supports": [{"node": node, "fix": ["v", "phi"]} for node in (1, 3)],
            "loads": [{"node": 2, "Fy": "-P"}],
        }

    # The spans are L and 2L, and this is the matrix of L and 3L.
    sheet = {"K_sys": "EI/L^3 [112/9, -16L/3; -16L/3, 16L^2/3]"}
    finding = grader.check(problem_from(cantilevers("3*L")), sheet).parts["K_sys"].findings[0]
    assert (finding.code, finding.datum, finding.node) == ("data-misread", "x", "3")
    assert "x = 4·L" in finding.message


GIRDER = {
    "kind": "beam",
    "ask": ["K_sys", "F_sys", "u", "f_loc_2"],
    "section": {"EI": 24_000},
    "nodes": [{"id": n, "x": x} for n, x in enumerate((0, 6, 14), start=1)],
    "elements": [{"id": 1, "nodes": [1, 2]}, {"id": 2, "nodes": [2, 3]}],
    "supports": [{"node": 1, "fix": ["v", "phi"]}, {"node": 2, "fix": ["v"]}, {"node": 3, "fix": ["v"]}],
    "loads": [{"element": 2, "q": -18}, {"node": 3, "M": 40}],
}
K_GIRDER = np.array([[28_000.0, 6000], [6000, 12_000]])


def girder(moment=96, solve=np.linalg.solve):
    held = np.array([72, moment, 72, -moment])
    F = np.array([0, 40]) - held[[1, 3]]
    u = rounded(solve(K_GIRDER, F))
    forces = np.array([[2250, 2250], [12_000, 6000], [-2250, -2250], [6000, 12_000]]) @ u + held
    return grader.check(
        problem_from(GIRDER), {"K_sys": K_GIRDER, "F_sys": F, "u": u, "f_loc_2": rounded(forces)}
    )


def test_69_for_96_is_located_in_the_step_that_was_not_handed_in():
    assert girder().score == 1
    [(name, part)] = lost(girder(moment=69)).items()
    finding = part.findings[0]
    assert (name, finding.code, finding.element) == ("F_sys", "entry-slip", "2")
    assert finding.step in ("p_clamped_2", "p_loc_2", "p_glob_2")
    assert "96" not in finding.message


@pytest.mark.parametrize(
    ("solve", "words"),
    [
        (lambda K, F: F / np.diag(K), "Only the diagonal"),
        (lambda K, F: (2 * np.diag(np.diag(K)) - K) @ F / np.linalg.det(K), "have not changed places"),
        (lambda K, F: np.linalg.solve(K, F) * 300 / 372, "ad + bc"),
    ],
)
def test_a_slip_in_solving_is_named(solve, words):
    [(name, part)] = lost(girder(solve=solve)).items()
    assert (name, part.findings[0].code) == ("u", "wrong-inverse")
    assert words in part.findings[0].message


def test_displacements_from_nowhere_are_held_against_the_students_own_equations():
    sheet = worked_truss(truss())
    part = checked(
        {"K_sys": sheet["K_sys"], "F_sys": sheet["F_sys"], "u": sheet["u"] * [1.7, -0.4, 0.6, 2.3, 1.3]}
    ).parts["u"]
    assert [finding.code for finding in part.findings] == ["not-solved"]


def test_what_is_not_explained_names_the_steps_to_hand_in():
    part = checked({"u": worked_truss(truss())["u"] * [1.7, -0.4, 0.6, 2.3, 1.3]}).parts["u"]
    assert "K_sys" in part.findings[0].message
    assert "F_sys" in part.findings[0].message


def test_a_first_step_is_not_told_to_hand_in_earlier_ones():
    k = [[1.3e5, -2.9e5], [-7.7e5, 4.1e4]]
    part = grader.check(problem_from(truss() | {"ask": ["k_loc_1"]}), {"k_loc_1": k}).parts["k_loc_1"]
    assert part.status == "wrong"
    assert not any("Hand in" in finding.message for finding in part.findings)


def test_no_hint_is_given_twice():
    dice, sheet = np.random.default_rng(3), worked_truss(truss())
    result = checked({name: sheet[name] * dice.uniform(0.5, 1.6, sheet[name].shape) for name in ASKED})
    for part in result.parts.values():
        messages = [finding.message for finding in part.findings]
        assert 0 < len(messages) == len(set(messages))


def test_a_diagonal_matrix_leaves_no_system_to_solve():
    sheet = worked_truss(truss())
    K = np.diag(np.diag(sheet["K_sys"]))
    result = checked({"K_sys": K, "F_sys": sheet["F_sys"], "u": rounded(sheet["F_sys"] / np.diag(K))})
    assert (result.parts["u"].status, result.parts["u"].credit) == ("wrong", 0)


def test_after_a_unit_transformation_the_global_matrix_is_only_a_copy():
    problem = grader.generate("frame-element", 1, 1).changed(ask=("k_loc_1", "T_1", "k_glob_1"))
    k = own_key(problem)["k_loc_1"]
    parts = grader.check(problem, {"k_loc_1": k, "T_1": np.eye(6), "k_glob_1": k}).parts
    assert [(part.status, part.credit) for part in parts.values()][::2] == [("correct", 1), ("wrong", 0)]


def test_a_modal_load_must_go_with_the_sign_of_its_mode():
    tables = {
        "kind": "dynamics",
        "masses": [2, 1],
        "springs": [400, 200],
        "load": [0, 10],
        "ask": ["modes", "F_modal"],
    }
    modes = np.array([[1, 1], [2, -1]])

    def status(modes, F_modal):
        return (
            grader.check(problem_from(tables), {"modes": modes, "F_modal": F_modal}).parts["F_modal"].status
        )

    assert status(modes, [20, -10]) == status(modes * [1, -1], [20, 10]) == "correct"
    assert status(modes, [20, 10]) == "wrong"


@pytest.mark.parametrize("scale", [1e-200, 1e30])
@pytest.mark.parametrize("part", ["K_sys", "u"])
def test_numbers_that_overflow_later_steps_are_only_wrong(part, scale):
    sheet = worked_truss(truss())
    assert checked(sheet | {part: scale * sheet[part], "N": 1.7 * sheet["N"]}).parts[part].status == "wrong"
