"""The plugin in a pytest run of its own, found through its entry point."""

import os
import shutil
import subprocess
import sys

import pytest

import grader
from tests.grader.programming.course import ASSIGNMENT, EXAMPLE, written


def python(folder, *arguments):
    environment = {name: value for name, value in os.environ.items() if not name.startswith("PYTEST_")}
    # Other installed plugins only cost time.
    environment |= {"PYTEST_DISABLE_PLUGIN_AUTOLOAD": "1", "PYTHONUTF8": "1"}
    command = [sys.executable, *arguments]
    return subprocess.run(
        command, cwd=folder, env=environment, capture_output=True, encoding="utf-8", check=False
    )


def run_pytest(folder, *options):
    return python(folder, "-m", "pytest", "-p", "grader", "-q", *options)


@pytest.fixture
def folder(tmp_path):
    return shutil.copytree(EXAMPLE, tmp_path / "homework")


def test_the_model_solution_passes(folder):
    done = run_pytest(folder, "--grader-module", "solution.py", "--grader-seed", "exam")
    assert done.returncode == 0, done.stdout
    assert f"{len(ASSIGNMENT.functions)} passed" in done.stdout


def test_the_starter_has_every_function_and_passes_nothing(folder):
    done = run_pytest(folder.parent, "-rN")
    assert done.stdout.count("The function returns nothing.") == len(ASSIGNMENT.functions)


def test_a_failure_shows_the_diagnosis_and_no_traceback(folder):
    written(folder, "column] +=", "column] =")
    done = run_pytest(folder, "-k", "assemble or bar_local", "--grader-seed", "7")
    assert "1 failed, 1 passed" in done.stdout
    assert "use += in place of =. [assembly-overwrite]" in done.stdout
    assert "assemble(*arguments('fem.grader.toml', 'assemble', 1, '7'))" in done.stdout
    assert ".py:" not in done.stdout


@pytest.mark.parametrize(
    ("function", "expected"),
    [
        ('"bar-globl"', "there is no task 'bar-globl'"),
        ('{ task = "modes", source = "lost.toml" }', "lost.toml: "),
    ],
)
def test_a_fault_of_the_instructor_is_an_error_without_a_traceback(function, expected, folder):
    (folder / "fem.grader.toml").write_text(f'module = "fem"\nfunctions.f = {function}', encoding="utf-8")
    done = run_pytest(folder)
    assert expected in done.stdout
    assert "1 error" in done.stdout
    assert ".py:" not in done.stdout


def test_an_unrelated_run_loads_nothing_but_the_hooks(tmp_path):
    code = """import sys
def test_modules():
    loaded = {name for name in sys.modules if name.startswith(("grader", "exercises", "numpy", "pydantic"))}
    assert loaded == {"grader", "grader.programming", "grader.programming.plugin"}
"""
    (tmp_path / "test_other.py").write_text(code, encoding="utf-8")
    done = run_pytest(tmp_path)
    assert done.returncode == 0, done.stdout


def test_the_package_needs_no_pytest(folder):
    code = """import sys
sys.modules["pytest"] = None
from grader import *
from grader.programming import arguments
print(len(solve(generate("truss")).parts) > 0, len(arguments("fem.grader.toml", "solve", 1)))
"""
    done = python(folder, "-c", code)
    assert done.stdout.split() == ["True", "4"], done.stderr


def test_the_lazy_package_lists_its_names_and_has_no_others():
    assert set(grader.__all__) <= set(dir(grader))
    assert not hasattr(grader, "chek")
