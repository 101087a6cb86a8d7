"""The commands and examples in the docs run, and print what the docs show."""

import re
import shlex
import shutil
import sys
import types

import pytest

import grader
from docs import generate
from exercises.topics import TOPICS
from reference_solutions.kinds import KINDS
from tests.helpers import EXAMPLES, ROOT, claims, run

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(page, language):
    return re.findall(
        rf"^```{language}\n(.*?)^```", page.read_text(encoding="utf-8"), re.MULTILINE | re.DOTALL
    )


def pages_with(language):
    return pytest.mark.parametrize(
        "page", [page for page in PAGES if blocks(page, language)], ids=lambda page: page.name
    )


@pages_with("console")
def test_commands(page, tmp_path):
    shutil.copytree(EXAMPLES, tmp_path / "examples")
    for command, shown in re.findall(
        r"^\$ grader (.*)\n((?:(?!\$ ).*\n)*)", "".join(blocks(page, "console")), re.MULTILINE
    ):
        done = run(*shlex.split(command, comments=True), cwd=tmp_path)
        assert done.returncode == 0, done.stderr
        assert " ".join(shown.split()) in " ".join(done.stdout.split())


@pages_with("python")
def test_python_examples(page):
    exec("\n".join(blocks(page, "python")), {"__name__": "example"})


@pages_with("toml")
def test_problem_files(page):
    for text in blocks(page, "toml"):
        if re.search("^kind = ", text, re.MULTILINE):
            assert grader.solve(grader.loads(text)).parts


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    prose = re.sub(r"```.*?```|`[^`\n]*`", "", page.read_text(encoding="utf-8"), flags=re.DOTALL)
    links = re.findall(r"\]\((?!https?:)([^)#]+)", prose)
    assert [link for link in links if not (page.parent / link).exists()] == []


def test_generated_pages_are_current():
    for name, text in generate.generated().items():
        stored = (ROOT / "docs" / name).read_text(encoding="utf-8")
        # The last digit of a coordinate may differ between platforms.
        same = (
            re.findall(">([^<]+)<", stored) == re.findall(">([^<]+)<", text)
            if name.endswith(".svg")
            else stored == text
        )
        assert same, f"{name} is stale: run python -m docs.generate"


def test_the_family_of_the_worked_example_works(monkeypatch):
    topic = types.ModuleType("springs")
    exec("\n".join(blocks(ROOT / "docs/adding-a-family.md", "python")), vars(topic))
    for name in ("reference_solutions.springs", "exercises.springs.mistakes"):
        monkeypatch.setitem(sys.modules, name, topic)
    monkeypatch.setitem(KINDS, "two-springs", "springs:TwoSprings")
    monkeypatch.setitem(TOPICS, "two-springs", "springs")
    problem = topic.FAMILIES[0].generate(0)
    k, F = problem.k2, problem.F
    result = grader.check(
        problem, {"K_sys": [[k, -k], [-k, k]], "u": [F / problem.k1, F / problem.k1 + F / k]}
    )
    assert claims(result.parts["K_sys"])[0] == ("assembly-overwrite", "2")
    assert result.parts["u"].status == "correct"
