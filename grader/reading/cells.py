"""Reads one entry: a number or an expression, perhaps with a unit."""

import re
from typing import NamedTuple

from grader.reading.answer import Unreadable, Vocabulary, excerpt
from reference_solutions.algebra.dimensions import NUMBER, Dimension
from reference_solutions.algebra.expressions import (
    ExpressionError,
    Tree,
    dimension_of,
    evaluate,
    names_in,
    readings,
)
from reference_solutions.algebra.expressions.evaluation import LARGEST
from reference_solutions.schema.units import Unit, parse_unit

_NUMBER = re.compile(r"[-+]?(?:[0-9]++\.?+[0-9]*+|\.[0-9]+)(?:[eE][-+]?[0-9]+)?")
_UNIT_START = re.compile(r"(?<=[\d.)\s*])(?=[^\W\d]|‰)")
_BINDING = {"+": 1, "-": 1, "negate": 2, "*": 2, "/": 2, "^": 4}


# A unit, with the text that spelt it.
NamedUnit = tuple[Unit, str]


class Term(NamedTuple):
    """One reading of an entry. `dimension` is that of its symbols, and None if it adds unlike terms."""

    values: tuple[float, ...]
    dimension: Dimension | None = NUMBER
    unit: Unit | None = None
    unit_text: str = ""
    tree: Tree | None = None


def number_term(value: float, vocabulary: Vocabulary, text: str) -> Term:
    if not abs(value) <= LARGEST:
        raise Unreadable("undefined" if value != value else "too-large", text=excerpt(text))
    return Term((value,) * len(vocabulary.points))


def is_number(text: str) -> bool:
    return bool(_NUMBER.fullmatch(text))


def units_in(text: str, vocabulary: Vocabulary) -> list[NamedUnit]:
    """The units of a text such as `(in mm and rad)`; none if it holds anything else."""
    if len(text) > 60:
        return []
    text = re.sub(r"\(([^\W\d]+(?:\^\(?\d\)?)?)\)", r"\1", text).strip("[]. ")
    if text.startswith("(") and text.endswith(")"):
        text = text[1:-1]
    words = re.split(r" *[,;] *| +(?:and|und|bzw\.?) +", re.sub(r"^[Ii]n +(?=\S)", "", text))
    found = [(unit, word) for word in words if word not in vocabulary.names and (unit := parse_unit(word))]
    return found if len(found) == len(words) else []


def read_cell(text: str, vocabulary: Vocabulary, rare_units: bool = False) -> list[Term]:
    """The readings of an entry that differ in value."""
    if _NUMBER.fullmatch(text):
        return [number_term(float(text), vocabulary, text)]
    try:
        return _expression(text, vocabulary)
    except ExpressionError as error:
        fault = error
    if fault.cause in ("unknown-name", "character"):
        for match in _UNIT_START.finditer(text, max(0, len(text) - 30)):
            head, tail = text[: match.start()].rstrip(" *"), text[match.start() :]
            rare = (
                rare_units and text[match.start() - 1] == " " and len(tail) > 2 and not vocabulary.dimensions
            )
            if head and tail not in vocabulary.names and (unit := parse_unit(tail, rare and " " not in tail)):
                try:
                    return [
                        term._replace(unit=unit, unit_text=tail) for term in _expression(head, vocabulary)
                    ]
                except ExpressionError as error:
                    fault = error
                    break
    if fault.detail.lower() in ("nan", "inf", "infinity", "zoo", "oo", "∞"):
        raise Unreadable("undefined", text=excerpt(text))
    raise Unreadable(fault.cause, text=excerpt(text), detail=excerpt(fault.detail))


def _expression(text: str, vocabulary: Vocabulary) -> list[Term]:
    if _NUMBER.fullmatch(text):
        return [number_term(float(text), vocabulary, text)]
    terms: dict[tuple[str, ...], Term] = {}
    for tree in readings(text, vocabulary.names):
        values = tuple(evaluate(tree, point) for point in vocabulary.points)
        dimension = dimension_of(tree, vocabulary.dimensions) if vocabulary.dimensions else NUMBER
        terms.setdefault(tuple(f"{value:.12g}" for value in values), Term(values, dimension, tree=tree))
    return list(terms.values())


def polynomials(terms: list[Term]) -> list[Term]:
    """Those readings that have no natural coordinate below a bar, or all if none is such."""

    def divides(tree: Tree) -> bool:
        if tree[0] == "/" and names_in(tree[2]) & {"r", "s"}:
            return True
        return any(divides(branch) for branch in tree[1:] if isinstance(branch, tuple))

    return [term for term in terms if not (term.tree and divides(term.tree))] or terms


def unparsed(tree: Tree, binding: int = 0) -> str:
    """A tree as text in which brackets leave no doubt."""
    kind = tree[0]
    if kind in ("number", "name"):
        return str(tree[1])
    if kind == "call":
        return f"{tree[1]}({unparsed(tree[2])})"
    own = _BINDING[kind]
    if kind == "negate":
        text = f"-{unparsed(tree[1], own)}"
    else:
        left = own + (kind == "^" or (kind == "*" and tree[1][0] == "/"))
        text = f"{unparsed(tree[1], left)}{kind}{unparsed(tree[2], own + (kind in '-/'))}"
    return f"({text})" if own < binding else text
