"""The text in the field of one part. Its value may come bare, under any name, or entry by entry."""

from grader.reading.names.entries import names_an_entry
from grader.reading.statements.runs import Run
from grader.reading.statements.splitting import statements_in
from grader.reading.statements.statement import Name, Statement, Writing
from grader.reading.values.target import Target

_FIRST_LINE = 1 << 21  # A field comes after every line of a sheet, and so after the numbers that these name.
_NO_NAME = Name("")


class _Entries:
    """Only the part's own entries are known there."""

    def __init__(self, target: Target) -> None:
        self._target = target

    def part(self, name: str) -> None:
        return None

    def meaning(self, name: str) -> None:
        return None

    def owners(self, name: str) -> tuple[str, ...]:
        return ("",) * names_an_entry(
            name, self._target.layouts, self._target.vocabulary.ends, self._target.name
        )

    def parts(self, name: str) -> tuple[str, ...]:
        return self.owners(name)


def statements_of_field(text: str, target: Target) -> list[Statement]:
    return statements_in(text, _Entries(target), _FIRST_LINE, is_field=True)


def writing_in(statements: list[Statement], target: Target) -> Writing:
    first, *others = statements
    valued = [each for each in others if (each.names or each.listed) and not each.is_blank]
    if first.has_numbers or not valued:
        return first.written(_NO_NAME)
    entries = [each for each in valued if any(_Entries(target).owners(name.text) for name in each.names)]
    if whole := _whole_among(valued, entries, target):
        return whole.written(next(iter(whole.names), _NO_NAME))
    head = next((each for each in others if each.is_blank and each.names), first)
    run = Run.under((), next(iter(head.names), _NO_NAME), head)
    for statement in valued:
        for name in statement.names:
            if _Entries(target).owners(name.text):
                run.add((name.text,), statement, name)
            elif statement not in entries:
                run.add_stranger(name, statement)
    return run.writing


def _whole_among(valued: list[Statement], entries: list[Statement], target: Target) -> Statement | None:
    if target.is_single or (len(valued) == 1 and (valued[0].is_list or not entries)):
        return valued[-1]
    return next((each for each in reversed(valued) if each.is_list and each not in entries), None)
