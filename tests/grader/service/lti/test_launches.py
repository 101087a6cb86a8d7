"""Where a launch leads, and what it stores."""

from concurrent.futures import ThreadPoolExecutor

import httpx
import pytest
from sqlalchemy import select, update

from grader.course.starters import starters
from grader.service import accounts, gradebook
from grader.service.storage.tables import Assignment, Delivery, Enrolment, Instructor, Seat, Teaching
from tests.grader.service.lti.fake_lms import AGS, LTI, ROLE
from tests.grader.service.lti.visitor import Page, Visitor


def rows(site, table):
    with site.session() as db:
        return db.scalars(select(table).order_by(*table.__table__.primary_key)).all()


def known_as(number=None, email=None):
    return {f"{LTI}lis": {"person_sourcedid": number}, "email": email}


def test_a_learner_gets_a_link_that_expires(site, lms, visitor, assignment):
    for _ in range(2):
        response = visitor.launch(lms.message(assignment=assignment) | {"name": "Simulated Learner"})
    _, _, token, number = response.headers["location"].split("/")
    (*_, enrolment), (seat,) = rows(site, Enrolment), rows(site, Seat)
    assert (enrolment.id, enrolment.subject, enrolment.name) == (3, "user-1", "Simulated Learner")
    assert (site.service.signer.verified("student", token), int(number)) == ("3-1", assignment.id)
    assert f"/s/{token}" != site.service.student_path(enrolment)
    assert seat.line_item == lms.line_item()
    assert [each.subject for each in rows(site, Instructor)] == [None]


@pytest.mark.parametrize(
    ("claims", "student"),
    [
        (known_as("001"), "001"),
        (known_as(email="ONE@example.edu"), "001"),
        (known_as("001", "one@example.edu"), "001"),
        (known_as("002", "one@example.edu"), "lms-user-1"),
        (known_as(email="shared@example.edu"), "lms-user-1"),
        (known_as("003", "three@example.edu"), "003"),
        (known_as("$Person.sourcedId") | {"name": "Student 1"}, "lms-user-1"),
    ],
)
def test_the_roster_is_joined_only_without_doubt(site, lms, visitor, assignment, claims, student):
    with site.session.begin() as db:
        db.get(Enrolment, 1).aliases = ["one@example.edu", "shared@example.edu"]
        db.get(Enrolment, 2).aliases = ["shared@example.edu"]
    visitor.launch(lms.message(assignment=assignment) | claims)
    assert [each.student for each in rows(site, Enrolment) if each.subject] == [student]


def test_one_entry_of_the_roster_goes_to_one_person(each_site, lms):
    lms.register(each_site)
    assignment, _ = each_site.course()
    lms.adopt(each_site, assignment.course_id)
    messages = [lms.message(f"user-{n % 3}", assignment=assignment) | known_as("001") for n in range(6)]
    with ThreadPoolExecutor(6) as pool:
        answers = list(pool.map(lambda claims: Visitor(each_site, lms).launch(claims), messages))
    assert len({each.headers["location"].partition("-")[0] for each in answers}) == 3
    assert [bool(each.subject) for each in rows(each_site, Enrolment)] == [True, False, True, True]


def test_earlier_points_follow_to_the_column(site, lms, visitor, assignment):
    with site.working(assignment, rows(site, Enrolment)[0]) as (db, own, work):
        gradebook.set_override(db, own, work, 6, "")

    def after_launch(state, column, **change):
        with site.session.begin() as db:
            db.execute(update(Delivery).values(state=state))
        visitor.launch(lms.message(assignment=assignment, column=column) | known_as("001") | change)
        (delivery,) = rows(site, Delivery)
        return delivery.state, delivery.points, rows(site, Seat)[0].line_item

    assert after_launch("none yet", 1) == ("pending", 6, lms.line_item(1))
    assert after_launch("sent", 1) == ("sent", 6, lms.line_item(1))
    assert after_launch("refused", 1) == ("pending", 6, lms.line_item(1))
    assert after_launch("sent", 2) == ("pending", 6, lms.line_item(2))
    assert after_launch("sent", 3, **{f"{AGS}claim/endpoint": {}}) == ("sent", 6, lms.line_item(2))


def test_links_that_lead_nowhere(site, lms, visitor, assignment):
    foreign, _ = site.course()
    for number in (foreign.id, "$Unknown", "9" * 30):
        claims = lms.message() | {f"{LTI}custom": {"assignment": number}}
        assert "not set up for this course" in visitor.launch(claims).text
    with site.session.begin() as db:
        db.get(Assignment, assignment.id).is_published = False
    assert "not published" in visitor.launch(lms.message(assignment=assignment)).text
    assert rows(site, Seat) == []


def test_only_a_role_in_the_course_counts(site, lms, visitor, assignment):
    for claims in (
        lms.message(role="Mentor"),
        lms.message(role="ContentDeveloper"),
        lms.deep_linking(role="Learner"),
    ):
        assert "Your role" in visitor.launch(claims).text
    assert len(rows(site, Instructor)) == 1
    assistant = {f"{LTI}roles": [f"{ROLE}membership/Instructor#TeachingAssistant"]}
    (link,) = Page(visitor.launch(lms.message("helper", assignment=assignment) | assistant)).links
    query = httpx.URL(link).params
    assert query["next"] == f"/teach/assignments/{assignment.id}"
    with site.session() as db:
        instructor = accounts.valid_token(db, query["code"], "sign-in").instructor
        assert (instructor.subject, instructor.is_admin) == ("helper", False)
        assert db.get(Teaching, (instructor.id, assignment.course_id))


def test_a_course_copy(site, lms, visitor, assignment):
    def opened(user, role="Instructor", context="copy"):
        return visitor.launch(lms.message(user, role, assignment, context))

    assert "not in this course" in opened("stranger").text
    assert len(rows(site, Assignment)) == 1
    opened("author", context="course-1")
    assert "was copied too" in opened("author").text
    assert "was copied too" in opened("stranger").text
    original, copy = rows(site, Assignment)
    assert copy.plan == original.plan and copy.secret != original.secret
    assert "not published" in opened("learner", "Learner").text
    with site.session.begin() as db:
        db.get(Assignment, copy.id).is_published = True
    assert opened("learner", "Learner").headers["location"].endswith(f"/{copy.id}")


@pytest.mark.parametrize("lms", ["canvas", "moodle"], indirect=True)
def test_deep_linking(site, lms, visitor, assignment):
    assert visitor.choose(lms.deep_linking(), choice=assignment.id) == {
        "type": "ltiResourceLink",
        "title": "Homework 3",
        "url": "https://testserver/lti/launch",
        "custom": {"assignment": str(assignment.id)},
        "lineItem": {"scoreMaximum": 10, "label": "Homework 3", "resourceId": str(assignment.id)},
    }
    item = visitor.choose(lms.deep_linking(), choice="beams", language="de")
    made = rows(site, Assignment)[-1]
    assert (item["lineItem"]["scoreMaximum"], made.plan["language"], made.is_published) == (30, "de", False)


def test_a_ticket_is_good_for_its_own_course_alone(site, lms, visitor, assignment):
    choices = visitor.launch(lms.deep_linking(context="another"))
    assert "Homework 3" not in choices.text and all(name in choices.text for name in starters())
    ticket, visitor = Page(choices).hidden["ticket"], Visitor(site, lms)
    assert visitor.post("/lti/link", data={"ticket": ticket, "choice": assignment.id}).status_code == 404
    changed = ticket.replace('"course_id":2', '"course_id":1')
    assert visitor.post("/lti/link", data={"ticket": changed, "choice": assignment.id}).status_code == 403
    assert visitor.post("/lti/link", data={"ticket": ticket, "choice": "beams"}).status_code == 200
