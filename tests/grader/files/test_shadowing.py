"""A user's own module may have the name of one of our packages."""

import os
import subprocess
import sys

import pytest

from tests.helpers import ROOT, run

NAMES = ["exercises.py", "exercises/__init__.py", "reference_solutions.py"]


def python(folder, *arguments):
    environment = os.environ | {"PYTHONPATH": str(ROOT)}
    command = [sys.executable, *arguments]
    return subprocess.run(command, cwd=folder, env=environment, capture_output=True, text=True, check=False)


def save(folder, name, text="raise SystemExit('the file was run')"):
    (folder / name).parent.mkdir(exist_ok=True)
    (folder / name).write_text(text, encoding="utf-8")


@pytest.mark.parametrize("name", NAMES)
def test_the_commands_work_all_the_same(tmp_path, name):
    expected = run("new", "truss", "--seed", 1, cwd=tmp_path).stdout
    save(tmp_path, name)
    done = run("new", "truss", "--seed", 1, cwd=tmp_path)
    assert (done.returncode, done.stdout, done.stderr) == (0, expected, "")


@pytest.mark.parametrize("name", NAMES)
def test_the_library_names_the_file_and_the_cure(tmp_path, name):
    save(tmp_path, name)
    last = python(tmp_path, "-c", "from grader import check").stderr.splitlines()[-1]
    own = name.partition("/")[0]
    assert f"{tmp_path.name}{os.sep}{own} hides" in last
    assert last.endswith(f"rename it, such as to my_{own}")


def test_a_script_of_that_name_is_told_so_and_runs_once(tmp_path):
    save(tmp_path, "exercises.py", "import grader\nprint('started')\ngrader.generate('truss')")
    done = python(tmp_path, "exercises.py")
    assert done.stdout == "started\n"
    assert "exercises.py hides" in done.stderr.splitlines()[-1]


def test_a_folder_of_problem_files_hides_nothing(tmp_path):
    save(tmp_path, "exercises/week1.toml", "")
    assert python(tmp_path, "-c", "import grader; print(grader.generate('truss').kind)").stdout == "truss\n"


def test_other_tests_keep_the_users_module_and_an_assignment_names_it(tmp_path):
    save(tmp_path, "exercises.py", "ANSWER = 42")
    save(tmp_path, "test_own.py", "import exercises\ndef test_it(): assert exercises.ANSWER == 42")
    assert "1 passed" in python(tmp_path, "-m", "pytest").stdout
    save(tmp_path, "week1.grader.toml", "")
    done = python(tmp_path, "-m", "pytest")
    assert done.returncode != 0
    assert "exercises.py hides" in done.stdout
    assert "pluggy/" not in done.stdout.replace(os.sep, "/")
