"""A worked solution in no particular form: which steps it has, and which values each of them shows."""

import re
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from math import prod
from typing import Any

import numpy as np

from exercises.key import Key
from exercises.statement import part_formula, part_title
from exercises.wording import Text
from grader.documents.mathematics import Node
from grader.documents.matrices import Matrix, matrix_of
from grader.documents.prose import prose
from grader.numbers import printed
from grader.solving import closed_forms, labelled
from reference_solutions.errors import NoClosedFormError

# Beyond these, an exact form beside the decimals is more work to read than it is worth.
_LARGEST_MODEL = 3000
_MOST_ENTRIES = 36
_MOST_CHARACTERS = 26
_LONG_NUMBER = re.compile(r"[1-9]\d{3,}[1-9]|\d{8}")


@dataclass(frozen=True)
class WorkedStep:
    """`name` is as students type it. `formula` is None where an earlier step gave the same one.

    `values` holds the exact form, the decimals, or both in this order. A choice has its `words` instead.
    """

    name: str
    title: Node
    formula: Node | None
    is_asked: bool
    values: list[Matrix]
    words: str


@dataclass(frozen=True)
class WorkedSolution:
    steps: list[WorkedStep]
    notes: list[str]


def worked_solution(key: Key, language: str) -> WorkedSolution:
    names = [name for name in key.chain.parts if 0 not in key.layout(name).shape]
    closed = _closed_forms(key, names)
    steps, explained = [], set()
    for name in names:
        step = key.chain.steps[name]
        steps.append(
            WorkedStep(
                name=key.name_of(name),
                title=prose(part_title(step)(language), upright=[step.element or ""]),
                formula=None if step.topic in explained else prose(part_formula(step)(language)),
                is_asked=name in key.ask,
                values=[] if step.layout.words else _values(key, name, closed.get(name), language),
                words=next((word for word, meant in step.layout.words if meant == key.value(name)[0, 0]), ""),
            )
        )
        explained.add(step.topic)
    remarks = {
        "undetermined": [key.name_of(name) for name in names if key.layout(name).undetermined],
        "no_closed_form": [step.name for step in steps if not step.values and not step.words],
    }
    notes = [Text(f"solution.{remark}", parts=found)(language) for remark, found in remarks.items() if found]
    return WorkedSolution(steps, notes)


def _closed_forms(key: Key, names: list[str]) -> dict[str, Any]:
    """Those that are within reach. Where symbols leave no decimals to fall back on, each part is tried."""
    if not key.points[0] and key.size > _LARGEST_MODEL:
        return {}
    with suppress(NoClosedFormError):
        return closed_forms(key, names)
    found: dict[str, Any] = {}
    failed: set[str] = set()
    for name in names if key.points[0] else ():
        try:
            if not failed & key.chain.ancestors(name):
                found |= closed_forms(key, [name])
        except NoClosedFormError:
            failed.add(name)
    return found


def _values(key: Key, name: str, closed: Any, language: str) -> list[Matrix]:
    shape, values = key.layout(name).shape, key.value(name)
    labels = labelled(key, name, "", None, None)
    is_symbolic = key.problem.symbols or not np.allclose(values, values[0], rtol=1e-9, atol=0)
    shown = []
    if closed is not None and (is_symbolic or values[0].size <= _MOST_ENTRIES):
        factor, entries = _factored(list(key.signed(name, np.ravel(closed))), bool(key.problem.symbols))
        if is_symbolic or _is_worth_showing(entries, values[0]):
            shown.append(matrix_of(np.reshape(entries, shape).tolist(), labels, language, factor=factor))
    if not is_symbolic:
        shown.append(matrix_of(values[0].reshape(shape), labels, language))
    return shown


def _factored(entries: list[Any], has_symbols: bool) -> tuple[str, list[str]]:
    """The powers of symbols that all entries share, such as EI/L³, and the entries without them."""
    from reference_solutions.exact import tidy, written

    terms = [entry for entry in map(tidy, entries) if entry != 0]
    factor = 1
    if has_symbols and len(terms) > 1 and all(term.free_symbols == terms[0].free_symbols for term in terms):
        powers = [term.factor().as_powers_dict() for term in terms]
        factor = prod(symbol ** min(each[symbol] for each in powers) for symbol in terms[0].free_symbols)
    return "" if factor == 1 else written(factor), [written(tidy(entry) / factor) for entry in entries]


def _is_worth_showing(entries: list[str], decimals: Any) -> bool:
    """Whether closed forms are short, and say more than their decimals do."""
    if any(len(entry) > _MOST_CHARACTERS or _LONG_NUMBER.search(entry) for entry in entries):
        return False
    return not all(
        re.fullmatch(r"[-\d/]+", entry) and Fraction(entry) == Fraction(printed(decimal))
        for entry, decimal in zip(entries, decimals, strict=True)
    )
