"""The instructor's pages, through their forms."""

import re
from datetime import UTC, datetime
from html import unescape

import pytest
from fastapi.testclient import TestClient

from grader.course.assignment import read_plan
from grader.course.starters import starters
from grader.service import accounts, courses
from grader.service.storage.tables import Assignment, Course, Seat, Work
from grader.service.teaching.drafts import Draft
from tests.grader.service.site import ADMIN_TOKEN
from tests.grader.service.teacher import BAR, TERMS, TWO_BARS, Teacher, count, fault, secret, stored, words


@pytest.fixture
def teacher(site):
    return Teacher(site)


def test_a_link_survives_being_opened_and_signs_in_once(site):
    with site.session.begin() as db:
        link = accounts.sign_in_path(db, accounts.administrator(db))
    form = {"code": link.partition("=")[2]}
    assert form["code"] in site.client.get(link).text
    assert (
        site.client.post("/sign-in", data=form, headers={"sec-fetch-site": "cross-site"}).status_code == 403
    )
    assert "Your courses" in site.client.post("/sign-in", data=form).text
    assert TestClient(site.app).post("/sign-in", data=form).status_code == 401


@pytest.mark.parametrize("scheme", ["http", "https"])
def test_the_cookie_is_guarded(site, scheme):
    client = TestClient(site.app, base_url=f"{scheme}://testserver", follow_redirects=False)
    flags = client.post("/sign-in", data={"code": ADMIN_TOKEN}).headers["set-cookie"].lower().split("; ")
    assert {"httponly", "samesite=lax"} <= set(flags)
    assert ("secure" in flags) == (scheme == "https")


def test_signing_in_leads_only_to_an_instructors_page(site):
    def destination(wanted):
        form = {"code": ADMIN_TOKEN, "next": wanted}
        return site.client.post("/sign-in", data=form, follow_redirects=False).headers["location"]

    assert 'name="next" value="/teach/tokens"' in site.client.get("/teach/tokens").text
    assert destination("/teach/tokens") == "/teach/tokens"
    assert {destination(each) for each in ("//testserver/teach/x", "/teach/../s/x", "/teacher")} == {"/teach"}


def test_signing_out_ends_the_session_on_the_server(site, teacher):
    copy = TestClient(site.app, cookies=dict(teacher.client.cookies))
    assert copy.get("/teach").url.path == "/teach"
    teacher.post("/teach/sign-out")
    assert copy.get("/teach").url.path == "/sign-in"


def test_a_token_is_shown_once_and_revoked_only_by_its_owner(site, teacher):
    token = secret(teacher.post("/teach/tokens", {"label": "Script"}))
    listing = teacher.get("/teach/tokens").text
    assert token not in listing
    chosen = {"id": re.search(r'value="(\d+)" aria-label="Revoke Script', listing)[1]}
    assert Teacher(site, site.instructor()).post("/teach/tokens/revoke", chosen).status_code == 404
    assert site.client.post("/sign-in", data={"code": token}).url.path == "/teach"
    teacher.post("/teach/tokens/revoke", chosen)
    assert site.client.get("/teach").url.path == "/sign-in"


def test_an_invited_colleague_sees_a_course_once_added_to_it(site, teacher):
    site.course()
    link = secret(teacher.post("/teach/instructors", {"name": "Second instructor"}))
    site.client.post("/sign-in", data={"code": link.partition("=")[2]})
    assert [site.client.get(f"/teach/{path}").status_code for path in ("courses/1", "instructors")] == [
        404,
        404,
    ]
    assert "names no single" in fault(teacher.post("/teach/courses/1/colleagues", {"colleague": "Third"}))
    teacher.post("/teach/courses/1/colleagues", {"colleague": "Second instructor"})
    assert site.client.get("/teach/courses/1").status_code == 200


def test_a_course_keeps_what_was_typed_until_it_is_right(site, teacher):
    refused = teacher.post("/teach/courses", {"title": "<b>Statics", "timezone": "Berlim"})
    assert "no zone 'Berlim'" in fault(refused)
    assert 'value="&lt;b&gt;Statics"' in refused.text
    teacher.post("/teach/courses", {"title": "Statics", "timezone": "america/new york"})
    assert stored(site, Course).timezone == "America/New_York"
    teacher.post("/teach/courses/1/settings", {"title": "Statics", "timezone": "UTC", "practice": "off"})
    assert stored(site, Course).blocks_practice


def test_rosters_add_students_and_a_renewed_link_replaces_one(site, teacher):
    site.course(students=0)
    path = "/teach/courses/1/students"
    twice = teacher.post(path, {"roster": "id,name\n1,Student A\n1,Student B"})
    assert "row 3" in fault(twice)
    assert "1,Student B</textarea>" in twice.text
    teacher.post(path, {"roster": "id\tname\r\n007\t=Student A"})
    saved = ("roster.csv", "ID;Name\n007;=Student A\n008;Student Ä\n".encode("utf-16"))
    assert "New: 1." in words(teacher.post(path, file=saved))
    assert "same ids as before" in fault(teacher.post(path, {"roster": "id,name\n8,Student Ä"}))
    _, first, second = teacher.rows("/teach/courses/1/links.csv")
    assert [first[:2], second[:2]] == [["007", "'=Student A"], ["008", "Student Ä"]]
    teacher.post(f"{path}/1/renew")
    renewed = teacher.rows("/teach/courses/1/links.csv")[1]
    assert [site.client.get(row[2]).status_code for row in (first, second, renewed)] == [403, 200, 200]


@pytest.mark.parametrize("name", starters())
def test_a_ready_assignment_passes_through_the_form_unchanged(name):
    plan = read_plan(starters()[name])
    assert Draft.of_plan(plan).plan().model_dump() == plan.model_dump()


def test_the_form_makes_the_plan_that_an_assignment_file_makes(site, teacher, tmp_path):
    site.course()
    (tmp_path / "bar.toml").write_text(TWO_BARS)
    (tmp_path / "a.toml").write_text("""title = "Homework"
language = "de"
conventions = { y = "down", names = { u = "d" } }
[[problems]]
id = "a"
family = "truss"
level = 2
points = 7.5
ask = ["K_sys", "d"]
weights = { d = 2.5, K_sys = 1 }
tolerance = 0.05
figures = 0
partial_credit = false
[[problems]]
id = "p2"
file = "bar.toml"
""")
    form = {"title": "Homework", "language": "de", "y": "down", "names": "u = d", "id-0": "a"}
    form |= {"family-0": "truss 2", "points-0": "7,5", "ask-0": "K_sys, d", "weights-0": "d = 2,5, K_sys=1"}
    form |= {"tolerance-0": "0.05", "figures-0": "0", "named-0": "0", "entries-0": "0"}
    teacher.post("/teach/courses/1/compose", form, ("bar.toml", TWO_BARS.encode("utf-16")))
    plan = courses.plan_of(stored(site, Assignment, 2))
    assert plan.model_dump() == read_plan(tmp_path / "a.toml").model_dump()
    assert Draft.of_plan(plan).plan().model_dump() == plan.model_dump()


@pytest.mark.parametrize(
    ("edit", "cause"),
    [
        ({"title": ""}, "Title"),
        ({"points-0": "ten"}, "points"),
        ({"points-0": "nan"}, "points"),
        ({"tolerance-0": "2"}, "tolerance"),
        ({"weights-0": "u 3"}, "expected a list such as"),
        ({"weights-0": "v = 3"}, "no problem asks for 'v'"),
        ({"ask-0": "K_sis"}, "K_sys"),
        ({"id-0": "total"}, "column of the grades"),
        ({"names": "u = 1x"}, "must start with a letter"),
        ({"file-0": BAR.replace("EA", "EB")}, "problem p1"),
        ({"file-0": BAR.replace('["v"]', '["u"]')}, "mechanism"),
    ],
)
def test_a_faulty_assignment_comes_back_whole(site, teacher, edit, cause):
    site.course()
    form = {"title": "Homework", "id-0": "p1", "file-0": BAR, "points-0": "12"} | edit
    refused = teacher.post("/teach/courses/1/compose", form)
    assert cause in fault(refused)
    assert all(value in unescape(refused.text) for value in map(str.strip, form.values()))
    assert count(site, Assignment) == 1


def test_previews_fix_nothing_and_shared_variants_are_told(site, teacher):
    _, students = site.course(students=3)
    form = {"title": "Bars", "id-0": "p1", "file-0": TWO_BARS, "id-1": "p2", "file-1": BAR}
    created = words(teacher.post("/teach/courses/1/compose", form))
    assert "p2 has no parameters" in created
    assert "share a variant" not in created
    assert "0.02" in words(teacher.get("/teach/assignments/2/preview/p2"))  # u = FL/EA
    assert teacher.get("/teach/assignments/2/students/1").status_code == 200
    assert count(site, Work) == 0
    for student in students:
        site.key(stored(site, Assignment, 2), student)
    assert re.search(
        r"p1, these students share a variant.*Student 3", words(teacher.get("/teach/assignments/2"))
    )


def test_a_doubtful_file_is_taken_with_a_warning(site, teacher):
    site.course()
    # Central differences are stable up to dt = 2/omega = 0.2.
    doubtful = 'kind = "dynamics"\nM = [[1]]\nK = [[100]]\nu0 = [1]\nmethod = "central-difference"\ndt = 0.3\nsteps = 2'
    created = teacher.post("/teach/courses/1/compose", {"title": "Mass"}, ("mass.toml", doubtful))
    assert re.search(r"Problem p1: .*0\.2\b", words(created))


def test_a_familys_own_weight_goes_with_its_part(site, teacher):
    site.course()
    form = {"title": "Shares", "id-0": "p1", "family-0": "force-method 1", "ask-0": "shares_10"}
    assert teacher.post("/teach/courses/1/compose", form).url.path == "/teach/assignments/2"


def test_dates_are_in_the_courses_zone(site, teacher):
    site.course(is_published=False)
    teacher.post(
        "/teach/courses/1/settings", {"title": "Statics", "timezone": "Europe/Berlin", "practice": "on"}
    )
    path = "/teach/assignments/1"
    assert "skip 02:30" in fault(teacher.post(f"{path}/terms", TERMS | {"due": "2030-03-31T02:30"}))
    assert "whole number" in fault(
        teacher.post(f"{path}/terms", TERMS | {"attempts": "0", "published": "yes"})
    )
    assert not stored(site, Assignment).is_published
    saved = teacher.post(f"{path}/terms", TERMS | {"due": "2030-07-01T12:00", "published": "yes"})
    assert 'value="2030-07-01T12:00"' in saved.text
    assert stored(site, Assignment).due == datetime(2030, 7, 1, 10, tzinfo=UTC)
    assert "later than" in fault(teacher.post(f"{path}/students/1/extension", {"due": "2030-06-01T12:00"}))
    teacher.post(f"{path}/students/1/extension", {"due": "2030-12-01T12:00", "extra": "2"})
    seat = stored(site, Seat)
    assert (seat.due, seat.extra_attempts) == (datetime(2030, 12, 1, 11, tzinfo=UTC), 2)
