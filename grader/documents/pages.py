"""A student's feedback as one HTML file that needs no other."""

from collections.abc import Sequence

from grader.documents.contents import Heading, MarkedTask
from grader.documents.markup import rendered


def feedback_page(heading: Heading, marked: Sequence[MarkedTask]) -> str:
    return rendered("feedback.html", language=heading.language, heading=heading, marked=marked)
