"""The instructor's pages of grades."""

import re
from base64 import b64decode
from datetime import timedelta

import pytest

from grader.course.rules import Rules
from grader.service import attempts, courses
from grader.service.storage.columns import now
from grader.service.storage.tables import Assignment, Attempt, Delivery, Seat
from tests.grader.service.teacher import TERMS, Teacher, fault, hand_in, stored, words


@pytest.fixture
def teacher(site):
    return Teacher(site)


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


def graded_by_the_first_checker(site, score):
    with site.session.begin() as db:
        attempt = db.get(Attempt, 1)
        result = {key: value for key, value in attempt.result.items() if key != "checker"}
        attempt.result, attempt.score, attempt.work.best = result | {"score": score}, score, score


def test_an_older_checkers_grades_stay_until_a_regrade_which_says_so(each_site):
    site, teacher, path = each_site, Teacher(each_site), "/teach/assignments/1"
    assignment, students = site.course()
    for student in students:
        hand_in(site, assignment, student)
    assert "older checker" not in teacher.get(f"{path}/grades").text
    graded_by_the_first_checker(site, 0.7)
    for page in ("", "/grades"):
        assert "an older checker graded: 1." in words(teacher.get(path + page))
    assert [row[2] for row in teacher.rows(f"{path}/grades.csv")[1:]] == ["7", "10"]
    regraded = words(teacher.post(f"{path}/regrade"))
    assert re.search(r"moved: 1\..*001 p1 7 10 the checker is newer; the best attempt", regraded)
    assert "older checker" not in regraded + teacher.get(f"{path}/grades").text
    doubled = words(teacher.post(f"{path}/problems", {"locked": "yes", "points-0": "20"}))
    assert "moved: 2." in doubled and "newer" not in doubled


def test_full_feedback_adds_the_key_to_an_older_checkers_verdicts(site, teacher):
    assignment, students = site.course()
    hand_in(site, assignment, students[0], u=-1)
    graded_by_the_first_checker(site, 0.123)
    shown = words(teacher.post("/teach/assignments/1/terms", TERMS | {"feedback": "full"}))
    assert "moved: 0." in shown and "an older checker graded: 1." in shown
    attempt = stored(site, Attempt)
    assert attempt.score == attempt.result["score"] == 0.123
    assert attempt.result["parts"]["u"]["expected"]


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
