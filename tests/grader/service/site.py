"""A service in this process, with a course to work in."""

import re
from contextlib import contextmanager

import numpy as np
from fastapi.testclient import TestClient

import grader
from grader.course.assignment import Exercise, Origin, Plan
from grader.course.student import Student
from grader.documents.answer_sheet import filled_sheet
from grader.service import accounts, courses, works
from grader.service.app import create_app
from grader.service.settings import Settings
from grader.service.storage.tables import Assignment, Enrolment, Instructor

ADMIN_TOKEN = "the-administrators-own-token"


def plan_with(*families, level=1):
    origins = (Origin.of_family(name, level)[0] for name in families or ("truss",))
    exercises = [Exercise(id=f"p{n}", points=10, origin=origin) for n, origin in enumerate(origins, start=1)]
    return Plan(title="Homework 3", exercises=exercises)


class Site:
    """Rows that it returns are detached: use their ids, and `session()` to read them anew."""

    def __init__(self, database, **settings):
        # With no head start, simultaneous requests really meet, as on several servers.
        self.app = create_app(
            Settings(
                **{"database": database, "admin_token": ADMIN_TOKEN, "sends_scores": False, "head_start": 0}
                | settings
            )
        )
        self.service = self.app.state.service
        self.session = self.service.database.session
        self.client = TestClient(self.app)

    def close(self):
        self.service.database.engine.dispose()

    def instructor(self, name="Second instructor"):
        with self.session.begin() as db:
            db.add(instructor := Instructor(name=name))
        return instructor

    def token(self, instructor=None, kind="api"):
        with self.session.begin() as db:
            return accounts.new_token(db, instructor or accounts.administrator(db), kind, None)

    def signed_in(self, instructor=None):
        """A browser with a session, and the token that its forms need."""
        session = self.token(instructor, "session")
        return TestClient(self.app, cookies={"grader_session": session}), self.service.signer.signature(
            "form", session
        )

    def course(self, instructor=None, plan=None, students=2, **terms):
        """A published assignment, and the students of its course."""
        with self.session.begin() as db:
            course = courses.new_course(db, instructor or accounts.administrator(db), "Statics")
            roster = [Student(f"{n:03}", f"Student {n}") for n in range(1, students + 1)]
            enrolled = courses.enrol(db, course, roster)
            assignment = courses.new_assignment(db, course, plan or plan_with())
            for name, value in ({"is_published": True} | terms).items():
                setattr(assignment, name, value)
        return assignment, enrolled

    @contextmanager
    def working(self, assignment, student, problem="p1"):
        """A session, with the assignment and the student's work in it."""
        with self.session() as db:
            assignment = db.get(Assignment, assignment.id)
            yield db, assignment, works.work_of(db, assignment, db.get(Enrolment, student.id), problem)

    def key(self, assignment, student, problem="p1"):
        with self.working(assignment, student, problem) as (_, assignment, work):
            return works.key_of_work(assignment, work)

    def answers(self, assignment, student, problem="p1", **factors):
        """A right sheet as text by part, but for the parts that are multiplied by `factors`."""
        key = self.key(assignment, student, problem)
        parts = grader.solve(key.problem).parts
        typed = (
            filled_sheet({name: np.multiply(parts[name].value, factors.get(name, 1))}, 5) for name in key.ask
        )
        return dict(re.fullmatch(r"(\w+) = (.*)\n", text, re.DOTALL).groups() for text in typed)
