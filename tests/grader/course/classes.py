"""A small issued assignment, and simulated students who hand in answers to it."""

import csv
import os

import numpy as np

import grader
from grader.course.grading import grade
from grader.course.issued import Folder
from grader.course.issuing import issue
from grader.documents.answer_sheet import filled_sheet

ASSIGNMENT = """
title = "Homework 3"
problems = [
  { id = "p1", family = "truss", level = 2, points = 10 },
  { id = "p2", family = "modal", points = 5 },
]
"""
PHOTO = b"\xff\xd8\xff\xe0"


class Course:
    def __init__(self, root, assignment=ASSIGNMENT, students=4):
        self.root, self.folder, self.out = root, Folder(root / "issued"), root / "out"
        self.assignment, self.roster, self.inbox = root / "hw.toml", root / "roster.csv", root / "inbox"
        self.inbox.mkdir()
        self.assignment.write_text(assignment, encoding="utf-8")
        self.enrol(students)

    def enrol(self, students):
        rows = "".join(f"{number:03},Student {number}\n" for number in range(1, students + 1))
        self.roster.write_text(f"id,name\n{rows}", encoding="utf-8")

    def edit(self, old, new):
        text = self.assignment.read_text(encoding="utf-8")
        assert old in text
        self.assignment.write_text(text.replace(old, new), encoding="utf-8")

    def fix_secret(self):
        self.folder.path.mkdir()
        (self.folder.path / "secret.txt").write_text("fixed", encoding="utf-8")

    def issue(self):
        return issue(self.assignment, self.roster, self.folder)

    def problem(self, student, name):
        return self.folder.path / "problems" / student / f"{name}.toml"

    def issued(self):
        return {path: path.read_bytes() for path in self.folder.path.glob("*/*/*")}

    def answers(self, student, name, **factors):
        """A right sheet, but for the parts that are multiplied by `factors`."""
        problem = grader.load(self.problem(student, name))
        parts = grader.solve(problem).parts
        asked = grader.check(problem, {}).parts
        return filled_sheet({part: np.multiply(parts[part].value, factors.get(part, 1)) for part in asked}, 4)

    def hand_in(self, name, content, minute=None):
        (path := self.inbox / name).parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        if minute is not None:
            os.utime(path, (1.8e9 + 60 * minute,) * 2)
        return path

    def grade(self, **options):
        return grade(self.folder, self.inbox, self.out, **{"with_pdf": False} | options)

    def rows(self, name):
        """Those of a CSV file that grading wrote."""
        with (self.out / name).open(encoding="utf-8-sig", newline="") as file:
            return list(csv.DictReader(file))

    def cells(self, name):
        return [list(row.values()) for row in self.rows(name)]

    def grades(self):
        return {row["id"]: row for row in self.rows("grades.csv")}

    def points(self, student):
        return [float(cell) if cell else None for cell in list(self.grades()[student].values())[2:]]

    def type_in(self, student, **cells):
        """Edits the student's row of grades.csv."""
        rows = self.grades()
        rows[student] |= cells
        with (self.out / "grades.csv").open("w", encoding="utf-8", newline="") as file:
            csv.writer(file).writerows([rows[student], *(row.values() for row in rows.values())])

    def feedback(self, student):
        return (self.out / "feedback" / f"{student}.html").read_text(encoding="utf-8")
