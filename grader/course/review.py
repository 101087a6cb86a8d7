"""Lists what a grading run leaves to a person."""

from collections.abc import Iterable, Iterator
from typing import Literal, NamedTuple

from grader.course.records import FileRecord, Resemblance


class Review(NamedTuple):
    """A row of review.csv. `problem` is empty where a file does not say which it is for."""

    id: str
    problem: str
    reason: Literal["unread", "other-variant", "late"]
    other: str = ""


def reviews_of(files: Iterable[FileRecord], resemblances: Iterable[Resemblance]) -> list[Review]:
    """Each row once, and those of one student together."""
    rows = {row for file in files for row in _of_file(file)}
    for each in resemblances:
        rows.update(Review(each.student, each.problem, "other-variant", other) for other in each.others)
    return sorted(rows)


def _of_file(file: FileRecord) -> Iterator[Review]:
    problems = file.problems or [file.named]
    unread = file.waiting or (problems if file.unread else [])
    yield from (Review(file.student, problem, "unread") for problem in unread)
    if file.late:
        yield from (Review(file.student, problem, "late") for problem in problems)
