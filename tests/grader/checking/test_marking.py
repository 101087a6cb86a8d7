"""Verdicts, credit and findings on the braced square, with wrong answers worked out independently."""

import numpy as np
import pytest

import grader
from benchmarks.truss_student import worked_truss
from tests.helpers import claims, example, expected, problem_from, tables_of

KEY = {name: np.array(value) for name, value in expected("braced-square")["parts"].items()}
ASKED = ["k_glob_5", "K_sys", "F_sys", "u", "reactions", "N"]


def check(answers, feedback="hint", **keys):
    return grader.check(problem_from(tables_of("braced-square") | keys), answers, feedback)


def statuses(result):
    return [part.status for part in result.parts.values()]


def sheet(*planted):
    tables = tables_of("braced-square")
    tables["elements"] = [element | {"A": 0.004} for element in tables["elements"]]
    return {name: value for name, value in worked_truss(tables, planted).items() if name in ASKED}


def changed(name, at, value):
    wrong = KEY[name].copy()
    wrong[at] = value
    return wrong


@pytest.mark.parametrize(
    ("mistake", "part"),
    [
        (("rotation-sign", "5"), "k_glob_5"),
        (("rotation-sign", "6"), "K_sys"),
        (("degrees-as-radians", "6"), "K_sys"),
        (("not-rotated", "5"), "k_glob_5"),
        (("wrong-length", "6"), "K_sys"),
        (("element-omitted", "2"), "K_sys"),
        (("element-doubled", "1"), "K_sys"),
        (("missed-dof", "v_1"), "K_sys"),
        (("load-sign", "v_2"), "F_sys"),
    ],
)
def test_one_mistake_is_named_and_costs_once(mistake, part):
    result = check(sheet(mistake))
    assert [name for name, each in result.parts.items() if each.credit < 1] == [part]
    assert claims(result.parts[part])[0] == mistake
    assert result.parts["u"].status == "follow-through"


def test_two_mistakes_in_one_part_share_the_first_rank():
    part = check(sheet(("element-omitted", "1"), ("wrong-length", "6"))).parts["K_sys"]
    assert {(f.code, f.element) for f in part.findings if f.rank == 1} == {
        ("element-omitted", "1"),
        ("wrong-length", "6"),
    }


def test_causes_that_fit_equally_are_both_given():
    wrong = KEY["K_sys"].copy()
    wrong[3, 3] -= 280_000
    wrong[2, 2] += 280_000
    wrong[4, 4] += 280_000
    wrong[2, 4] = wrong[4, 2] = -280_000
    part = check({"K_sys": wrong}).parts["K_sys"]
    assert {("sin-cos-swapped", "2"), ("not-rotated", "2")} <= set(claims(part))
    assert [finding.rank for finding in part.findings][:2] == [1, 2]


def test_the_same_mistake_in_a_further_element_is_named_but_not_charged():
    result = check(sheet(("wrong-length", "5"), ("wrong-length", "6")))
    assert (result.parts["K_sys"].status, claims(result.parts["K_sys"])[0]) == (
        "follow-through",
        ("wrong-length", "6"),
    )


def overwritten():
    K = np.zeros((8, 8))
    for element in tables_of("braced-square")["elements"]:
        at = [2 * node - back for node in element["nodes"] for back in (2, 1)]
        K[np.ix_(at, at)] = KEY[f"k_glob_{element['id']}"]
    return K[:5, :5]


def misconnected():
    K = KEY["K_full"].copy()
    K[np.ix_([0, 1, 2, 3], [0, 1, 2, 3])] -= KEY["k_glob_1"]
    K[np.ix_([0, 1, 4, 5], [0, 1, 4, 5])] += KEY["k_glob_1"]
    return K[:5, :5]


def kept(*dofs):
    return KEY["K_full"][np.ix_(dofs, dofs)]


@pytest.mark.parametrize(
    ("name", "answer", "code"),
    [
        ("reactions", -KEY["reactions"], "sign-flipped"),
        ("K_sys", KEY["K_sys"] * 1000, "unit-scale"),
        ("K_sys", kept(0, 1, 2, 3, 4, 5), "extra-dof"),
        ("K_sys", KEY["K_full"], "extra-dof"),
        ("K_sys", kept(0, 2, 4, 1, 3), "dof-order"),
        ("K_sys", kept(0, 1, 2, 3, 5), "wrong-support"),
        ("K_sys", overwritten(), "assembly-overwrite"),
        ("K_sys", misconnected(), "wrong-connectivity"),
        ("K_sys", changed("K_sys", (0, 1), -61_000), "not-symmetric"),
        ("K_sys", changed("K_sys", (0, 0), 317_000), "entry-slip"),
        ("K_sys", np.ones((2, 3)), "wrong-shape"),
        ("F_sys", [10, 0, 0, -10, 0], "load-wrong-dof"),
        ("u", [9e-5, 2e-5, 1e-4, -5e-5, 2e-5], "rounding"),
        ("u", KEY["u"][:4], "missed-dof"),
        ("u", [3.1e-5, -4.4e-5, 2.7e-5, 8.1e-5, 6.3e-5], "unexplained"),
        ("T_5", KEY["T_5"].T, "transposed"),
    ],
)
def test_code(name, answer, code):
    part = check({name: answer}, ask=[name]).parts[name]
    assert part.status == "wrong"
    assert code in [finding.code for finding in part.findings]
    assert part.findings[0].code == code or code == "sign-flipped"


def test_a_load_on_a_support_must_reach_its_reaction():
    loads = [{"node": 2, "Fx": 10, "Fy": -10}, {"node": 3, "Fy": -7}]
    assert (
        claims(check({"reactions": KEY["reactions"]}, loads=loads).parts["reactions"])[0][0]
        == "support-load-omitted"
    )


def test_an_inclined_support_that_is_ignored_is_named_but_unturned_element_axes_are_right():
    level = tables_of("inclined-roller")
    del level["supports"][1]["angle"]
    answers = {
        name: part.value
        for name, part in grader.solve(problem_from(level)).parts.items()
        if name in ("k_glob_3", "K_sys", "u", "N")
    }
    result = grader.check(example("inclined-roller"), answers)
    assert statuses(result) == ["correct", "wrong", "follow-through", "missing", "follow-through"]
    assert result.parts["K_sys"].findings[0].code == "inclined-support-ignored"


def test_another_dof_order_is_wrong_once():
    order = [0, 2, 4, 1, 3]
    result = check({"K_sys": kept(*order), "F_sys": KEY["F_sys"][order], "u": KEY["u"][order], "N": KEY["N"]})
    assert statuses(result) == ["missing", "wrong", "follow-through", "follow-through", "missing", "correct"]


def test_a_slip_follows_through_and_reactions_are_tested_for_balance():
    K = changed("K_sys", (0, 0), 317_000)
    result = check({"K_sys": K, "u": np.linalg.solve(K, KEY["F_sys"]), "reactions": [20, -10, -13.7]})
    assert result.parts["K_sys"].findings[0].entries == [[1, 1]]
    assert result.parts["u"].status == "follow-through"
    assert "not in equilibrium" in result.parts["reactions"].findings[-1].message


def test_a_value_that_follows_from_right_rounded_parts_is_correct():
    K = KEY["K_sys"] + 0.017 * np.diag(np.diag(KEY["K_sys"]))
    u = np.linalg.solve(K, KEY["F_sys"])
    assert check({"u": u}).parts["u"].status == "wrong"
    assert check({"K_sys": K, "u": u}).parts["u"].status == "correct"


def test_a_mistake_in_working_is_charged_to_the_first_asked_part_that_it_spoils():
    result = check(sheet(("rotation-sign", "5")), ask=["F_sys", "u", "N"])
    assert statuses(result) == ["correct", "wrong", "follow-through"]
    assert claims(result.parts["u"])[0] == ("rotation-sign", "5")
    assert result.working["k_glob_5"].points == 0


def test_wrong_working_that_spoils_nothing_costs_nothing():
    assert check({"K_sys": changed("K_sys", (0, 0), 1), "u": KEY["u"]}, ask=["u"]).score == 1


def test_zeros_earn_nothing():
    result = check({name: 0 * KEY[name] for name in ASKED})
    assert result.score == 0
    assert {finding.code for part in result.parts.values() for finding in part.findings} == {"unexplained"}


def test_other_usual_forms_are_right():
    c = 0.5**0.5
    T = np.kron(np.eye(2), [[c, c], [-c, c]])
    assert check({"T_5": T, "u": [*KEY["u"], 0, 0, 0]}, ask=["T_5", "u"]).score == 1


def test_the_score_weights_points_and_partial_credit():
    answers = {"N": changed("N", 0, 8.3), "u": KEY["u"]}
    keys = {"ask": ["u", "N", "F_sys"], "points": {"u": 3}}
    assert check(answers, **keys).score == pytest.approx((3 + 0.75 * 5 / 6) / 5, abs=1e-4)
    assert check(answers, partial_credit={"entries": 0.3}, **keys).score == pytest.approx((3 + 0.25) / 5)
    assert check(answers, partial_credit=False, **keys).score == pytest.approx(3 / 5)


def test_tolerance_and_figures_can_be_tightened():
    answers = {"u": KEY["u"] * 1.004}
    assert check(answers, tolerance=0.001).parts["u"].status == "correct"
    assert check(answers, tolerance=0.001, figures=0).parts["u"].status == "wrong"


def test_feedback_levels_show_more_and_more():
    verdict, hint, full = (
        check({"N": -KEY["N"]}, level).model_dump(mode="json") for level in ("verdict", "hint", "full")
    )
    assert verdict["score"] == hint["score"] == full["score"]
    assert verdict["parts"]["N"]["findings"] == []
    assert hint["parts"]["N"]["findings"]
    assert "expected" not in hint["parts"]["N"]
    assert full["parts"]["N"]["expected"]["value"] == pytest.approx(KEY["N"])
