"""What the checker concludes about one part, before it is put into words."""

from dataclasses import dataclass, field

import numpy as np

from exercises.wording import Text
from grader.results import Status
from reference_solutions.algebra.arrays import Array
from reference_solutions.steps.layout import Layout

# Codes that describe a wrong answer without giving its cause.
DESCRIPTIONS = frozenset(
    {
        "wrong-shape",
        "not-symmetric",
        "wrong-dimension",
        "entry-slip",
        "common-factor",
        "not-solved",
        "unexplained",
    }
)
_MOST_LISTED = 4


@dataclass(frozen=True)
class Cause:
    """`datum` is the key of a misread datum, and `step` the part in which a slip lies, if it was not handed in."""

    code: str
    text: Text
    elements: tuple[str, ...] = ()
    dofs: tuple[str, ...] = ()
    # Positions, counted row by row, where these are not simply all the wrong entries.
    entries: tuple[int, ...] = ()
    node: str | None = None
    datum: str | None = None
    step: str | None = None
    # The parts in which a slip would give the same numbers.
    other_steps: tuple[str, ...] = ()

    @property
    def claim(self) -> tuple[object, ...]:
        """What a student is told, whatever the words."""
        return self.code, self.elements, self.dofs, self.node, self.datum, self.step


def cause(code: str, wording: str = "message", **details: object) -> Cause:
    return Cause(code, Text(f"finding.{code}.{wording}", **details))


@dataclass
class Verdict:
    """`explanations` lists the best first. Each is one cause, or several for mistakes that were made together.

    `wrong` marks the wrong entries, and `right_share` is the share of right ones among those that are not zero.
    A part whose cause `is_known` earns some credit for the rest of its work.
    """

    status: Status
    explanations: list[tuple[Cause, ...]] = field(default_factory=list)
    wrong: Array | None = None
    right_share: float = 0.0
    is_known: bool = False


def listed(names: list[Text | str]) -> list[Text | str]:
    """The first few, for a message."""
    return [*names[:_MOST_LISTED], Text("place.others")] if len(names) > _MOST_LISTED else names


def entry_names(positions: Array, layout: Layout) -> list[Text | str]:
    """What the entries at these positions are called."""
    return listed([_entry_name(at, layout) for at in positions[: _MOST_LISTED + 1].tolist()])


def _entry_name(at: int, layout: Layout) -> Text | str:
    if not layout.axes:
        return Text("place.value")
    labels = [axis.labels[i] for axis, i in zip(layout.axes, np.unravel_index(at, layout.shape), strict=True)]
    if len(labels) == 2:
        return f"({', '.join(labels)})"
    if layout.axes[0].of == "element":
        return Text("place.element", ids=labels[0])
    return Text("place.entry", number=labels[0]) if labels[0].isdecimal() else labels[0]
