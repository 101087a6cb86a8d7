"""The class report: what an instructor wants to know after a grading run."""

import statistics
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial
from itertools import zip_longest
from typing import NamedTuple

from exercises.wording import DEFAULT_LANGUAGE, catalogue
from grader.checking.verdict import DESCRIPTIONS
from grader.course.overrides import TOTAL
from grader.course.records import Change, FileRecord, PartRecord, ProblemRecord, Resemblance, StudentRecord
from grader.documents.markup import rendered
from grader.results import Status

_BINS = 10


@dataclass
class PartTally:
    title: str
    statuses: Counter[Status] = field(default_factory=Counter)
    credit: float = 0

    def add(self, part: PartRecord) -> None:
        self.statuses[part.status] += 1
        self.credit += part.credit
        if part.title != self.title:  # Titles name an element, which differs between variants.
            pairs = zip_longest(self.title.split(), part.title.split())
            self.title = " ".join(ours if ours == theirs else "…" for ours, theirs in pairs)

    @property
    def mean_credit(self) -> float:
        return self.credit / self.statuses.total()


@dataclass
class ProblemTally:
    """`earned` is the sum over the `checked` students."""

    points: float
    checked: int = 0
    earned: float = 0
    parts: dict[str, PartTally] = field(default_factory=dict)

    def add(self, problem: ProblemRecord) -> None:
        self.checked += 1
        self.earned += problem.earned
        for part in problem.parts.values():
            if part.stem not in self.parts:
                self.parts[part.stem] = PartTally(part.title)
            self.parts[part.stem].add(part)


@dataclass
class MistakeTally:
    """By student, `makers` holds the problems in which the mistake was made, and `places` the data or steps."""

    code: str
    makers: dict[str, list[str]] = field(default_factory=dict)
    places: dict[str, list[str]] = field(default_factory=dict)

    def add(self, student: str, problem: str, places: Iterable[str]) -> None:
        self.makers[student] = list(dict.fromkeys([*self.makers.get(student, ()), problem]))
        self.places[student] = list(dict.fromkeys([*self.places.get(student, ()), *places]))

    @property
    def commonest_places(self) -> list[tuple[str, int]]:
        """Each with its number of students."""
        return Counter(place for own in self.places.values() for place in own).most_common()

    @property
    def title(self) -> str:
        return catalogue(DEFAULT_LANGUAGE).get(f"finding.{self.code}.title", self.code)


class Unread(NamedTuple):
    """A student whose total waits for a person to read these files."""

    student: str
    problems: list[str]
    files: list[str]


class ClassReport:
    """Takes the records one at a time, and keeps only counts and names."""

    def __init__(self, title: str, points: Mapping[str, float]) -> None:
        self.title = title
        self.possible = sum(points.values())
        self.problems = {name: ProblemTally(worth) for name, worth in points.items()}
        self.names: dict[str, str] = {}
        self.totals: list[float] = []
        self.absent: list[str] = []
        self.unread: list[Unread] = []
        self.overrides: list[Change] = []
        self.ungraded: list[FileRecord] = []
        self.unexplained = 0
        self._mistakes: dict[str, MistakeTally] = {}

    def add(self, record: StudentRecord) -> None:
        self.names[record.id] = record.name
        if (total := record.total) is not None:
            self.totals.append(total)
        if not record.handed_in:
            self.absent.append(record.id)
        elif total is None:
            blank = [name for name, problem in record.problems.items() if problem.unread]
            self.unread.append(Unread(record.id, blank, [each.file for each in record.files if each.waiting]))
        self.overrides += _overrides(record)
        self.ungraded += [
            each.model_copy(update={"student": record.id}) for each in record.files if each.cause
        ]
        for name, problem in record.problems.items():
            if problem.parts and not problem.unread:
                self.problems[name].add(problem)
                self._note_mistakes(record.id, name, problem)

    def _note_mistakes(self, student: str, name: str, problem: ProblemRecord) -> None:
        for part in (each for each in problem.parts.values() if each.status == "wrong"):
            told = [code for code in part.codes if code not in DESCRIPTIONS or code in part.places]
            self.unexplained += not told
            for code in told:
                tally = self._mistakes.setdefault(code, MistakeTally(code))
                tally.add(student, name, part.places.get(code, ()))

    @property
    def mean(self) -> float:
        return statistics.fmean(self.totals)

    @property
    def median(self) -> float:
        return statistics.median(self.totals)

    @property
    def distribution(self) -> list[int]:
        """How many students have each tenth of the points. The last tenth includes full marks and more."""
        tenths = (int(round(_BINS * total / (self.possible or 1), 9)) for total in self.totals)
        counts = Counter(min(max(tenth, 0), _BINS - 1) for tenth in tenths)
        return [counts[tenth] for tenth in range(_BINS)]

    @property
    def mistakes(self) -> list[MistakeTally]:
        """The one that most students made comes first."""
        return sorted(self._mistakes.values(), key=lambda tally: (-len(tally.makers), tally.code))

    def page(
        self,
        strays: Sequence[FileRecord] = (),
        resemblances: Sequence[Resemblance] = (),
        changes: Sequence[Change] = (),
    ) -> str:
        """`strays` are the files that are in no student's record."""
        return rendered(
            "class.html",
            language=DEFAULT_LANGUAGE,
            report=self,
            strays=strays,
            resemblances=resemblances,
            changes=changes,
        )


def _overrides(record: StudentRecord) -> Iterator[Change]:
    """Each from the points of the check to those that were given."""
    change = partial(Change, student=record.id)
    for name, problem in record.problems.items():
        if problem.overridden:
            checked = problem.checked if problem.parts else None
            yield change(problem=name, before=checked, after=problem.earned, why=problem.reason)
    if override := record.total_override:
        yield change(problem=TOTAL, before=record.summed, after=override.points, why=override.reason)
