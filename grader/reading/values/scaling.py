"""What brings each entry into the problem's units and signs."""

from collections.abc import Sequence
from math import isclose

from grader.reading.tokens.token import Token, Tokens, refused
from grader.reading.values.cells import Cell
from grader.reading.values.qualifiers import Qualifiers
from grader.reading.values.target import DIRECTIONS, Target
from grader.reading.values.units import unit_of
from reference_solutions.algebra.dimensions import FORCE, LENGTH, Dimension
from reference_solutions.steps.layout import Layout


def conversions(
    cells: Sequence[Cell], said: Qualifiers, layout: Layout | None, target: Target
) -> list[float]:
    """A unit for the whole converts the entries of its own dimension."""
    own = [cell.unit for cell in cells if cell.unit]
    _check_units(said.units, own if layout else [], target)
    hints = said.hints if target.vocabulary.units and not own else []
    common = {unit_of(token).dimension: unit_of(token).size for token in said.units or hints}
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
    sizes = {unit_of(token).dimension: unit_of(token).size for token in common}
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
    if target.part is None:  # A named number may become any entry.
        return [
            -1 if cell.direction and target.sign_of(cell.direction.text) < 0 < value else 1
            for cell, value in zip(cells, values, strict=True)
        ]
    alike = (
        next(iter(target.lines)) if len(set(target.lines_of(target.layout))) == len(target.lines) == 1 else ""
    )
    lines = (target.lines_of(layout) if layout else []) or [alike] * len(cells)
    stated = {
        DIRECTIONS[direction][0]: target.sign_of(direction) * sign for direction, sign in said.legend.items()
    }
    return [
        _sign(cell, direction, value, line, target) if direction else stated.get(line, 1)
        for cell, direction, value, line in zip(
            cells, _directions(cells, said.directions, target), values, lines, strict=True
        )
    ]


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
    if DIRECTIONS[direction.text][0] != line:
        raise refused("foreign-direction", cell.tokens, direction=_word_for(direction))
    typed = cell.tokens[0].text[0]
    is_negative = typed == "-" if target.vocabulary.names else value < 0
    meant = target.sign_of(direction.text)
    if value and ((is_negative and meant > 0) or (typed == "+" and meant < 0)):
        raise refused("contradiction", cell.tokens, direction=_word_for(direction))
    return 1 if is_negative else meant


def _word_for(direction: Token):
    from exercises.wording import Text

    return Text(f"direction.{direction.text}")
