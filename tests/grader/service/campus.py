"""Two instructors' courses on one service, and the people who visit them."""

from dataclasses import dataclass, field

from fastapi.testclient import TestClient
from sqlalchemy import select

import grader
from grader.service import accounts, attempts, gradebook
from grader.service.access import COOKIE
from grader.service.storage.tables import Base, Course, Enrolment, Platform

# It stands in the first student's name, draft, attempt and override, and nowhere else.
PRIVATE = "Quillfeather"


@dataclass(frozen=True)
class Person:
    """What somebody sends: `link` in a student's path, and `fields` with every form."""

    link: str = "1-1.0.unsigned"
    headers: dict = field(default_factory=dict)
    fields: dict = field(default_factory=dict)


class Campus:
    title = "The first course"

    def __init__(self, site):
        self.site, self.client = site, TestClient(site.app, follow_redirects=False)
        self.owner, self.rival = site.instructor("Owner"), site.instructor("Rival")
        self.assignment, (self.student, self.classmate) = site.course(self.owner, solutions="always")
        self.elsewhere, (self.stranger, _) = site.course(self.rival)
        answers = site.answers(self.assignment, self.student)
        with site.working(self.assignment, self.student) as (db, assignment, work):
            db.get(Enrolment, self.student.id).name = PRIVATE
            db.get(Course, assignment.course_id).title = self.title
            work.draft = {"sheet": PRIVATE}
            urls = dict.fromkeys(("issuer", "login_url", "token_url", "keys_url"), "https://lms.invalid")
            db.add(platform := Platform(name="Simulated LMS", client_id="1", **urls))
            attempts.submit(db, assignment, work, answers | {PRIVATE: "1"}, "first", "en")
            gradebook.set_override(db, assignment, work, 5, PRIVATE)
        self.ids = {
            "course_id": self.assignment.course_id,
            "assignment_id": self.assignment.id,
            "enrolment_id": self.student.id,
            "platform_id": platform.id,
            "problem": "p1",
        }
        problem = grader.dumps(site.key(self.assignment, self.student).problem)
        self._bodies = {
            "draw": {"family": "truss", "seed": 1},
            "solve": {"problem": problem},
            "check": {"problem": problem, "answers": answers},
            "attempts": {"answers": answers},
            "tokens": {"label": "script"},
        }
        self.renew_spare_token()
        self.client.get("/lti/keys")  # The first request stores the key.

    def renew_spare_token(self):
        """One of the owner's, for the routes that revoke it."""
        text = self.site.token(self.owner)
        with self.site.session() as db:
            self.ids["token_id"] = accounts.valid_token(db, text, "api").id

    def learner(self, student, lifetime=None):
        with self.site.session() as db:
            return Person(self.site.service.student_path(db.get(Enrolment, student.id), lifetime)[3:])

    def teacher(self, instructor, kind="session"):
        """The administrator, for None."""
        return self.with_cookie(self.site.token(instructor, kind))

    def with_cookie(self, text):
        csrf = self.site.service.signer.signature("form", text)
        return Person(headers={"Cookie": f"{COOKIE}={text}"}, fields={"csrf": csrf})

    def program(self, instructor, kind="api"):
        return Person(headers={"Authorization": f"Bearer {self.site.token(instructor, kind)}"})

    def ask(self, route, person, **ids):
        """A request for the owner's course and its first student, but for `ids`."""
        method, path = route.split()
        url, last = path.format(token=person.link, **self.ids | ids), path.rpartition("/")[2]
        url += {"/static": "/service.css", "/practice/problem": "?family=truss&seed=1"}.get(path, "")
        body = {}
        if method == "POST" and path.startswith("/api/"):
            body = {"json": self._bodies[last]}
        elif method == "POST":
            row = self.ids["token_id"] if last == "revoke" else self.owner.id
            body = {"data": {"id": row} | person.fields}
        self.client.cookies.clear()
        return self.client.request(method, url, headers=person.headers, **body)

    def rows(self):
        with self.site.session() as db:
            return {name: db.execute(select(table)).all() for name, table in Base.metadata.tables.items()}
