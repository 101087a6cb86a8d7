"""The examples in the docs run and print what is shown, and all that the docs name exists."""

import re
import shutil
import stat
import sys
import types
from importlib.util import find_spec

import pytest
from typer.main import get_command

import grader
from docs import generate
from exercises.key import key_of
from exercises.presenting import statement_of
from exercises.registry import KINDS
from grader.cli import app
from grader.programming import plugin
from tests.grader.course.classes import Course
from tests.grader.service.serving import served
from tests.grader.service.site import ADMIN_TOKEN, Site
from tests.helpers import EXAMPLES, ROOT, claims
from tests.manual import DOCS, PAGES, anchors, blocks, fenced, follow, links, prose, text_of, type_in

API, OPERATIONS = DOCS / "http-api.md", DOCS / "operations.md"
EXPORTS = [DOCS / f"{system}.md" for system in ("gradescope", "moodle", "prairielearn")]
OPTIONS = {
    name: {option for parameter in command.params for option in parameter.opts if option.startswith("-")}
    for name, command in get_command(app).commands.items()
}


def each(pages):
    return pytest.mark.parametrize("page", pages, ids=lambda page: page.relative_to(ROOT).as_posix())


def pages_with(*languages):
    return [page for page in PAGES if any(blocks(page, language) for language in languages)]


def options_in(text):
    return set(re.findall(r"(?<![\w-])--?[a-z][a-z-]*", text))


@pytest.fixture
def folder(tmp_path, monkeypatch):
    shutil.copytree(EXAMPLES, tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    return tmp_path


@each([page for page in pages_with("console", "toml") if page not in (API, OPERATIONS, *EXPORTS)])
def test_a_page_can_be_followed(page, folder):
    follow(page)


@each(EXPORTS)
def test_an_export_can_be_followed(page, folder):
    Course(folder, 'title = "Bars"\nproblems = [{ id = "p1", family = "truss-element" }]', students=1).issue()
    follow(page)


def test_the_api_can_be_followed(folder, monkeypatch):
    site = Site("grader.db")
    site.course()
    with served(site.app) as address:
        monkeypatch.setenv("GRADER_URL", address)
        monkeypatch.setenv("GRADER_ADMIN_TOKEN", ADMIN_TOKEN)
        monkeypatch.setenv("no_proxy", "127.0.0.1")
        try:
            follow(API)
        finally:
            site.close()


def test_a_backup_is_private_and_brings_back_what_was_there(folder):
    back_up, restore = blocks(OPERATIONS, "console")
    site = Site("grader.db")
    try:
        site.course()
        type_in(back_up)
        site.course()
    finally:
        site.close()
    type_in(restore)
    site = Site("grader.db")
    courses = site.client.get("/api/courses", headers={"Authorization": f"Bearer {ADMIN_TOKEN}"}).json()
    site.close()
    assert [course["id"] for course in courses] == [1]
    assert stat.S_IMODE((folder / "backup.db").stat().st_mode) == 0o600


def run_python(page, monkeypatch):
    """A block that starts with the path of a module in a package becomes that module."""
    example = {"__name__": "example"}
    for code in blocks(page, "python"):
        if path := re.match(r"# (\w+/\S+)\.py", code):
            module = types.ModuleType(path[1].replace("/", "."))
            monkeypatch.setitem(sys.modules, module.__name__, module)
        exec(code, vars(module) if path else example)


@each(pages_with("python"))
def test_python_examples(page, monkeypatch):
    run_python(page, monkeypatch)


@each(PAGES)
def test_commands_and_options_exist(page):
    spans = re.findall("`([^`]+)`", prose(page))
    lines = [line for language, text in fenced(page) if language != "python" for line in text.splitlines()]
    for text in spans + lines:
        if called := re.search(r"(?:^|\$ |bin/)grader ([a-z][a-z-]*)(.*)", text):
            assert called[1] in OPTIONS, text
            assert options_in(called[2]) <= OPTIONS[called[1]] | {"--help"}, text
        elif called := re.match(r"make (\w+)", text):
            assert f"\n{called[1]}:" in text_of(ROOT / "Makefile"), text
        elif called := re.match(r"python -m ([\w.]+)", text):
            assert find_spec(called[1]), text
    alone = options_in(" ".join(span for span in spans if span.startswith("--")))
    assert alone <= set().union(*OPTIONS.values())


def test_the_reference_has_every_command_and_option():
    rows = re.findall(r"^\| `grader ([a-z-]+)(.*?\|.*?)\|", prose(DOCS / "interfaces.md"), re.MULTILINE)
    spelt_out = {name: options_in(text.replace(" -o ", " --output ")) for name, text in rows}
    assert spelt_out == {name: options - {"-o"} for name, options in OPTIONS.items()}


def test_the_reference_has_every_option_of_the_plugin():
    added = set()
    group = types.SimpleNamespace(addoption=lambda name, **_: added.add(name))
    plugin.pytest_addoption(types.SimpleNamespace(getgroup=lambda *_: group))
    assert set(re.findall(r"--grader-[a-z-]+", text_of(DOCS / "pytest.md"))) == added


@each(PAGES)
def test_links_lead_somewhere(page):
    for path, anchor in links(page):
        assert path.exists()
        assert not anchor or anchor in anchors(path), path


def test_the_readme_leads_to_every_page():
    assert set(DOCS.rglob("*.md")) <= {path for path, _ in links(ROOT / "README.md")}


def test_generated_pages_are_current():
    for name, text in generate.generated().items():
        stored = text_of(DOCS / name)
        # The last digit of a coordinate may differ between platforms.
        same = (
            re.findall(">([^<]+)<", stored) == re.findall(">([^<]+)<", text)
            if name.endswith(".svg")
            else stored == text
        )
        assert same, f"{name} is stale: run python -m docs.generate"


def test_the_family_of_the_worked_example_works(monkeypatch):
    page = DOCS / "adding-a-family.md"
    run_python(page, monkeypatch)
    monkeypatch.setitem(KINDS, *re.search(r'Add `"(.+?)": "(.+?)"`', text_of(page)).groups())
    problem = grader.generate("two-springs")
    assert statement_of(key_of(problem)).tables[0].rows == [
        [str(problem.k1), str(problem.k2), str(problem.F)]
    ]
    k, F = problem.k2, problem.F
    result = grader.check(
        problem, {"K_sys": [[k, -k], [-k, k]], "u": [F / problem.k1, F / problem.k1 + F / k]}
    )
    assert claims(result.parts["K_sys"])[0] == ("assembly-overwrite", "2")
    assert result.parts["u"].status == "correct"
