"""Numbers that need no choosing: arrays from files and programs, and plain numbers between square brackets."""

import re
from fractions import Fraction
from math import prod
from numbers import Number

import numpy as np

from grader.reading.answer import Answer, Unreadable, excerpt
from grader.reading.tokens.token import NEWLINE, NUMBER, ROW, Tokens, first_of, stripped, token_at
from grader.reading.values.shapes import arranged
from grader.reading.values.target import Target
from grader.reading.values.value import room_for
from reference_solutions.algebra.expressions.evaluation import LARGEST

MOST_ENTRIES = 400_000


def plain_answer(tokens: Tokens, target: Target) -> Answer | None:
    """Most answers are `[1 2; 3 4]` or `[[1, 2], [3, 4]]` in the right shape, with at most a factor."""
    tokens, factor = stripped(tokens, {NEWLINE, ";"}), 1.0
    if first_of(tokens).kind == NUMBER and token_at(tokens, 1).kind == "*":
        tokens, factor = tokens[2:], float(tokens[0].text)
    elif len(tokens) > 2 and (tokens[-2].kind, tokens[-1].kind) == ("*", NUMBER):
        tokens, factor = tokens[:-2], float(tokens[-1].text)
    kinds = "".join(
        "n" if token.kind in (NUMBER, ROW) else token.kind[:1] if token.kind in "[];,\n" else "?"
        for token in tokens
    )
    if not _PLAIN.fullmatch(kinds) or len(target.vocabulary.points) > 1:
        return None
    rows = [token.text.replace(",", " ").split() for token in tokens if token.kind in (NUMBER, ROW)]
    shape = target.layout.shape
    size = (len(rows), len(rows[0]))
    if len(set(map(len, rows))) > 1 or not (
        size == shape or (1 in size and prod(size) == prod(shape) == max(shape, default=1))
    ):
        return None
    values = [float(text) * factor for row in rows for text in row]
    return (
        Answer(np.array([values]), shape, factors=factor)
        if all(abs(value) <= LARGEST for value in values)
        else None
    )


_PLAIN = re.compile(r"n|\[\n*n(?:[;\n]+n)*[;\n]*\]|\[\[n\](?:,?\n*\[n\])*\]")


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


def as_text(value: object) -> str:
    """A name or a single number in a mapping."""
    if isinstance(value, int | Fraction):
        return str(value) if max(abs(value.numerator), value.denominator) < LARGEST else "?"
    return str(value) if isinstance(value, str | Number) or hasattr(value, "free_symbols") else "?"
