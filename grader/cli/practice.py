"""The command for practising in the terminal."""

import secrets
from contextlib import suppress
from pathlib import Path
from typing import Annotated

import typer

from exercises.registry import family_named
from exercises.wording import DEFAULT_LANGUAGE, Text
from grader.cli.options import Language
from grader.errors import GraderError


def practice(
    family: Annotated[
        str | None, typer.Argument(metavar="[FAMILY]", help="A family; you are asked if it is left out.")
    ] = None,
    level: Annotated[int | None, typer.Option(help="The family's level; the lowest if left out.")] = None,
    seed: Annotated[
        int | None, typer.Option(help="The same seed gives the same problems; random if left out.")
    ] = None,
    language: Language = DEFAULT_LANGUAGE,
    figure: Annotated[
        Path | None, typer.Option(help="Write each figure to this SVG file; a temporary one if left out.")
    ] = None,
) -> None:
    """Practise a topic, with hints, and with new problems that follow up your mistakes."""
    from tempfile import TemporaryDirectory

    from grader.cli.practice_session import Practice
    from grader.cli.prompts import Prompts
    from grader.documents.terminal import console

    if figure and figure.suffix.lower() != ".svg":
        raise GraderError(f"{figure}: a figure is written as SVG, so its name must end in .svg")
    prompts = Prompts(console(), language)
    with TemporaryDirectory(prefix="grader-") as folder, suppress(EOFError, KeyboardInterrupt):
        chosen = prompts.family() if family is None else family_named(family)
        session = Practice(prompts, figure or Path(folder, "figure.svg"))
        session.run(chosen, level, secrets.randbelow(1_000_000) if seed is None else seed)
    print(f"\n{Text('practice.goodbye')(language)}")
