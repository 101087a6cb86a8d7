"""The command line. Commands import what they need when they run, so that each starts quickly."""

import atexit
import gc
import io
import sys
import warnings
from typing import Annotated

import typer

from grader.cli import checking, course, exporting, practice, problems, serving
from grader.errors import GraderError, ProblemWarning

app = typer.Typer(
    add_completion=False, no_args_is_help=True, pretty_exceptions_enable=False, rich_markup_mode=None
)
app.command("demo")(checking.demo)
app.command("list")(problems.list_families)
app.command("new")(problems.new)
app.command("show")(problems.show)
app.command("solve")(problems.solve)
app.command("check")(checking.check)
app.command("init")(course.init)
app.command("assign")(course.assign)
app.command("grade")(course.grade)
app.command("export")(exporting.export)
app.command("serve")(serving.serve)
app.command("sign-in")(serving.sign_in)
app.command("practice")(practice.practice)


def _print_version(asked: bool) -> None:
    if asked:
        from importlib.metadata import version

        print(f"grader {version('stiffness-grader')}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, help="Print the version.")
    ] = False,
) -> None:
    """Draws exercises in structural analysis, solves them, and names the mistake behind a wrong answer."""


def main() -> None:
    # Most of a short command is spent importing, and the collector would walk every module many times.
    gc.freeze()
    gc.set_threshold(50_000)
    atexit.register(gc.freeze)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(
            stream, io.TextIOWrapper
        ):  # Windows would otherwise pipe in a code page without Δ or ✓.
            stream.reconfigure(encoding="utf-8", errors="replace")
    with warnings.catch_warnings():
        warnings.simplefilter("default", ProblemWarning)
        warnings.showwarning = lambda message, *_, **__: print(f"Warning: {message}", file=sys.stderr)
        try:
            app(prog_name="grader")
        except GraderError as error:
            print(
                f"Error: {''.join(c if c.isprintable() or c == chr(10) else '?' for c in str(error))}",
                file=sys.stderr,
            )
            sys.exit(2)
