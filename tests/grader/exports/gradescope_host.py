"""Drives an autograder's zip as Gradescope's documentation describes it, under a scratch root."""

import json
import os
import shlex
import shutil
import subprocess
import sys
import zipfile
from typing import Literal

from pydantic import BaseModel, ConfigDict, model_validator

Format = Literal["text", "html", "simple_format", "md", "ansi"]
Visibility = Literal["hidden", "after_due_date", "after_published", "visible"]


class _Documented(BaseModel):
    model_config = ConfigDict(extra="forbid", strict=True, allow_inf_nan=False)

    score: float = None
    output: str = None
    output_format: Format = None
    visibility: Visibility = None
    extra_data: dict = None


class _Case(_Documented):
    max_score: float = None
    status: Literal["passed", "failed"] = None
    name: str = None
    name_format: Format = None
    number: str = None
    tags: list[str] = None


class Schema(_Documented):
    """results.json. A key may be absent, but not null."""

    execution_time: float = None
    test_output_format: Format = None
    test_name_format: Format = None
    stdout_visibility: Visibility = None
    tests: list[_Case] = None
    leaderboard: list[dict] = None

    @model_validator(mode="after")
    def _has_a_score(self):
        assert self.score is not None or (self.tests and all(each.score is not None for each in self.tests))
        return self


def user(sid=None, name="", email="simulated@example.org"):
    return {"id": 1234, "sid": sid, "name": name, "email": email}


class Gradescope:
    """Call `build` or `borrow_environment` once, then `submit` for each submission."""

    def __init__(self, autograder, root):
        self.root, self.log = root, ""
        with zipfile.ZipFile(autograder) as archive:
            for member in archive.infolist():
                os.chmod(archive.extract(member, root / "source"), member.external_attr >> 16)  # noqa: PTH101
        shutil.copy(root / "source/run_autograder", root)

    def build(self):
        self._run("bash", self.root / "source/setup.sh")
        return self

    def borrow_environment(self):
        """Quicker than `build`: the zip's package runs on the libraries of the tests."""
        return self.put_python(f'exec {shlex.quote(sys.executable)} "$@"')

    def put_python(self, script):
        (python := self.root / "environment/bin/python").parent.mkdir(parents=True, exist_ok=True)
        python.unlink(missing_ok=True)
        python.write_text(f"#!/bin/sh\n{script}\n", encoding="utf-8")
        python.chmod(0o755)
        return self

    def submit(self, files, *users, metadata=None):
        """The validated results for `files`, which map paths to text or bytes."""
        for name in ("submission", "results"):
            shutil.rmtree(self.root / name, ignore_errors=True)
            (self.root / name).mkdir()
        for name, content in files.items():
            (path := self.root / "submission" / name).parent.mkdir(parents=True, exist_ok=True)
            path.write_bytes(content.encode() if isinstance(content, str) else content)
        documented = {
            "id": 123456,
            "created_at": "2026-07-01T14:22:32.365935-07:00",
            "assignment": {"id": 1, "title": "Homework", "total_points": "15.0", "group_size": None},
            "submission_method": "upload",
            "users": users,
            "previous_submissions": [],
        }
        text = json.dumps(documented) if metadata is None else metadata
        (self.root / "submission_metadata.json").write_text(text, encoding="utf-8")
        self._run(self.root / "run_autograder")
        Schema.model_validate_json(results := (self.root / "results/results.json").read_bytes())
        return json.loads(results)

    def _run(self, *command):
        unset = ("PYTHONPATH", "PYTHONDONTWRITEBYTECODE")
        environment = {name: value for name, value in os.environ.items() if name not in unset}
        environment["PIP_COMPILE"] = "false"  # Most of what is installed is never imported.
        done = subprocess.run(
            command, cwd=self.root, env=environment, capture_output=True, encoding="utf-8", check=False
        )
        self.log = done.stdout + done.stderr
        assert done.returncode == 0, self.log
