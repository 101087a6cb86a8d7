"""Finds out which of a student's files answers which problem."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import replace
from functools import lru_cache, partial
from hashlib import sha256
from pathlib import PurePosixPath

from exercises.key import Key
from exercises.wording import Text
from grader.course.lms.submissions import SubmittedFile
from grader.course.offers import Contents, Offer, Opener, Outcome
from grader.course.rivals import meant
from grader.errors import AnswerFileError
from grader.reading.headings import Headings
from grader.reading.sources import Extract, sections_of_text, sections_under

_NUMBERED = re.compile(r"(?:problem|exercise|task|question|aufgabe|prob|ex|[aepq])?[ _-]*0*(\d{1,2})")
_CLEAR_GAIN = 0.3  # Answers to another problem do not gain this much by chance.
_SPARE_FILES = 2
_NO_WORK = ("course.empty", "course.handout")


def sorted_files(
    files: Sequence[SubmittedFile], keys: Mapping[str, Key], handout: bytes = b""
) -> tuple[dict[str, Offer], list[Outcome]]:
    """The answers that count for each problem, and the outcome of every file. `handout` is the problem sheet."""
    outcomes = [Outcome(file) for file in files]
    # A parsed file can take tens of megabytes, so only a few are kept, and the others are read again.
    opened = lru_cache(len(keys) + _SPARE_FILES)(partial(_contents, keys, handout))
    offers = _offers(opened, outcomes, keys)
    chosen = _best(offers)
    read = {offer.outcome for offer in offers if offer.is_read}
    for outcome in outcomes:
        outcome.is_read = outcome in read
        if not outcome.problems and not outcome.causes:
            outcome.causes.append(Text("course.no_answers"))
    for offer in offers:
        if offer.needs_person:
            offer.outcome.unread.append(offer.problem)
    return chosen, outcomes


def _offers(opened: Opener, outcomes: list[Outcome], keys: Mapping[str, Key]) -> list[Offer]:
    offers: list[Offer] = []
    unnamed: list[Outcome] = []
    for outcome in outcomes:
        with _noting_refusal(outcome, keys):
            sections = opened(outcome).sections
            offers += [Offer(opened, outcome, section, section) for section in sections if section]
            if "" in sections:
                unnamed.append(outcome)
    offers = _renamed(offers, keys)
    for outcome in unnamed:
        answered = {
            offer.problem for offer in offers if offer.answered and (offer.misnamed or not offer.guessed)
        }
        with _noting_refusal(outcome, keys):
            offers += _guessed(opened, outcome, list(keys), answered)
    return offers


@contextmanager
def _noting_refusal(outcome: Outcome, ids: Iterable[str]) -> Iterator[None]:
    try:
        yield
    except AnswerFileError as error:
        outcome.causes.append(error.text)
        if error.text.key not in _NO_WORK:
            outcome.unread = [outcome.named] if outcome.named else list(ids)


def _contents(keys: Mapping[str, Key], handout: bytes, outcome: Outcome) -> Contents:
    name, ids = outcome.file.name, list(keys)
    named = outcome.named = ids[0] if len(ids) == 1 else problem_named(name, ids)
    data = outcome.file.read()
    outcome.digest = sha256(data).hexdigest()[:16]
    if not data.strip():
        raise AnswerFileError(Text("course.empty"))
    if data == handout:
        raise AnswerFileError(Text("course.handout"))
    sections = sections_under(data, name, Headings(ids, numbering="never"))
    outcome.is_pdf = any(isinstance(source, Extract) and source.is_pdf for source in sections.values())
    if named and named in sections:  # As in `check`, a problem's own section beats what stands above it.
        sections.pop("", None)
    whole = Contents(keys, {problem or named: source for problem, source in sections.items()})
    if list(sections) != [""] or len(ids) == 1 or not isinstance(text := sections[""], str | Extract):
        return whole
    parted = Contents(keys, sections_of_text(text, Headings(ids, numbering="always")))
    return _parted_if_better(whole, parted, ids)


def _parted_if_better(whole: Contents, parted: Contents, ids: list[str]) -> Contents:
    """`1)` and `2)` head problems or the steps of one, whichever gives more answers in the right shape."""
    if not any(parted.sections):
        return whole
    (section,) = whole.sections
    apart = sum(parted.sheet(problem, problem).fitting for problem in parted.sections if problem)
    return parted if apart > max(whole.sheet(section, problem).fitting for problem in ids) else whole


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


def _fitted(opened: Opener, outcome: Outcome, section: str, ids: list[str]) -> list[Offer]:
    """The answers as an offer for each problem of which they name a part."""
    offers = (Offer(opened, outcome, section, name, guessed=True) for name in ids)
    return [offer for offer in offers if offer.answered]


def _guessed(opened: Opener, outcome: Outcome, ids: list[str], answered: set[str]) -> list[Offer]:
    """The problem whose parts the answers name, or failing that the one whose key they fit."""
    offers = _fitted(opened, outcome, "", ids)
    merits = [(offer.score, offer.answered, offer.problem not in answered) for offer in offers]
    best = [offer for offer, merit in zip(offers, merits, strict=True) if merit == max(merits)]
    if len(best) > 1:
        outcome.causes.append(Text("course.which_problem", ids=ids))
    found = _with_further(best[0], offers) if len(best) == 1 else []
    if len(found) > 1:  # A name that two problems share may have gone to the wrong one.
        outcome.unread += [offer.problem for offer in found]
    contents = opened(outcome)
    sheet = contents.sheet("", ids[0]).sheet
    is_lost = not found and sheet.has_work and len(contents.sections) == 1
    if is_lost or sheet.has_pictures:
        outcome.unread += [name for name in ids if all(offer.problem != name for offer in found)]
    return found


def _with_further(best: Offer, offers: list[Offer]) -> list[Offer]:
    """A file with no headings also answers each problem that it fits in other parts."""
    return [offer for offer in offers if offer is best or (offer.fits and offer.right - best.right)]


def _best(offers: list[Offer]) -> dict[str, Offer]:
    chosen = {}
    for problem in dict.fromkeys(offer.problem for offer in offers):
        best, reasons = meant([offer for offer in offers if offer.problem == problem])
        chosen[problem] = best
        if best.sheet.is_unsafe:
            best.outcome.pass_over(problem, "course.unsafe_pdf")
        elif best.sheet.sheet.parts:
            best.outcome.problems.append(problem)
        for offer, reason in reasons.items():
            if offer.outcome is not best.outcome and offer.answered:
                offer.outcome.pass_over(problem, "course.superseded", reason=reason)
    return chosen
