"""Errors meant for the author of a problem or a file. What a student got wrong is never an exception."""

from collections.abc import Iterable
from difflib import get_close_matches


class GraderError(ValueError):
    """Input that cannot be used. The message names the file, the place and the cause."""


class ProblemError(GraderError):
    """A problem that cannot be read or solved."""


class ModelError(ProblemError):
    """A model that is mechanically faulty.

    `code` is the kind of fault, and `places` the nodes, elements or DOFs that show it.
    """

    def __init__(self, message: str, code: str = "", places: tuple[str, ...] = ()) -> None:
        super().__init__(message)
        self.code = code
        self.places = places


class NoClosedFormError(ProblemError):
    """An exact solution that would take too long and be too long to read."""


def nearest(word: str, known: Iterable[str]) -> str | None:
    """The known word that `word` is most likely a misspelling of."""
    by_lower_case = {name.lower(): name for name in known}
    close = get_close_matches(word[:40].lower(), by_lower_case, n=1, cutoff=0.6)
    return by_lower_case[close[0]] if close else None


def suggestion(word: str, known: Iterable[str]) -> str:
    """The end of a message about an unknown word: the nearest known one, or else the first few."""
    names = list(known)
    if close := nearest(word, names):
        return f"; did you mean '{close}'?"
    more = ", ..." if len(names) > 24 else ""
    return f"; known are {', '.join(names[:24])}{more}" if names else ""
