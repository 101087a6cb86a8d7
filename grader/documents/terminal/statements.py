"""Prints a problem as a student reads it."""

from rich import box
from rich.console import Console
from rich.table import Table

from exercises.key import Key
from exercises.presenting import statement_of
from exercises.wording import Text, say
from exercises.wording.statement import DataTable
from grader.documents.answer_sheet import hand_in_table
from grader.documents.plain_text import harmless


def print_table(console: Console, data: DataTable, language: str) -> None:
    table = Table(box=box.SIMPLE_HEAD, show_edge=False)
    for heading in data.header:
        table.add_column(harmless(say(heading, language)), overflow="fold")
    for row in data.rows:
        table.add_row(*(harmless(say(cell, language)) for cell in row))
    console.print(f"\n{say(data.title, language)}", style="bold")
    console.print(table)


def print_statement(console: Console, key: Key, language: str) -> None:
    statement = statement_of(key)
    console.print(harmless(say(statement.title, language)), style="bold")
    console.print(harmless(say(statement.task, language)))
    for table in (*statement.tables, hand_in_table(key)):
        print_table(console, table, language)
    if statement.conventions:
        console.print(f"\n{Text('report.conventions')(language)}", style="bold")
        notes = Table.grid(padding=(0, 1))
        for convention in statement.conventions:
            notes.add_row(" -", say(convention, language))
        console.print(notes)
