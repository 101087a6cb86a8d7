"""The loop of `grader practice`: a problem, its parts one by one, and the next problem."""

from itertools import count
from pathlib import Path

from exercises.generating.family import Family
from exercises.key import Key, key_of
from exercises.presenting import figure_of
from exercises.wording import Text
from exercises.wording.statement import part_title
from grader.checking.sheet_check import check_sheet
from grader.cli.prompts import Command, Prompts
from grader.course.practice import followed_up, mistakes_in, next_problem, place_in
from grader.documents.answer_sheet import part_units
from grader.documents.plain_text import harmless
from grader.documents.terminal.reports import print_part, print_result, print_solution
from grader.documents.terminal.statements import print_statement
from grader.files.writing import write_whole
from grader.reading.names.parts import DOFS, Names
from grader.reading.statements.splitting import statements_in
from grader.results import CheckResult
from grader.results.solving import solution_of

_FLAWLESS = CheckResult(score=1, parts={})


class Practice:
    def __init__(self, prompts: Prompts, figure: Path) -> None:
        self.prompts = prompts
        self.figure = figure

    def run(self, family: Family, level: int | None, seed: int) -> None:
        """Goes on until the student leaves."""
        flawed = _FLAWLESS
        for number in count(1):
            problem, aim = next_problem(family, level, seed + number - 1, flawed)
            problem, advice = followed_up(problem, aim, mistakes_in(flawed), place_in(flawed))
            self.prompts.console.print()
            self.prompts.console.rule(Text("practice.problem", number=number)(self.prompts.language))
            if advice:
                self.prompts.console.print(advice(self.prompts.language))
                self.prompts.console.print()
            attempt = _Attempt(self.prompts, key_of(problem), self.figure)
            attempt.show()
            if number == 1:
                self.prompts.console.print()
                self.prompts.tell("help")
            attempt.work()
            flawed = attempt.flawed


class _Attempt:
    """The work on one problem. `flawed` is the check that showed the latest mistake, even if it is mended now."""

    def __init__(self, prompts: Prompts, key: Key, figure: Path) -> None:
        self.prompts, self.console, self.language = prompts, prompts.console, prompts.language
        self.key = key
        self.figure = figure
        self.answers: dict[str, str] = {}
        self.notes: list[str] = []
        self.flawed = _FLAWLESS

    def show(self) -> None:
        print_statement(self.console, self.key, self.language)
        if drawing := figure_of(self.key.problem):
            write_whole(self.figure, drawing)
            where = Text("practice.figure", path=harmless(str(self.figure)))
            self.console.print(f"\n{where(self.language)}", soft_wrap=True)

    def work(self) -> None:
        names = list(self.key.ask)
        while all(map(self._work_on, names)):
            result = check_sheet(self.key, self.answers, "verdict", self.language)
            self.console.print()
            print_result(self.console, result, self.language)
            if not self._wants_again():
                return
            names = [name for name, part in result.parts.items() if part.status != "correct"]

    def _work_on(self, name: str) -> bool:
        """False if the student asks for the next problem. A skipped part keeps its last answer."""
        title, units = part_title(self.key.chain.steps[name])(self.language), part_units(self.key, name)
        self.console.print(f"\n{title} [{units}]" if units else f"\n{title}", style="bold")
        while typed := self.prompts.answer(self.key.name_of(name), self.key.value(name).shape[1] == 1):
            if typed is Command.next:
                return False
            if typed is Command.solution:
                self._show_solution([name])
                break
            if isinstance(typed, Command):
                self._explain(typed)
            elif (other := self._part_meant(name, typed)) != name:
                self._is_accepted(other, typed)
            elif self._is_accepted(name, typed):
                break
            else:
                self.prompts.tell("retry")
        return True

    def _part_meant(self, asked: str, text: str) -> str:
        """As on a sheet, a student may state an order of the DOFs, or hand in a step that is not asked."""
        names = Names(self.key)
        written = next((name.text for each in statements_in(text, names) for name in each.names), asked)
        return asked if names.is_entry(written, asked) else names.part(written) or asked

    def _is_accepted(self, name: str, text: str) -> bool:
        self.answers[name] = text.partition("=")[2] if name == DOFS else text
        result = check_sheet(self.key, self.answers, "hint", self.language)
        for note in result.notes or ():
            if note not in self.notes:
                self.console.print(f"! {harmless(note)}", style="yellow")
        self.notes = result.notes or []
        if (part := result.all_parts.get(name)) is None:
            return False
        print_part(self.console, name, part, self.language, is_working=name not in result.parts)
        if mistakes_in(alone := CheckResult(score=part.credit, parts={name: part})):
            self.flawed = alone
        elif part.status == "follow-through" and mistakes_in(result):
            self.flawed = result  # A misread datum may be told from a slip only by the later parts.
        return part.status in ("correct", "follow-through")

    def _wants_again(self) -> bool:
        while True:
            self.prompts.tell("done")
            typed = self.prompts.line("> ")
            if typed in ("", Command.next, Command.again):
                return typed is Command.again
            if typed is Command.solution:
                self._show_solution(None)
            elif isinstance(typed, Command):
                self._explain(typed)

    def _explain(self, command: Command) -> None:
        if command is Command.problem:
            self.show()
        else:
            self.prompts.tell("help")

    def _show_solution(self, names: list[str] | None) -> None:
        print_solution(self.console, solution_of(self.key, False, self.language, names), self.language)
