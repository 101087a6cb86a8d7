"""What the reader makes of a student's answer to one part."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from exercises.wording import Text
from reference_solutions.algebra.arrays import Array
from reference_solutions.steps.layout import Layout


class Unreadable(Exception):
    """A part that cannot be read. This costs that part alone. `line` is 0 where the place is not known."""

    def __init__(self, cause: str, /, line: int = 0, **details: Any) -> None:
        super().__init__(cause)
        self.cause = cause
        self.line = line
        self.text = Text(f"reading.{cause}", **details)


@dataclass(frozen=True)
class Answer:
    """`values` has the axes (point, entry), and is in the problem's units.

    `reading` shows how a doubtful text was understood. `factors` are what each typed number was multiplied
    by, and `wrong_dimension` lists the entries whose symbols cannot have the right dimension. In a problem with
    symbols, `written` has each entry as a closed form. `left_over` quotes numbers that stood after the value.
    """

    values: Array
    shape: tuple[int, ...]
    reading: str | None = None
    factors: Array | float = 1.0
    wrong_dimension: tuple[int, ...] = ()
    written: tuple[str, ...] = ()
    left_over: str = ""

    @property
    def shown(self) -> str:
        """The entries as text that reads the same again."""
        cells = [text.replace("**", "^") for text in self.written] or [
            f"{value + 0:.6g}" for value in self.values[0].tolist()
        ]
        width = self.shape[1] if len(self.shape) == 2 else len(cells)
        rows = "; ".join(", ".join(cells[start : start + width]) for start in range(0, len(cells), width))
        return f"[{rows}]" if self.shape else rows


def layout_of_shape(layouts: Sequence[Layout], shape: tuple[int, ...]) -> Layout | None:
    return next((layout for layout in layouts if layout.shape == shape), None)


def excerpt(text: str) -> str:
    """A student's text, short enough to quote."""
    text = " ".join("".join(c if c.isprintable() else " " for c in text[:200]).split())
    return text if len(text) <= 40 else f"{text[:37]}..."
