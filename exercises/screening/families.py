"""Draws from a family until a problem passes the screen."""

from collections.abc import Collection

from exercises.generating.dice import Dice
from exercises.generating.family import Family
from exercises.key import Key, checked_key
from exercises.registry import validated_problem
from exercises.screening.fairness import objections
from reference_solutions.errors import GraderError, ModelError

MOST_DRAWS = 400


def screened(
    family: Family,
    seed: int | str,
    level: int | None = None,
    exposing: Collection[str] = (),
    draws: int = MOST_DRAWS,
) -> Key:
    """The key of the first draw for `seed` that is fair, and in which the mistakes `exposing` matter."""
    level = family.checked_level(level)
    dice = Dice(f"{family.name}/{level}/{seed}")
    for _ in range(draws):
        if (tables := family.draw(dice, level)) is None:
            continue
        points = {"points": family.weights} if family.weights else {}
        problem = validated_problem({"format": 1, "kind": family.kind} | tables | points)
        try:
            key = checked_key(problem)
            can_be_made = all(any(m.code == code for m in key.mistakes) for code in exposing)
            if can_be_made and not objections(key, (*family.exposes, *exposing)):
                return key
        except ModelError:
            continue
    raise GraderError(f"none of {draws} draws of {family.name} at level {level} passes the screen")
