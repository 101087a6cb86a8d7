"""What brings each entry into the problem's units and signs."""

from collections.abc import Sequence
from math import isclose

import numpy as np

from exercises.wording import Text
from grader.reading.answer import Answer
from grader.reading.tokens.token import Token, Tokens, refused
from grader.reading.values.cells import Cell
from grader.reading.values.qualifiers import Qualifiers
from grader.reading.values.target import DIRECTIONS, Target
from grader.reading.values.units import sizes_of, unit_of
from reference_solutions.algebra.dimensions import FORCE, LENGTH, Dimension
from reference_solutions.steps.layout import Layout

_FAR_SMALLER = 50


def conversions(
    cells: Sequence[Cell], said: Qualifiers, layout: Layout | None, target: Target
) -> list[float]:
    """A unit for the whole converts the entries of its own dimension."""
    own = [cell.unit for cell in cells if cell.unit]
    if not (own or said.units or said.hints):
        return [1] * len(cells)
    _check_units(said.units, own if layout else [], target)
    hints = said.hints if target.vocabulary.units and not own else []
    is_for_others = layout and len(said.units) == 1 and unit_of(said.units[0]).dimension not in layout.groups
    units = said.units if said.units and not is_for_others else hints
    common = sizes_of(units)
    if target.part is None:
        dimensions: Sequence[Dimension | None] = [next(iter(common), None) if said.units else None] * len(
            cells
        )
    elif layout:
        dimensions = layout.dimensions
    else:  # In a wrong shape the entries' dimensions are unknown, unless they are all alike.
        dimensions = [next(iter(target.part.groups)) if len(target.part.groups) == 1 else None] * len(cells)
    return [
        _conversion(cell.unit, dimension, common, target)
        for cell, dimension in zip(cells, dimensions, strict=True)
    ]


def _check_units(common: Tokens, own: Tokens, target: Target) -> None:
    sizes = sizes_of(common)
    is_system = FORCE in sizes and LENGTH in sizes
    for token in (*common, *own):
        unit = unit_of(token)
        if target.vocabulary.units is None and (unit.dimension.force or unit.dimension.length):
            raise refused("no-units", [token], unit=token.text)
        if not target.suits(unit) and not (is_system and token in common):
            raise refused("foreign-unit", [token], unit=token.text)
        if token in common and not isclose(unit.size, sizes[unit.dimension]):
            raise refused("two-units", [token], unit=token.text)


def _conversion(
    own: Token | None, dimension: Dimension | None, common: dict[Dimension, float], target: Target
) -> float:
    if own:
        size, dimension = unit_of(own)
    elif dimension in common:
        size = common[dimension]
    elif dimension and FORCE in common and LENGTH in common:  # As in (N, mm), from which all others follow.
        size = common[FORCE] ** dimension.force * common[LENGTH] ** dimension.length
    else:
        return 1
    assert dimension is not None
    units = target.vocabulary.units
    ratio = size / units.size(dimension) if units else size
    return 1 if isclose(ratio, 1) else ratio


def signs(
    cells: Sequence[Cell], values: Sequence[float], said: Qualifiers, layout: Layout | None, target: Target
) -> list[int]:
    """`values` are the entries as typed, times the common factors."""
    if not (said.directions or said.legend or any(cell.direction for cell in cells)):
        return [1] * len(cells)
    if target.part is None:  # A named number may become any entry.
        return [
            target.sign_of(cell.direction.text) if cell.direction and value > 0 else 1
            for cell, value in zip(cells, values, strict=True)
        ]
    stated = {
        DIRECTIONS[direction][0]: target.sign_of(direction) * sign for direction, sign in said.legend.items()
    }
    entries = zip(
        cells,
        _directions(cells, said.directions, target),
        values,
        _lines(len(cells), layout, target),
        strict=True,
    )
    return [
        _sign(cell, direction, value, line, target) if direction else stated.get(line, 1)
        for cell, direction, value, line in entries
    ]


def _lines(count: int, layout: Layout | None, target: Target) -> list[str]:
    """In a wrong shape they are unknown, unless they are all alike."""
    if layout and (lines := target.lines_of(layout)):
        return lines
    own = set(target.lines_of(target.layout))
    return [own.pop() if len(own) == 1 else ""] * count


def _directions(cells: Sequence[Cell], after: Tokens, target: Target) -> list[Token | None]:
    """Those after the brackets go to the entries in turn."""
    if len(after) == len(cells) and not any(cell.direction for cell in cells):
        return list(after)
    if len(after) == 1 and DIRECTIONS[after[0].text][0] == "axial" and target.admits(after[0].text):
        return [cell.direction or after[0] for cell in cells]
    if after and [token.text for token in after] != [
        "right"
    ]:  # One arrow to the right leads on to the next line.
        raise refused("directions", after)
    return [cell.direction for cell in cells]


def _sign(cell: Cell, direction: Token, value: float, line: str, target: Target) -> int:
    word = Text(f"direction.{direction.text}")
    if DIRECTIONS[direction.text][0] != line:
        raise refused("foreign-direction", cell.tokens, direction=word)
    typed = cell.tokens[0].text[0]
    is_negative = typed == "-" if target.vocabulary.names else value < 0
    meant = target.sign_of(direction.text)
    if value and ((is_negative and meant > 0) or (typed == "+" and meant < 0)):
        raise refused("contradiction", cell.tokens, direction=word)
    return 1 if is_negative else meant


def check_last_unit(answer: Answer, unit: Token, layout: Layout) -> None:
    """A unit on the last entry alone may well be meant for all, if that entry is then far smaller than the rest."""
    *others, last = np.abs(answer.values[0][layout.groups[layout.dimensions[-1]]])
    factors = np.abs(np.ravel(answer.factors))
    smallest = min(filter(None, others), default=0)
    if factors[-1] < factors[0] / _FAR_SMALLER and last < smallest / _FAR_SMALLER:
        raise refused("last-unit", [unit], unit=unit.text)
