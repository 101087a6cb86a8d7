"""The numbers that a student names and then uses, as in `k = 2.8e5` and `K_sys = k * [1 -1]`."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from grader.reading.answer import Unreadable, excerpt
from grader.reading.statements.statement import Name, Statement
from grader.reading.tokens.token import NEWLINE, NUMBERS, split, stripped, without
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
    """Each is read only when a value uses it. A later list or formula under the same name ends it all the same."""
    singles = [
        statement
        for statement in statements
        if statement.names and not statement.is_blank and not statement.is_list
    ]
    if not singles and not any(statement.listed for statement in statements):
        return vocabulary
    known = {name.text for statement in singles for name in statement.names}
    known -= {
        name for name in known if name in vocabulary.names or is_function(name) or not name.isidentifier()
    }
    named = [
        (name.text, _named_number(name, statement, lambda: wider))
        for statement in sorted(statements, key=lambda statement: statement.start)
        for name in (*statement.names, *map(Name, statement.listed))
        if name.text in known and not statement.is_blank
    ]
    wider = replace(vocabulary, decimal_sign=_decimal_sign(singles) or vocabulary.decimal_sign).with_named(
        named
    )
    return wider


def _decimal_sign(singles: Sequence[Statement]) -> str:
    """Only a comma counts: many students paste a program's points, and type commas themselves."""
    lines = (stripped(split(statement.tokens, {NEWLINE})[0], {";"}) for statement in singles)
    numbers = [line[0] for line in lines if line and len(without(line, NUMBERS)) == len(line) - 1]
    return "," if decimal_sign_of(numbers) == "," else ""


def _named_number(name: Name, statement: Statement, vocabulary: Callable[[], Vocabulary]) -> NamedNumber:
    found: list[tuple[Term, set[NamedNumber]]] = []
    is_being_read = False

    def read(used: set[NamedNumber]) -> Term:
        nonlocal is_being_read
        if is_being_read:
            raise Unreadable("circle", line=statement.line, text=excerpt(name.text))
        if not found:
            is_being_read, before = True, set(used)
            try:
                found.append(
                    (_term(name, statement, Target([_SCALAR], vocabulary(), None, used=used)), used - before)
                )
            finally:
                is_being_read = False
        used |= found[0][1]
        return found[0][0]

    return NamedNumber(statement.start, read)


def _term(name: Name, statement: Statement, target: Target) -> Term:
    writing = statement.written(name)
    if statement.data is not None:
        answer, term = read_single(writing, target), Term(())
    else:
        best = read_value(replace(writing, hints=[]), target)
        answer, term = best.answer, Term((), dimension_of_product(best.terms), is_converted=best.is_converted)
    if answer.shape != () or statement.listed:
        raise Unreadable("no-single-number", line=statement.line, name=excerpt(name.text))
    return term._replace(values=tuple(answer.values[:, 0].tolist()))
