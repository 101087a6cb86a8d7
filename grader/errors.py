"""The exceptions of the public API.

    GraderError               input that cannot be used; a ValueError
        ProblemError          a problem file that cannot be read or solved
            ModelError        a mechanism, a loose node, a zero length, a missing stiffness
            NoClosedFormError an exact solution that is out of reach
        AnswerFileError       a file of answers that cannot be opened at all

A wrong or unreadable answer is no exception: it is a status in the result.
"""

from collections.abc import Iterator
from contextlib import contextmanager

from exercises.screening.template import ProblemWarning
from exercises.wording import Text
from reference_solutions.errors import GraderError, ModelError, NoClosedFormError, ProblemError

__all__ = [
    "AnswerFileError",
    "GraderError",
    "ModelError",
    "NoClosedFormError",
    "ProblemError",
    "ProblemWarning",
]


class AnswerFileError(GraderError):
    """A file of answers that cannot be opened at all. `text` is the cause, without the file's name."""

    def __init__(self, cause: Text | str) -> None:
        self.text = cause if isinstance(cause, Text) else Text("file.other", cause=cause)
        super().__init__(self.text())


def refusal(reason: str, /, **details: object) -> AnswerFileError:
    return AnswerFileError(Text(f"file.{reason}", **details))


@contextmanager
def naming(source: object) -> Iterator[None]:
    """Puts the name of a file before each line of an error that is raised inside."""
    try:
        yield
    except GraderError as error:
        error.args = ("\n".join(f"{source}: {line}" for line in str(error).splitlines()),)
        raise
