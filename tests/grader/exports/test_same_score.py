"""One sheet scores the same wherever it is handed in."""

import json

import pytest

from grader.course.assignment import read_plan
from tests.grader.course.classes import Course
from tests.grader.exports.gradescope_host import Gradescope, user
from tests.grader.exports.prairielearn_host import Host
from tests.grader.service.site import ADMIN_TOKEN, Site
from tests.helpers import EXAMPLES, run

SQUARE = EXAMPLES / "braced-square"
RIGHT = (SQUARE / "answers.txt").read_text(encoding="utf-8")
# Of 8 points: all; half of the 3 for a named mistake; all but N, of which five sixths are right.
SHEETS = [
    (RIGHT, 1),
    ((SQUARE / "flawed.txt").read_text(encoding="utf-8"), 0.5 * 3 / 8),
    (RIGHT.replace("-15.0", "-18.7"), (7 + 0.75 * 5 / 6) / 8),
]


@pytest.fixture(scope="module")
def course(tmp_path_factory):
    problem = f"{{ id = 'p1', file = '{SQUARE / 'problem.toml'}', points = 1000, weights = {{ u = 3 }} }}"
    course = Course(
        tmp_path_factory.mktemp("course"), f'title = "Square"\nproblems = [{problem}]', students=1
    )
    course.issue()
    for system, output in (("gradescope", "autograder.zip"), ("prairielearn", "questions")):
        done = run("export", system, "issued", "-o", output, cwd=course.root)
        assert done.returncode == 0, done.stderr
    return course


def on_the_command_line(course, sheet, _):
    done = run("check", course.problem("001", "p1"), course.hand_in("001/p1.txt", sheet), "--json")
    return json.loads(done.stdout)["score"]


def in_a_class(course, sheet, _):
    course.hand_in("001/p1.txt", sheet)
    return course.grade().totals["001"] / 1000


def in_the_service(course, sheet, scratch):
    site = Site(str(scratch / "grader.db"))
    assignment, _ = site.course(plan=read_plan(course.assignment))
    answer = site.client.post(
        f"/api/assignments/{assignment.id}/students/001/problems/p1/attempts",
        json={"answers": sheet},
        headers={"Authorization": f"Bearer {ADMIN_TOKEN}", "Idempotency-Key": "first"},
    )
    site.close()
    return answer.json()["result"]["score"]


def on_gradescope(course, sheet, scratch):
    host = Gradescope(course.root / "autograder.zip", scratch).borrow_environment()
    return sum(test.get("score", 0) for test in host.submit({"p1.txt": sheet}, user("001"))["tests"]) / 1000


def on_prairielearn(course, sheet, _):
    with Host(course.root / "questions") as host:
        return host.variant("square/p1", seed=1).submit(sheet).data["score"]


@pytest.mark.parametrize(
    "scored", [on_the_command_line, in_a_class, in_the_service, on_gradescope, on_prairielearn]
)
@pytest.mark.parametrize(("sheet", "score"), SHEETS, ids=["right", "named mistake", "slip"])
def test_a_sheet_scores_the_same_everywhere(course, tmp_path, scored, sheet, score):
    assert scored(course, sheet, tmp_path) == pytest.approx(score, abs=2e-5)
