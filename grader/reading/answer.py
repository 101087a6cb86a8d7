"""What the reader is told about a part, and what it makes of the student's text."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from exercises.wording import Text
from reference_solutions.algebra.arrays import Array
from reference_solutions.algebra.dimensions import Dimension
from reference_solutions.schema.units import Units
from reference_solutions.steps.layout import Layout


class Unreadable(Exception):
    """A part that cannot be read. This costs that part alone."""

    def __init__(self, cause: str, /, **details: Any) -> None:
        super().__init__(cause)
        self.cause = cause
        self.text = Text(f"reading.{cause}", **details)


@dataclass(frozen=True)
class Vocabulary:
    """The names that answers may use, with their values at each sample point, and the problem's units."""

    points: Sequence[Mapping[str, float]]
    names: frozenset[str]
    dimensions: Mapping[str, Dimension] | None
    units: Units | None


@dataclass(frozen=True)
class Answer:
    """`values` has the axes (point, entry), and is in the problem's units.

    `reading` shows how a doubtful text was understood. `factors` are what each typed number was multiplied
    by, and `wrong_dimension` lists the entries whose symbols cannot have the right dimension. In a problem with
    symbols, `written` has each entry as a closed form.
    """

    values: Array
    shape: tuple[int, ...]
    reading: str | None = None
    factors: Array | float = 1.0
    wrong_dimension: tuple[int, ...] = ()
    written: tuple[str, ...] = ()


def layout_of_shape(layouts: Sequence[Layout], shape: tuple[int, ...]) -> Layout | None:
    return next((layout for layout in layouts if layout.shape == shape), None)


def excerpt(text: str) -> str:
    """A student's text, short enough to quote."""
    text = " ".join("".join(c if c.isprintable() else " " for c in text[:200]).split())
    return text if len(text) <= 40 else f"{text[:37]}..."
