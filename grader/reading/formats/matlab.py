"""MATLAB's .mat files of versions 5 to 7.

SciPy's reader trusts the sizes in a file, and a damaged one can crash the interpreter. This one only slices bytes.
"""

import struct
import zlib
from collections.abc import Iterator
from math import prod
from typing import Any

import numpy as np
from numpy.typing import NDArray

from grader.errors import refusal
from grader.reading.answer import Unreadable
from grader.reading.formats.archives import MOST_UNPACKED, reading, too_large
from grader.reading.grids import MOST_CELLS

_HEADER = 128
_VERSION_7_3 = (b"\x00\x02IM", b"\x02\x00MI")
_COMPRESSED, _UTF8 = 15, 16
_TYPES = {1: "i1", 2: "u1", 3: "i2", 4: "u2", 5: "i4", 6: "u4", 7: "f4", 9: "f8", 12: "i8", 13: "u8"}
_TYPES |= {17: "u2", 18: "u4"}
_CELL, _STRUCT, _CHARACTERS, _SPARSE, _OPAQUE = 1, 2, 4, 5, 17
_NUMERIC = range(6, 16)
_LOGICAL_FLAG, _COMPLEX_FLAG = 0x200, 0x800

_Element = tuple[int, memoryview]


def matlab_variables(data: bytes) -> dict[str, object]:
    if data[_HEADER - 4 : _HEADER] in _VERSION_7_3:
        raise refusal("matlab-version")
    with reading("mat"):
        return dict(_File({b"IM": "<", b"MI": ">"}[data[_HEADER - 2 : _HEADER]]).variables(data[_HEADER:]))


class _File:
    def __init__(self, order: str) -> None:
        self.order = order
        self.bytes_left = MOST_UNPACKED
        self.arrays_left = MOST_CELLS

    def variables(self, data: bytes) -> Iterator[tuple[str, object]]:
        for kind, body in self._elements(memoryview(data)):
            if kind == _COMPRESSED:
                inflated = zlib.decompressobj().decompress(body, self.bytes_left + 1)
                self._spend(len(inflated))
                _, body = next(self._elements(memoryview(inflated)))
            name, value = self._array(body)
            if name:
                yield name, value

    def _spend(self, size: int) -> None:
        self.bytes_left -= size
        if self.bytes_left < 0:
            raise too_large()

    def _elements(self, data: memoryview) -> Iterator[_Element]:
        at = 0
        while at < len(data):
            kind, size = struct.unpack_from(f"{self.order}II", data, at)
            if kind >> 16:  # Up to four bytes share the tag.
                yield kind & 0xFFFF, data[at + 4 : at + 8][: kind >> 16]
                at += 8
                continue
            if at + 8 + size > len(data):
                raise ValueError("cut short")
            yield kind, data[at + 8 : at + 8 + size]
            at += 8 + size + (0 if kind == _COMPRESSED else -size % 8)

    def _numbers(self, element: _Element) -> NDArray[Any]:
        return np.frombuffer(element[1], self.order + _TYPES[element[0]])

    def _array(self, body: memoryview) -> tuple[str, object]:
        self.arrays_left -= 1
        if self.arrays_left < 0:
            raise too_large()
        if not body:
            return "", None
        elements = self._elements(body)
        flags = int(self._numbers(next(elements))[0])
        if flags & 0xFF == _OPAQUE:  # A sym, a string or a table has no shape before its name.
            return str(next(elements)[1], "utf-8"), Unreadable("object")
        shape = self._numbers(next(elements)).tolist()
        if not 2 <= len(shape) <= 32 or min(shape) < 0:
            raise ValueError("no shape")
        name = str(next(elements)[1], "utf-8")
        return name, self._value(flags, shape, elements) if prod(shape) else None

    def _value(self, flags: int, shape: list[int], elements: Iterator[_Element]) -> object:
        kind = flags & 0xFF
        if kind in _NUMERIC:
            return self._entries(flags, elements).reshape(shape, order="F")
        if kind == _SPARSE and not flags & _LOGICAL_FLAG:
            return self._sparse(flags, shape, elements)
        if kind == _CHARACTERS:
            letters = next(elements)
            is_utf8 = letters[0] == _UTF8
            text = str(letters[1], "utf-8") if is_utf8 else "".join(map(chr, self._numbers(letters).tolist()))
            return "\n".join(text[row :: shape[0]] for row in range(min(shape[0], len(text))))
        if kind == _STRUCT and prod(shape) == 1:
            width, names = int(self._numbers(next(elements))[0]), bytes(next(elements)[1])
            fields = (names[at : at + width].partition(b"\0")[0] for at in range(0, len(names), width or 1))
            return {
                name.decode(): self._array(body)[1] for name, (_, body) in zip(fields, elements, strict=True)
            }
        if kind == _CELL:
            cells = [self._array(body)[1] for _, body in elements]
            cells = [
                each.item() if isinstance(each, np.ndarray) and each.size == 1 else each for each in cells
            ]
            return [cells[row :: shape[0]] for row in range(min(shape[0], len(cells)))]
        return Unreadable("object")

    def _entries(self, flags: int, elements: Iterator[_Element]) -> NDArray[Any]:
        real = self._numbers(next(elements))
        return real + 1j * self._numbers(next(elements)) if flags & _COMPLEX_FLAG else real

    def _sparse(self, flags: int, shape: list[int], elements: Iterator[_Element]) -> object:
        if prod(shape) > MOST_CELLS:
            return Unreadable("pieces", most=MOST_CELLS)
        self._spend(8 * prod(shape))
        rows, starts = self._numbers(next(elements)), self._numbers(next(elements))
        values = self._entries(flags, elements)
        matrix = np.zeros(shape, np.result_type(values, float))
        for column in range(shape[1]):
            own = slice(starts[column], starts[column + 1])
            matrix[rows[own][: shape[0]], column] = values[own][: shape[0]]
        return matrix
