"""An instructor's way from signing in to the grades, in a real browser without JavaScript."""

import re

import pytest

from grader.service import accounts
from grader.service.storage.tables import Assignment, Enrolment
from tests.grader.service.teacher import TWO_BARS, hand_in, stored


def upload(name, text):
    return {"name": name, "mimeType": "text/plain", "buffer": text.encode()}


class Visitor:
    def __init__(self, page):
        self.page = page

    def press(self, name, role="button"):
        """Every page that this leads to must fit the window."""
        self.page.get_by_role(role, name=name, exact=True).first.click()
        self.page.wait_for_load_state()
        assert self.page.evaluate("document.documentElement.scrollWidth <= innerWidth")

    def follow(self, name):
        self.press(name, "link")

    def fill(self, label, text):
        self.page.get_by_label(re.compile(rf"^\s*{label}")).first.fill(text)

    def download(self, name):
        with self.page.expect_download() as started:
            self.page.get_by_role("link", name=name).click()
        return started.value.path().read_text()

    @property
    def sees(self):
        return " ".join(self.page.locator("main").inner_text().split())


@pytest.fixture(params=[1280, 360])
def visitor(request, browser):
    with browser.new_context(
        java_script_enabled=False, viewport={"width": request.param, "height": 800}
    ) as window:
        yield Visitor(window.new_page())


def test_from_signing_in_to_the_grades(site, address, visitor):
    page = visitor.page
    with site.session.begin() as db:
        link = accounts.sign_in_path(db, accounts.administrator(db))
    page.goto(address + link)
    visitor.press("Sign in")
    visitor.fill("Title", "Statics")
    visitor.fill("Time zone", "Europe/Berlin")
    visitor.press("Create the course")

    visitor.follow("Students")
    visitor.fill("Or paste the list", "id,name\n001,Student 1\n002,Student 2")
    visitor.press("Add the students")
    assert visitor.download("Download as CSV").count(f"{address}/s/") == 2

    visitor.follow("Assignments")
    visitor.follow("Trusses")
    visitor.fill("Title", "Homework 3")
    visitor.press("Remove")
    page.get_by_label("Or from problem files").set_input_files(
        upload("bar.toml", TWO_BARS.replace("EA", "EB"))
    )
    visitor.press("Save")
    assert "EB" in page.get_by_role("alert").inner_text()
    page.locator("textarea").fill(TWO_BARS)
    with page.expect_navigation():
        page.get_by_role("textbox", name="Title").press("Enter")
    assert page.get_by_role("link", name="Preview").count() == 3

    visitor.follow("Preview p2")
    first = visitor.sees
    visitor.follow("Another variant")
    assert visitor.sees.replace("sample 2", "sample 1") != first
    visitor.follow("Overview")
    visitor.fill("Due", "2099-01-31T23:59")
    visitor.fill("Attempts at each problem", "3")
    visitor.press("Save and publish")

    assignment = stored(site, Assignment)
    assert assignment.is_published
    hand_in(site, assignment, stored(site, Enrolment, 1), "p2")
    hand_in(site, assignment, stored(site, Enrolment, 2), "p2", u=-1)
    visitor.follow("Grades")
    visitor.follow("Student 2")
    assert "Attempt 1" in visitor.sees
    visitor.fill("Due", "2099-02-07T23:59")
    visitor.press("Save the extension")
    visitor.fill("Points", "9")
    visitor.fill("Reason", "Shown on paper")
    visitor.press("Override")
    visitor.follow("This student's variant and its solution")

    visitor.follow("Problems")
    visitor.fill("Points", "20")
    visitor.press("Save and regrade")
    assert "Student 1 001 p2 10 20 worth 20 points, not 10" in visitor.sees
    visitor.follow("Class report")
    assert "Shown on paper" in visitor.sees

    visitor.follow("Grades")
    assert visitor.download("Download grades.csv").splitlines() == [
        "id,name,p2,p3,p4,total",
        "001,Student 1,20,0,0,20",
        "002,Student 2,9,0,0,9",
    ]
    export = "Student,ID,SIS User ID,Homework 3 (6)\nPoints Possible,,,45\nStudent 2,72,002,\n"
    page.get_by_label("Export").set_input_files(upload("canvas.csv", export))
    visitor.press("Fill in")
    assert visitor.download("Download upload-canvas.csv").endswith("002,9.00\n")

    visitor.press("Sign out")
    page.goto(f"{address}/teach")
    assert "API token" in visitor.sees
