"""Of several files for one problem, finds the one that the student meant, and says why it is that one."""

import re
from collections.abc import Sequence
from pathlib import PurePosixPath

from exercises.wording import Text
from grader.course.offers import Offer
from grader.reading.words import table

_VERSION = re.compile(r"(?:\(|-|(?<![a-z])v(?:ersion)?[ _]?|[a-z]{4}[ _]?)(\d{1,2})\)?$")


def meant(rivals: Sequence[Offer]) -> tuple[Offer, dict[Offer, Text]]:
    """Also why each other does not count."""
    most = max(offer.read for offer in rivals)
    merits = {offer: _merits(offer, most) for offer in rivals}
    best = max(rivals, key=lambda offer: list(merits[offer].values()))
    reasons = {
        offer: next((name for name, merit in merits[offer].items() if merit != merits[best][name]), "name")
        for offer in rivals
        if offer is not best
    }
    file = best.outcome.file.name
    return best, {offer: Text(f"course.because.{reason}", file=file) for offer, reason in reasons.items()}


def _merits(offer: Offer, most: int) -> dict[str, float | str]:
    """The first in which two files differ decides."""
    file = offer.outcome.file
    path = PurePosixPath(file.name.replace("\\", "/"))
    spoken = {word.lower() for word in re.findall(r"[A-Z]?[^\W\dA-Z_]+|[A-Z]+", file.name)}
    folder = PurePosixPath(file.shown).parent.name.lower()
    marks = table("file")
    version = _VERSION.search(path.stem.lower())
    return {
        "readable": offer.is_read,
        "fuller": 2 * offer.read > most,
        "current": spoken.isdisjoint(marks["old"])
        and folder not in marks["old"]
        and not file.name.endswith("~"),
        "fitting": offer.misnamed,
        "program": offer.read == most or path.suffix.lower() not in marks["program"],
        "named": not offer.guessed,
        "later": file.modified,
        "final": not spoken.isdisjoint(marks["final"]),
        "version": int(version[1]) if version else 0,
        "more": offer.read,
        "score": offer.score,
        "name": file.shown,
    }
