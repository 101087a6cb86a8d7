"""Of several files for one problem, finds the one that the student meant, and says why it is that one."""

import re
from collections.abc import Sequence
from pathlib import PurePosixPath

from exercises.wording import Text
from grader.course.lms.submissions import SubmittedFile
from grader.course.offers import Offer
from grader.reading.words import table

_WORD = re.compile(r"[A-Z]?[^\W\dA-Z_]+|[A-Z]+")  # Also those of answersOld.
_VERSION = re.compile(r"(?:\(|-|(?<![a-z])v(?:ersion)?[ _]?|[a-z]{4}[ _]?)(\d{1,2})\)?$")

# By the name of their phrase under `course.because`.
Merits = dict[str, float | str]


def meant(rivals: Sequence[Offer]) -> tuple[Offer, dict[Offer, Text]]:
    """Also why each other does not count."""
    most = max(offer.read for offer in rivals)
    merits = {offer: _merits(offer, most) for offer in rivals}
    best = max(rivals, key=lambda offer: list(merits[offer].values()))
    file = best.outcome.file.name
    return best, {
        offer: Text(f"course.because.{_deciding(merits[offer], merits[best])}", file=file)
        for offer in rivals
        if offer is not best
    }


def _deciding(ours: Merits, theirs: Merits) -> str:
    return next((name for name in ours if ours[name] != theirs[name]), "name")


def _merits(offer: Offer, most: int) -> Merits:
    """The first in which two files differ decides. `most` is the most parts that any of them answers."""
    file = offer.outcome.file
    path = PurePosixPath(file.name.replace("\\", "/").lower())
    version = _VERSION.search(path.stem)
    return {
        "readable": offer.is_read,
        "fuller": 2 * offer.read > most,
        "current": not _is_old(file),
        "fitting": offer.misnamed,
        "program": offer.read == most or path.suffix not in table("file")["program"],
        "named": not offer.guessed,
        "later": file.modified,
        "final": _is_marked(file, "final"),
        "version": int(version[1]) if version else 0,
        "more": offer.read,
        "score": offer.score,
        "name": file.shown,
    }


def _is_old(file: SubmittedFile) -> bool:
    folder = PurePosixPath(file.shown).parent.name.lower()
    return _is_marked(file, "old") or folder in table("file")["old"] or file.name.endswith("~")


def _is_marked(file: SubmittedFile, mark: str) -> bool:
    return any(word.lower() in table("file")[mark] for word in _WORD.findall(file.name))
