"""A total that the instructor sets stays, and leaves a record."""

import pytest

import grader
from tests.grader.course.classes import Course


@pytest.fixture
def course(tmp_path):
    """The first student has 10 + 0 points, and the second handed in nothing."""
    course = Course(tmp_path, students=2)
    course.issue()
    course.hand_in("001/p1.txt", course.answers("001", "p1"))
    course.grade()
    return course


def test_a_typed_total_stays_until_its_override_is_removed(course):
    course.type_in("001", total="12,5")
    course.grade()
    assert course.points("001") == [10, 0, 12.5]
    assert course.cells("overrides.csv") == [["001", "total", "12.5", ""]]
    assert course.cells("changes.csv") == [["001", "total", "10", "12.5", "set by hand"]]

    course.hand_in("001/p2.txt", course.answers("001", "p2"))
    (change,) = course.grade().changes
    assert course.points("001") == [10, 5, 12.5]
    assert change.why.endswith("the total stays as it was set by hand")

    (course.out / "overrides.csv").write_text("id,problem,points\n", encoding="utf-8")
    course.grade()
    assert course.cells("changes.csv") == [["001", "total", "12.5", "15", "the override was removed"]]


@pytest.mark.parametrize(
    ("student", "typed", "overridden", "total"),
    [
        ("001", "13", ["p2"], 13),
        ("001", "10", ["p2"], 13),
        ("001", "", ["p2"], 13),
        ("001", "14", ["p2", "total"], 14),
        ("002", "3", ["p2"], 3),
    ],
)
def test_a_total_that_is_the_sum_or_was_left_alone_is_no_override(course, student, typed, overridden, total):
    course.type_in(student, p2="3", total=typed)
    assert course.grade().totals[student] == total
    assert [row["problem"] for row in course.rows("overrides.csv")] == overridden


def test_a_total_is_given_with_its_reason_to_one_who_handed_in_nothing(course):
    (course.out / "overrides.csv").write_text(
        "id,problem,points,reason\n002,Total,16,oral\n", encoding="utf-8"
    )
    assert "The override of total for 002 gives 16 of 15 points." in course.grade().notes
    assert course.points("002") == [None, None, 16]
    assert "16 of 15 points, set by your instructor: oral" in course.feedback("002")
    assert "0 of 10" not in course.feedback("002")
    assert "oral" in (course.out / "report.html").read_text(encoding="utf-8").partition('id="overrides"')[2]


def test_a_total_that_is_no_number_stops_the_run_and_is_not_lost(course):
    course.type_in("001", total="B+")
    with pytest.raises(grader.GraderError, match=r"row 2: column total: 'B\+' is no number"):
        course.grade()
    assert course.grades()["001"]["total"] == "B+"
