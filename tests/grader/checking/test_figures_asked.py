"""A problem asks for the figures that it needs, and then tells right work from wrong."""

import random

import numpy as np
import pytest

import grader
from benchmarks.by_hand import rounded
from benchmarks.chain_student import worked_sheet
from benchmarks.sheets import passing_a_tenth_off, problem_of
from exercises.key import key_of
from exercises.presenting import statement_of
from exercises.wording import say
from tests.helpers import example, problem_from


def gable(seed, **keys):
    """EA·L²/EI runs from 100, which three figures can solve, to a million, which they cannot."""
    dice = random.Random(seed)
    height, rise, left, right = (dice.uniform(*span) for span in ((3, 6), (0, 3), (2, 6), (2, 6)))
    places = [
        (0, 0),
        (dice.uniform(0, 1), height),
        (left, height + rise),
        (left + right, height),
        (left + right, 0),
    ]
    tables = {
        "kind": "frame",
        "ask": ["K_sys", "F_sys", "u", "reactions", "f_loc_2"],
        "section": {"EI": 20_000, "EA": float(f"{1000 * 10 ** dice.uniform(2, 6):.2g}")},
        "nodes": [{"id": n, "x": round(x, 1), "y": round(y, 1)} for n, (x, y) in enumerate(places, start=1)],
        "elements": [{"id": n, "nodes": [n, n + 1]} for n in range(1, 5)],
        "supports": [{"node": n, "fix": ["u", "v", "phi"][: dice.choice((2, 3))]} for n in (1, 5)],
        "loads": [{"node": 2, "Fx": dice.randint(5, 50)}, {"element": 2, "q": -dice.randint(2, 20)}],
    }
    return problem_from(tables | keys)


def typed(sheet):
    return {name: answer.values.reshape(answer.shape) for name, answer in sheet.items()}


@pytest.mark.parametrize("seed", range(30))
def test_work_in_the_stated_figures_is_right_and_a_tenth_off_is_wrong(seed):
    problem = gable(seed)
    for eliminates in (False, True):
        sheet = typed(worked_sheet(key_of(problem), eliminates=eliminates))
        assert grader.check(problem, sheet).score == 1
        assert grader.check(problem, {"u": sheet["u"]}).parts["u"].status == "correct"
    assert passing_a_tenth_off(problem, 1.1 if seed % 2 else 0.9) == []


def test_those_frames_need_from_few_figures_to_many():
    figures = {grader.solve(gable(seed)).figures for seed in range(30)}
    assert min(figures) <= 4
    assert max(figures) >= 7


def test_the_sheet_states_the_figures():
    problem = problem_of("kassimali-6-7")
    figures = grader.solve(problem).figures
    assert figures > grader.solve(example("braced-square")).figures == 3
    conventions = [say(each, "en") for each in statement_of(key_of(problem)).conventions]
    assert any(f"{figures} significant figures" in each for each in conventions)


def test_a_textbook_frame_with_every_value_too_large_earns_no_part():
    problem = problem_of("kassimali-6-7")
    solution = grader.solve(problem).parts
    result = grader.check(
        problem, {name: 1.4 * np.array(solution[name].value) for name in key_of(problem).ask}
    )
    assert result.parts["u"].status == "wrong"
    assert "correct" not in {part.status for part in result.parts.values()}


def test_an_author_who_sets_too_few_figures_is_warned_and_a_tenth_off_stays_wrong():
    needed = grader.solve(gable(0)).figures
    problem = gable(0, figures=3)
    [warning] = grader.solve(problem).warnings
    assert warning.startswith("with 3 figures, rounding alone moves")
    assert f"set figures = {needed}" in warning
    assert grader.solve(problem).figures == 3
    assert passing_a_tenth_off(problem) == []


def test_an_author_whose_tolerance_passes_wrong_work_is_warned():
    assert "tolerance = 0.2 gives full marks" in grader.solve(gable(0, tolerance=0.2)).warnings[0]


@pytest.mark.parametrize("seed", range(10))
def test_what_follows_from_own_right_parts_is_right_however_far_from_the_key(seed):
    """A matrix within the tolerance can still have quite another solution, if it is badly conditioned."""
    problem = gable(seed)
    parts, figures = grader.solve(problem).parts, grader.solve(problem).figures
    K, F = np.array(parts["K_sys"].value), np.array(parts["F_sys"].value)
    K = rounded(K + 0.018 * np.diag(np.diag(K)), figures)
    u = rounded(np.linalg.solve(K, F), figures)
    assert grader.check(problem, {"u": u}).parts["u"].status == "wrong"
    checked = grader.check(problem, {"K_sys": K, "F_sys": F, "u": u}).parts
    assert [checked[name].status for name in ("K_sys", "u")] == ["correct", "correct"]
    assert grader.check(problem, {"K_sys": K, "F_sys": F, "u": 1.1 * u}).parts["u"].status == "wrong"
