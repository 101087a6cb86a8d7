import io
import json
import re
from datetime import UTC, datetime, timedelta

import numpy as np
import pytest
from openpyxl import Workbook
from scipy.io import savemat
from sqlalchemy import func, select

import grader
from exercises.mistakes.data import data_of, with_data
from exercises.registry import families
from exercises.screening.families import screened
from grader.course.variants import Variant
from grader.documents.answer_sheet import filled_sheet
from grader.files.problems import problem_tables
from grader.service import works
from grader.service.storage.tables import Base, Course
from tests.grader.service.homework import PRACTICE, Homework, fields, mistaken, typed_on
from tests.grader.service.site import plan_with
from tests.helpers import own_key
from tests.pages import Page

PAST = datetime(2020, 7, 1, 10, tzinfo=UTC)


def test_every_topic_can_be_practised(site):
    links = [has["href"] for tag, has, _ in Page(site.client.get("/").text).elements if tag == "a"]
    first_levels = [link for link in links if link.endswith("level=1")]
    assert len(first_levels) == len(families())
    for link in first_levels:
        assert Page(site.client.get(f"{link}&seed=1&lang=de").text).texts("button", value="check") == [
            "Prüfen"
        ]


def test_practice_diagnoses_aims_and_stores_nothing(site):
    def rows():
        with site.session() as db:
            return [
                db.scalar(select(func.count()).select_from(table)) for table in Base.metadata.sorted_tables
            ]

    before = rows()
    sheet, element = mistaken(screened(families()["truss"], 5, 1), "rotation-sign")
    response = site.client.post(PRACTICE, data=sheet | {"action": "check"})
    page = Page(response.text)
    assert page.texts("mark") and typed_on(response) == sheet
    assert {has["data-element"] for _, has, _ in page.elements if has.get("class") == "suspect"} == {element}
    onward = next(has["href"] for _, has, _ in page.elements if has.get("class") == "button")
    assert "aim=rotation-sign" in onward and "seed" not in onward
    assert "your last mistake" in site.client.get(onward).text
    assert rows() == before and not site.client.cookies


def test_practice_follows_up_a_misread_datum_even_once_it_is_mended(site):
    def check(problem, carried):
        sheet = fields({name: str(value) for name, value in own_key(problem).items()})
        return Page(site.client.post(PRACTICE, data=sheet | carried | {"action": "check"}).text).elements

    problem = grader.generate("truss", 5, 1)
    load = next(datum for datum in data_of(problem) if datum.key in ("Fx", "Fy"))
    flawed = check(with_data(problem, {load: 2 * load.number}), {})
    mended = check(
        problem, {has["name"]: has["value"] for _, has, _ in flawed if has.get("type") == "hidden"}
    )
    onward = next(has["href"] for _, has, _ in mended if has.get("class") == "button")
    assert f"aim=data-misread&at={load.key}" in onward
    assert "Last time you misread" in site.client.get(onward).text


def test_practice_asks_for_the_step_of_a_slip(site):
    path = f"{PRACTICE}&aim=entry-slip&at=k_loc_2"
    assert "part.k_loc_1" in typed_on(site.client.post(path, data={"part.k_loc_1": "[1]", "action": "check"}))
    assert "fragt diese Aufgabe nach k_loc_1" in site.client.get(f"{path}&lang=de").text
    assert "part.k_loc_1" not in site.client.get(f"{PRACTICE}&aim=entry-slip&at=elsewhere").text


def test_practice_never_touches_an_assigned_problem(site):
    homework = Homework(site)
    assert "Worked solution" in site.client.post(PRACTICE, data={"action": "solution"}).text
    with site.working(homework.assignment, homework.student) as (db, _, work):
        tables = problem_tables(grader.generate("truss", 5, 1)) | {"ask": ["u"]}
        works.add_work(db, work.seat, "p2", Variant(tables, {"u": "u"}))
        db.commit()
    other = site.client.get(PRACTICE)
    assert other.status_code == 200 and other.url.params["seed"] != "5"
    for action in ("check", "solution", "preview"):
        refused = site.client.post(PRACTICE, data={"action": action, "part.u": "[1 2 3]"})
        assert refused.status_code == 409 and "<svg" not in refused.text and "u = [1 2 3]" in refused.text


def test_a_course_switches_practice_off(site):
    with site.session.begin() as db:
        db.add(Course(title="Exam", blocks_practice=True))
    assert "/practice/problem" not in site.client.get("/").text
    assert site.client.get(PRACTICE).status_code == 403
    assert site.client.post(PRACTICE, data={"action": "solution"}).status_code == 403


@pytest.mark.parametrize("query", ["", "family=arch", "family=truss&level=9", "family=truss&seed=-1"])
def test_a_problem_that_does_not_exist_is_refused(site, query):
    assert site.client.get(f"/practice/problem?{query}").status_code in (404, 422)


def test_the_lists_show_terms_in_the_courses_time_and_the_assignments_language(site):
    homework = Homework(site, plan=plan_with().model_copy(update={"language": "de"}), due=PAST)
    with site.session.begin() as db:
        db.get(Course, homework.assignment.course_id).timezone = "Europe/Berlin"
    for path in (homework.home, homework.path.removesuffix("/p1"), homework.path):
        assert "01.07.2020, 12:00 CEST" in site.client.get(path).text
        assert "Closed since 2020-07-01, 12:00 CEST" in site.client.get(f"{path}?lang=en").text


def test_a_form_counts_once_and_its_attempt_stays(site):
    homework = Homework(site, attempts=3)
    keys = {re.search(r'name="request" value="(.+?)"', site.client.get(homework.path).text)[1] for _ in "12"}
    wrong, right = (homework.answers(u=factor) | {"request": keys.pop()} for factor in (-1, 1))
    for sheet in (wrong, wrong, right):
        homework.post(sheet)
    assert homework.scores[0] < 1 and homework.scores[1:] == [1]
    reloaded = site.client.get(homework.path)
    assert "Attempts left: 1" in reloaded.text and typed_on(reloaded) == homework.answers()
    assert Page(site.client.get(f"{homework.path}?attempt=1").text).texts("mark")


def test_an_unreadable_sheet_comes_back_with_its_reading_errors_alone(site):
    homework = Homework(site, attempts=1)
    sheet = homework.answers(K_sys=2) | {"part.u": "[1 2 <b>", "part.N": "[1;\n?;\n3]", "dofs": "u_99"}
    response = homework.post(sheet)
    page = Page(response.text)
    assert response.status_code == 422 and not homework.scores and typed_on(response) == sheet
    assert len(errors := page.texts("p", **{"class": "error"})) == 2 and "cell is empty" in errors[1]
    assert not page.texts("h3") and "does not list the free DOFs" not in response.text


@pytest.mark.parametrize("terms", [{"due": PAST}, {"attempts": 1}, {}])
def test_a_refusal_loses_nothing(site, terms):
    homework = Homework(site, **terms)
    homework.post(homework.answers() | {"request": "first"})
    scores, sheet = homework.scores, {"part.u": "\n[1 2]", "sheet": "# mine\nT_1 = [1 0]"}
    response = homework.post(sheet | {"request": "second" if terms else "first"})
    assert response.status_code == 422 and homework.scores == scores
    assert typed_on(response) == typed_on(site.client.get(homework.path)) == sheet


def test_fields_and_a_sheet_combine_unless_they_disagree(site):
    homework = Homework(site)
    right = homework.answers()
    assert "Remove one of the two" in homework.post(right | {"sheet": "u = [1 2]"}).text
    homework.post({"sheet": filled_sheet(homework.values(), 5)})
    homework.post({"sheet": f"k = 2\nu = k * {homework.answers(u=0.5)['part.u']}"} | right | {"part.u": ""})
    assert homework.scores == [1, 1]


def test_a_declared_order_of_dofs_is_used(site):
    homework = Homework(site)
    order = ", ".join(reversed(site.key(homework.assignment, homework.student).free_dofs))
    flipped = {
        name: filled_sheet({name: np.flip(value) if name in ("K_sys", "F_sys", "u") else value}, 5)
        for name, value in homework.values().items()
    }
    homework.post(fields(flipped) | {"dofs": order})
    assert homework.scores == [1]


def saved(values, suffix):
    file = io.BytesIO()
    if suffix == "mat":
        savemat(file, values)
    elif suffix == "npz":
        np.savez(file, **values)
    elif suffix == "xlsx":
        book = Workbook()
        for name, value in values.items():
            for row in ([name], *np.atleast_2d(value).tolist(), []):
                book.active.append(row)
        book.save(file)
    elif suffix == "json":
        file.write(json.dumps(values).encode())
    else:
        file.write(f"[p2]\nu = [1 2]\n[p1]\n{filled_sheet(values, 5)}".encode("utf-16"))
    return {"file": (f"answers.{suffix}", file.getvalue())}


@pytest.mark.parametrize("suffix", ["txt", "json", "mat", "npz", "xlsx"])
def test_a_file_fills_the_form(site, suffix):
    homework = Homework(site, plan=plan_with("truss", "truss"))
    previewed = homework.post({"part.u": "[9]"}, "preview", files=saved(homework.values(), suffix))
    assert previewed.status_code == 200 and not homework.scores
    homework.post(typed_on(previewed))
    assert homework.scores == [1]


@pytest.mark.parametrize("data", [b"%PDF-1.7\n\0\0", b"no answers here"])
def test_a_useless_file_is_named_and_costs_nothing(site, data):
    homework = Homework(site)
    response = homework.post(homework.answers(), files={"file": ("scan.pdf", data)})
    assert "The file scan.pdf was not used" in response.text and not homework.scores
    assert typed_on(response) == homework.answers()


@pytest.mark.parametrize(("level", "tables"), [("verdict", 0), ("hint", 1), ("full", 2)])
def test_the_result_keeps_to_the_feedback_level(site, level, tables):
    homework = Homework(site, feedback=level)
    page = Page(homework.post(homework.answers(N=-1)).text)
    assert page.texts("span", **{"class": "status wrong"}) == ["✗ wrong"]
    assert sum(has.get("class", "").startswith("matrix") for _, has, _ in page.elements) == tables


@pytest.mark.parametrize(
    ("terms", "is_shown"),
    [
        ({"solutions": "after-due", "due": datetime.now(UTC) + timedelta(days=1)}, False),
        ({"solutions": "after-due", "due": PAST}, True),
        ({"solutions": "never", "due": PAST}, False),
    ],
)
def test_the_solution_appears_when_the_terms_allow(site, terms, is_shown):
    homework = Homework(site, **terms)
    assert ("/solution" in site.client.get(homework.path).text) == is_shown
    assert site.client.get(f"{homework.path}/solution").status_code == (200 if is_shown else 403)
    assert 'class="solution"' not in homework.post({}, "solution").text


def test_a_draft_is_the_students_own(each_site):
    homework = Homework(each_site)
    assert homework.client.post(f"{homework.path}/draft", data={"part.u": "[1\0"}).status_code == 204
    assert typed_on(homework.client.get(homework.path))["part.u"].startswith("[1")
    others = homework.path.replace(homework.home, each_site.service.student_path(homework.other))
    assert not typed_on(homework.client.get(others)) and not homework.client.cookies
