import json
import subprocess
import sys

import pytest

import grader
from tests.helpers import EXAMPLES, ROOT, example, run

PROBLEM, ANSWERS = EXAMPLES / "braced-square/problem.toml", EXAMPLES / "braced-square/answers.txt"


def test_demo_needs_no_files_and_names_the_mistake(tmp_path):
    done = run("demo", cwd=tmp_path)
    assert done.returncode == 0
    assert "[rotation-sign]" in done.stdout
    assert not list(tmp_path.iterdir())


def test_list():
    listed = {family["name"]: family for family in json.loads(run("list", "--json").stdout)}
    assert listed["truss"].keys() == {"name", "kind", "title", "levels"}
    assert listed["truss"]["levels"] == [1, 2, 3]
    assert "truss-element" in run("list").stdout


def test_from_a_new_problem_to_its_check(tmp_path):
    arguments = (
        "new",
        "truss",
        "--seed",
        4,
        "--level",
        2,
        "-o",
        "p.toml",
        "--answers",
        "a.txt",
        "--figure",
        "p.svg",
    )
    assert run(*arguments, cwd=tmp_path).returncode == 0
    assert grader.load(tmp_path / "p.toml") == grader.generate("truss", 4, 2)
    assert "Hand in" in run("show", "p.toml", cwd=tmp_path).stdout
    u = json.loads(run("solve", "p.toml", "--json", cwd=tmp_path).stdout)["parts"]["u"]["value"]
    sheet = (tmp_path / "a.txt").read_text(encoding="utf-8").replace("\nu = ", f"\nu = {u}")
    (tmp_path / "a.txt").write_text(sheet, encoding="utf-8")
    done = run("check", "p.toml", "a.txt", "--json", "--fail-under", 0.5, cwd=tmp_path)
    assert (done.returncode, json.loads(done.stdout)["score"]) == (1, pytest.approx(1 / 6))
    assert "already holds answers" in run(*arguments, cwd=tmp_path).stderr


def test_json_is_the_dump_of_the_results():
    problem = example("braced-square")
    assert json.loads(run("check", PROBLEM, ANSWERS, "--json").stdout) == grader.check(
        problem, ANSWERS
    ).model_dump(mode="json")
    assert json.loads(run("solve", PROBLEM, "--json", "--exact").stdout) == grader.solve(
        problem, True
    ).model_dump(mode="json")


def test_wrong_entries_are_marked_without_colour_and_text_stays_text(tmp_path):
    (tmp_path / "a.txt").write_text("reactions = [20 -10 -13.7]\nN = [bold]x\x1b[2J", encoding="utf-8")
    done = run("check", PROBLEM, tmp_path / "a.txt")
    assert done.returncode == 0
    assert "v_4 >-13.7<" in done.stdout
    assert "\x1b" not in done.stdout


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (("check", PROBLEM, "none.txt"), "none.txt: there is no such file"),
        (("check", PROBLEM, "picture.txt"), "picture.txt: is a binary file"),
        (("check", ANSWERS, PROBLEM), "is not valid TOML"),
        (("new", "trus", "--seed", 1), "did you mean 'truss'"),
        (("new", "truss", "--seed", 1, "--level", 9), "levels 1, 2, 3"),
        (("new", PROBLEM, "--seed", 1, "-o", PROBLEM), "would be overwritten"),
    ],
)
def test_unusable_input_exits_with_2(tmp_path, arguments, cause):
    (tmp_path / "picture.txt").write_bytes(bytes(range(256)))
    done = run(*arguments, cwd=tmp_path)
    assert (done.returncode, done.stdout) == (2, "")
    assert cause in done.stderr
    assert "Traceback" not in done.stderr


def test_a_numeric_check_loads_no_slow_library():
    code = f"import sys, grader; grader.check(r'{PROBLEM}', r'{ANSWERS}'); print(*sys.modules)"
    loaded = subprocess.run(
        [sys.executable, "-c", code], cwd=ROOT, capture_output=True, text=True, check=True
    )
    assert not {"sympy", "scipy", "pint", "lark"} & set(loaded.stdout.split())
