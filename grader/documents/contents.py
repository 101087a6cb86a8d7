"""What goes into a document, whatever its form."""

from dataclasses import dataclass, field

from exercises.key import Key
from grader.results import CheckResult

STATUS_SIGNS = {"correct": "✓", "follow-through": "→", "wrong": "✗", "missing": "–", "unreadable": "?"}


@dataclass(frozen=True)
class Heading:
    """A document for a single problem has no title and no student."""

    language: str
    title: str = ""
    student_name: str = ""
    student_id: str = ""


@dataclass(frozen=True)
class Task:
    """One problem of a student. On its own it has no id, and is worth the points of its parts."""

    key: Key
    id: str = ""
    points: float | None = None


@dataclass(frozen=True)
class MarkedTask:
    """`result` is None where nothing could be checked. `notes` are in the student's language.

    `standing` is shown in place of the points, where it has none.
    """

    id: str
    title: str
    points: float
    earned: float
    result: CheckResult | None
    notes: list[str] = field(default_factory=list)
    standing: str = ""
