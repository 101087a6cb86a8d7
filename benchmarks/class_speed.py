"""The speed and memory of `assign` and `grade` on a simulated class."""

from collections.abc import Iterator
from pathlib import Path

from benchmarks.simulated_class import ASSIGNMENT, hand_in, roster
from benchmarks.timing import Cost, Row, command_cost
from grader.course.issued import Folder


def _costs(root: Path, students: int) -> dict[str, Cost]:
    (folder := root / str(students)).mkdir()
    assignment, listed, issued, inbox = (
        folder / name for name in ("a.toml", "roster.csv", "issued", "inbox")
    )
    assignment.write_text(ASSIGNMENT, encoding="utf-8")
    listed.write_text(roster(students), encoding="utf-8")
    assigning = command_cost("assign", assignment, "--roster", listed, "-o", issued, "--no-solutions")
    hand_in(Folder(issued), inbox)
    return {
        "assigning": assigning,
        "grading": command_cost("grade", issued, inbox, "-o", folder / "out", "--no-pdf"),
    }


def class_rows(root: Path, students: int, tenfold: bool) -> Iterator[Row]:
    if not students:
        return
    other = 10 * students if tenfold else max(1, students // 10)
    costs = {other: _costs(root, other), students: _costs(root, students)}
    assigning, grading = costs[students].values()
    yield Row(
        f"grading {students:,} students with 5 problems, half flawed, without PDFs",
        f"{grading.seconds:.0f} s, {grading.megabytes:.0f} MB",
        "60 s and 500 MB for 1,000",
        grading.seconds <= 60 * students / 1000 and grading.megabytes < 500,
    )
    yield Row(
        "assigning to them, with PDF sheets and without solutions",
        f"{assigning.seconds:.0f} s, {assigning.megabytes:.0f} MB",
        "300 s for 1,000",
        assigning.seconds <= 300 * students / 1000,
    )
    few, many = sorted(costs)
    for work in ("grading", "assigning"):
        time, memory = (
            large / small for small, large in zip(costs[few][work], costs[many][work], strict=True)
        )
        measured = f"{time:.1f} × the time, {memory:.2f} × the memory"
        yield Row(
            f"{work} {many:,} against {few:,}",
            measured,
            "11 ×, and little more",
            time <= 11 and memory <= 1.5,
        )
