"""The hooks. Every pytest run loads them, so the rest is imported only once an assignment is found."""

from pathlib import Path

import pytest

SUFFIX = ".grader.toml"


def pytest_addoption(parser: pytest.Parser) -> None:
    group = parser.getgroup("grader", f"programming assignments (*{SUFFIX})")
    group.addoption("--grader-module", metavar="FILE", help="test this file in place of the assignment's")
    group.addoption("--grader-seed", metavar="SEED", help="draw the problems from this seed")


def pytest_collect_file(file_path: Path, parent: pytest.Collector) -> pytest.Collector | None:
    if not file_path.name.lower().endswith(SUFFIX):
        return None
    from grader.files.shadowing import refuse_shadows

    try:
        refuse_shadows()
    except ImportError as error:
        raise parent.CollectError(str(error)) from None
    from grader.programming.collecting import AssignmentFile

    return AssignmentFile.from_parent(parent, path=file_path)
