"""Reads what a student types while practising. The end of the input raises EOFError, and `quit` acts as Ctrl-C."""

import sys
from contextlib import suppress
from enum import Enum

from rich.console import Console

from exercises.generating.family import Family
from exercises.registry import families
from exercises.wording import DEFAULT_LANGUAGE, Text
from exercises.wording.statement import DataTable, Words
from grader.documents.plain_text import harmless
from grader.documents.terminal.statements import print_table

Command = Enum("Command", ["solution", "problem", "next", "again", "help", "quit"])


class Prompts:
    def __init__(self, console: Console, language: str) -> None:
        self.console = console
        self.language = language
        self._words = {command.name: Text(f"practice.command.{command.name}") for command in Command}
        self._commands = {
            word(each).casefold(): Command[name]
            for name, word in self._words.items()
            for each in (DEFAULT_LANGUAGE, language)
        }
        if sys.stdin.isatty():
            with suppress(ImportError):  # Where it exists, importing it lets `input` edit and recall lines.
                import readline  # noqa: F401

    def tell(self, phrase: str, **details: object) -> None:
        """Prints a phrase, which may name the commands."""
        self.console.print(Text(f"practice.{phrase}", **self._words, **details)(self.language))

    def line(self, prompt: str) -> str | Command:
        typed = input(prompt).replace("\ufeff", "").strip()
        if not sys.stdin.isatty():
            print(harmless(typed))
        command = self._commands.get(typed.casefold())
        if command is Command.quit:
            raise KeyboardInterrupt
        return command or typed

    def answer(self, name: str, is_single: bool) -> str | Command:
        """The text of an answer, which is empty if the part is skipped."""
        text = ""
        while True:
            try:
                typed = self.line(f"{'...':>{len(name) + 2}} " if text else f"{name} = ")
            except EOFError:
                if not text:
                    raise
                print()
                return text  # The last answer of a piped file needs no empty line.
            if isinstance(typed, Command):
                return typed
            text = f"{text}\n{typed}".strip()
            # MATLAB prints an empty line after a name and after a common factor.
            if not text.endswith(("=", "*")) and (not typed or _is_complete(text, is_single)):
                return text

    def family(self) -> Family:
        known = dict(enumerate(families().values(), start=1))
        rows: list[list[Words]] = [
            [str(number), family.name, family.title] for number, family in known.items()
        ]
        header: list[Words] = ["", Text("practice.name"), Text("report.what")]
        print_table(self.console, DataTable(Text("practice.topics"), header, rows), self.language)
        choices = families() | {str(number): family for number, family in known.items()}
        while True:
            typed = self.line(f"\n{Text('practice.topic')(self.language)}: ")
            if isinstance(typed, str) and typed.lower() in choices:
                return choices[typed.lower()]
            self.tell("no_topic", count=len(known))


def _is_complete(text: str, is_single: bool) -> bool:
    """Round brackets may be those of a single entry, so they end no vector."""
    is_open = sum(map(text.count, "[{(")) > sum(map(text.count, "]})")) or text.count(r"\begin") > text.count(
        r"\end"
    )
    return not is_open and (is_single or "]" in text or "}" in text)
