"""Turns one cut of a value into numbers: its cells, their shape, the common factors, units and signs."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import islice, product
from math import prod

import numpy as np

from grader.reading.answer import Answer, Unreadable, layout_of_shape
from grader.reading.names.entries import long_axis
from grader.reading.tokens.token import NUMBER, Token, holds, refused
from grader.reading.values.cells import Cell, read_cell
from grader.reading.values.cuts import Cells
from grader.reading.values.placing import places_on
from grader.reading.values.qualifiers import Qualifiers
from grader.reading.values.scaling import check_last_unit, conversions, signs
from grader.reading.values.shapes import Arranged, arranged, transposed
from grader.reading.values.tagging import LABEL, SYMMETRY
from grader.reading.values.target import Target
from grader.reading.values.terms import closed_form, polynomials
from grader.reading.vocabulary import NamedNumber, Term
from reference_solutions.algebra.dimensions import NUMBER as NO_DIMENSION
from reference_solutions.algebra.dimensions import Dimension
from reference_solutions.algebra.expressions.evaluation import LARGEST
from reference_solutions.steps.layout import Layout

_MARKS = frozenset({SYMMETRY, ".", "...", "-", "*", "×"})  # What fills the empty half of a symmetric matrix.
_MOST_FACTOR_READINGS = 8


@dataclass(eq=False)
class Candidate:
    """One complete reading. It `fits` a shape of the part, and `is_shown` to the student if they may doubt it.

    `terms` are its entries and its factors. It `is_converted` if a unit has changed some number.
    """

    answer: Answer
    doubt: int
    fits: bool
    is_shown: bool
    terms: Sequence[Term]
    is_converted: bool
    line: int


def candidates(rows: Cells, said: Qualifiers, is_bare: bool, target: Target) -> Iterator[Candidate]:
    """The value `is_bare` if no brackets hold it."""
    rows = _without_marks(rows) if target.layout.symmetric else rows
    if not rows:
        raise Unreadable("empty")
    target, last = _with_own_entries(rows, target), rows[-1][-1]
    cells = [
        [read_cell(cell, target, may_end_in_rare_unit=is_bare and cell is last) for cell in row]
        for row in rows
    ]
    if is_bare:
        cells, said = _with_shared_units(cells, said)
    grid = arranged(_laid_out(cells, said, target), target.layouts, last[0].line)
    factors = list(map(polynomials, said.factors)) if target.layout.polynomial else said.factors
    for chosen in islice(product(*factors), _MOST_FACTOR_READINGS):
        for candidate in _combined(grid, chosen, said, target):
            candidate.is_shown |= any(len(each) > 1 for each in factors)
            yield candidate


def _without_marks(rows: Cells) -> Cells:
    kept = ([cell for cell in row if not all(token.kind in _MARKS for token in cell)] for row in rows)
    is_elided = any(cell[0].kind == "..." for row in rows for cell in row[1:-1])
    return rows if is_elided else [row for row in kept if row]


def _with_own_entries(rows: Cells, target: Target) -> Target:
    """In `[1 - r - h4/2, ...]`, h4 is the entry of that name."""
    flat, axis = [cell for row in rows for cell in row], long_axis(target.layout)
    if not axis or len(flat) != len(axis) or not any(len(cell) > 1 and holds(cell, {LABEL}) for cell in flat):
        return target
    names = list({token.text for cell in flat for token in cell if token.kind == LABEL})
    reading: set[int] = set()

    def entry(place: int) -> NamedNumber:
        def read(_: object) -> Term:
            if place in reading:
                raise refused("circle", flat[place])
            reading.add(place)
            terms = polynomials(read_cell(flat[place], wider).terms)
            reading.discard(place)
            return terms[0]

        return NamedNumber(0, read)

    named = (
        (name, entry(place))
        for name, place in zip(names, places_on(axis, names, target), strict=True)
        if place is not None
    )
    wider = replace(target, vocabulary=target.vocabulary.with_named(named))
    return wider


def _with_shared_units(cells: list[list[Cell]], said: Qualifiers) -> tuple[list[list[Cell]], Qualifiers]:
    """Without brackets, a unit that ends every row, or only the last, is that of the whole."""
    units = [cell.unit for row in cells for cell in row if cell.unit]
    ends = [row[-1].unit for row in cells]
    is_shared = units in (ends, ends[-1:]) and len({unit.text for unit in units}) == 1
    if not is_shared or len(units) == sum(map(len, cells)):
        return cells, said
    return [[cell._replace(unit=None) for cell in row] for row in cells], said + Qualifiers(units=units[:1])


def _laid_out(cells: list[list[Cell]], said: Qualifiers, target: Target) -> list[list[Cell]]:
    if said.is_diagonal and len(target.layout.axes) == 2:
        flat = [cell for row in cells for cell in row]
        zero = read_cell([Token(NUMBER, "0")], target)
        return [[cell if at == row else zero for at in range(len(flat))] for row, cell in enumerate(flat)]
    if said.is_transposed and len(set(map(len, cells))) == 1:
        return transposed(cells)
    return cells


def _combined(
    grid: Arranged[Cell], factors: Sequence[Term], said: Qualifiers, target: Target
) -> Iterator[Candidate]:
    """The entries times the factors: one candidate, or two if an entry keeps two readings."""
    cells, layout = grid.entries, layout_of_shape(target.layouts, grid.shape)
    options, wrong = _readings(cells, factors, layout, target)
    converted = conversions(cells, said, layout, target)
    is_rescaled = set(converted) != {1}
    common = [prod(factor.values[at] for factor in factors) for at in range(len(target.vocabulary.points))]
    for terms in islice(product(*options), 2):
        was_converted = any(term.is_converted for term in (*terms, *factors))
        if is_rescaled and was_converted:
            raise refused("units-twice", cells[0].tokens)
        turned = signs(cells, [term.values[0] * common[0] for term in terms], said, layout, target)
        answer = _scaled(
            terms, [[each * a * b for a, b in zip(converted, turned, strict=True)] for each in common], grid
        )
        if layout and is_rescaled and (unit := cells[-1].unit) and not any(cell.unit for cell in cells[:-1]):
            check_last_unit(answer, unit, layout)
        if len(common) > 1:
            answer = replace(answer, wrong_dimension=wrong, written=_written(terms, factors, turned))
        is_shown = (
            grid.rearranged or is_rescaled or -1 in turned or any(len(cell.terms) > 1 for cell in cells)
        )
        line = cells[0].tokens[0].line
        yield Candidate(
            answer,
            grid.doubt,
            layout is not None,
            is_shown,
            [*terms, *factors],
            is_rescaled or was_converted,
            line,
        )


def _scaled(terms: Sequence[Term], scale: list[list[float]], grid: Arranged[Cell]) -> Answer:
    values = [
        [term.values[at] * each for term, each in zip(terms, row, strict=True)]
        for at, row in enumerate(scale)
    ]
    if not all(abs(value) <= LARGEST for row in values for value in row):
        raise refused("too-large", grid.entries[0].tokens)
    return Answer(np.array(values), grid.shape, factors=np.array(scale))


def _readings(
    cells: Sequence[Cell], factors: Sequence[Term], layout: Layout | None, target: Target
) -> tuple[list[list[Term]], tuple[int, ...]]:
    """Each entry's readings of the right dimension, and the entries that have none."""
    options = [polynomials(cell.terms) if target.layout.polynomial else cell.terms for cell in cells]
    if not target.vocabulary.dimensions or target.part is None:
        return options, ()
    if not layout:
        return [terms[:1] for terms in options], ()
    common = dimension_of_product(factors)

    def is_right(term: Term, wanted: Dimension) -> bool:
        return not any(term.values) or bool(common and term.dimension and term.dimension * common == wanted)

    right = [
        [term for term in terms if is_right(term, wanted)]
        for terms, wanted in zip(options, layout.dimensions, strict=True)
    ]
    wrong = tuple(at for at, terms in enumerate(right) if not terms)
    return [kept or terms[:1] for kept, terms in zip(right, options, strict=True)], wrong


def dimension_of_product(terms: Sequence[Term]) -> Dimension | None:
    found: Dimension | None = NO_DIMENSION
    for term in terms:
        found = found * term.dimension if found and term.dimension else None
    return found


def _written(terms: Sequence[Term], factors: Sequence[Term], turned: Sequence[int]) -> tuple[str, ...]:
    """Each entry times the common factors and its sign."""

    def product_of(texts: list[str]) -> str:
        kept = [text for text in texts if text not in ("1", "-1")]
        if len(texts) == 1:
            return texts[0]
        return "-" * (texts.count("-1") % 2) + ("*".join(f"({text})" for text in kept) or "1")

    common = list(map(closed_form, factors))
    return tuple(
        product_of([closed_form(term), *common, *["-1"] * (sign < 0)]) if any(term.values) else "0"
        for term, sign in zip(terms, turned, strict=True)
    )
