"""A sheet earns the same through the form as it would in `grader check`."""

import pytest

from exercises.key import key_of
from grader.checking.sheet_check import check_sheet
from grader.documents.answer_sheet import filled_sheet
from grader.errors import AnswerFileError
from grader.service.students.form import Form
from grader.service.students.uploads import load_file
from tests.grader.service.homework import Homework, typed_on
from tests.helpers import pdf_of, problem_from

BARS = {
    "kind": "truss",
    "ask": ["T_1", "T_2", "F_sys"],
    "section": {"EA": 1000},
    "nodes": [{"id": 1, "x": 0}, {"id": 2, "x": 2}, {"id": 3, "x": 1, "y": 1}],
    "elements": [{"id": 1, "nodes": [1, 3]}, {"id": 2, "nodes": [2, 3]}],
    "supports": [{"node": 1, "fix": ["u", "v"]}, {"node": 2, "fix": ["u", "v"]}],
    "loads": [{"node": 3, "Fy": -10}],
}
SHEET = "s = 0.707\nc = 0.707\nT_1 = [c s 0 0; 0 0 c s]\nc = -0.707\nT_2 = [c s 0 0; 0 0 c s]\n"


@pytest.fixture
def form():
    return Form(key_of(problem_from(BARS)), "en")


def score(form):
    answers = form.answers()
    assert not form.errors
    return check_sheet(form.key, answers, "hint", "en").score


def test_a_name_may_change_its_value_on_a_pasted_sheet_beside_a_field(form):
    form.typed = {"sheet": SHEET, "part.F_sys": "[0 -10]"}
    assert score(form) == 1


def test_an_upload_in_which_a_name_changes_replaces_its_fields_and_keeps_the_others(form):
    form.typed = {"part.T_1": "[9]", "part.F_sys": "[0 -10]"}
    load_file(form, "answers.txt", SHEET.encode())
    assert score(form) == 1


def test_a_mended_upload_replaces_the_first(form):
    form.typed = {"part.F_sys": "[0 -10]"}
    load_file(form, "answers.txt", SHEET.replace("-0.707", "-0.5").encode())
    assert score(form) < 1
    load_file(form, "answers.txt", SHEET.encode())
    assert score(form) == 1


def test_a_pdf_is_taken_only_if_all_its_answers_can_be_read(form):
    with pytest.raises(AnswerFileError, match="not every answer can be read safely"):
        load_file(form, "answers.pdf", pdf_of("F_sys = [0 -10 3]"))
    assert not form.typed
    load_file(form, "answers.pdf", pdf_of(f"{SHEET}F_sys = [0 -10]"))
    assert score(form) == 1
    assert any("PDF" in note for note in form.notes)


def test_such_an_upload_is_previewed_and_handed_in(site):
    homework = Homework(site)
    values = homework.values()
    halved = [entry / 2 for entry in values.pop("F_sys")]
    negated = [-entry for entry in values.pop("u")]
    sheet = f"c = 2\nF_sys = c * {halved}\nc = -1\nu = c * {negated}\n"
    typed = {f"part.{name}": filled_sheet({name: value}, 5) for name, value in values.items()}
    homework.post(typed_on(homework.post(typed, "preview", files={"file": ("answers.txt", sheet)})))
    assert homework.scores == [1]
