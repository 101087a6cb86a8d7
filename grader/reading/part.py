"""Reads the answer to one part. Where a text has several readings, shape and dimension choose."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from math import prod
from numbers import Number

import numpy as np

from grader.files.opening import UNKNOWN_LETTER
from grader.reading.answer import Answer, Unreadable, Vocabulary, excerpt
from grader.reading.candidates import Candidate, candidates, combined
from grader.reading.cells import Term, number_term
from grader.reading.choices import read_choice
from grader.reading.labels import in_order
from grader.reading.notation import normalised
from grader.reading.outside import Outside, headed
from grader.reading.remarks import without_remarks
from grader.reading.shapes import arranged, distance
from grader.reading.tables import dense
from grader.reading.tabulation import tabulations
from reference_solutions.algebra.expressions.evaluation import LARGEST
from reference_solutions.schema.units import parse_unit
from reference_solutions.steps.layout import Layout

MOST_CHARACTERS = 20_000
MOST_ENTRIES = 400_000
_PIECES = 600  # Words and separators allowed in any part, beyond a dozen for each entry.


def read_part(given: object, layouts: Sequence[Layout], vocabulary: Vocabulary) -> Answer:
    """`given` is text, a number, an array, nested lists, or a mapping from the entries' names."""
    if isinstance(given, Unreadable):  # The file's reader has already found what is in the way.
        raise given
    if layouts[0].words:
        return read_choice(given, layouts[0])
    if hasattr(given, "to_dict") and getattr(given, "ndim", 0) == 1:  # a pandas series
        named = given.to_dict()
        given = named if all(isinstance(name, str) for name in named) else list(named.values())
    if isinstance(given, Mapping):
        given = "\n".join(f"{_as_text(name)}: {_as_text(value)}" for name, value in given.items())
    if not isinstance(given, str):
        return _read_data(given, layouts, vocabulary)
    if len(given) > MOST_CHARACTERS:
        raise Unreadable("too-long")
    return _read_text(given, layouts, vocabulary)


def _room(layouts: Sequence[Layout]) -> int:
    return _PIECES + 12 * sum(prod(layout.shape) for layout in layouts)


def _as_text(value: object) -> str:
    if isinstance(value, int | Fraction):
        return str(value) if max(abs(value.numerator), value.denominator) < LARGEST else "?"
    return str(value) if isinstance(value, str | Number) or hasattr(value, "free_symbols") else "?"


def _read_text(given: str, layouts: Sequence[Layout], vocabulary: Vocabulary) -> Answer:
    remarked = without_remarks(normalised(given), vocabulary)
    text, by_name = remarked.text, None
    if UNKNOWN_LETTER in text:
        raise Unreadable("encoding")
    heading = headed(remarked.heading, vocabulary) if remarked.heading else Outside([], [])
    if text.startswith("("):
        text = dense(text, layouts[0])
    if "=" in text or ":" in text or "->" in text:
        by_name = in_order(text, layouts)
        text = by_name or text.rpartition("=")[2].strip()  # The last of `u = K\F = [1 2]` is the result.
    if sum(map(text.count, ";,[(")) + len(text.split()) > _room(layouts):
        raise Unreadable("too-long")

    def is_unit(word: str) -> bool:
        return not word[0].isdigit() and word not in vocabulary.names and parse_unit(word) is not None

    found: list[Candidate] = []
    faults: list[Unreadable] = []
    known: dict[str, list[Term]] = {}
    for cut in tabulations(text, is_unit):
        if cut.tier and any(each.fits and each.tier < cut.tier for each in found):
            continue
        try:
            found += candidates(cut, heading, layouts, vocabulary, known)
        except Unreadable as fault:
            faults.append(fault)
    if not found:
        raise next((fault for fault in faults if fault.cause not in ("syntax", "ragged")), faults[0])
    cut_short = bool(remarked.dropped) and not any(each.fits for each in found)
    return _chosen(found, layouts[0], vocabulary, by_name is not None or remarked.may_scale or cut_short)


def _chosen(found: list[Candidate], layout: Layout, vocabulary: Vocabulary, doubtful: bool = False) -> Answer:
    def merit(each: Candidate) -> tuple[object, ...]:
        answer = each.answer
        if each.fits:
            return 0, each.tier, len(answer.wrong_dimension), answer.shape != layout.shape
        return 1, each.tier, distance(answer.shape, layout)

    best, *others = sorted(found, key=merit)
    others = [each for each in others if not _same(each.answer, best.answer)]
    if best.fits and not best.answer.wrong_dimension and others and merit(others[0]) == merit(best):
        raise Unreadable(
            "ambiguous", first=best.shown(vocabulary)[:400], second=others[0].shown(vocabulary)[:400]
        )
    if len(vocabulary.points) > 1:
        best.answer = replace(best.answer, written=best.written())
    if doubtful or best.doubtful or any(each.tier <= best.tier for each in others):
        return replace(best.answer, reading=best.shown(vocabulary))
    return best.answer


def _same(first: Answer, second: Answer) -> bool:
    return first.shape == second.shape and np.allclose(first.values, second.values, rtol=1e-12, atol=0)


def _read_data(given: object, layouts: Sequence[Layout], vocabulary: Vocabulary) -> Answer:
    if isinstance(shape := getattr(given, "shape", ()), tuple) and prod(shape) > MOST_ENTRIES:
        raise Unreadable("too-long")
    for method in ("toarray", "to_numpy"):  # a sparse matrix, a data frame
        if hasattr(given, method) and not isinstance(given, type):
            given = getattr(given, method)()
    if type(given) is np.ndarray and given.dtype.kind in "fiu" and given.shape == layouts[0].shape:
        values = given.astype(float).reshape(1, -1)
        if np.abs(values).max(initial=0) <= LARGEST:
            return Answer(values.repeat(len(vocabulary.points), axis=0), given.shape)
    table = given.tolist() if hasattr(given, "tolist") and not isinstance(given, type) else given
    if sum(len(row) if isinstance(row, list | tuple) else 1 for row in _listed(table)) > MOST_ENTRIES:
        raise Unreadable("too-long")
    rows = [_listed(row) for row in _listed(table)]
    if not rows or not all(rows):
        raise Unreadable("empty")
    if sum(map(len, rows)) > _room(layouts):
        raise Unreadable("too-long")
    if any(not isinstance(cell, Number) for row in rows for cell in row):
        cells = [[_cell_text(cell, vocabulary) for cell in row] for row in rows]
        return read_part("[" + "; ".join("\t".join(row) for row in cells) + "]", layouts, vocabulary)
    grid = arranged([[[_number(cell, vocabulary)] for cell in row] for row in rows], layouts)
    return _chosen(list(combined(grid, (), [], layouts, vocabulary)), layouts[0], vocabulary)


def _listed(value: object) -> list[object]:
    if isinstance(value, np.ndarray) and value.ndim:
        return list(value)
    return list(value) if isinstance(value, list | tuple) else [value]


def _number(cell: object, vocabulary: Vocabulary) -> Term:
    if isinstance(cell, complex | np.complexfloating) and abs(complex(cell).imag) <= 1e-9 * abs(
        complex(cell).real
    ):
        cell = cell.real
    if isinstance(cell, bool | complex | np.complexfloating | np.timedelta64):
        raise Unreadable("not-a-number", text=excerpt(str(cell)))
    try:
        return number_term(float(cell), vocabulary, f"{float(cell):g}")  # type: ignore[arg-type]
    except OverflowError:
        raise Unreadable("too-large", text="…") from None
    except (TypeError, ValueError):
        raise Unreadable("not-a-number", text=type(cell).__name__) from None


def _cell_text(cell: object, vocabulary: Vocabulary) -> str:
    if isinstance(cell, Number):
        return repr(_number(cell, vocabulary).values[0])
    if isinstance(cell, list | tuple | np.ndarray):
        raise Unreadable("too-deep", text="[[[")
    if not (isinstance(cell, str) or hasattr(cell, "free_symbols")) or not str(cell).strip():
        raise Unreadable(
            "not-a-number", text=type(cell).__name__.replace("NoneType", "null").replace("str", '""')
        )
    if re.search(r"[;\n\[\]#%]", text := str(cell)):  # It would spill into the other entries.
        raise Unreadable("syntax", text=excerpt(text))
    return text
