"""A family of exercises draws problems of one topic, at levels of rising work."""

from collections.abc import Callable, Collection
from dataclasses import dataclass
from functools import cache
from importlib import import_module
from typing import Any

from exercises.dice import Dice
from exercises.key import checked_key
from exercises.screening import objections
from exercises.topics import TOPICS
from exercises.wording import Text
from reference_solutions.errors import GraderError, ModelError, suggestion
from reference_solutions.problem import Problem
from reference_solutions.validation import validated_problem

MOST_DRAWS = 400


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

    @property
    def title(self) -> Text:
        return Text(f"family.{self.name}.title")

    def describe(self, level: int) -> Text:
        return Text(f"family.{self.name}.level{level}")

    def generate(self, seed: int | str, level: int | None = None, exposing: Collection[str] = ()) -> Problem:
        """The first draw for `seed` that passes the screen, and in which the mistakes `exposing` matter."""
        level = self.levels[0] if level is None else level
        if level not in self.levels:
            raise GraderError(
                f"the family {self.name} has the levels {', '.join(map(str, self.levels))}, not {level}"
            )
        dice = Dice(f"{self.name}/{level}/{seed}")
        for _ in range(MOST_DRAWS):
            if (tables := self.draw(dice, level)) is None:
                continue
            problem = validated_problem({"format": 1, "kind": self.kind} | tables)
            try:
                if not objections(checked_key(problem), (*self.exposes, *exposing)):
                    return problem
            except ModelError:
                continue
        raise GraderError(f"none of {MOST_DRAWS} draws of {self.name} at level {level} passes the screen")


@cache
def families() -> dict[str, Family]:
    modules = (import_module(f"exercises.{topic}.families") for topic in dict.fromkeys(TOPICS.values()))
    return {family.name: family for module in modules for family in module.FAMILIES}


def family_named(name: str) -> Family:
    if (family := families().get(name.strip().lower())) is None:
        raise GraderError(f"there is no family '{name[:60]}'{suggestion(name, families())}")
    return family
