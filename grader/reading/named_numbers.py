"""The numbers that a student names and then uses, as in `k = 2.8e5` and `K_sys = k * [1 -1]`."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from grader.reading.answer import Unreadable, excerpt
from grader.reading.statements.statement import Name, Statement
from grader.reading.tokens.token import NUMBERS, holds, only, split, without
from grader.reading.values.candidates import dimension_of_product
from grader.reading.values.numerals import decimal_sign_of
from grader.reading.values.single import read_single
from grader.reading.values.target import Target
from grader.reading.values.value import read_value
from grader.reading.vocabulary import NamedNumber, Term, Vocabulary
from reference_solutions.algebra.expressions import is_function
from reference_solutions.steps.layout import Layout

_SCALAR = Layout(polynomial=True)


def with_named_numbers(vocabulary: Vocabulary, statements: Sequence[Statement]) -> Vocabulary:
    """Each is read only when a value uses it. A later list under the same name ends it all the same."""
    singles = [each for each in statements if each.names and not each.is_list and not each.is_blank]
    known = {
        name.text for each in singles for name in each.names if _may_name_a_number(name.text, vocabulary)
    }
    if not known:
        return vocabulary
    definitions = [
        _Definition(name, statement, vocabulary)
        for statement in sorted(statements, key=lambda statement: statement.start)
        for name in (*statement.names, *map(Name, statement.listed))
        if name.text in known and not statement.is_blank
    ]
    named = ((each.name.text, NamedNumber(each.statement.start, each.read)) for each in definitions)
    wider = replace(vocabulary, decimal_sign=_decimal_sign(statements) or vocabulary.decimal_sign).with_named(
        named
    )
    for each in definitions:
        each.vocabulary = wider
    return wider


def _may_name_a_number(name: str, vocabulary: Vocabulary) -> bool:
    return name.isidentifier() and name not in vocabulary.names and not is_function(name)


def _decimal_sign(statements: Sequence[Statement]) -> str:
    """Only a comma counts: many students paste a program's points, and type commas themselves."""
    lines = (statement.first_line for statement in statements)
    cells = (
        cell
        for line in lines
        if not holds(line, {"[", "{"})
        for cell in split(without(line, {"(", ")"}), {";"})
    )
    numbers = (only(cell, NUMBERS) for cell in cells)
    return "," if decimal_sign_of([each[0] for each in numbers if len(each) == 1]) == "," else ""


@dataclass(eq=False)
class _Definition:
    name: Name
    statement: Statement
    vocabulary: Vocabulary
    _term: Term | None = None
    _needs: set[NamedNumber] = field(default_factory=set)
    _is_being_read: bool = False

    def read(self, used: set[NamedNumber]) -> Term:
        if self._is_being_read:
            raise Unreadable("circle", line=self.statement.line, text=excerpt(self.name.text))
        if self._term is None:
            self._is_being_read, before = True, set(used)
            try:
                self._term = self._read(Target([_SCALAR], self.vocabulary, None, used=used))
            finally:
                self._is_being_read = False
            self._needs = used - before
        used |= self._needs
        return self._term

    def _read(self, target: Target) -> Term:
        writing = replace(self.statement.written(self.name), prefaces=[])
        if writing.data is not None:
            answer, term = read_single(writing, target), Term(())
        else:
            best = read_value(writing, target)
            answer, term = (
                best.answer,
                Term((), dimension_of_product(best.terms), is_converted=best.is_converted),
            )
        if answer.shape != () or self.statement.listed:
            raise Unreadable("no-single-number", line=self.statement.line, name=excerpt(self.name.text))
        return term._replace(values=tuple(answer.values[:, 0].tolist()))
