"""Arguments and options that several commands share."""

import json
from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer


class Level(StrEnum):
    verdict = "verdict"
    hint = "hint"
    full = "full"


FeedbackLevel = Annotated[
    Level, typer.Option(help="Right or wrong only, also where and why, or also the key.")
]
IssuedFolder = Annotated[Path, typer.Argument(metavar="DIR", help="The folder that `grader assign` wrote.")]
ProblemFile = Annotated[Path, typer.Argument(metavar="PROBLEM", help="A problem file.")]
AsJson = Annotated[bool, typer.Option("--json", help="Print JSON, for programs.")]
Language = Annotated[str, typer.Option(help="The language of what a student reads.")]
FigureFile = Annotated[Path | None, typer.Option("--figure", help="Also write the figure to this SVG file.")]


def print_json(data: object) -> None:
    print(json.dumps(data, allow_nan=False))
