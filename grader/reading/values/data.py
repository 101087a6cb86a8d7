"""Answers that come as data: numbers, arrays, lists and mappings from files and programs."""

import re
from collections.abc import Mapping
from fractions import Fraction
from itertools import islice
from math import prod
from numbers import Number

import numpy as np

from grader.reading.answer import Answer, Unreadable, excerpt
from grader.reading.values.shapes import arranged
from grader.reading.values.target import Target
from grader.reading.values.value import room_for
from reference_solutions.algebra.expressions.evaluation import LARGEST

MOST_ENTRIES = 400_000


def read_data(given: object, target: Target) -> Answer | str:
    """The answer; or its text, if some entries are text or symbols."""
    if isinstance(shape := getattr(given, "shape", ()), tuple) and prod(shape) > MOST_ENTRIES:
        raise Unreadable("pieces", most=room_for(target))
    for method in ("toarray", "to_numpy"):  # a sparse matrix, a data frame
        if hasattr(given, method) and not isinstance(given, type):
            given = getattr(given, method)()
    points = len(target.vocabulary.points)
    if type(given) is np.ndarray and given.dtype.kind in "fiu" and given.shape == target.layout.shape:
        values = given.astype(float).reshape(1, -1)
        if np.abs(values).max(initial=0) <= LARGEST:
            return Answer(values.repeat(points, axis=0), given.shape)
    rows = _rows(given, target)
    if any(not isinstance(cell, Number) for row in rows for cell in row):
        return "[" + "; ".join("\t".join(map(_cell_text, row)) for row in rows) + "]"
    grid = arranged([list(map(_number, row)) for row in rows], target.layouts)
    answer = Answer(np.array([grid.entries] * points), grid.shape)
    return Answer(answer.values, grid.shape, reading=answer.shown) if grid.rearranged else answer


def _rows(given: object, target: Target) -> list[list[object]]:
    table = _listed(given.tolist() if hasattr(given, "tolist") and not isinstance(given, type) else given)
    if sum(len(row) if isinstance(row, list | tuple) else 1 for row in table) > (most := room_for(target)):
        raise Unreadable("pieces", most=most)
    rows = list(map(_listed, table))
    if not rows or not all(rows):
        raise Unreadable("empty")
    if sum(map(len, rows)) > most:
        raise Unreadable("pieces", most=most)
    return rows


def _listed(value: object) -> list[object]:
    if isinstance(value, np.ndarray) and value.ndim:
        return list(value)
    return list(value) if isinstance(value, list | tuple) else [value]


def _number(cell: object) -> float:
    if isinstance(cell, complex | np.complexfloating) and abs(complex(cell).imag) <= 1e-9 * abs(
        complex(cell).real
    ):
        cell = cell.real
    if isinstance(cell, bool | complex | np.complexfloating | np.timedelta64):
        raise Unreadable("not-a-number", text=excerpt(str(cell)))
    try:
        value = float(cell)  # type: ignore[arg-type]
    except OverflowError:
        raise Unreadable("too-large", text="…") from None
    except (TypeError, ValueError):
        raise Unreadable("not-a-number", text=type(cell).__name__) from None
    if not abs(value) <= LARGEST:
        raise Unreadable("undefined" if value != value else "too-large", text=f"{value:g}")
    return value


def _cell_text(cell: object) -> str:
    if isinstance(cell, Number):
        return repr(_number(cell))
    if isinstance(cell, list | tuple | np.ndarray):
        raise Unreadable("cube", text="[[[")
    if not (isinstance(cell, str) or hasattr(cell, "free_symbols")) or not str(cell).strip():
        raise Unreadable(
            "not-a-number", text=type(cell).__name__.replace("NoneType", "null").replace("str", '""')
        )
    if re.search(r"[;\n\[\]#%]", text := str(cell)):  # It would spill into the other entries.
        raise Unreadable("syntax", text=excerpt(text))
    return text


def text_of_entries(entries: Mapping[object, object]) -> str:
    return "\n".join(
        f"{_as_text(name)} = {_as_text(value)}" for name, value in islice(entries.items(), MOST_ENTRIES)
    )


def _as_text(value: object) -> str:
    if isinstance(value, int | Fraction):
        if max(abs(value.numerator), value.denominator) > LARGEST:
            raise Unreadable("too-large", text="…")
        return str(value)
    return str(value) if isinstance(value, str | Number) or hasattr(value, "free_symbols") else "nan"
