"""Tables pasted with their labels, and matrices that programs print as a list of entries."""

import re
from collections.abc import Sequence

from grader.reading.labels import folded, positions
from grader.reading.tabulation import Rows
from reference_solutions.steps.layout import Axis, Layout

_SPARSE_ENTRY = re.compile(r"^ *\(([1-9]\d?), ?([1-9]\d?)\) +(?:-> +)?([-+]?[\d.]\S*) *$", re.MULTILINE)


def dense(text: str, layout: Layout) -> str:
    """A sparse matrix, as MATLAB lists it, written out. Any other text comes back as it is."""
    listed = {(int(row), int(column)): value for row, column, value in _SPARSE_ENTRY.findall(text)}
    if not listed or _SPARSE_ENTRY.sub("", text).strip():
        return text
    height, width = map(max, zip(*listed, strict=True))
    if len(layout.shape) == 1 and width == 1:
        height = max(height, layout.shape[0])  # Zeros at the end are not listed.
    rows = (", ".join(listed.get((i + 1, j + 1), "0") for j in range(width)) for i in range(height))
    return f"[{'; '.join(rows)}]"


def without_labels(rows: Rows, layout: Layout) -> Rows:
    """A table without its row of column labels and its column of row labels, put in the part's order."""
    if not layout.axes or len(rows) < 2:
        return rows
    if len(layout.axes) == 1:
        captioned = all(cell[0].isalpha() for cell in rows[0]) and len(rows) > 2
        for body in (rows, rows[1:]) if captioned else (rows,):
            if all(len(row) == 2 for row in body) and (found := _without_first(body, layout.axes[0], True)):
                return found
    header, across = rows[0], layout.axes[-1]
    numbered = len(layout.axes) == 2 and all(len(row) == len(header) + 1 for row in rows[1:])
    columns = _order(header, across, numbered)
    if not columns and header[0].isalpha():
        columns = _order(header[1:], across, False)
    body = rows[1:] if columns else rows
    body = _without_first(body, layout.axes[0], bool(columns) and numbered) or body
    if not columns:
        return body
    if any(len(row) != len(columns) for row in body):
        return body if columns == sorted(columns) and header[0][0].isalpha() else rows
    return tuple(tuple(row[at] for at in columns) for row in body)


def _without_first(rows: Rows, axis: Axis, numbered: bool) -> Rows | None:
    if any(len(row) < 2 for row in rows) or not (order := _order([row[0] for row in rows], axis, numbered)):
        return None
    return tuple(rows[at][1:] for at in order)


def _order(cells: Sequence[str], axis: Axis, numbered: bool) -> list[int] | None:
    """How to sort `cells`, if they are labels of `axis`. With `numbered`, mere numbers may be labels."""
    if not all(cell[0].isalpha() for cell in cells):
        if not numbered or len(cells) != len(axis) or not all(cell.isalnum() for cell in cells):
            return None
        if set(cells) != set(axis.labels):
            counts = ([str(at + first) for at in range(len(cells))] for first in (0, 1))
            return list(range(len(cells))) if list(cells) in counts else None
    found = [positions(axis).get(folded(cell), -1) for cell in cells]
    if -1 in found or len(set(found)) < len(found):
        return None
    return sorted(range(len(found)), key=found.__getitem__)
