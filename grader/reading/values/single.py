"""Reads one value that is not given entry by entry, be it text or data."""

from dataclasses import replace

from grader.reading.answer import Answer, Unreadable
from grader.reading.statements.statement import Writing
from grader.reading.tokens import tokens_of
from grader.reading.values.data import read_data
from grader.reading.values.plain import plain_answer
from grader.reading.values.target import Target
from grader.reading.values.value import read_value


def read_single(writing: Writing, target: Target) -> Answer:
    if isinstance(writing.data, Unreadable):  # The file's reader has already found what is in the way.
        raise writing.data
    if writing.data is not None:
        if isinstance(found := read_data(writing.data, target), Answer):
            return found
        writing = replace(writing, data=None, tokens=tokens_of(found))
    if writing.is_bare and (answer := plain_answer(writing.tokens, target)):
        return answer
    best = read_value(writing, target)
    return replace(best.answer, reading=best.answer.shown) if best.is_shown else best.answer
