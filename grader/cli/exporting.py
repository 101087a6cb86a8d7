"""The command that hands an issued assignment to another system."""

from enum import StrEnum
from importlib import import_module
from pathlib import Path
from typing import Annotated

import typer

from grader.cli.options import FeedbackLevel, IssuedFolder, Level
from grader.documents.plain_text import harmless


class System(StrEnum):
    gradescope = "gradescope"
    prairielearn = "prairielearn"
    moodle = "moodle"


def export(
    system: Annotated[System, typer.Argument(case_sensitive=False, help="The system that is to grade.")],
    issued: IssuedFolder,
    output: Annotated[
        Path, typer.Option("--output", "-o", metavar="PATH", help="The zip, the folder or the XML file.")
    ],
    feedback: FeedbackLevel = Level.hint,
) -> None:
    """Write an autograder for Gradescope, questions for PrairieLearn, or a question bank for Moodle."""
    from grader.course.issued import Folder
    from grader.course.reissuing import with_current_rules

    manifest, notes = with_current_rules(folder := Folder(issued))
    notes += import_module(f"grader.exports.{system}").export(folder, manifest, output, feedback.value)
    print(harmless("\n".join([f"Wrote {output}.", *notes])))
