"""The value of a part as a document shows it: labelled, with a common factor and units, and abridged if huge."""

import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from exercises.wording import Text
from grader.documents.mathematics import Node, formula, number, row
from grader.documents.numbers import common_power, printed
from grader.documents.prose import prose
from grader.results import PartSolution

MOST_ROWS, MOST_COLUMNS = 40, 24


@dataclass(frozen=True)
class Matrix:
    """A scalar has one cell and no `rows`. A vector of mixed units has `row_units`; a matrix names them in `note`.

    `marked` holds the [row, column] of wrong cells, from 0.
    """

    cells: list[list[Node]]
    rows: list[Node] | None
    columns: list[Node] | None
    factor: Node | None
    unit: str
    row_units: list[str] | None
    marked: list[list[int]]
    note: str


def matrix_of(
    values: Any, labels: PartSolution, language: str, wrong: Collection[Sequence[int]] = (), factor: str = ""
) -> Matrix:
    """`values` are numbers, or closed forms that `factor` multiplies. `wrong` counts from 1, as results do."""
    grid = np.array(values, dtype=object)
    grid = grid.reshape(-1, grid.shape[1] if grid.ndim == 2 else 1)
    marked = {(i - 1, j - 1) for i, j in wrong}
    rows = _kept(grid.shape[0], MOST_ROWS, {i for i, _ in marked})
    columns = _kept(grid.shape[1], MOST_COLUMNS, {j for _, j in marked})
    is_numeric = not isinstance(grid[0, 0], str)
    if not is_numeric and all(re.fullmatch(r"-?\d{1,5}", entry) for entry in grid.flat):
        grid = grid.astype(float)  # Whole numbers need no formulas, which are slow to set.
    power = common_power(grid[np.isfinite(grid.astype(float))]) if is_numeric and grid.size > 1 else 0
    units = np.reshape(labels.unit, grid.shape) if isinstance(labels.unit, list) else None
    notes = []
    # Zeros have no unit worth naming: those of a rotation matrix would be lengths.
    used = set() if units is None else set(units[(grid != 0) & (grid != "0")].tolist())
    if len(columns) > 1 and any(used):
        notes.append(Text("document.mixed_units", units=", ".join(sorted(unit or "1" for unit in used))))
    if None in rows + columns:
        notes.append(Text("document.abridged", rows=grid.shape[0], columns=grid.shape[1]))
    return Matrix(
        cells=[[_cell(grid, i, j, power) for j in columns] for i in rows],
        rows=_labels(labels.rows, rows),
        columns=_labels(labels.columns, columns),
        factor=row("10", ("sup", number(str(power)))) if power else formula(factor) if factor else None,
        unit=labels.unit if isinstance(labels.unit, str) else "",
        row_units=None
        if units is None or len(columns) > 1
        else ["" if i is None else str(units[i, 0]) for i in rows],
        marked=[[rows.index(i), columns.index(j)] for i, j in sorted(marked) if i in rows and j in columns],
        note=" ".join(note(language) for note in notes),
    )


def _kept(count: int, most: int, wanted: set[int]) -> list[int | None]:
    """The positions to show, with None for each gap: the ends, and the first of those that are `wanted`."""
    if count <= most:
        return list(range(count))
    end = most // 6
    kept: list[int | None] = []
    shown = {*range(end), *sorted(wanted)[:end], *range(count - end, count)}
    for position in sorted(shown):
        kept += [position] if position == 0 or position - 1 in shown else [None, position]
    return kept


def _labels(labels: list[str] | None, kept: list[int | None]) -> list[Node] | None:
    return None if labels is None else ["" if at is None else prose(labels[at]) for at in kept]


def _cell(grid: Any, i: int | None, j: int | None, power: int) -> Node:
    if i is None or j is None:
        return "⋯" if i is not None else "⋮" if j is not None else "⋱"
    entry = grid[i, j]
    return formula(entry) if isinstance(entry, str) else number(printed(entry / 10.0**power))
