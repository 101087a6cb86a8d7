"""The text that Octave's `save` writes unless it is told otherwise."""

import re
from collections.abc import Iterator

import numpy as np

from grader.reading.answer import Unreadable
from grader.reading.formats.archives import reading
from grader.reading.grids import MOST_CELLS

_MOST_ENTRIES = MOST_CELLS // 10
_HEADER = re.compile(r"^# (\w+): (.*)", re.MULTILINE)


def octave_variables(text: str) -> dict[str, object]:
    records = iter(re.split(r"^# name: ", text, flags=re.MULTILINE)[1:])
    with reading("Octave"):
        return dict(_variable(record, records) for record in records)


def _variable(record: str, following: Iterator[str]) -> tuple[str, object]:
    name, _, rest = record.partition("\n")
    header = dict(_HEADER.findall(rest))
    lines = [line for line in rest.split("\n") if line.strip() and not _HEADER.match(line)]
    kind = header["type"].removeprefix("global ").removeprefix("float ")
    if kind in ("scalar struct", "struct", "class"):
        fields = dict([_variable(next(following), following) for _ in range(int(header["length"]))])
        return name, fields if kind == "scalar struct" else Unreadable("object")
    if kind == "cell":
        sizes = lines[0].split() if "ndims" in header else (header["rows"], header["columns"])
        for _ in range(int(np.prod(list(map(float, sizes))))):
            _variable(next(following), following)
        return name, Unreadable("object")
    return name, _value(kind, header, lines)


def _value(kind: str, header: dict[str, str], lines: list[str]) -> object:
    if kind.endswith("string"):
        return "\n".join(lines)
    if (
        kind not in ("scalar", "matrix", "diagonal matrix", "sparse matrix", "null_matrix")
        or "ndims" in header
    ):
        return Unreadable("object")
    rows = [[float(word.replace("NA", "nan")) for word in line.split()] for line in lines]
    if kind == "scalar":
        return rows[0][0]
    height, width = int(header["rows"]), int(header["columns"])
    if not height * width:
        return None
    if height * width > _MOST_ENTRIES:
        return Unreadable("pieces", most=_MOST_ENTRIES)
    if kind == "matrix":
        return np.reshape(rows, (height, width))
    matrix = np.zeros((height, width))
    for number, row in enumerate(rows, 1):
        i, j = row[:2] if kind == "sparse matrix" else (number, number)
        matrix[int(i) - 1, int(j) - 1] = row[-1]
    return matrix
