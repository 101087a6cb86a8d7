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
from grader.reading.values.scaling import conversions, signs
from grader.reading.values.shapes import Arranged, arranged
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


@dataclass
class Candidate:
    """One complete reading. The higher its `doubt`, the more far-fetched it is. `is_shown` asks to tell the student."""

    answer: Answer
    doubt: int
    fits: bool
    is_shown: bool
    terms: Sequence[Term]
    is_converted: bool


def candidates(rows: Cells, said: Qualifiers, is_bracketed: bool, target: Target) -> Iterator[Candidate]:
    if target.layout.symmetric:
        rows = _without_marks(rows)
    if not rows:
        raise Unreadable("empty")
    target = _with_own_entries(rows, target)
    last = None if is_bracketed else rows[-1][-1]
    cells = [[read_cell(cell, target, may_end_in_rare_unit=cell is last) for cell in row] for row in rows]
    if not is_bracketed:
        cells, said = _with_shared_units(cells, said, target)
    grid = arranged(_laid_out(cells, said, target), target.layouts)
    factors = list(map(polynomials, said.factors)) if target.layout.polynomial else said.factors
    for chosen in islice(product(*factors), _MOST_FACTOR_READINGS):
        for candidate in _combined(grid, chosen, said, target):
            candidate.is_shown |= any(len(each) > 1 for each in factors)
            yield candidate
    if (
        len(with_units := [cell for cell in grid.entries if cell.unit]) == 1
        and with_units[0] is grid.entries[-1]
    ):
        check_last_unit(candidate.answer, with_units[0].unit, layout_of_shape(target.layouts, grid.shape))


def check_last_unit(answer: Answer, unit: Token | None, layout: Layout | None) -> None:
    """A unit on the last entry alone was surely meant for all, if that entry is then far smaller than the rest."""
    if not layout or not unit or len(answer.values) > 1:
        return
    sizes = np.abs(answer.values[0][layout.groups[layout.dimensions[-1]]])
    others = sizes[:-1][sizes[:-1] > 0]
    is_rescaled = np.abs(np.ravel(answer.factors)[-1]) < np.abs(np.ravel(answer.factors)[0]) / 50
    if is_rescaled and others.size and sizes[-1] < others.min() / 50:
        raise refused("last-unit", [unit], unit=unit.text)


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


def _with_shared_units(
    cells: list[list[Cell]], said: Qualifiers, target: Target
) -> tuple[list[list[Cell]], Qualifiers]:
    """Without brackets, a unit that ends every row, or only the last, is that of the whole."""
    units = [cell.unit for row in cells for cell in row if cell.unit]
    ends = [row[-1].unit for row in cells if row[-1].unit]
    is_shared = (
        units == ends
        and len({unit.text for unit in ends}) == 1
        and len(ends) in (1, len(cells))
        and cells[-1][-1].unit
    )
    if not is_shared or len(units) == sum(map(len, cells)):
        return cells, said
    return [[cell._replace(unit=None) for cell in row] for row in cells], said + Qualifiers(units=units[:1])


def _laid_out(cells: list[list[Cell]], said: Qualifiers, target: Target) -> list[list[Cell]]:
    if said.is_diagonal and len(target.layout.axes) == 2:
        flat = [cell for row in cells for cell in row]
        zero = read_cell([Token(NUMBER, "0")], target)
        return [[cell if at == row else zero for at in range(len(flat))] for row, cell in enumerate(flat)]
    if said.is_transposed and len(set(map(len, cells))) == 1:
        return [list(column) for column in zip(*cells, strict=True)]
    return cells


def _combined(
    grid: Arranged[Cell], factors: Sequence[Term], said: Qualifiers, target: Target
) -> Iterator[Candidate]:
    """The entries times the factors: one candidate, or two if an entry keeps two readings."""
    cells, layout = grid.entries, layout_of_shape(target.layouts, grid.shape)
    options, wrong = _readings(cells, factors, layout, target)
    has_units = said.units or said.hints or any(cell.unit for cell in cells)
    converted = conversions(cells, said, layout, target) if has_units else [1.0]
    is_rescaled = any(each != 1 for each in converted)
    common = [prod(each) for each in zip(*(factor.values for factor in factors), strict=True)] or [1.0] * len(
        target.vocabulary.points
    )
    for terms in islice(product(*options), 2):
        is_converted = any(term.is_converted for term in (*terms, *factors))
        if is_rescaled and is_converted:
            raise refused("units-twice", cells[0].tokens)
        has_signs = said.directions or said.legend or any(cell.direction for cell in cells)
        turned = (
            signs(cells, [term.values[0] * common[0] for term in terms], said, layout, target)
            if has_signs
            else [1]
        )
        with np.errstate(all="ignore"):
            scale = np.array(common)[:, None] * converted * turned
            values = np.array([term.values for term in terms]).T * scale
        if not np.abs(values).max() <= LARGEST:
            raise refused("too-large", cells[0].tokens)
        written = _written(terms, factors, turned) if len(common) > 1 else ()
        answer = Answer(values, grid.shape, factors=scale, wrong_dimension=wrong, written=written)
        is_shown = (
            grid.rearranged or is_rescaled or -1 in turned or any(len(cell.terms) > 1 for cell in cells)
        )
        yield Candidate(
            answer, grid.doubt, layout is not None, is_shown, [*terms, *factors], is_rescaled or is_converted
        )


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
    right = [
        [
            term
            for term in terms
            if not any(term.values) or (common and term.dimension and term.dimension * common == wanted)
        ]
        for terms, wanted in zip(options, layout.dimensions, strict=True)
    ]
    return [each or terms[:1] for each, terms in zip(right, options, strict=True)], tuple(
        at for at, each in enumerate(right) if not each
    )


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
        product_of([closed_form(term), *common, *["-1"] * (turned[at % len(turned)] < 0)])
        if any(term.values)
        else "0"
        for at, term in enumerate(terms)
    )
