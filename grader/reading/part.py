"""Reads the answer to one part, from a sheet's statements, from the text of a field, or from data."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from grader.files.opening import UNKNOWN_LETTER
from grader.reading.answer import Answer, Unreadable
from grader.reading.choices import read_choice
from grader.reading.fields import statements_of_field, writing_in
from grader.reading.named_numbers import with_named_numbers
from grader.reading.names.entries import long_axis
from grader.reading.statements.statement import Entry, Writing
from grader.reading.values.assembly import assembled, placing_of
from grader.reading.values.data import text_of_entries
from grader.reading.values.single import read_single
from grader.reading.values.stated_orders import with_stated_order
from grader.reading.values.target import Target
from grader.reading.values.value import MOST_CHARACTERS
from grader.reading.vocabulary import Vocabulary
from reference_solutions.steps.layout import Layout


def read_part(given: object, layouts: Sequence[Layout], vocabulary: Vocabulary, name: str = "") -> Answer:
    """`given` is a Writing, text, a number, an array, nested lists, or a mapping from the entries' names."""
    if layouts[0].words and not isinstance(given, Unreadable):
        return read_choice(str(given) if isinstance(given, Writing) else given, layouts[0])
    try:
        return _read(given, Target(layouts, vocabulary, layouts[0], name))
    except Unreadable as fault:
        fault.line = fault.line if isinstance(given, Writing) else 0
        if UNKNOWN_LETTER in str(fault.text.arguments.get("text", "")):
            raise Unreadable("encoding", line=fault.line) from None
        raise


def _read(given: object, target: Target) -> Answer:
    if hasattr(given, "to_dict") and getattr(given, "ndim", 0) == 1:  # a pandas series
        named = given.to_dict()
        given = named if all(isinstance(name, str) for name in named) else list(named.values())
    if isinstance(given, Mapping):
        given = text_of_entries(given)
    if isinstance(given, str):
        return _read_field(given, target)
    return _read_writing(
        given if isinstance(given, Writing) else Writing(data=[None] if given is None else given), target
    )


def _read_field(text: str, target: Target) -> Answer:
    if len(text) > MOST_CHARACTERS or text.count("=") + text.count("\n") > MOST_CHARACTERS // 4:
        raise Unreadable("too-long", most=MOST_CHARACTERS)
    statements = statements_of_field(text, target)
    target = replace(target, vocabulary=with_named_numbers(target.vocabulary, statements))
    return _read_writing(writing_in(statements, target), target)


def _read_writing(writing: Writing, target: Target) -> Answer:
    writing = with_stated_order(writing, target)
    if writing.listed and long_axis(target.layout):
        entry = Entry(writing.listed, replace(writing, listed=(), entries=[]))
        if any(place is not None for place in placing_of([entry], target).places):
            writing = Writing(entries=[entry])
    return (
        assembled(writing, target) if writing.entries or writing.strangers else read_single(writing, target)
    )
