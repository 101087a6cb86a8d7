import numpy as np
import pytest

from exercises.registry import families
from exercises.screening.families import screened
from grader.checking.sheet_check import check_sheet
from grader.results.solving import solution_of
from grader.service.students.form import Form
from grader.service.students.preview import readings_of
from tests.grader.service.homework import fields


def previewed(key, part, text):
    form = Form(key, "en", fields({part: text}))
    return readings_of(form)[part].value


@pytest.mark.parametrize(
    ("part", "text", "expected"),
    [
        ("K_sys", "[1 2 3 4 5 6 7 8 9]", [[1, 2, 3, 4, 5, 6, 7, 8, 9]]),
        ("K_sys", "(1e3) * [1\t2;\n.\t3]", [[1000, 2000], [2000, 3000]]),
        ("F_sys", "F_sys = [1 2 3]", [1, 2, 3]),
        ("u", "[1 2 3] mm", [0.001, 0.002, 0.003]),
        ("u", "[0,5; 0,25]", [0.5, 0.25]),
        ("u", "[0,5 0,25]", [0.5, 0.25]),
        ("u", "[1,5;\n2,5]", [1.5, 2.5]),
        ("u", "v_9 = 1\nu_1 = 2", [1, 2]),
        ("u", "v_9\t1\nu_1\t2", [1, 2]),
    ],
)
def test_a_preview_is_the_same_whatever_the_key(part, text, expected):
    keys = [screened(families()["truss"], 5, level) for level in (1, 3)]
    assert len(keys[0].free_dofs) == 3 < len(keys[1].free_dofs)
    small, large = (previewed(key, part, text) for key in keys)
    assert small == large and small.value == expected
    assert small.rows == (["v_9", "u_1"] if "v_9" in text else None) and small.columns is None


def test_a_preview_shows_both_readings_where_the_size_would_choose():
    reading = readings_of(Form(screened(families()["truss"], 5, 1), "en", {"part.u": "[1,5 2,5 3,5]"}))["u"]
    assert (reading.value.value, reading.other.value) == ([1.5, 2.5, 3.5], [1, 5, 2, 5, 3, 5])


@pytest.mark.parametrize("family", families())
def test_a_right_answer_as_the_grid_writes_it_is_previewed_and_earns_full_marks(family):
    key = screened(families()[family], 2)
    typed = {}
    for name, part in solution_of(key, False, "en", key.ask).parts.items():
        value = np.array(part.exact or part.value, dtype=str)
        rows = ";\n".join("\t".join(np.atleast_1d(row)) for row in np.atleast_1d(value))
        typed[name] = f"[{rows}]" if value.ndim else rows
    form = Form(key, "en", fields(typed))
    for name, reading in readings_of(form).items():
        if not key.layout(name).words:
            assert np.size(reading.value.value) == key.value(name).shape[1] and not reading.other
    assert not form.errors and check_sheet(key, form.answers(), "hint", "en").score == 1


def test_a_unit_that_converts_some_entries_is_named_in_the_preview():
    key = screened(families()["frame"], 1, 3)
    reading = readings_of(Form(key, "en", {"part.u": "[1 2 3 4] mm"}))["u"]
    assert reading.value.value == [1, 2, 3, 4] and "The unit mm" in reading.remark()
