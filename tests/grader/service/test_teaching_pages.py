"""The instructor's pages, through their forms."""

import csv
import io
import re
import zipfile
from base64 import b64decode
from datetime import UTC, datetime, timedelta
from html import unescape

import pytest
from fastapi.testclient import TestClient
from sqlalchemy import func, select

from grader.course.assignment import read_plan
from grader.course.issued import Folder
from grader.course.issuing import issue
from grader.course.rules import Rules
from grader.course.starters import SAMPLE_ROSTER, starters
from grader.problem_files import problem_tables
from grader.service import accounts, attempts, courses
from grader.service.storage.columns import now
from grader.service.storage.tables import Assignment, Course, Delivery, Enrolment, Seat, Work
from grader.service.teaching.drafts import Draft
from tests.grader.service.site import ADMIN_TOKEN

BAR = """kind = "truss"
title = "One bar"
tolerance = 0.03
nodes = [{ id = 1, x = 0 }, { id = 2, x = 2 }]
elements = [{ id = 1, nodes = [1, 2], EA = 1000 }]
supports = [{ node = 1, fix = ["u", "v"] }, { node = 2, fix = ["v"] }]
loads = [{ node = 2, Fx = 10 }]
"""
TWO_BARS = BAR.replace("Fx = 10", 'Fx = "F"') + "parameters = { F = { choose = [10, 20] } }\n"
TERMS = {"due": "", "attempts": "", "feedback": "hint", "solutions": "never"}


class Teacher:
    def __init__(self, site, instructor=None):
        self.client, self.csrf = site.signed_in(instructor)
        self.get = self.client.get

    def post(self, path, data=(), file=None):
        return self.client.post(path, data={"csrf": self.csrf, **dict(data)}, files=file and {"file": file})

    def rows(self, path):
        return list(csv.reader(io.StringIO(self.get(path).text)))


@pytest.fixture
def teacher(site):
    return Teacher(site)


def words(response):
    return " ".join(unescape(re.sub(r"<[^>]*>", " ", response.text.partition("<main>")[2])).split())


def fault(response):
    assert response.status_code == 422
    return unescape(re.search(r'role="alert">([^<]*)', response.text)[1])


def secret(response):
    return re.search(r'id="secret">([^<]*)', response.text)[1]


def stored(site, table, number=1):
    with site.session() as db:
        return db.get(table, number)


def count(site, table):
    with site.session() as db:
        return db.scalar(select(func.count(table.id)))


def hand_in(site, assignment, student, problem="p1", **factors):
    answers = site.answers(assignment, student, problem, **factors)
    with site.working(assignment, student, problem) as (db, own, work):
        return attempts.submit(db, own, work, answers, repr(factors), "en").attempt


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
id = "p1"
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


def issued_zip(tmp_path, **replaced):
    (tmp_path / "bar.toml").write_text(TWO_BARS)
    (tmp_path / "roster.csv").write_text(SAMPLE_ROSTER)
    (tmp_path / "a.toml").write_text(
        'problems = [{ id = "p1", family = "truss", weights = { u = 3 } }, { id = "p2", file = "bar.toml" }]'
    )
    manifest = issue(
        tmp_path / "a.toml", tmp_path / "roster.csv", folder := Folder(tmp_path / "out")
    ).manifest
    files = {each.relative_to(folder.path).as_posix(): each.read_bytes() for each in folder.path.rglob("*.*")}
    with zipfile.ZipFile(data := io.BytesIO(), "w") as archive:
        for name, content in files.items():
            if (content := replaced.get(name, bytes)(content)) is not None:
                archive.writestr(f"term/out/{name}", content)
    return folder, manifest, ("out.zip", data.getvalue())


def test_an_import_keeps_every_variant_even_without_the_secret(each_site, tmp_path):
    site, teacher = each_site, Teacher(each_site)
    site.course(students=0)
    folder, manifest, upload = issued_zip(tmp_path, **{"secret.txt": lambda _: None})
    assert "share a variant" in words(teacher.post("/teach/courses/1/import", file=upload))
    for number, student in enumerate(manifest.students, start=1):
        for name in ("p1", "p2"):
            key = site.key(stored(site, Assignment, 2), stored(site, Enrolment, number), name)
            assert problem_tables(key.problem) == problem_tables(folder.key(student, name).problem)


def test_an_import_is_not_made_twice(site, teacher, tmp_path):
    site.course(students=0)
    folder, _, upload = issued_zip(tmp_path)
    teacher.post("/teach/courses/1/import", file=upload)
    assert stored(site, Assignment, 2).secret == folder.secret()
    assert "already in this course" in fault(teacher.post("/teach/courses/1/import", file=upload))
    assert fault(teacher.post("/teach/courses/1/import", file=("out.zip", b"text"))).startswith("out.zip: ")


@pytest.mark.parametrize(
    ("name", "edit", "cause"),
    [
        ("issued.json", lambda _: None, "holds no issued.json"),
        ("issued.json", lambda data: data[:50], "issued.json: is damaged"),
        ("issued.json", lambda data: data.replace(b'"p2"', b'"p1"'), "used twice"),
        ("issued.json", lambda data: data.replace(b'"002"', b'"001"'), "an id of their own"),
        ("problems/003/p2.toml", lambda _: None, "problems/003/p2.toml: is missing"),
        ("problems/003/p2.toml", lambda data: data[:-9] + b"[", "problems/003/p2.toml: is not valid TOML"),
        ("problems/003/p2.toml", lambda data: data.replace(b"0.03", b"0.3"), "grading keys differ"),
    ],
)
def test_a_faulty_import_leaves_nothing(site, teacher, tmp_path, name, edit, cause):
    site.course(students=0)
    assert cause in fault(
        teacher.post("/teach/courses/1/import", file=issued_zip(tmp_path, **{name: edit})[2])
    )
    assert [count(site, table) for table in (Assignment, Enrolment, Work)] == [1, 0, 0]


def test_attempts_overrides_and_downloads_agree(each_site):
    site, teacher, path = each_site, Teacher(each_site), "/teach/assignments/1"
    assignment, students = site.course(students=3)
    hand_in(site, assignment, students[0])
    wrong = hand_in(site, assignment, students[0], u=-1)
    shown = words(teacher.get(f"{path}/students/1"))
    assert "Attempt 1, the best" in shown
    assert " ".join(wrong.answers["u"].split()) in shown
    assert wrong.result["parts"]["u"]["findings"][0]["message"] in shown
    assert "no number" in fault(teacher.post(f"{path}/students/2/override/p1", {"points-p1": "-1"}))
    teacher.post(f"{path}/students/2/override/p1", {"points-p1": "4,5", "reason-p1": "On paper"})
    assert [row[2:] for row in teacher.rows(f"{path}/grades.csv")[1:]] == [
        ["10", "10"],
        ["4.5", "4.5"],
        ["", ""],
    ]
    assert re.search(r"Mean points 7.25 .* On paper", words(teacher.get(f"{path}/report")))

    export = "Student,ID,SIS User ID,Quiz (5),Sheet (6)\nPoints Possible,,,5,20\nStudent 2,72,002,3,\n"
    assert "the field Column" in fault(teacher.post(f"{path}/export", file=("canvas.csv", export)))
    filled = teacher.post(f"{path}/export", {"column": "Sheet"}, ("canvas.csv", export))
    assert "scaled to the column's 20 points" in words(filled)
    assert b64decode(re.search(r'base64,([^"]*)">Download', filled.text)[1]).endswith(b"002,3,9.00\n")

    teacher.post(f"{path}/students/2/override/p1", {"remove": "yes"})
    assert teacher.rows(f"{path}/grades.csv")[2][2:] == ["", ""]


def test_a_regrade_says_whose_grade_moved_and_why(each_site):
    site, teacher, path = each_site, Teacher(each_site), "/teach/assignments/1"
    assignment, students = site.course()
    hand_in(site, assignment, students[0])
    hand_in(site, assignment, students[1], K_sys=1.07)
    widened = words(teacher.post(f"{path}/problems", {"locked": "yes", "tolerance-0": "0.1"}))
    assert re.search(r"moved: 1\..*Student 2 002 p1 [\d.]+ 10 tolerance default → 0.1", widened)
    doubled = words(teacher.post(f"{path}/problems", {"locked": "yes", "points-0": "20"}))
    assert doubled.count("p1 10 20 worth 20 points, not 10") == 2
    swapped = teacher.post(f"{path}/problems", {"title": "Homework 3", "id-0": "p1", "family-0": "beam 1"})
    assert "has opened the assignment" in fault(swapped)


def test_full_feedback_brings_the_key_to_earlier_attempts(site, teacher):
    assignment, students = site.course()
    hand_in(site, assignment, students[0], u=-1)
    teacher.post("/teach/assignments/1/terms", TERMS | {"feedback": "full"})
    with site.working(assignment, students[0]) as (db, _, work):
        assert attempts.attempts_of(db, work)[0].result["parts"]["u"]["expected"]


def test_an_interrupted_regrade_is_finished(site, teacher):
    assignment, students = site.course()
    hand_in(site, assignment, students[0], K_sys=1.07)
    (plan := courses.plan_of(assignment)).exercises[0].rules = Rules(tolerance=0.1)
    with site.session.begin() as db:
        courses.change_plan(db, db.get(Assignment, 1), plan)
    assert "Finish the regrade" in teacher.get("/teach/assignments/1/grades").text
    assert "moved: 1." in words(teacher.post("/teach/assignments/1/regrade"))
    assert "Finish the regrade" not in teacher.get("/teach/assignments/1/grades").text


def test_only_this_assignments_waiting_scores_are_sent_again(each_site):
    site, teacher, later = each_site, Teacher(each_site), now() + timedelta(hours=1)
    (own, students), (other, strangers) = site.course(), site.course()
    seats = [(own, students[0], "refused"), (own, students[1], "sent"), (other, strangers[0], "refused")]
    with site.session.begin() as db:
        for assignment, student, state in seats:
            seat = Seat(assignment_id=assignment.id, enrolment_id=student.id)
            db.add(
                Delivery(seat=seat, points=4, out_of=10, state=state, next_try=later, error="422 <closed>")
            )
    assert "Student 1 refused 4 0 422 <closed>" in words(teacher.get("/teach/assignments/1/grades"))
    teacher.post("/teach/assignments/1/resend")
    deliveries = [stored(site, Delivery, number) for number in (1, 2, 3)]
    assert [each.state for each in deliveries] == ["pending", "sent", "refused"]
    assert deliveries[0].next_try <= now()
