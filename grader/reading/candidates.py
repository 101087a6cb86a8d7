"""Turns one cut of a text into numbers: common factors, units, and the choice by physical dimension."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import islice, product
from math import isclose, prod

import numpy as np

from grader.reading.answer import Answer, Unreadable, Vocabulary, excerpt, layout_of_shape
from grader.reading.cells import NamedUnit, Term, is_number, polynomials, read_cell, unparsed
from grader.reading.outside import Outside, outside
from grader.reading.shapes import Arranged, arranged
from grader.reading.tables import without_labels
from grader.reading.tabulation import Rows, Tabulation
from reference_solutions.algebra.dimensions import NUMBER, Dimension
from reference_solutions.algebra.expressions.evaluation import LARGEST
from reference_solutions.steps.layout import Layout

_TRANSPOSED = re.compile(r"\s*(?:\.?'|\.T\b|\^ ?\(?[Tt]\b\)?|T\b)")
_SYMMETRY_MARK = re.compile(r"\(?sym[a-z]*\.?\)?|\.+|[-*]", re.IGNORECASE)
# Parsing is slow, so a part may hold this many characters of expressions, and this many more for each entry.
_EXPRESSION_ROOM, _ROOM_PER_ENTRY = 600, 120


@dataclass
class Candidate:
    """One complete reading of a text."""

    answer: Answer
    tier: int
    fits: bool
    doubtful: bool
    terms: Sequence[Term]
    factors: Sequence[Term]

    def shown(self, vocabulary: Vocabulary) -> str:
        """The reading, in the problem's units."""
        shape, factor = self.answer.shape, ""
        if len(vocabulary.points) == 1:
            cells = [f"{value + 0:.6g}" for value in self.answer.values[0].tolist()]
        else:
            cells = [unparsed(term.tree) if term.tree else f"{term.values[0]:g}" for term in self.terms]
            factor = "".join(
                f"{unparsed(f.tree, 3) if f.tree else f'{f.values[0]:g}'} * " for f in self.factors
            )
        width = shape[1] if len(shape) == 2 else len(cells)
        rows = "; ".join(", ".join(cells[start : start + width]) for start in range(0, len(cells), width))
        return factor + (f"[{rows}]" if shape else rows)

    def written(self) -> tuple[str, ...]:
        """Each entry times the common factors, in Python's syntax."""

        def product_of(*terms: Term) -> str:
            texts = list(map(_closed_form, terms))
            factors = [f"({text})" for text in texts if text not in ("1", "-1")]
            return "-" * (texts.count("-1") % 2) + ("*".join(factors) or "1")

        if not self.factors:
            return tuple(_closed_form(term) for term in self.terms)
        return tuple(product_of(term, *self.factors) if any(term.values) else "0" for term in self.terms)


def _closed_form(term: Term) -> str:
    return unparsed(term.tree).replace("^", "**") if term.tree else f"{term.values[0]:g}"


def candidates(
    cut: Tabulation,
    heading: Outside,
    layouts: Sequence[Layout],
    vocabulary: Vocabulary,
    known: dict[str, list[Term]],
) -> Iterator[Candidate]:
    """The readings of one cut. `known` keeps the cells that other cuts of the same text have read."""
    labelled = _without_marks(cut.rows) if layouts[0].symmetric else cut.rows
    if not labelled:
        raise Unreadable("empty")
    rows = without_labels(labelled, layouts[0])
    room = _EXPRESSION_ROOM + _ROOM_PER_ENTRY * prod(layouts[0].shape)
    if len(cut.before + cut.after) > _EXPRESSION_ROOM / 2:
        raise Unreadable("too-long")
    table = _table(rows, cut.bracketed, vocabulary, known, room)
    after = cut.after.strip(" \t\n;,").removesuffix(".")
    if transposed := _TRANSPOSED.match(after):
        after = after[transposed.end() :].strip()
        if len(set(map(len, table))) == 1:
            table = [list(column) for column in zip(*table, strict=True)]
    factors, units = outside(cut.before, after, vocabulary)
    factors, units = factors + heading.factors, units + heading.units
    last = table[-1][-1]
    if not cut.bracketed and last[0].unit and sum(bool(cell[0].unit) for row in table for cell in row) == 1:
        units.append((last[0].unit, last[0].unit_text))
        table[-1][-1] = [term._replace(unit=None) for term in last]
    grid = arranged(table, layouts)
    doubtful = cut.doubtful or rows != labelled or bool(heading.factors) or "\n" in cut.after.rstrip()
    # In `1,5; 2,5` the first column counts the rows only by chance.
    numbered = rows != labelled and labelled[-1][0].isdigit()
    if layouts[0].polynomial:
        factors = list(map(polynomials, factors))
    for chosen in islice(product(*factors), 8):
        for candidate in combined(grid, chosen, units, layouts, vocabulary):
            candidate.tier = max(candidate.tier, cut.tier, numbered)
            candidate.doubtful |= doubtful or any(len(each) > 1 for each in factors)
            yield candidate


def _without_marks(rows: Rows) -> Rows:
    """The rows without what fills the empty half of a symmetric matrix."""
    kept = (tuple(c for c in row if c[-1].isdigit() or not _SYMMETRY_MARK.fullmatch(c)) for row in rows)
    return tuple(row for row in kept if row)


def _table(
    rows: Rows, bracketed: bool, vocabulary: Vocabulary, known: dict[str, list[Term]], room: int
) -> list[list[list[Term]]]:
    new = dict.fromkeys(cell for row in rows for cell in row if cell not in known)
    if sum(map(len, new)) > room / 2 and sum(len(c) for c in (*known, *new) if not is_number(c)) > room:
        raise Unreadable("too-long")
    for cell in new:
        known[cell] = read_cell(cell, vocabulary, rare_units=not bracketed and cell is rows[-1][-1])
    return [[known[cell] for cell in row] for row in rows]


def combined(
    grid: Arranged[list[Term]],
    factors: Sequence[Term],
    units: list[NamedUnit],
    layouts: Sequence[Layout],
    vocabulary: Vocabulary,
) -> Iterator[Candidate]:
    """The entries times the factors: one candidate, or two if an entry keeps two readings."""
    layout = layout_of_shape(layouts, grid.shape)
    options: list[list[Term]] = grid.entries
    wrong: list[int] = []
    if layouts[0].polynomial:
        options = list(map(polynomials, options))
    if vocabulary.dimensions and layout:
        options, wrong = _by_dimension(options, factors, layout)
    elif vocabulary.dimensions:
        options = [terms[:1] for terms in options]
    doubtful = grid.rearranged or any(len(terms) > 1 for terms in grid.entries)
    for terms in islice(product(*options), 2):
        scale = np.ones((len(vocabulary.points), 1))
        converts = bool(units) or any(term.unit for term in terms)
        with np.errstate(all="ignore"):
            for factor in factors:
                scale = scale * np.array(factor.values)[:, None]
            if converts:
                scale = scale * _conversions(terms, units, layout, layouts[0], vocabulary)
            values = np.array([term.values for term in terms]).T * scale
        if not np.abs(values).max() <= LARGEST:
            raise Unreadable("too-large", text="…")
        answer = Answer(values, grid.shape, factors=scale, wrong_dimension=tuple(wrong))
        rescaled = converts and not np.allclose(
            scale, np.prod([f.values[0] for f in factors]), rtol=1e-9, atol=0
        )
        yield Candidate(answer, grid.tier, layout is not None, doubtful or rescaled, terms, factors)


def _by_dimension(
    options: list[list[Term]], factors: Sequence[Term], layout: Layout
) -> tuple[list[list[Term]], list[int]]:
    """Each entry's readings of the right dimension, and the entries that have none."""
    common: Dimension | None = NUMBER
    for factor in factors:
        common = common * factor.dimension if common and factor.dimension else None
    kept, wrong = [], []
    for at, (terms, wanted) in enumerate(zip(options, layout.dimensions, strict=True)):
        right = [
            t
            for t in terms
            if not any(t.values) or (common and t.dimension and t.dimension * common == wanted)
        ]
        kept.append(right or terms[:1])
        if not right:
            wrong.append(at)
    return kept, wrong


def _conversions(
    terms: Sequence[Term],
    trailing: list[NamedUnit],
    layout: Layout | None,
    expected: Layout,
    vocabulary: Vocabulary,
) -> list[float]:
    """What brings each entry into the problem's units. A trailing unit converts those of its own dimension."""
    own = [(term.unit, term.unit_text) for term in terms if term.unit]
    for unit, text in [*trailing, *own]:
        if vocabulary.units is None and (unit.dimension.force or unit.dimension.length):
            raise Unreadable("no-units", unit=excerpt(text))
    by_dimension = {unit.dimension: unit for unit, _ in trailing}
    for unit, text in trailing:
        if unit.dimension not in expected.groups:
            raise Unreadable("foreign-unit", unit=excerpt(text))
        if not isclose(unit.size, by_dimension[unit.dimension].size):
            raise Unreadable("two-units", unit=excerpt(text))
    # In a wrong shape the entries' dimensions are unknown, unless they are all alike.
    alike = next(iter(expected.groups)) if len(expected.groups) == 1 else None
    found = []
    for term, dimension in zip(terms, layout.dimensions if layout else [alike] * len(terms), strict=True):
        if term.unit and layout and term.unit.dimension not in expected.groups:
            raise Unreadable("foreign-unit", unit=excerpt(term.unit_text))
        given = term.unit or (by_dimension.get(dimension) if dimension else None)
        found.append(
            given.size / (vocabulary.units.size(given.dimension) if vocabulary.units else 1) if given else 1
        )
    return found
