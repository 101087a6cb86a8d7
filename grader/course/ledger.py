"""What the last run into a folder gave, and the edits that the instructor has made to its grades since."""

from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from functools import cached_property
from hashlib import sha256
from pathlib import Path
from typing import TextIO

from pydantic import ValidationError

from grader.course.lms.matching import Directory
from grader.course.overrides import TOTAL, Override, Overrides, named_rows, points_in
from grader.course.records import StudentRecord
from grader.errors import GraderError, naming
from grader.files.writing import write_whole


class Ledger:
    """The records are one line each, and are read one at a time."""

    def __init__(self, out: Path) -> None:
        self.grades = out / "grades.csv"
        self._records = out / "records.jsonl"
        self._digests = out / ".grades.sha256"

    @cached_property
    def _offsets(self) -> dict[str, int]:
        offsets, offset = {}, 0
        if self._records.exists():
            with self._records.open("rb") as file:
                for number, line in enumerate(file, start=1):
                    try:
                        offsets[StudentRecord.model_validate_json(line).id] = offset
                    except ValidationError:
                        cause = f"line {number} is damaged; delete the file to grade without it"
                        raise GraderError(f"{self._records}: {cause}") from None
                    offset += len(line)
        return offsets

    def earlier(self, student: str) -> StudentRecord | None:
        if student not in self._offsets:
            return None
        with self._records.open("rb") as file:
            file.seek(self._offsets[student])
            return StudentRecord.model_validate_json(file.readline())

    @contextmanager
    def renewed(self) -> Iterator[TextIO]:
        """A file for the new records, which replaces the old one only if the run comes to its end."""
        partial = self._records.with_name(f".{self._records.name}.partial")
        try:
            with partial.open("w", encoding="utf-8", newline="\n") as file:
                yield file
            partial.replace(self._records)
        finally:
            partial.unlink(missing_ok=True)

    def _known(self) -> list[str]:
        return self._digests.read_text(encoding="utf-8").split() if self._digests.exists() else []

    @property
    def is_edited(self) -> bool:
        return self.grades.is_file() and sha256(self.grades.read_bytes()).hexdigest() not in self._known()

    def write_grades(self, text: str) -> None:
        """The digest goes first, so that a run which stops in between is not taken for an edit."""
        write_whole(self._digests, "\n".join([*self._known()[-1:], sha256(text.encode()).hexdigest()]))
        write_whole(self.grades, text)

    def keep_edited(self) -> Path:
        copies = (self.grades.with_name(f"grades-edited-{number}.csv") for number in range(1, 10_000))
        write_whole(copy := next(path for path in copies if not path.exists()), self.grades.read_bytes())
        return copy

    def edits(self, directory: Directory, points: Mapping[str, float]) -> Overrides:
        """The cells of grades.csv that differ from what the last run wrote."""
        found: Overrides = {}
        with naming(self.grades):
            for number, row in named_rows(self.grades, ("id",)):
                student = directory.find(row["id"])
                if not student or not (record := self.earlier(student.id)):
                    continue
                with naming(f"row {number}"):
                    if edited := _edited(row, record, points):
                        found[student.id] = edited
        return found


def _edited(row: Mapping[str, str], record: StudentRecord, problems: Iterable[str]) -> dict[str, Override]:
    """A total that only adds up the edited cells beside it is no override of its own."""
    cells = {name: record.earned[name] for name in problems if name in record.problems}
    edited = {}
    for name, before in (cells | {TOTAL: record.total}).items():
        if cell := row.get(name.lower()):
            with naming(f"column {name}"):
                if _differ(points := points_in(cell), before):
                    edited[name] = Override(points)
    if TOTAL in edited and not record.total_override:
        typed = {name: override.points for name, override in edited.items() if name != TOTAL}
        if not _differ(edited[TOTAL].points, _sum_with(typed, record)):
            del edited[TOTAL]
    return edited


def _sum_with(typed: Mapping[str, float], record: StudentRecord) -> float | None:
    """The total once these points are overrides."""
    changed = record.model_copy(deep=True)
    for name, points in typed.items():
        problem = changed.problems[name]
        problem.earned, problem.overridden, problem.unread = points, True, False
    return changed.summed


def _differ(typed: float, before: float | None) -> bool:
    return before is None or abs(typed - before) > 0.004
