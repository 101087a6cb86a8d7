"""The commands that list, draw, show and solve problems."""

import re
import secrets
import sys
from pathlib import Path
from typing import Annotated

import typer

from exercises.key import key_of
from exercises.presenting import figure_of, plots_of
from exercises.registry import families
from exercises.wording import DEFAULT_LANGUAGE
from exercises.wording.statement import DataTable
from grader import api
from grader.cli.options import AsJson, FigureFile, Language, ProblemFile, print_json
from grader.documents.answer_sheet import blank_sheet
from grader.errors import GraderError, naming
from grader.files.opening import decoded, read_bytes
from grader.files.problems import problem_toml
from grader.files.writing import write_whole
from reference_solutions.schema.problem import Problem

PdfFile = Annotated[Path | None, typer.Option("--pdf", help="Also write it to this PDF file.")]


def list_families(as_json: AsJson = False, language: Language = DEFAULT_LANGUAGE) -> None:
    """List the families of exercises and their levels."""
    known = families().values()
    if as_json:
        print_json(
            [{"name": f.name, "kind": f.kind, "title": f.title(language), "levels": f.levels} for f in known]
        )
        return
    from grader.documents.terminal import console
    from grader.documents.terminal.statements import print_table

    rows = [
        [
            f.name,
            "\n".join(
                [f.title(language), *(f"  {level}: {f.describe(level)(language)}" for level in f.levels)]
            ),
        ]
        for f in known
    ]
    print_table(console(), DataTable("Families", ["Name", "Topic and levels"], rows), language)


def new(
    source: Annotated[
        str, typer.Argument(metavar="FAMILY_OR_FILE", help="A family, or a file with parameters.")
    ],
    seed: Annotated[
        int | None, typer.Option(help="The same seed gives the same problem; random if left out.")
    ] = None,
    level: Annotated[int | None, typer.Option(help="The family's level; the lowest if left out.")] = None,
    output: Annotated[
        Path | None, typer.Option("--output", "-o", help="Write the problem to this file.")
    ] = None,
    answers: Annotated[
        Path | None, typer.Option(help="Also write a blank answer sheet to this file.")
    ] = None,
    figure: FigureFile = None,
    pdf: PdfFile = None,
    conventions: Annotated[Path | None, typer.Option(help="A file of the course's signs and names.")] = None,
    language: Language = DEFAULT_LANGUAGE,
) -> None:
    """Draw one concrete problem."""
    _refuse_overwriting(Path(source), output, answers, figure, pdf)
    if answers:
        _refuse_losing_answers(answers)
    if seed is None:
        seed = secrets.randbelow(1_000_000)
        print(f"Drawn with --seed {seed}", file=sys.stderr)
    problem = api.generate(source, seed, level, conventions=conventions)
    if answers:
        write_whole(answers, blank_sheet(key_of(problem), language))
    _write_figure(figure, problem, solved=False)
    _write_pdf(pdf, problem, language, solved=False)
    if output:
        write_whole(output, problem_toml(problem))
    else:
        print(problem_toml(problem), end="")


def show(
    path: ProblemFile, figure: FigureFile = None, pdf: PdfFile = None, language: Language = DEFAULT_LANGUAGE
) -> None:
    """Show a problem as a student reads it."""
    from grader.documents.terminal import console
    from grader.documents.terminal.statements import print_statement

    _refuse_overwriting(path, figure, pdf)
    problem = api.load(path)
    _write_figure(figure, problem, solved=False)
    _write_pdf(pdf, problem, language, solved=False)
    print_statement(console(), key_of(problem), language)


def solve(
    path: ProblemFile,
    exact: Annotated[bool, typer.Option("--exact", help="Also give every step in closed form.")] = False,
    as_json: AsJson = False,
    figure: FigureFile = None,
    pdf: PdfFile = None,
    language: Language = DEFAULT_LANGUAGE,
) -> None:
    """Print every step of the solution."""
    _refuse_overwriting(path, figure, pdf)
    problem = api.load(path)
    with naming(path):
        solution = api.solve(problem, exact, language=language)
    for warning in solution.warnings or ():
        print(f"Warning: {path}: {warning}", file=sys.stderr)
    _write_figure(figure, problem, solved=True)
    _write_pdf(pdf, problem, language, solved=True)
    if as_json:
        print_json(solution.model_dump(mode="json"))
    else:
        from grader.documents.terminal import console
        from grader.documents.terminal.reports import print_solution

        print_solution(console(), solution, language)


def _write_figure(path: Path | None, problem: Problem, solved: bool) -> None:
    if path:
        if path.suffix.lower() != ".svg":
            raise GraderError(f"{path}: a figure is written as SVG, so its name must end in .svg")
        plots = [svg for _, svg in plots_of(problem)] if solved else []
        if not (drawings := list(filter(None, [figure_of(problem, solved), *plots]))):
            raise GraderError(f"{path}: this problem has no figure")
        for number, svg in enumerate(drawings, start=1):
            write_whole(path if number == 1 else path.with_stem(f"{path.stem}-{number}"), svg)


def _write_pdf(path: Path | None, problem: Problem, language: str, solved: bool) -> None:
    if path:
        if path.suffix.lower() != ".pdf":
            raise GraderError(f"{path}: the name of a PDF must end in .pdf")
        from grader.documents.contents import Heading, Task
        from grader.documents.pdf import sheet_pdf, solution_pdf

        write_whole(path, (solution_pdf if solved else sheet_pdf)(Heading(language), [Task(key_of(problem))]))


def _refuse_overwriting(*paths: Path | None) -> None:
    given = [path.resolve() for path in paths if path]
    for position, path in enumerate(given):
        if path in given[:position] and (position > 1 or path.exists()):
            raise GraderError(f"{path.name} is named twice, and would be overwritten")


def _refuse_losing_answers(path: Path) -> None:
    with naming(path):
        if (
            path.is_file()
            and re.sub(r"#.*|^\w+ *= *$", "", decoded(read_bytes(path)), flags=re.MULTILINE).strip()
        ):
            raise GraderError("already holds answers; choose another name for the blank sheet")
