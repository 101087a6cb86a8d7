"""A family of exercises draws problems of one topic, at levels of rising work."""

from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass, field
from functools import cache
from importlib import import_module
from typing import Any

from exercises.dice import Dice
from exercises.key import Key, checked_key
from exercises.screening import objections
from exercises.topics import TOPICS
from exercises.wording import Text
from reference_solutions.errors import GraderError, ModelError, suggestion
from reference_solutions.schema.problem import Problem
from reference_solutions.schema.validation import validated_problem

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
    weights: Mapping[str, float] = field(default_factory=dict, hash=False)

    @property
    def title(self) -> Text:
        return Text(f"family.{self.name}.title")

    def describe(self, level: int) -> Text:
        return Text(f"family.{self.name}.level{level}")

    def generate(self, seed: int | str, level: int | None = None, exposing: Collection[str] = ()) -> Problem:
        """The first draw for `seed` that passes the screen, and in which the mistakes `exposing` matter."""
        return self.screened(seed, level, exposing).problem

    def checked_level(self, level: int | None) -> int:
        if level is not None and level not in self.levels:
            raise GraderError(
                f"the family {self.name} has the levels {', '.join(map(str, self.levels))}, not {level}"
            )
        return self.levels[0] if level is None else level

    def screened(
        self,
        seed: int | str,
        level: int | None = None,
        exposing: Collection[str] = (),
        draws: int = MOST_DRAWS,
    ) -> Key:
        """The key of the problem that `generate` gives."""
        level = self.checked_level(level)
        dice = Dice(f"{self.name}/{level}/{seed}")
        for _ in range(draws):
            if (tables := self.draw(dice, level)) is None:
                continue
            points = {"points": self.weights} if self.weights else {}
            problem = validated_problem({"format": 1, "kind": self.kind} | tables | points)
            try:
                key = checked_key(problem)
                can_be_made = all(any(m.code == code for m in key.mistakes) for code in exposing)
                if can_be_made and not objections(key, (*self.exposes, *exposing)):
                    return key
            except ModelError:
                continue
        raise GraderError(f"none of {draws} draws of {self.name} at level {level} passes the screen")


@cache
def families() -> dict[str, Family]:
    modules = (import_module(f"exercises.{topic}.families") for topic in dict.fromkeys(TOPICS.values()))
    return {family.name: family for module in modules for family in module.FAMILIES}


def family_named(name: str) -> Family:
    if (family := families().get(name.strip().lower())) is None:
        raise GraderError(f"there is no family '{name[:60]}'{suggestion(name, families())}")
    return family
