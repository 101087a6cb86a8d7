import pytest

import grader
from exercises.registry import families
from exercises.wording import Text, languages
from grader.documents.contents import Heading, MarkedTask
from grader.documents.numbers import printed
from grader.documents.pages import feedback_page
from tests.helpers import example, own_key
from tests.pages import Page

PROBLEM = example("braced-square")


def page_of(result, language="en", points=12):
    task = MarkedTask("p1", "Truss", points, round(points * result.score, 2), result)
    return Page(feedback_page(Heading(language, "Week 3", "Simulated", "007"), [task]))


def slipped():
    sheet = own_key(PROBLEM)
    sheet["K_sys"][0][0] = 123450
    return sheet


def test_parts_share_the_points_of_the_problem():
    problem = PROBLEM.changed(ask=("K_sys", "u"), points={"K_sys": 3, "u": 1})
    page = page_of(grader.check(problem, {"K_sys": own_key(problem)["K_sys"]}), points=10)
    assert page.texts("span", **{"class": "worth"}) == ["7.5 of 10 points", "7.5 of 7.5", "0 of 2.5"]
    assert "Score: 75 % (7.5 of 10 points)" in page.texts("p")


@pytest.mark.parametrize("language", languages())
def test_a_wrong_entry_is_marked_in_words_too(language):
    result = grader.check(PROBLEM, slipped(), language=language)
    page = page_of(result, language)
    assert page.texts("mark") == [f"123450 ({Text('status.wrong')(language)})"]
    columns = result.parts["K_sys"].given.columns
    assert page.texts("th", scope="col") == [label.replace("_", "") for label in columns]
    assert result.parts["K_sys"].findings[0].message in page.texts("p")
    assert page.texts("html", lang=language)
    assert page.is_self_contained


@pytest.mark.parametrize(("feedback", "tables"), [("verdict", 0), ("hint", 1), ("full", 2)])
def test_only_full_feedback_shows_the_key(feedback, tables):
    page = page_of(grader.check(PROBLEM, slipped(), feedback))
    first_entries = [row.split()[1] for row in page.texts("tbody")]
    assert first_entries == ["123450", printed(own_key(PROBLEM)["K_sys"][0][0])][:tables]


@pytest.mark.parametrize("family", families())
def test_the_key_of_every_family_can_be_shown(family):
    result = grader.check(grader.generate(family, 1), {}, "full")
    page = page_of(result)
    in_words = [text for text in page.texts("p") if text.startswith("Solution: ")]
    assert len(page.texts("table") + in_words) == len(result.parts)


def test_users_text_stays_text():
    name = '<b>"{{ 1 + 1 }}&amp;'
    result = grader.check(PROBLEM, {"<b>": 1, "u": "<b>"})
    tasks = [MarkedTask(name, name, 1, 0, result, [name]), MarkedTask("p2", "Beam", 0, 0, None)]
    page = Page(feedback_page(Heading("en", name, name, name), tasks))
    assert not page.texts("b")
    assert page.texts("main")[0].count(name) == 6
    assert "No answer to this problem could be checked." in page.texts("p")
