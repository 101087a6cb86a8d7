"""A worked solution in no particular form: which steps it has, and which values each of them shows."""

import re
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from math import lcm, prod
from typing import Any

import numpy as np

from exercises.key import Key
from exercises.presenting import right_choice
from exercises.wording import Text, say
from exercises.wording.statement import part_formula
from grader.documents.fields import marked_title
from grader.documents.mathematics import Node
from grader.documents.matrices import Matrix, matrix_of
from grader.documents.numbers import printed
from grader.documents.prose import prose
from grader.results.solving import closed_forms, labelled
from reference_solutions.errors import NoClosedFormError

# Beyond these, an exact form beside the decimals is more work to read than it is worth.
_LARGEST_MODEL = 3000
_MOST_ENTRIES, _MOST_FACTORED_ENTRIES = 16, 64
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
                title=marked_title(key, step.name, language),
                formula=None if step.wording in explained else prose(part_formula(step)(language)),
                is_asked=name in key.ask,
                values=[] if step.layout.words else _values(key, name, closed.get(name), language),
                words=say(right_choice(key, name) or "", language),
            )
        )
        explained.add(step.wording)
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
    if closed is not None and (is_symbolic or values[0].size <= _MOST_FACTORED_ENTRIES):
        exact = list(key.signed(name, np.ravel(closed)))
        factor, entries = _factored(exact, is_numeric=not is_symbolic)
        if is_symbolic or (_is_short(factor, entries) and not _is_decimal(exact, values[0])):
            shown.append(matrix_of(np.reshape(entries, shape).tolist(), labels, language, factor=factor))
    if not is_symbolic:
        shown.append(matrix_of(values[0].reshape(shape), labels, language))
    return shown


def _factored(entries: list[Any], is_numeric: bool) -> tuple[str, list[str]]:
    """What all entries share, such as EI/L³ or 400√2/3, and the entries without it."""
    from reference_solutions.algebra.simplifying import tidy, written

    terms = [entry for entry in map(tidy, entries) if entry != 0]
    factor = 1 if len(terms) < 2 else _common_number(terms) if is_numeric else _common_symbols(terms)
    return "" if factor == 1 else written(factor), [written(tidy(entry) / factor) for entry in entries]


def _common_number(terms: list[Any]) -> Any:
    """The factor that leaves small whole numbers, if there is one."""
    ratios = [term / terms[0] for term in terms]
    if not all(ratio.is_Rational for ratio in ratios):
        return 1
    multiple = lcm(*(ratio.q for ratio in ratios))
    return abs(terms[0]) / multiple if max(map(abs, ratios)) * multiple < 1000 else 1


def _common_symbols(terms: list[Any]) -> Any:
    symbols = terms[0].free_symbols
    if any(
        term.free_symbols != symbols or any(not symbol.is_positive for symbol in symbols) for term in terms
    ):
        return 1
    products = [term.factor() for term in terms]
    powers = [product.as_powers_dict() for product in products]
    divisors = [product.as_coeff_Mul()[0].q for product in products]
    divisor = lcm(*divisors) if lcm(*divisors) in divisors and symbols else 1
    factor = prod(symbol ** min(each[symbol] for each in powers) for symbol in symbols)
    return factor / divisor if divisor > 1 and factor != 1 else factor


def _is_short(factor: str, entries: list[str]) -> bool:
    return (bool(factor) or len(entries) <= _MOST_ENTRIES) and not any(
        len(text) > _MOST_CHARACTERS or _LONG_NUMBER.search(text) for text in (factor, *entries)
    )


def _is_decimal(exact: list[Any], decimals: Any) -> bool:
    """Whether the printed decimals are exact already."""
    return all(
        re.fullmatch(r"[-\d/]+", str(entry)) and Fraction(str(entry)) == Fraction(printed(decimal))
        for entry, decimal in zip(exact, decimals, strict=True)
    )
