"""Finds out which of a student's files answers which problem."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import lru_cache, partial
from hashlib import sha256
from pathlib import PurePosixPath

from exercises.key import Key
from exercises.wording import Text
from grader.checking.scoring import points_of
from grader.checking.sheet_check import OpenSheet
from grader.course.lms.submissions import SubmittedFile
from grader.errors import AnswerFileError
from grader.reading.sources import Source, sections_in

_NUMBERED = re.compile(r"(?:problem|exercise|task|question|aufgabe|prob|ex|[aepq])?[ _-]*0*(\d{1,2})")
# Of answers to another problem, less than the first share is right by chance, and they do not gain the second by it.
_MISFIT = 0.25
_CLEAR_GAIN = 0.3
_SPARE_FILES = 2


@dataclass(eq=False)
class Outcome:
    """What became of one file. `causes` say why it, or a share of it, was not graded.

    `named` is the problem that its name points to. It `is_read` if it gave an answer to some problem.
    """

    file: SubmittedFile
    digest: str = ""
    problems: list[str] = field(default_factory=list)
    causes: list[Text] = field(default_factory=list)
    named: str = ""
    is_read: bool = False


class _Contents:
    """A parsed file. Each section goes by the problem that it is named after, or by the empty name."""

    def __init__(self, keys: Mapping[str, Key], outcome: Outcome) -> None:
        self._keys = keys
        self._sheets: dict[tuple[str, str], OpenSheet] = {}
        self.sections = _sections(outcome, list(keys))

    def sheet(self, section: str, problem: str) -> OpenSheet:
        if (section, problem) not in self._sheets:
            self._sheets[section, problem] = OpenSheet.of(self._keys[problem], self.sections[section])
        return self._sheets[section, problem]


_Opener = Callable[[Outcome], _Contents]


@dataclass(eq=False)
class Offer:
    """Answers that may be meant for a problem. They are `guessed` where no name or heading says so,
    and `misnamed` where one says otherwise.
    """

    opened: _Opener
    outcome: Outcome
    section: str
    problem: str
    guessed: bool = False
    misnamed: bool = False

    def __post_init__(self) -> None:
        sheet = self.sheet
        self.answered = sum(part in sheet.sheet.parts for part in sheet.key.ask)
        self.score = sheet.marked.score if self.answered else 0.0
        # The score cannot tell, since the later parts of any sheet may follow from its earlier ones.
        self.fits = bool(self.answered) and _right_share(sheet) >= _MISFIT
        self.is_read = bool(sheet.sheet.parts and sheet.marked.answers)

    @property
    def sheet(self) -> OpenSheet:
        return self.opened(self.outcome).sheet(self.section, self.problem)


def _right_share(sheet: OpenSheet) -> float:
    points = {name: points_of(sheet.key, name) for name in sheet.key.ask}
    right = (name for name in points if sheet.marked.verdicts[name].status == "correct")
    return sum(points[name] for name in right) / sum(points.values())


def sorted_files(
    files: Sequence[SubmittedFile], keys: Mapping[str, Key]
) -> tuple[dict[str, Offer], list[Outcome]]:
    """The answers that count for each problem, and the outcome of every file."""
    outcomes = [Outcome(file) for file in files]
    offers: list[Offer] = []
    unnamed: list[Outcome] = []
    # A parsed file can take tens of megabytes, so only a few are kept, and the others are read again.
    opened = lru_cache(len(keys) + _SPARE_FILES)(partial(_Contents, keys))
    for outcome in outcomes:
        try:
            for section in opened(outcome).sections:
                if section:
                    offers.append(Offer(opened, outcome, section, section))
                else:
                    unnamed.append(outcome)
        except AnswerFileError as error:
            outcome.causes.append(error.text)
    offers = _renamed(offers, keys)
    for outcome in unnamed:
        answered = {
            offer.problem for offer in offers if offer.answered and (offer.misnamed or not offer.guessed)
        }
        try:
            offers += _guessed(opened, outcome, list(keys), answered)
        except AnswerFileError as error:
            outcome.causes.append(error.text)
    chosen = _best(offers)
    read = {offer.outcome for offer in offers if offer.is_read}
    for outcome in outcomes:
        outcome.is_read = outcome in read
        if not outcome.problems and not outcome.causes:
            outcome.causes.append(Text("course.no_answers"))
    return chosen, outcomes


def _sections(outcome: Outcome, ids: list[str]) -> dict[str, Source]:
    name = outcome.file.name
    named = outcome.named = ids[0] if len(ids) == 1 else problem_named(name, ids)
    data = outcome.file.read()
    outcome.digest = sha256(data).hexdigest()[:16]
    if not data:
        raise AnswerFileError(Text("course.empty"))
    sections = sections_in(data, name, ids)
    if named and named in sections:  # As in `check`, a problem's own section beats what stands above it.
        sections.pop("", None)
    return {problem or named: source for problem, source in sections.items()}


def problem_named(file_name: str, ids: Sequence[str]) -> str:
    """The one problem that a file's name points to, as in `p1.txt`, `P1 (2).txt` or `Aufgabe 1.txt`; else empty."""
    stem = PurePosixPath(file_name.replace("\\", "/")).name.partition(".")[0].lower().strip()
    # Browsers and Canvas mark a second file of the same name.
    for text in (stem, re.sub(r" ?\(\d+\)$|-\d+$", "", stem)):
        if exact := [name for name in ids if name.lower() == text]:
            return exact[0]
    worded = [name for name in ids if not name.isdecimal()]
    if found := [name for name in worded if re.search(rf"(?<![a-z]){name.lower()}(?![a-z0-9])", stem)]:
        return found[0] if len(found) == 1 else ""
    if not (number := _NUMBERED.fullmatch(stem)):
        return ""
    digits = {re.sub(r"^\D*0*", "", name): name for name in ids}
    if all(map(str.isdecimal, digits)) and len(digits) == len(ids):
        return digits.get(number[1], "")
    return ids[int(number[1]) - 1] if 1 <= int(number[1]) <= len(ids) else ""


def _renamed(offers: list[Offer], keys: Mapping[str, Key]) -> list[Offer]:
    """Answers that miss the problem they name go to one that they clearly fit, if nothing else fits that."""
    served = {offer.problem for offer in offers if offer.fits}
    earned = {name: max((each.score for each in offers if each.problem == name), default=0) for name in keys}

    def renamed(offer: Offer) -> Offer:
        if offer.fits or offer.score + _CLEAR_GAIN > 1:
            return offer
        lacking = [name for name in keys if name not in served and name != offer.problem]
        others = _fitted(offer.opened, offer.outcome, offer.section, lacking)
        better = (other for other in others if other.score > earned[other.problem])
        best = max(better, key=lambda other: other.score, default=offer)
        return replace(best, misnamed=True) if best.score >= offer.score + _CLEAR_GAIN else offer

    return list(map(renamed, offers))


def _fitted(opened: _Opener, outcome: Outcome, section: str, ids: list[str]) -> list[Offer]:
    """The answers as an offer for each problem of which they name a part."""
    offers = (Offer(opened, outcome, section, name, guessed=True) for name in ids)
    return [offer for offer in offers if offer.answered]


def _guessed(opened: _Opener, outcome: Outcome, ids: list[str], answered: set[str]) -> list[Offer]:
    """The problem whose parts the answers name, or failing that the one whose key they fit."""
    if not (offers := _fitted(opened, outcome, "", ids)):
        return []
    merits = [(offer.score, offer.answered, offer.problem not in answered) for offer in offers]
    if merits.count(max(merits)) == 1:
        return [offers[merits.index(max(merits))]]
    outcome.causes.append(Text("course.which_problem", ids=ids))
    return []


def _best(offers: list[Offer]) -> dict[str, Offer]:
    """Of several files for one problem the latest counts, but none that answers less than half of what another does."""
    chosen = {}
    for problem in dict.fromkeys(offer.problem for offer in offers):
        rivals = [offer for offer in offers if offer.problem == problem]
        most = max(offer.answered for offer in rivals)
        best = chosen[problem] = max(
            (offer for offer in rivals if 2 * offer.answered > most or not most),
            key=lambda offer: (
                offer.misnamed,
                not offer.guessed,
                offer.outcome.file.modified,
                offer.outcome.file.shown,
            ),
        )
        if best.sheet.sheet.parts:
            best.outcome.problems.append(problem)
        for offer in (offer for offer in rivals if offer.outcome is not best.outcome and offer.answered):
            offer.outcome.causes.append(
                Text("course.superseded", problem=problem, file=best.outcome.file.name)
            )
    return chosen
