"""Prints a solution, and the result of a check."""

from rich.console import Console
from rich.padding import Padding
from rich.text import Text as Styled

from exercises.wording import Text
from grader.documents.contents import STATUS_SIGNS
from grader.documents.numbers import percent, printed
from grader.documents.plain_text import harmless
from grader.documents.terminal.matrices import print_matrix
from grader.results import CheckResult, PartResult, PartSolution, Solution

_COLOURS = {
    "correct": "green",
    "follow-through": "cyan",
    "wrong": "red",
    "missing": "yellow",
    "unreadable": "yellow",
}


def _say(console: Console, text: str, style: str = "") -> None:
    console.print(Padding(Styled(harmless(text), style=style), (0, 0, 0, 2), expand=False))


def _unit(part: PartSolution | None) -> str:
    return f" [{part.unit}]" if part and isinstance(part.unit, str) else ""


def print_solution(console: Console, solution: Solution, language: str) -> None:
    for name, part in solution.parts.items():
        if part.rows != []:
            console.print(Styled.assemble((part.name or name, "bold"), f": {part.title}{_unit(part)}"))
            if part.words:
                _say(console, part.words)
            elif part.value is not None:
                print_matrix(console, part.value, part)
            if part.exact is not None and not part.words:
                if part.value is not None:
                    _say(console, f"{Text('report.exact')(language)}:", "dim")
                print_matrix(console, part.exact, part)
            console.print()
    for note in solution.notes or ():
        console.print(note)


def print_result(console: Console, result: CheckResult, language: str) -> None:
    width = max(len(part.name or name) for name, part in result.all_parts.items())
    for name, part in result.all_parts.items():
        print_part(console, name, part, language, width, name not in result.parts)
    for note in result.notes or ():
        console.print(Styled(f"! {harmless(note)}", style="yellow"))
    total = sum(part.points for part in result.parts.values())
    score = Text(
        "report.score",
        percent=percent(result.score),
        earned=printed(result.score * total, 3),
        total=printed(total),
    )
    console.print(f"\n{score(language)}", style="bold")


def print_part(
    console: Console,
    name: str,
    part: PartResult,
    language: str,
    width: int = 0,
    is_working: bool = False,
) -> None:
    sign, colour = STATUS_SIGNS[part.status], _COLOURS[part.status]
    earned = Text("report.points", earned=printed(part.credit * part.points, 3), total=printed(part.points))
    worth = (Text("report.working") if is_working else earned)(language)
    status = Text(f"status.{part.status}")(language)
    console.print(
        Styled.assemble(
            (f"{sign} ", colour),
            ((part.name or name).ljust(width), "bold"),
            (f"  {status}", colour),
            f" ({worth})",
        )
    )
    print_details(console, part, language)


def print_details(console: Console, part: PartResult, language: str) -> None:
    if part.reading:
        _say(console, Text("report.read_as", reading=part.reading)(language), "dim")
    for finding in part.findings:
        _say(console, f"{finding.message} [{finding.code}]")
    if part.status == "wrong" and part.wrong_entries and part.given:
        _say(console, f"{Text('report.yours')(language)}{_unit(part.given)}:", "dim")
        print_matrix(console, part.given.exact or part.given.value, part.given, part.wrong_entries)
    if part.expected and part.expected.words and part.status != "correct":
        _say(console, f"{Text('report.key')(language)}: {part.expected.words}")
    elif part.expected and part.status != "correct":
        _say(console, f"{Text('report.key')(language)}{_unit(part.expected)}:", "dim")
        print_matrix(console, part.expected.exact or part.expected.value, part.expected)
