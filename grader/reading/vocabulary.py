"""The names that may occur in answers: the problem's symbols, and numbers that the student has named."""

import re
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace

from exercises.key import Key
from grader.reading.answer import Unreadable, Vocabulary
from grader.reading.cells import Term, read_cell
from grader.reading.notation import normalised
from grader.reading.part import read_part
from reference_solutions.algebra.expressions import FUNCTIONS
from reference_solutions.schema.homogeneity import symbol_dimensions
from reference_solutions.schema.units import parse_unit
from reference_solutions.steps.layout import Layout

MOST_HELPERS = 30


def vocabulary_of(key: Key) -> Vocabulary:
    if not key.points[0]:
        return Vocabulary(key.points, frozenset(), None, key.problem.units)
    points = [_with_factors(point, 1.3 + 0.45 * number) for number, point in enumerate(key.points)]
    return Vocabulary(points, frozenset(points[0]), symbol_dimensions(key.problem), key.problem.units)


def _with_factors(point: Mapping[str, float], modulus: float) -> dict[str, float]:
    """Lets E*I stand for a declared EI. Since E is arbitrary, it must cancel for an answer to be right."""
    values = dict(point)
    for product in ("EA", "EI"):
        if product in values and product[1] in values:
            values.setdefault("E", values[product] / values[product[1]])
    for product in ("EA", "EI"):
        if product in values:
            values.setdefault(product[1], values[product] / values.setdefault("E", modulus))
    if "L" in values:
        values.setdefault("l", values["L"])
    return values


def with_helpers(vocabulary: Vocabulary, extra: Mapping[str, object], answers: str) -> Vocabulary:
    """Adds the numbers that a sheet names and then uses, as in `k = 2.8e5` and `K_sys = k * [...]`."""
    texts = answers + " ".join(value for value in extra.values() if isinstance(value, str))
    used = set(re.findall(r"[^\W\d]\w*", texts))
    for name in [name for name in extra if name in used and name not in FUNCTIONS][:MOST_HELPERS]:
        given = extra[name]
        if name in vocabulary.names or (isinstance(given, str) and len(given) > 200):
            continue
        if parse_unit(name) and re.search(rf"[\d\]] +{re.escape(name)}\b", texts):
            continue
        try:
            vocabulary = _with_helper(vocabulary, name, given)
        except Unreadable:
            continue
    return vocabulary


def _with_helper(vocabulary: Vocabulary, name: str, given: object) -> Vocabulary:
    """A helper's unit is converted, and its symbols keep their dimension."""
    term = Term(())
    if isinstance(given, str):
        with suppress(Unreadable):
            first_line = normalised(given).partition("\n")[0]
            term = read_cell(first_line.rpartition("=")[2].replace(",", ".").strip(" ;"), vocabulary)[0]
    layout = Layout(dimension=term.unit.dimension) if term.unit else Layout()
    helper = read_part(given, [layout], replace(vocabulary, dimensions=None))
    if helper.shape != ():
        return vocabulary
    values = helper.values[:, 0].tolist()
    points = [{**point, name: value} for point, value in zip(vocabulary.points, values, strict=True)]
    dimensions = None
    if vocabulary.dimensions and term.values and term.dimension:
        dimensions = {**vocabulary.dimensions, name: term.dimension}
    return Vocabulary(points, vocabulary.names | {name}, dimensions, vocabulary.units)
