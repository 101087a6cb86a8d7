"""Walks every route: those for whom it is meant get in, and everybody else learns and changes nothing."""

import logging
import re
from dataclasses import replace
from datetime import timedelta

import numpy as np
import pytest

from grader.service.storage.columns import now
from tests.grader.service.campus import PRIVATE, Campus, Person
from tests.grader.service.lti.fake_lms import running_lms
from tests.grader.service.lti.visitor import Page, Visitor
from tests.grader.service.routes import (
    ADMINISTRATORS,
    ENTRANCES,
    INSTRUCTORS,
    PROGRAMS,
    PUBLIC,
    STUDENTS,
    served_routes,
)
from tests.grader.service.site import ADMIN_TOKEN, Site

EVERY = [*PUBLIC, *ENTRANCES, *STUDENTS, *INSTRUCTORS, *ADMINISTRATORS, *PROGRAMS]


@pytest.fixture(scope="module")
def shared(tmp_path_factory):
    site = Site(str(tmp_path_factory.mktemp("campus") / "grader.db"))
    yield Campus(site)
    site.close()


@pytest.fixture
def campus(shared):
    shared.renew_spare_token()
    return shared


def status_of(answer):
    """Being sent to sign in is a refusal too."""
    is_sent_away = answer.request.method == "GET" and answer.headers.get("location", "").startswith(
        "/sign-in"
    )
    return 401 if is_sent_away else answer.status_code


def assert_refused(campus, route, statuses, *people, **ids):
    before = campus.rows()
    for person in people:
        answer = campus.ask(route, person, **ids)
        assert status_of(answer) in statuses, person
        assert PRIVATE not in answer.text
    assert campus.rows() == before


def assert_admitted(campus, route, person, **ids):
    """The forms are sent empty, so one may come back with its own fault."""
    answer = campus.ask(route, person, **ids)
    is_form_again = (
        route.startswith("POST /teach") and answer.status_code == 422 and 'name="csrf"' in answer.text
    )
    assert status_of(answer) < 400 or is_form_again, answer.text[-1000:]
    return answer


def outsiders(campus):
    """Nobody, and a student who offers their link as every other kind of proof."""
    link = campus.learner(campus.student).link
    return Person(), campus.with_cookie(link), Person(link, {"Authorization": f"Bearer {link}"})


def test_every_route_is_walked(campus):
    assert sorted(served_routes(campus.site.app)) == sorted(EVERY)


@pytest.mark.parametrize("route", PUBLIC)
def test_public_routes_show_and_store_nobody_s_work(campus, route):
    before = campus.rows()
    assert PRIVATE not in assert_admitted(campus, route, Person()).text
    assert campus.rows() == before


@pytest.mark.parametrize("route", STUDENTS)
def test_a_student_s_routes_need_their_own_link(campus, route):
    own, classmate = campus.learner(campus.student), campus.learner(campus.classmate)
    borrowed = own.link.partition(".")[0] + "." + classmate.link.partition(".")[2]
    expired = campus.learner(campus.student, timedelta(seconds=-5))
    prolonged = re.sub(r"\.\d+\.", ".0.", expired.link)
    others = (Person(), Person(borrowed), expired, Person(prolonged), campus.teacher(campus.owner))
    assert_refused(campus, route, [403], *others)
    if "{assignment_id}" in route:
        assert_refused(campus, route, [404], campus.learner(campus.stranger))
        unpublished, (student, _) = campus.site.course(is_published=False, solutions="always")
        assert_refused(campus, route, [404], campus.learner(student), assignment_id=unpublished.id)

    def work():
        with campus.site.working(campus.assignment, campus.student) as (_, _, row):
            return row.draft, row.used

    before = work()
    typed = {"sheet": "u = [1; 2]", "enrolment_id": campus.student.id}
    assert PRIVATE not in assert_admitted(campus, route, replace(classmate, fields=typed)).text
    assert work() == before
    answer = assert_admitted(campus, route, own)
    assert route.startswith("POST") or route.endswith("/solution") or PRIVATE in answer.text

    assert_admitted(
        campus, "POST /teach/courses/{course_id}/students/{enrolment_id}/renew", campus.teacher(campus.owner)
    )
    assert_refused(campus, route, [403], own)


def shows_key(text, values):
    """Whether a page has four figures of one of the values, at any power of ten."""
    words = re.sub(r"<(svg|style).*?</\1>|<[^>]*>", " ", text, flags=re.DOTALL)
    printed = {f"{float(number):.3e}"[:5] for number in re.findall(r"\d+\.\d+", words)}
    return any(f"{abs(value):.3e}"[:5] in printed for value in values if value)


@pytest.mark.parametrize(
    ("terms", "is_released"),
    [
        ({"solutions": "never", "attempts": 1}, False),
        ({"solutions": "after-due", "attempts": 1, "due": now() + timedelta(days=1)}, False),
        ({"solutions": "after-due"}, False),
        ({"solutions": "after-attempts", "attempts": 2}, False),
        ({"solutions": "after-attempts", "attempts": 1}, True),
        ({"solutions": "never", "feedback": "full"}, True),
    ],
)
def test_no_page_of_a_student_holds_a_key_before_its_release(campus, terms, is_released):
    assignment, (student, _) = campus.site.course(secret="the same variant in every run", **terms)
    sheet = "\n".join(map(" = ".join, campus.site.answers(assignment, student, u=1.7).items()))
    pages = []
    for action in ("preview", "solution", "submit"):
        person = replace(campus.learner(student), fields={"sheet": sheet, "action": action, "request": "one"})
        pages += [campus.ask(route, person, assignment_id=assignment.id).text for route in STUDENTS[::-1]]
    with campus.site.working(assignment, student) as (_, _, work):
        assert work.used == 1
    key = np.ravel(campus.site.key(assignment, student).value("u"))
    assert any(shows_key(page, key) for page in pages) == is_released


@pytest.mark.parametrize("route", INSTRUCTORS + ADMINISTRATORS)
def test_an_instructor_s_routes_need_a_session(campus, route):
    user = None if route in ADMINISTRATORS else campus.owner
    ended = campus.teacher(user)
    assert_admitted(campus, "POST /teach/sign-out", ended)
    other_kinds = (campus.teacher(user, "api"), campus.teacher(user, "sign-in"), campus.program(user))
    assert_refused(campus, route, [401], *outsiders(campus), *other_kinds, ended)
    if route in ADMINISTRATORS:
        assert_refused(campus, route, [404], campus.teacher(campus.owner))
    assert_admitted(campus, route, campus.teacher(user))


@pytest.mark.parametrize("route", PROGRAMS)
def test_the_api_needs_a_token(campus, route):
    other_kinds = (campus.program(campus.owner, kind) for kind in ("session", "sign-in"))
    assert_refused(campus, route, [401], *outsiders(campus), *other_kinds, campus.teacher(campus.owner))
    assert_admitted(campus, route, campus.program(campus.owner))


@pytest.mark.parametrize("route", INSTRUCTORS + PROGRAMS)
def test_no_instructor_reaches_another_s_course(campus, route):
    as_ = campus.program if route in PROGRAMS else campus.teacher
    if "{" in route or route.endswith("/revoke"):
        assert_refused(campus, route, [404], as_(campus.rival), as_(None))
    else:
        for user in (campus.rival, None):
            text = assert_admitted(campus, route, as_(user)).text
            assert PRIVATE not in text
            assert campus.title not in text
    if "{enrolment_id}" in route:
        own = {"course_id": campus.elsewhere.course_id, "assignment_id": campus.elsewhere.id}
        assert_refused(campus, route, [404], as_(campus.rival), **own)
    text = assert_admitted(campus, route, as_(campus.owner)).text
    assert route not in ("GET /teach", "GET /api/courses") or campus.title in text


@pytest.mark.parametrize(
    "route", [each for each in INSTRUCTORS + ADMINISTRATORS if not each.startswith("GET")]
)
def test_forms_refuse_other_sites(campus, route):
    user = None if route in ADMINISTRATORS else campus.owner
    person = campus.teacher(user)

    def sent_with(name, value):
        return replace(person, headers=person.headers | {name: value})

    without_token = (replace(person, fields=fields) for fields in ({}, campus.teacher(user).fields))
    origins = (sent_with("Origin", origin) for origin in ("https://elsewhere.invalid", "null"))
    sites = (sent_with("Sec-Fetch-Site", site) for site in ("cross-site", "same-site"))
    assert_refused(campus, route, [403], *without_token, *origins, *sites)
    assert_admitted(campus, route, sent_with("Origin", "http://testserver"))


@pytest.mark.parametrize("route", ENTRANCES)
def test_entrances_need_their_proof(campus, route):
    link = campus.learner(campus.student).link
    offered = Person(fields=dict.fromkeys(("code", "state", "id_token", "ticket", "iss", "login_hint"), link))
    assert_refused(campus, route, [400, 401, 403], *outsiders(campus), offered)


def test_a_code_signs_in_once_and_not_from_another_site(campus):
    person = Person(fields={"code": campus.site.token(campus.owner, "sign-in")})
    assert_refused(
        campus, "POST /sign-in", [403], replace(person, headers={"Origin": "https://elsewhere.invalid"})
    )
    assert "HttpOnly" in assert_admitted(campus, "POST /sign-in", person).headers["set-cookie"]
    assert_refused(campus, "POST /sign-in", [401], person)


def test_a_launch_opens_only_the_course_that_it_comes_from(campus):
    own, _ = campus.site.course()
    with running_lms() as lms:
        lms.register(campus.site)
        lms.adopt(campus.site, own.course_id)
        visitor = Visitor(campus.site, lms)
        ticket = Page(visitor.launch(lms.deep_linking())).hidden
        for assignment, statuses in ((own, (303, 200)), (campus.assignment, (404, 404))):
            launched = visitor.launch(lms.message(assignment=assignment))
            linked = visitor.post("/lti/link", data=ticket | {"choice": assignment.id})
            assert (launched.status_code, linked.status_code) == statuses


def test_no_secret_reaches_the_log(campus, caplog, monkeypatch):
    caplog.set_level(logging.DEBUG, "grader")
    student, code = campus.learner(campus.student), campus.site.token(campus.owner, "sign-in")
    teacher, program = campus.teacher(campus.owner), campus.program(campus.owner)
    person = Person(student.link, teacher.headers | program.headers, teacher.fields | {"sheet": PRIVATE})
    for route in sorted(EVERY, key=lambda route: route.endswith(("renew", "sign-out"))):
        campus.ask(route, person)
    for path in (f"/sign-in?code={code}", f"/s/{student.link}/", f"/s//{student.link}", f"/S/{student.link}"):
        campus.client.get(path)
    campus.ask("POST /sign-in", Person(fields={"code": ADMIN_TOKEN}))
    monkeypatch.setattr(campus.site.service.signer, "verified", lambda *_: 1 / 0)
    assert campus.ask("GET /s/{token}", student).status_code == 500

    lines = [record for record in caplog.records if record.name == "grader"]
    log = "\n".join(map(caplog.handler.format, lines))
    assert len(lines) > len(EVERY)
    assert "ZeroDivisionError" in log
    sent = [student.link, code, ADMIN_TOKEN, *person.headers.values(), *person.fields.values()]
    assert [secret for secret in sent if secret[-12:] in log] == []
