"""Reads the answer to one part, from a sheet's statements, from the text of a field, or from data."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from math import prod

from grader.files.opening import UNKNOWN_LETTER
from grader.reading.answer import Answer, Unreadable
from grader.reading.choices import read_choice
from grader.reading.named_numbers import with_named_numbers
from grader.reading.names.entries import long_axis, names_an_entry
from grader.reading.statements.runs import Run
from grader.reading.statements.splitting import statements_in
from grader.reading.statements.statement import Entry, Name, Statement, Writing
from grader.reading.values.assembly import assembled, placing_of
from grader.reading.values.plain import as_text
from grader.reading.values.single import read_single
from grader.reading.values.target import Target
from grader.reading.values.value import MOST_CHARACTERS
from grader.reading.vocabulary import Vocabulary
from reference_solutions.steps.layout import Layout

_FIELD_LINE = 1 << 20  # A field comes after every line of a sheet, and so after the numbers that these name.


def read_part(given: object, layouts: Sequence[Layout], vocabulary: Vocabulary, name: str = "") -> Answer:
    """`given` is a Writing, text, a number, an array, nested lists, or a mapping from the entries' names."""
    if layouts[0].words and not isinstance(given, Unreadable):
        return read_choice(str(given) if isinstance(given, Writing) else given, layouts[0])
    target = Target(layouts, vocabulary, layouts[0], name)
    try:
        return _read(*writing_of(given, target))
    except Unreadable as fault:
        if UNKNOWN_LETTER in str(fault.text.arguments.get("text", "")):
            raise Unreadable("encoding", line=fault.line) from None
        fault.line *= isinstance(given, Writing)
        raise


def writing_of(given: object, target: Target) -> tuple[Writing, Target]:
    if isinstance(given, Writing):
        return given, target
    if hasattr(given, "to_dict") and getattr(given, "ndim", 0) == 1:  # a pandas series
        named = given.to_dict()
        given = named if all(isinstance(name, str) for name in named) else list(named.values())
    if isinstance(given, Mapping):
        given = "\n".join(f"{as_text(name)} = {as_text(value)}" for name, value in given.items())
    if not isinstance(given, str):
        return Writing(data=given if given is not None else [None]), target
    if len(given) > MOST_CHARACTERS:
        raise Unreadable("too-long", most=MOST_CHARACTERS)
    statements = statements_in(given, _Entries(target), _FIELD_LINE, is_field=True)
    target = replace(target, vocabulary=with_named_numbers(target.vocabulary, statements))
    return _of_field(statements, target), target


def _read(writing: Writing, target: Target) -> Answer:
    if writing.listed and long_axis(target.layout):
        entry = Entry(writing.listed, replace(writing, listed=(), entries=[]))
        if any(place is not None for place in placing_of([entry], target).places):
            writing = Writing(entries=[entry])
    if writing.entries or writing.strangers:
        return assembled(writing, target)
    return read_single(writing, target)


class _Entries:
    """In the field of a part, only its own entries are known."""

    def __init__(self, target: Target) -> None:
        self._target = target

    def part(self, name: str) -> None:
        return None

    def meaning(self, name: str) -> None:
        return None

    def owners(self, name: str) -> tuple[str, ...]:
        return ("",) * names_an_entry(name, self._target.layouts, self._target.vocabulary.ends)


def _of_field(statements: list[Statement], target: Target) -> Writing:
    """The value may come bare, under any name, or entry by entry."""
    first, *others = statements
    valued = [each for each in others if not each.is_blank and (each.names or each.listed)]
    is_single = prod(target.layout.shape) == 1
    if first.has_numbers or not valued:
        return (first if first.has_numbers or not others else others[-1]).written(Name(""))
    entries = [each for each in valued if any(_Entries(target).owners(name.text) for name in each.names)]
    lists = [each for each in valued if each.is_list]
    if (
        is_single
        or (len(valued) == 1 and (lists or not entries))
        or (lists and not (entries and set(lists) <= set(entries)))
    ):
        last = (valued if is_single else lists or valued)[-1]
        return last.written(last.names[0] if last.names else Name(""))
    heads = [each for each in others if each.is_blank and each.names]
    run = Run.under((), heads[0].names[0], heads[0]) if heads else Run.under((), Name(""), first)
    for statement in valued:
        for name in statement.names:
            if _Entries(target).owners(name.text):
                run.add((name.text,), statement, name)
            elif statement not in entries:
                run.add_stranger(name, statement)
    return run.writing
