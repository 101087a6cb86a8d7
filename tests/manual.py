"""The pages of the manual, and a reader who follows them."""

import re
import shlex
import shutil
import subprocess
import sys
import textwrap
import tomllib
from pathlib import Path

import pytest
from typer.testing import CliRunner

import grader
from grader.cli import app
from tests.helpers import ROOT

DOCS = ROOT / "docs"
PAGES = [ROOT / "README.md", ROOT / "examples/README.md", *sorted(DOCS.rglob("*.md"))]
_FENCED = re.compile(r"^ *```(\w*)\n(.*?)^ *```", re.MULTILINE | re.DOTALL)


def text_of(page):
    return page.read_text(encoding="utf-8")


def prose(page):
    return _FENCED.sub("", text_of(page))


def fenced(page):
    return [(language, textwrap.dedent(text)) for language, text in _FENCED.findall(text_of(page))]


def blocks(page, language):
    return [text for each, text in fenced(page) if each == language]


def links(page):
    """Each link within the project, as its file and its anchor."""
    found = re.findall(r'(?:\]\(|src=")(?!https?:)([^)"#]*)#?([^)"]*)', re.sub("`[^`]*`", "", prose(page)))
    return [((page.parent / path).resolve() if path else page, anchor) for path, anchor in found]


def anchors(page):
    headings = re.findall("^#+ (.*)", prose(page), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def follow(page):
    """Saves the page's files in the current folder, solves its problems, and types its commands."""
    for language, text in fenced(page):
        if language in ("toml", "text") and (name := re.match(r"# (\S+\.\w+)\n", text)):
            assert name[1] in "".join(blocks(page, "console")), f"no command uses {name[1]}"
            Path(name[1]).write_text(text, encoding="utf-8")
        elif language == "toml":
            assert "kind" in tomllib.loads(text), "a block that is no problem needs a file name"
            assert grader.solve(grader.loads(text)).parts
        elif language == "console":
            type_in(text, functions=re.findall(r"^\$ (\w+\(\) \{.*)", text_of(page), re.MULTILINE))


def type_in(block, functions=()):
    for command, shown in re.findall(r"^\$ (.*)\n((?:(?!\$ ).*\n)*)", block, re.MULTILINE):
        printed = " ".join(_output(command, functions).split())
        for lines in re.split(r"^\.\.\.$", shown, flags=re.MULTILINE):
            piece = " ".join(lines.split())
            assert piece in printed, f"{command} printed: {printed}"
            printed = printed[printed.index(piece) + len(piece) :]


def _output(command, functions):
    program, *arguments = shlex.split(command)
    if program == "grader":
        result = CliRunner().invoke(app, arguments, catch_exceptions=False, env={"COLUMNS": "100"})
        assert result.exit_code == 0, result.output
        return result.stdout
    if program == "pytest":
        words = [sys.executable, "-m", "pytest", *arguments]
    else:
        script = "\n".join([*functions, command])
        needed = {"bash", *re.findall(r"\b(?:curl|jq|sqlite3)\b", script)}
        if sys.platform == "win32" or not all(map(shutil.which, needed)):
            pytest.skip(f"needs a POSIX system with {', '.join(sorted(needed))}")
        words = ["bash", "-eo", "pipefail", "-c", script]
    done = subprocess.run(words, capture_output=True, encoding="utf-8", check=False)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout
