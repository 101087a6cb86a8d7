"""The commands that check answers."""

from pathlib import Path
from typing import Annotated

import typer

from exercises.key import key_of
from exercises.wording import DEFAULT_LANGUAGE
from grader import api
from grader.cli.options import AsJson, FeedbackLevel, Language, Level, ProblemFile, print_json
from grader.documents.answer_sheet import filled_sheet


def check(
    path: ProblemFile,
    answers: Annotated[
        Path, typer.Argument(metavar="ANSWERS", help="Answers as text, JSON, CSV, .xlsx, .mat or .npz.")
    ],
    as_json: AsJson = False,
    feedback: FeedbackLevel = Level.hint,
    fail_under: Annotated[
        float, typer.Option(min=0, max=1, metavar="SCORE", help="Exit with 1 below this score.")
    ] = 0,
    language: Language = DEFAULT_LANGUAGE,
    problem_id: Annotated[
        str | None,
        typer.Option("--problem", metavar="ID", help="The section to check, if not the problem file's name."),
    ] = None,
) -> None:
    """Grade a sheet of answers, and name the mistakes."""
    result = api.check(path, answers, feedback.value, language=language, problem_id=problem_id)
    if as_json:
        print_json(result.model_dump(mode="json"))
    else:
        from grader.documents.terminal import console
        from grader.documents.terminal.reports import print_result

        print_result(console(), result, language)
    if result.score < fail_under - 1e-9:
        raise typer.Exit(1)


def demo(
    seed: Annotated[int, typer.Option(help="Draw another problem.")] = 1,
    language: Language = DEFAULT_LANGUAGE,
) -> None:
    """Draw a problem, check a flawed answer, and show the diagnosis."""
    from grader.documents.terminal import console
    from grader.documents.terminal.reports import print_result
    from grader.documents.terminal.statements import print_statement

    key, out = key_of(api.generate("truss", seed, level=2)), console()
    out.rule(f"A problem, from: grader new truss --level 2 --seed {seed}")
    print_statement(out, key, language)
    shown = key.chain.steps[key.ask[0]].element
    mistake = next(
        m for m in key.mistakes if m.code == "rotation-sign" and m.must_show and m.elements != (shown,)
    )
    flawed = key.replay(key.ask, [(mistake,)], {})
    sheet = filled_sheet(
        {name: values.reshape(key.layout(name).shape).round(12) for name, values in flawed.items()}, 3
    )
    out.rule("A simulated student's sheet, with one mistake")
    out.print(sheet)
    out.rule("What `grader check` says")
    print_result(out, api.check_text(key.problem, sheet, language=language), language)
