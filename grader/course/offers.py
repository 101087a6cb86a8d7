"""A student's files, opened, and the answers in them that may be meant for a problem."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

from exercises.key import Key
from exercises.wording import Text
from grader.checking.scoring import points_of
from grader.checking.sheet_check import OpenSheet
from grader.course.lms.submissions import SubmittedFile
from grader.reading.sources import Source

# Of answers to another problem, less than this share is right by chance.
_MISFIT = 0.25


@dataclass(eq=False)
class Outcome:
    """What became of one file. `causes` say why it, or a share of it, was not graded.

    `named` is the problem that its name points to. It `is_read` if it gave an answer to some problem.
    `unread` are the problems for which it may hold work that only a person can read.
    """

    file: SubmittedFile
    digest: str = ""
    problems: list[str] = field(default_factory=list)
    causes: list[Text] = field(default_factory=list)
    named: str = ""
    is_read: bool = False
    is_pdf: bool = False
    unread: list[str] = field(default_factory=list)

    def pass_over(self, problem: str, key: str, **details: object) -> None:
        """Problems with the same cause share its sentence."""
        for place, cause in enumerate(self.causes):
            earlier = cause.arguments.get("problem")
            if isinstance(earlier, list) and cause() == Text(key, problem=earlier, **details)():
                self.causes[place] = Text(key, problem=[*earlier, problem], **details)
                return
        self.causes.append(Text(key, problem=[problem], **details))


class Contents:
    """A parsed file. Each section goes by the problem that it is named after, or by the empty name."""

    def __init__(self, keys: Mapping[str, Key], sections: Mapping[str, Source]) -> None:
        self._keys = keys
        self._sheets: dict[tuple[str, str], OpenSheet] = {}
        self.sections = sections

    def sheet(self, section: str, problem: str) -> OpenSheet:
        if (section, problem) not in self._sheets:
            self._sheets[section, problem] = OpenSheet.of(self._keys[problem], self.sections[section])
        return self._sheets[section, problem]


Opener = Callable[[Outcome], Contents]


@dataclass(eq=False)
class Offer:
    """Answers that may be meant for a problem. They are `guessed` where no name or heading says so,
    and `misnamed` where one says otherwise.
    """

    opened: Opener
    outcome: Outcome
    section: str
    problem: str
    guessed: bool = False
    misnamed: bool = False

    def __post_init__(self) -> None:
        sheet = self.sheet
        self.answered = sum(part in sheet.sheet.parts for part in sheet.key.ask)
        self.read = sum(part in sheet.marked.answers for part in sheet.key.ask) if self.answered else 0
        self.score = sheet.marked.score if self.answered else 0.0
        # The score cannot tell, since the later parts of any sheet may follow from its earlier ones.
        self.right = _right_parts(sheet) if self.answered else set()
        self.fits = _share(sheet.key, self.right) >= _MISFIT
        self.is_read = bool(sheet.sheet.parts and sheet.marked.answers) and not sheet.is_unsafe
        self.needs_person = sheet.needs_person

    @property
    def sheet(self) -> OpenSheet:
        return self.opened(self.outcome).sheet(self.section, self.problem)


def _right_parts(sheet: OpenSheet) -> set[str]:
    return {name for name in sheet.key.ask if sheet.marked.verdicts[name].status == "correct"}


def _share(key: Key, parts: set[str]) -> float:
    points = {name: points_of(key, name) for name in key.ask}
    return sum(points[name] for name in points if name in parts) / sum(points.values())
