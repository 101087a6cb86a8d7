"""A student's feedback as one HTML file that needs no other."""

from collections.abc import Sequence

from grader.documents.contents import Heading, MarkedTask
from grader.documents.markup import rendered


def feedback_page(heading: Heading, marked: Sequence[MarkedTask], overall: str = "") -> str:
    """`overall` stands in place of the sum of the points."""
    return rendered(
        "feedback.html", language=heading.language, heading=heading, marked=marked, overall=overall
    )
