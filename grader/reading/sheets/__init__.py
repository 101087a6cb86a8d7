"""From the statements of a whole sheet to what was written for each part."""

from collections.abc import Mapping, Sequence
from itertools import islice

from grader.reading.named_numbers import with_named_numbers
from grader.reading.names.parts import Names
from grader.reading.sheets.counting import count_answers
from grader.reading.sheets.filing import Filing
from grader.reading.sheets.passed_over import note_passed_over
from grader.reading.sheets.sheet import Sheet
from grader.reading.statements.splitting import MOST_LINES, statements_in
from grader.reading.statements.statement import Name, Statement
from grader.reading.tokens import tokens_of
from grader.reading.tokens.token import LINE
from grader.reading.values.value import MOST_CHARACTERS
from grader.reading.vocabulary import vocabulary_of

__all__ = ["SHEET", "Sheet", "is_blank", "named_sheet", "sheet_of", "text_sheet"]

SHEET = "sheet"  # Among values by name, the text of further statements.


def is_blank(value: object) -> bool:
    """Whether nothing was filled in, though a template's brackets and unit may be there."""
    if isinstance(value, str):
        return (
            len(value) <= MOST_CHARACTERS
            and not any(map(str.isdigit, value[:10]))
            and Statement([], 0, tokens_of(value)).is_blank
        )
    return value is None or (isinstance(value, list | tuple | Mapping) and not value)


def text_sheet(text: str, names: Names) -> Sheet:
    return sheet_of(statements_in(text, names), names, has_lines=True)


def named_sheet(values: Mapping[str, object], names: Names) -> Sheet:
    """Values by name, as in JSON or a form."""
    text = values.get(SHEET)
    statements = statements_in(text, names) if isinstance(text, str) else []
    first_line = 1 + max((statement.last_line for statement in statements), default=0)
    for line, (name, value) in enumerate(islice(values.items(), MOST_LINES), first_line):
        if isinstance(name, str) and name and value is not text and not is_blank(value):
            statements.append(_statement(name, value, line, names))
    return sheet_of(statements, names)


def _statement(name: str, value: object, line: int, names: Names) -> Statement:
    """The text of a part is read later, as that of its field."""
    if isinstance(value, str) and not names.meaning(name):
        return Statement([Name(name)], line * LINE, tokens_of(value[:MOST_CHARACTERS], line))
    return Statement([Name(name)], line * LINE, data=value)


def sheet_of(statements: Sequence[Statement], names: Names, has_lines: bool = False) -> Sheet:
    sheet = Sheet(names, statements, with_named_numbers(vocabulary_of(names.key), statements), has_lines)
    filing = Filing(statements, names)
    unclaimed = count_answers(filing, sheet)
    note_passed_over([name.text for name, _ in filing.others] + unclaimed, sheet)
    return sheet
