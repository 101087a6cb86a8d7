"""What a value is read for. It knows the part's shape, dimensions and labels, and none of its values."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from math import prod

from grader.reading.names.entries import Patterns, dof_of, long_axis, patterns_of
from grader.reading.vocabulary import NamedNumber, Vocabulary
from reference_solutions.algebra.dimensions import FORCE, STRESS, Dimension
from reference_solutions.schema.units import Unit
from reference_solutions.steps.layout import Axis, Layout

# The line along which each direction points, and its sign where x points right, y up and turns are counter-clockwise.
DIRECTIONS = {
    "right": ("x", 1),
    "left": ("x", -1),
    "up": ("y", 1),
    "down": ("y", -1),
    "counter-clockwise": ("turn", 1),
    "clockwise": ("turn", -1),
    "tension": ("axial", 1),
    "compression": ("axial", -1),
}
_LINES = {"u": "x", "v": "y", "Fx": "x", "Fy": "y", "N": "axial", "xx": "axial", "yy": "axial"}


@dataclass(frozen=True)
class Target:
    """`layouts` are the shapes that the value may have. For an entry, `part` is the whole; for a named number, None.

    `name` is the part's, where it is known. It `is_signed` if another entry shows that the student
    writes minus signs. `used` collects the named numbers that the reading needs.
    """

    layouts: Sequence[Layout]
    vocabulary: Vocabulary
    part: Layout | None
    name: str = ""
    is_signed: bool = False
    own_decimal_sign: str = ""
    used: set[NamedNumber] = field(default_factory=set)

    @property
    def layout(self) -> Layout:
        return self.layouts[0]

    @property
    def is_single(self) -> bool:
        return prod(self.layout.shape) == 1

    @property
    def patterns(self) -> Patterns:
        """The part's own names for its entries."""
        return patterns_of(self.name, self.name) if self.name else ()

    @property
    def decimal_sign(self) -> str:
        """The one that the other entries or the sheet use, if that is known. With pounds, it is the point."""
        return self.own_decimal_sign or self.vocabulary.decimal_sign or "." * self.vocabulary.is_imperial

    def suits(self, unit: Unit) -> bool:
        return self.part is None or unit.dimension in self.part.groups

    @cached_property
    def lines(self) -> frozenset[str]:
        """Those along which some entry points."""
        return frozenset(filter(None, self.lines_of(self.layout)))

    def admits(self, direction: str) -> bool:
        return DIRECTIONS[direction][0] in self.lines

    def lines_of(self, layout: Layout) -> list[str]:
        """For each entry of a vector, the line along which it points; empty where no word can say that."""
        if not (axis := long_axis(layout)):
            return []
        return [self._line(axis, at, dimension) for at, dimension in enumerate(layout.dimensions)]

    def _line(self, axis: Axis, at: int, dimension: Dimension) -> str:
        if axis.senses and axis.senses[at] == "turn":
            return "turn"
        if axis.of == "element":
            return "axial" if dimension in (FORCE, STRESS) else ""
        if not (dof := dof_of(axis.labels[at])):
            return _LINES.get(axis.labels[at], "")
        is_turned = dof.is_local or dof.node in self.vocabulary.turned_nodes
        return "" if is_turned else _LINES.get(dof.component, "")

    def sign_of(self, direction: str) -> int:
        """In the course's conventions."""
        line, sign = DIRECTIONS[direction]
        return sign * self.vocabulary.conventions.sign(
            "y" if line == "y" else "turn" if line == "turn" else ""
        )
