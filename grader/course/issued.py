"""An issued assignment: the folder that `assign` writes, and `grade` and `export` read."""

import os
import secrets
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Literal, Self

from pydantic import BaseModel, Field, ValidationError

from exercises.key import Key, checked_key
from exercises.registry import validated_problem
from grader.course.assignment import Plan
from grader.course.student import Student
from grader.errors import GraderError, ProblemError, naming
from grader.files.opening import decoded, read_bytes
from grader.files.problems import toml_tables
from grader.files.writing import write_whole

SHEET = "sheet.pdf"
MANIFEST = "issued.json"
SECRET = "secret.txt"
_MOST_MANIFEST_BYTES = 100_000_000


class Manifest(BaseModel):
    """`source` leads from the folder to the assignment file, whose grading keys may still change."""

    format: Literal[1] = 1
    plan: Plan
    source: str = ""
    students: list[Student] = Field(default_factory=list)

    @classmethod
    def parsed(cls, data: bytes) -> Self:
        try:
            return cls.model_validate_json(data)
        except ValidationError as error:
            first = error.errors()[0]
            if first["loc"] == ("format",):
                raise GraderError("was written by a later version; upgrade to open it") from None
            raise GraderError(f"is damaged at '{'.'.join(map(str, first['loc']))}': {first['msg']}") from None


@dataclass(frozen=True)
class Folder:
    """Where each file of an issued assignment lies."""

    path: Path

    def problem(self, student: Student, exercise: str) -> Path:
        return self.path / "problems" / student.folder / f"{exercise}.toml"

    def handouts(self, student: Student) -> Path:
        return self.path / "handouts" / student.folder

    def solution(self, student: Student) -> Path:
        return self.path / "solutions" / f"{student.folder}.pdf"

    @property
    def is_issued(self) -> bool:
        return (self.path / MANIFEST).is_file()

    def manifest(self) -> Manifest:
        if not self.is_issued:
            raise GraderError(f"{self.path}: is no folder that `grader assign` wrote: it has no {MANIFEST}")
        with naming(self.path / MANIFEST):
            return Manifest.parsed(read_bytes(self.path / MANIFEST, most=_MOST_MANIFEST_BYTES))

    def save(self, manifest: Manifest) -> None:
        write_whole(self.path / MANIFEST, manifest.model_dump_json(indent=1, exclude_none=True) + "\n")

    def secret(self) -> str:
        """The assignment's secret, made on first use."""
        path = self.path / SECRET
        if not path.exists():
            write_whole(path, secrets.token_hex(32) + "\n")
            path.chmod(0o600)
        with naming(path):
            if not (secret := decoded(read_bytes(path)).strip()):
                raise GraderError("is empty; delete it to have a new secret made")
        return secret

    def tables(self, student: Student, exercise: str) -> dict[str, Any]:
        with naming(path := self.problem(student, exercise)):
            return toml_tables(decoded(read_bytes(path, ProblemError), ProblemError))

    def key(self, student: Student, exercise: str) -> Key:
        tables = self.tables(student, exercise)
        with naming(self.problem(student, exercise)):
            return checked_key(validated_problem(tables))

    def way_to(self, file: Path) -> str:
        try:
            return Path(os.path.relpath(file.resolve(), self.path.resolve())).as_posix()
        except ValueError:  # Another drive on Windows.
            return file.resolve().as_posix()
