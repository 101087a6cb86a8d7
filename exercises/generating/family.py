"""A family of exercises draws problems of one topic, at levels of rising work."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

from exercises.generating.dice import Dice
from exercises.wording import Text
from reference_solutions.errors import GraderError


@dataclass(frozen=True)
class Family:
    """`draw` returns the tables of a problem file, or None to be called again.

    `exposes` lists the mistakes that every variant lets a student make and see. The catalogue words the
    family under `family.<name>`, with a `title` and a line for each level.
    """

    name: str
    kind: str
    draw: Callable[[Dice, int], dict[str, Any] | None]
    exposes: tuple[str, ...] = ()
    levels: tuple[int, ...] = (1, 2, 3)
    weights: Mapping[str, float] = field(default_factory=dict, hash=False)

    @property
    def title(self) -> Text:
        return Text(f"family.{self.name}.title")

    def describe(self, level: int) -> Text:
        return Text(f"family.{self.name}.level{level}")

    def checked_level(self, level: int | None) -> int:
        if level is not None and level not in self.levels:
            raise GraderError(
                f"the family {self.name} has the levels {', '.join(map(str, self.levels))}, not {level}"
            )
        return self.levels[0] if level is None else level
