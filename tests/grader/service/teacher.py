"""An instructor who sends forms, and what their pages say."""

import csv
import io
import re
from html import unescape

from sqlalchemy import func, select

from grader.service import attempts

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
