"""A PDF does not say that text is struck out: it only draws a line there."""

from bisect import bisect, insort
from typing import Any

_THIN = 2  # The height of a filled box that serves as a line, in points.
_LOWEST, _HIGHEST = 0.15, 0.5  # Where a line strikes, in sizes of the font above the text's foot.
_MOST_SIDE_BY_SIDE = 50


class Strokes:
    """The level lines on a page."""

    def __init__(self) -> None:
        self._lines: list[tuple[float, float, float]] = []  # The height, the left end and the right end.
        self._pen = (0.0, 0.0)

    def watch(self, operator: bytes, operands: Any, drawing: list[float]) -> None:
        if operator == b"m":
            self._pen = on_page(operands[0], operands[1], drawing)
        elif operator == b"l":
            start, self._pen = self._pen, on_page(operands[0], operands[1], drawing)
            self._add(start, self._pen)
        elif operator == b"re":
            x, y, width, height = operands
            self._add(on_page(x, y, drawing), on_page(x + width, y + height, drawing))

    def _add(self, start: tuple[float, float], end: tuple[float, float]) -> None:
        left, right = sorted((start[0], end[0]))
        if abs(end[1] - start[1]) < _THIN < right - left:
            insort(self._lines, ((start[1] + end[1]) / 2, left, right))

    def strike(self, left: float, right: float, y: float, size: float) -> bool:
        first, last = (bisect(self._lines, (y + share * size,)) for share in (_LOWEST, _HIGHEST))
        if last - first > _MOST_SIDE_BY_SIDE:
            return True
        return any(start < right and left < end for _, start, end in self._lines[first:last])


def on_page(x: float, y: float, drawing: list[float]) -> tuple[float, float]:
    return x * drawing[0] + y * drawing[2] + drawing[4], x * drawing[1] + y * drawing[3] + drawing[5]
