import pytest

import grader
from exercises.key import key_of
from exercises.registry import families, validated_problem
from exercises.screening.families import screened
from grader.documents.contents import Task
from grader.documents.markup import environment
from grader.documents.mathematics import formula
from grader.documents.mathml import html_of
from grader.documents.pictures import problem_picture
from tests.pages import Page

BAR = {
    "kind": "truss",
    "title": "<b>Bar</b>",
    "text": "<script>alert(1)</script>",
    "units": {"force": "kN", "length": "m"},
    "nodes": [{"id": 1, "x": 0}, {"id": 2, "x": 4}],
    "elements": [{"id": 7, "nodes": [1, 2], "EA": 500}],
    "supports": [{"node": 1, "fix": ["u", "v"]}, {"node": 2, "fix": ["v"]}],
    "loads": [{"node": 2, "Fx": 10}],
}


def macros(name="problems.html"):
    return environment().get_template(name).module


def test_a_closed_form_becomes_mathml():
    assert html_of(formula("sqrt(2)/L**3")) == (
        '<math displaystyle="true"><mfrac><msqrt><mn>2</mn></msqrt>'
        "<msup><mrow><mi>L</mi></mrow><mn>3</mn></msup></mfrac></math>"
    )


def test_an_authors_text_stays_text():
    page = Page(macros().statement(Task(key_of(validated_problem(BAR))), "en"))
    assert page.is_self_contained and not page.texts("b")
    assert BAR["text"] in page.texts("p")


def test_a_figure_is_described_from_the_data():
    description = " ".join(problem_picture(key_of(validated_problem(BAR)), "en").description)
    for fact in ("Node 2, x = 4 m", "Element 7, from node 1 to node 2", "Node 2, held in v", "Fx = 10 kN"):
        assert fact in description


@pytest.mark.parametrize("family", families())
def test_every_family_has_a_statement_and_a_solution(family):
    key = screened(families()[family], 1)
    page = Page(macros().statement(Task(key), "de") + macros().solution(key, "de"))
    assert page.is_self_contained
    assert len(page.texts("small", **{"class": "tag"})) == len(key.ask)
    descriptions = page.texts("details")
    assert len(descriptions) == len(page.texts("svg"))
    assert all(text != "Die Abbildung in Worten" for text in descriptions)


def test_a_wrong_answer_in_symbols_is_typeset_as_it_was_given():
    bar = {key: value for key, value in BAR.items() if key != "units"}
    bar |= {"symbols": ["EA", "L"], "nodes": [{"id": 1, "x": 0}, {"id": 2, "x": "L"}], "ask": ["k_loc_7"]}
    bar["elements"] = [{"id": 7, "nodes": [1, 2], "EA": "EA"}]
    result = grader.check(validated_problem(bar), {"k_loc_7": "EA/L * [1 -1; -1 3]"})
    page = Page(macros("results.html").check_result(result, "en"))
    assert page.texts("mfrac") == ["EAL", "EAL", "EAL", "3EAL"]
    assert page.texts("mark") == ["3EAL (wrong)"]
