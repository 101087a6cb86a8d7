"""Of a student's files the one that they meant counts, and headings part it into problems."""

import pytest

from tests.grader.course.classes import ASSIGNMENT, Course

SCRIPT = "import numpy as np\nK_sys = assemble(nodes)\nu = np.linalg.solve(K_sys, F_sys)\n"


@pytest.fixture
def course(tmp_path):
    course = Course(tmp_path, students=1)
    course.issue()
    return course


@pytest.mark.parametrize(
    ("meant", "other", "holds", "later", "because"),
    [
        ("answers.txt", "p1.py", "script", 9, "no answer in it can be read, and answers.txt has some"),
        ("answers.txt", "p1.txt", "half", 9, "answers.txt answers at least twice as many parts"),
        (
            "answers.txt",
            "answers_old.txt",
            "wrong",
            0,
            "its name marks it as an older version than answers.txt",
        ),
        ("p1.txt", "p1Entwurf.txt", "right", 9, "its name marks it as an older version than p1.txt"),
        ("p1.txt", "backup/p1.txt", "wrong", 9, "its name marks it as an older version than p1.txt"),
        ("p1.txt", "p1.m", "most", 9, "it is a program, and p1.txt has more results"),
        ("p1.txt", "work.txt", "wrong", 9, "p1.txt is named after that problem"),
        ("p1.txt", "p1_final.txt", "wrong", -9, "p1.txt is later"),
        (
            "p1_final.txt",
            "p1_v2.txt",
            "wrong",
            0,
            "p1_final.txt has the same time, and its name marks it as the final one",
        ),
        ("p1 (10).txt", "p1 (9).txt", "wrong", 0, "p1 (10).txt has the same time and a higher number"),
        ("a.txt", "b.txt", "most", 0, "a.txt has the same time and answers more"),
        ("a.txt", "b.txt", "wrong", 0, "a.txt has the same time and earns more"),
    ],
)
def test_the_file_that_was_meant_counts_and_the_list_says_why(course, meant, other, holds, later, because):
    right = course.answers("001", "p1")
    contents = {
        "script": SCRIPT,
        "right": right,
        "wrong": course.answers("001", "p1", u=-1),
        "half": right.partition("\nu =")[0],
        "most": right.partition("\nN =")[0],
    }
    course.hand_in(f"001/{meant}", right, minute=0)
    course.hand_in(f"001/{other}", contents[holds], minute=later)
    assert course.grade().totals == {"001": 10}
    assert {row[0]: row[2:] for row in course.cells("files.csv")} == {
        f"001/{meant}": ["p1", ""],
        f"001/{other}": ["", f"does not count for p1, because {because}"],
    }


def test_a_later_file_counts_though_it_earns_less(course):
    course.hand_in("001/p1.txt", course.answers("001", "p1"), minute=0)
    course.hand_in("001/p1.m", course.answers("001", "p1", u=-1), minute=1)
    assert course.grade().totals["001"] < 10


def test_one_cause_is_given_once_for_all_its_problems(course):
    for name in ("answers.txt", "answers_old.txt"):
        course.hand_in(
            f"001/{name}", f"[p1]\n{course.answers('001', 'p1')}\n[p2]\n{course.answers('001', 'p2')}"
        )
    assert [each.cause for each in course.grade().files if each.cause] == [
        "does not count for p1 and p2, because its name marks it as an older version than answers.txt"
    ]


@pytest.mark.parametrize(
    "heading", ["#)\n", "(#) ", "#.\n", "\\section*{Problem #}\n", "Problem #: ", "**Aufgabe #**\n"]
)
def test_headings_part_two_problems_with_the_same_parts(tmp_path, heading):
    course = Course(tmp_path, ASSIGNMENT.replace('"modal"', '"truss", level = 2'), students=1)
    course.issue()
    course.hand_in(
        "001.txt", "\n".join(heading.replace("#", n) + course.answers("001", f"p{n}") for n in "12")
    )
    assert course.grade().totals == {"001": 15}


def test_numbers_may_count_the_steps_of_one_problem(course):
    first, _, second = course.answers("001", "p1").partition("\nu =")
    course.hand_in("001.txt", f"1) {first}\n2) u ={second}")
    course.grade()
    assert course.points("001") == [10, 0, 10]


def test_a_file_without_headings_counts_for_each_problem_that_it_answers(course):
    vibration = "omega" + course.answers("001", "p2").partition("omega")[2]
    course.hand_in("001.txt", f"{course.answers('001', 'p1')}\n{vibration}")
    course.grade()
    p1, p2, _ = course.points("001")
    assert p1 == 10 and 3.33 <= p2 < 5  # Its K_sys is that of the truss.
    assert course.cells("review.csv") == [["001", "p2", "unread", ""]]
