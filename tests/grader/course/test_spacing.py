from itertools import combinations

import pytest

import grader
from grader.course import issuing
from grader.course.spacing import SEVERAL, Spacing, placed_data
from grader.course.variants import MOST_TRIES
from tests.grader.course.classes import Course

FRAME = """
kind = "frame"
section = { EA = 1e5, EI = 2000 }
nodes = [{ id = 1, x = 0 }, { id = 2, x = 0, y = 3 }, { id = 3, x = 4, y = 3 }, { id = 4, x = 9, y = 3 }]
elements = [{ id = 1, nodes = [1, 2] }, { id = 2, nodes = [2, 3] }, { id = 3, nodes = [3, 4] }]
supports = [{ node = 1, fix = ["u", "v", "phi"] }, { node = 4, fix = ["v"] }]
loads = [{ node = 2, Fx = 10 }, { node = 3, Fy = -20 }]
"""
LOADED = (
    FRAME.partition("loads")[0]
    + """
ask = ["F_sys"]
loads = [{ node = 2, Fx = "a", M = "b" }, { node = 3, Fy = "c", M = "d" }]
[parameters]
"""
)


def frames(tmp_path, students, **highest):
    ranges = "".join(f"{name} = {{ from = 2, to = {highest.get(name, 2)} }}\n" for name in "abcd")
    (tmp_path / "own.toml").write_text(LOADED + ranges, encoding="utf-8")
    course = Course(tmp_path, 'problems = [{ id = "p1", file = "own.toml" }]', students)
    course.fix_secret()
    return course


def least_distance(course):
    problems = map(grader.load, course.issued())
    numbers = [grader.solve(problem).parts["F_sys"].value for problem in problems]
    return min(sum(a != b for a, b in zip(*pair, strict=True)) for pair in combinations(numbers, 2))


@pytest.mark.parametrize(
    ("edits", "distance"),
    [
        ({"y = 3": "y = 5"}, 1),
        ({"x = 4": "x = 6", "x = 9": "x = 11"}, 1),
        ({"EI = 2000": "EI = 3000"}, 1),
        ({"{ node = 2, Fx = 10 }, ": ""}, 1),
        ({"Fx = 10": "Fx = 10, M = 5", "y = 3": "y = 5"}, 2),
        ({"Fx = 10": "Fx = 12", "x = 4": "x = 6", "x = 9": "x = 10"}, 3),
    ],
)
def test_what_one_misread_number_changes_counts_once(edits, distance):
    spacing, other = Spacing(2), FRAME
    spacing.add("first", placed_data(grader.loads(FRAME)))
    for old, new in edits.items():
        other = other.replace(old, new)
    assert spacing.distance("other", placed_data(grader.loads(other))) == distance


def test_classmates_are_several_data_apart_and_so_are_late_ones(tmp_path):
    course = frames(tmp_path, 8, a=12, b=12, c=12, d=12)
    course.issue()
    before = course.issued()
    course.enrol(20)
    done = course.issue()
    assert (done.warnings, done.notes[1:]) == ([], [])
    assert before.items() < course.issued().items()
    assert least_distance(course) >= SEVERAL


def test_two_parameters_keep_classmates_two_apart(tmp_path):
    course = frames(tmp_path, 12, a=30, b=30)
    course.issue()
    assert least_distance(course) == 2


def test_the_instructor_is_told_where_one_datum_is_all_that_differs(tmp_path):
    done = frames(tmp_path, 3, a=30).issue()
    assert done.notes[-1].endswith("a single datum from a classmate: 2.")


def test_the_search_ends_once_the_variants_are_used_up(tmp_path, monkeypatch):
    def counted(*arguments, draws=issuing.draws_for, **options):
        for variant in draws(*arguments, **options):
            further.append(variant)
            yield variant

    further = []
    monkeypatch.setattr(issuing, "draws_for", counted)
    assert "only 2 different variants" in frames(tmp_path, 100, a=3).issue().warnings[0]
    assert MOST_TRIES < len(further) < 30 * MOST_TRIES
