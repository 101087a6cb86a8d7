"""Prints a part with its labels and units."""

from collections.abc import Collection, Sequence
from typing import Any

import numpy as np
from rich.console import Console
from rich.text import Text

from grader.documents.numbers import printed
from grader.results import PartSolution

_INDENT = "    "


def print_matrix(
    console: Console, values: Any, labels: PartSolution | None, wrong: Collection[Sequence[int]] = ()
) -> None:
    """`values` are numbers or closed forms. The entries `wrong` stand between > and <, and in red."""
    grid = np.array(values, dtype=object)
    grid = grid.reshape(-1, grid.shape[1] if grid.ndim == 2 else 1)
    marked = {(row - 1, column - 1) for row, column in wrong}
    cells = [
        [_cell(entry, (i, j) in marked) for j, entry in enumerate(row)] for i, row in enumerate(grid.tolist())
    ]
    rows = (labels and labels.rows) or [""] * len(cells)
    columns = labels.columns if labels else None
    units = np.array(labels.unit).reshape(grid.shape) if labels and isinstance(labels.unit, list) else None
    if units is not None:
        for row, names, entries in zip(cells, units.tolist(), grid.tolist(), strict=True):
            longest = max(map(len, units.flat))
            for cell, name, entry in zip(row, names, entries, strict=True):
                cell.append((name if entry or len(row) == 1 else "").ljust(longest), style="dim")
    if columns:
        cells.insert(0, [Text(f"{label} ", style="dim") for label in columns])
        rows = ["", *rows]
    margin = max(map(len, rows))
    widths = [max(len(row[j]) for row in cells) + 1 for j in range(grid.shape[1])]
    for block in _blocks(widths, console.width - margin - len(_INDENT)):
        for label, row in zip(rows, cells, strict=True):
            line = Text(_INDENT).append(label.ljust(margin), style="dim")
            for j in block:
                line.append(" " * (widths[j] - len(row[j]))).append(row[j])
            line.rstrip()
            console.print(line, soft_wrap=True)


def _cell(entry: float | str, is_wrong: bool) -> Text:
    text = entry if isinstance(entry, str) else printed(entry)
    return Text(f">{text}<", style="bold red") if is_wrong else Text(f" {text} ")


def _blocks(widths: list[int], room: int) -> list[list[int]]:
    """The columns in groups that fit side by side."""
    blocks: list[list[int]] = [[]]
    for column, width in enumerate(widths):
        if blocks[-1] and sum(widths[j] for j in blocks[-1]) + width > room:
            blocks.append([])
        blocks[-1].append(column)
    return blocks
