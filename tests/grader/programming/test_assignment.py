"""The instructor's file, and the sources of problems."""

import re

import numpy as np
import pytest

from grader import GraderError
from grader.programming import arguments
from grader.programming.assignment import Assignment
from grader.programming.tasks import TASKS
from tests.grader.course.classes import Course
from tests.grader.programming.course import ASSIGNMENT, told, written
from tests.helpers import EXAMPLES, ROOT

FUNCTIONS = {each.task: name for name, each in ASSIGNMENT.functions.items()} | {"frame-assembly": "assemble"}


def assignment_in(folder, task, keys="", own=""):
    path = folder / "own.grader.toml"
    text = f'module = "fem.py"\n{keys}\n[functions]\n{FUNCTIONS[task]} = {{ task = "{task}"{own} }}'
    path.write_text(text, encoding="utf-8")
    return Assignment.read(path)


@pytest.mark.parametrize(
    ("source", "task"),
    [
        ("roof-truss.toml", "bar-global"),
        ("roof-truss.toml", "solve"),
        ("inclined-roller/problem.toml", "bar-global"),
        ("inclined-roller/problem.toml", "solve"),
        ("frame-with-springs/problem.toml", "frame-assembly"),
        ("frame-with-springs/problem.toml", "frame-global"),
        ("three-span-beam/problem.toml", "solve"),
        ("distorted-quad/problem.toml", "quad-stiffness"),
    ],
)
def test_a_problem_file_as_the_source(source, task, tmp_path):
    assignment = assignment_in(tmp_path, task, f"problems = 3\nsource = '{EXAMPLES / source}'")
    assert told(written(tmp_path), FUNCTIONS[task], assignment) == ""


def test_an_issued_folder_as_the_source(tmp_path):
    Course(tmp_path, students=2).issue()
    assignment = assignment_in(tmp_path, "modes", 'source = "issued"')
    assert told(written(tmp_path), "natural_modes", assignment) == ""
    message = told(written(tmp_path, "np.sqrt(roots[order])", "roots[order]"), "natural_modes", assignment)
    assert "[omega-squared]" in message
    assert "2 of 2 problems" in message
    with pytest.raises(GraderError, match="issued has no problem for the task newmark-step"):
        assignment_in(tmp_path, "newmark-step", 'source = "issued"').cases("newmark_step")


def test_a_structure_for_another_method_has_no_system_to_solve(tmp_path):
    with pytest.raises(GraderError, match="has no problem for the task solve"):
        assignment_in(tmp_path, "solve", f"source = '{EXAMPLES / 'force-method.toml'}'").cases("solve")


def test_a_functions_own_keys_win(tmp_path):
    cases = assignment_in(tmp_path, "newmark-step", "problems = 2\nlevel = 1", ", level = 3").cases(
        "newmark_step"
    )
    assert [bool(case.arguments[1].any()) for case in cases] == [True, True]  # Only level 3 is damped.


def test_the_tolerance_can_be_widened(tmp_path):
    assignment = assignment_in(tmp_path, "quad-stiffness", "tolerance = 0.001")
    assert told(written(tmp_path, "3**-0.5", "0.57735"), "quad_stiffness", assignment) == ""


def test_a_seed_repeats_and_another_differs():
    first, again, other = (arguments(ASSIGNMENT.path, "natural_modes", 1, seed)[0] for seed in (None, 1, 2))
    assert np.array_equal(first, again)
    assert not np.array_equal(first, other)


def test_students_read_the_assignments_language(tmp_path):
    assignment = assignment_in(tmp_path, "bar-local", 'language = "de"')
    assert told(written(tmp_path, "EA / L", "-EA / L"), "bar_local", assignment).startswith(
        "k_loc ist falsch."
    )


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("module = fem", "is not valid TOML"),
        ('functions.f = "modes"', "module"),
        ('module = "fem"', "functions"),
        ('module = "fem"\nfunctions."my f" = "modes"', "cannot be the name of a Python function"),
        ('module = "fem"\nfunctions.f = 3', "functions"),
        ('module = "fem"\nproblems = 0\nfunctions.f = "modes"', "problems"),
        ('module = "fem"\nlevle = 1\nfunctions.f = "modes"', "levle"),
        ('module = "fem"\nlanguage = "xx"\nfunctions.f = "modes"', "there is no language 'xx'"),
    ],
)
def test_a_faulty_file_is_named_with_the_cause(text, expected, tmp_path):
    (path := tmp_path / "bad.grader.toml").write_text(text, encoding="utf-8")
    with pytest.raises(GraderError, match=rf"bad\.grader\.toml: .*{expected}"):
        Assignment.read(path)


def test_the_manual_lists_every_task_and_shows_a_true_failure(tmp_path):
    page = (ROOT / "docs/pytest.md").read_text(encoding="utf-8")
    listed = dict(re.findall(r"^\| `([a-z-]+)` \| `\((.*?)\)` \|", page, re.MULTILINE))
    assert listed == {name: ", ".join(task.parameters) for name, task in TASKS.items()}
    path = written(tmp_path, "math.cos(angle), math.sin(angle)", "math.sin(angle), math.cos(angle)")
    assert " ".join(told(path, "bar_global").split()) in " ".join(page.split())
    (path := tmp_path / "shown.grader.toml").write_text(
        re.search("```toml\n(.*?)```", page, re.DOTALL)[1], encoding="utf-8"
    )
    assert Assignment.read(path).functions["assemble"].level == 2
