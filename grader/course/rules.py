"""The grading keys: all that may still change once a problem is issued."""

from collections.abc import Mapping
from typing import Annotated, Any, Self

from pydantic import Field

from exercises.key import Key
from reference_solutions.schema.fields import Table
from reference_solutions.schema.problem import PartialCredit, Share

GRADING_KEYS = ("tolerance", "figures", "points", "partial_credit")
Points = Annotated[float, Field(ge=0, le=1e6)]


class Rules(Table):
    """A key that is left out keeps the problem's own value. `weights` are the `points` of a problem file."""

    tolerance: Share | None = None
    figures: int | None = Field(None, ge=0, le=15)
    partial_credit: PartialCredit | None = None
    weights: dict[str, Points] = Field(default_factory=dict, max_length=200)

    @classmethod
    def of_file(cls, tables: Mapping[str, Any]) -> Self:
        own = {key: tables[key] for key in GRADING_KEYS if key in tables}
        return cls.model_validate({"weights": own.pop("points", {})} | own)

    def over(self, other: "Rules") -> "Rules":
        """These rules, and those of `other` where these are silent."""
        mine = {key: value for key in Rules.model_fields if (value := getattr(self, key)) is not None}
        theirs = {key: getattr(other, key) for key in Rules.model_fields}
        return Rules(**theirs | mine | {"weights": other.weights | self.weights})

    def applied(self, tables: Mapping[str, Any], asked: Mapping[str, str]) -> dict[str, Any]:
        """The tables of a problem under these rules alone. `asked` gives the stem of each asked part."""
        keys = self.model_dump(include={"tolerance", "figures", "partial_credit"}, exclude_none=True)
        weights = {part: self.weights.get(part, self.weights.get(stem)) for part, stem in asked.items()}
        if points := {part: weight for part, weight in weights.items() if weight is not None}:
            keys["points"] = points
        return without_rules(tables) | keys


def without_rules(tables: Mapping[str, Any]) -> dict[str, Any]:
    return {key: value for key, value in tables.items() if key not in GRADING_KEYS}


def stems_of(key: Key) -> dict[str, str]:
    """Each asked part's name without its element, which variants share: `k_glob` for `k_glob_3`."""
    return {name: stem_of(key, name) for name in key.ask}


def stem_of(key: Key, name: str) -> str:
    """A step of another model of the problem, which this key lacks, keeps its name."""
    step = key.chain.steps.get(name)
    return step.stem if step else name


def course_stems(key: Key) -> dict[str, str]:
    """The stems as the course calls them."""
    return {name: key.problem.conventions.name_of(stem, None) for name, stem in stems_of(key).items()}
