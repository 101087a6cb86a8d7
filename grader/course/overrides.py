"""Points that the instructor has set by hand. They live in a file of their own, so grading again keeps them."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path

from grader.course.lms.matching import Directory
from grader.course.lms.spreadsheets import csv_text, plain, read_grid
from grader.errors import GraderError, naming
from grader.files.opening import read_bytes
from grader.files.writing import write_whole
from reference_solutions.errors import suggestion

COLUMNS = ("id", "problem", "points", "reason")
TOTAL = "total"  # Stands in place of a problem for the whole assignment.
_MOST_BYTES = 20_000_000


@dataclass(frozen=True)
class Override:
    points: float
    reason: str = ""


# By student and problem.
Overrides = dict[str, dict[str, Override]]


def named_rows(path: Path, needed: tuple[str, ...]) -> Iterator[tuple[int, dict[str, str]]]:
    """The rows below the header that holds the `needed` columns, each with its number and its cells by column."""
    header: list[str] = []
    for number, row in enumerate(read_grid(read_bytes(path, most=_MOST_BYTES)).rows, start=1):
        cells = [plain(cell).strip() for cell in row]
        if header and any(cells):
            yield number, dict.fromkeys(header, "") | dict(zip(header, cells, strict=False))
        elif set(needed) <= {cell.lower() for cell in cells}:
            header = [cell.lower() for cell in cells]
    if not header:
        raise GraderError(f"needs a header with the columns {', '.join(needed)}")


def points_in(cell: str) -> float:
    try:
        points = float(cell.replace(",", "."))
    except ValueError:
        points = math.nan
    if not 0 <= points <= 1e6:
        raise GraderError(f"'{cell[:30]}' is no number of points")
    return points


def read_overrides(path: Path, directory: Directory, points: Mapping[str, float]) -> Overrides:
    found: Overrides = {}
    problems = {name.lower(): name for name in (*points, TOTAL)}
    with naming(path):
        for number, row in named_rows(path, COLUMNS[:3]) if path.exists() else ():
            with naming(f"row {number}"):
                if (student := directory.find(row["id"])) is None:
                    raise GraderError(f"no student has the id '{row['id'][:40]}'")
                if (problem := problems.get(row["problem"].lower())) is None:
                    raise GraderError(
                        f"there is no problem '{row['problem'][:40]}'{suggestion(row['problem'], points)}"
                    )
                if problem in found.setdefault(student.id, {}):
                    raise GraderError(f"{problem} of {student.id} is set twice")
                found[student.id][problem] = Override(points_in(row["points"]), row.get("reason", ""))
    return found


def write_overrides(path: Path, overrides: Overrides) -> None:
    rows = [
        (student, problem, override.points, override.reason)
        for student, own in overrides.items()
        for problem, override in own.items()
    ]
    write_whole(path, csv_text([COLUMNS, *rows]))
