"""A simulated student at the form of answers."""

from sqlalchemy import select

import grader
from grader.documents.answer_sheet import filled_sheet
from grader.service.storage.tables import Attempt
from tests.pages import Page

PRACTICE = "/practice/problem?family=truss&level=1&seed=5"


def fields(answers):
    return {f"part.{name}": text for name, text in answers.items()}


def typed_on(response):
    elements = Page(response.text).elements
    found = {has["name"]: "".join(text)[1:] for tag, has, text in elements if tag == "textarea"}
    return {name: text for name, text in found.items() if text}


def mistaken(key, code):
    """The fields of a sheet with one mistake at one element, and that element."""
    mistake = next(each for each in key.mistakes if each.code == code and len(each.elements) == 1)
    values = key.replay(key.ask, [(mistake,)], {})
    sheets = {name: filled_sheet({name: values[name].reshape(key.shape(name))}, 5) for name in key.ask}
    return fields(sheets), mistake.elements[0]


class Homework:
    def __init__(self, site, **terms):
        self.site, self.client = site, site.client
        self.assignment, (self.student, self.other) = site.course(**terms)
        self.home = site.service.student_path(self.student)
        self.path = f"{self.home}/{self.assignment.id}/p1"

    def answers(self, **factors):
        return fields(self.site.answers(self.assignment, self.student, **factors))

    def values(self):
        key = self.site.key(self.assignment, self.student)
        return {name: grader.solve(key.problem).parts[name].value for name in key.ask}

    def post(self, data, action="submit", **more):
        return self.client.post(self.path, data=data | {"action": action}, **more)

    @property
    def scores(self):
        with self.site.session() as db:
            return list(db.scalars(select(Attempt.score).order_by(Attempt.id)))
