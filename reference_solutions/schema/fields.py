"""The kinds of value that problem files hold, and the table that they are grouped in."""

import math
import re
from collections.abc import Callable, Iterator
from typing import Annotated, Any, Self

from pydantic import BaseModel, ConfigDict, PlainSerializer, PlainValidator, ValidationInfo, model_validator

from reference_solutions.algebra.arithmetic import Written
from reference_solutions.algebra.dimensions import AREA, FORCE, LENGTH, MOMENT, NUMBER, STRESS, Dimension
from reference_solutions.algebra.expressions import ExpressionError, evaluate, names_in, readings, terms_in
from reference_solutions.errors import suggestion

LARGEST_DATUM = 1e30
MOST_TERMS = 200


def shown(value: object) -> str:
    """A user's value, cut short enough for a message."""
    text = repr(value)
    return text if len(text) <= 44 else f"{text[:40]}..."


def checked_number(value: object, names: frozenset[str]) -> Written:
    """`value`, if it is a number or an expression in `names` with one reading."""
    if isinstance(value, bool) or not isinstance(value, int | float | str):
        raise ValueError(f"expected a number or an expression in quotes, but found {shown(value)}")
    size = 0.0 if isinstance(value, str) else value
    if isinstance(value, str):
        try:
            trees = readings(value, names)
            if len(trees) > 1:
                raise ValueError(f"{shown(value)} can be read in two ways; put brackets around the divisor")
            size = 0 if names_in(trees[0]) else evaluate(trees[0], {})
            if terms_in(trees[0]) > MOST_TERMS:
                raise ValueError(f"{shown(value)} has more than {MOST_TERMS} terms when it is multiplied out")
        except ExpressionError as error:
            advice = " (declare it under `symbols` or `parameters`)" if error.cause == "unknown-name" else ""
            advice = " (decimals are written with a point)" if error.detail == "," else advice
            raise ValueError(f"{shown(value)} {error}{advice}") from None
    if not abs(size) <= LARGEST_DATUM or 0 < abs(size) < 1 / LARGEST_DATUM:
        raise ValueError(
            f"a number must be zero or between {1 / LARGEST_DATUM:g} and {LARGEST_DATUM:g} in size"
        )
    return value


def known_names(info: ValidationInfo) -> frozenset[str]:
    return frozenset((info.context or {}).get("names", ()))


def _number(value: object, info: ValidationInfo) -> Written:
    return checked_number(value, known_names(info))


def _id(value: object) -> str:
    if isinstance(value, float) and math.isfinite(value) and value.is_integer():
        value = int(value)
    if (
        isinstance(value, bool)
        or not isinstance(value, int | str)
        or not re.fullmatch(r"\w{1,20}", str(value))
    ):
        raise ValueError(
            f"an id is a whole number or a name of up to 20 letters, digits and _, not {shown(value)}"
        )
    return str(value)


def _id_as_written(name: str) -> int | str:
    return int(name) if re.fullmatch(r"0|[1-9][0-9]*", name) else name


AS_WRITTEN = PlainSerializer(lambda value: value)
Id = Annotated[str, PlainValidator(_id), PlainSerializer(_id_as_written)]
Number = Annotated[Written, PlainValidator(_number), AS_WRITTEN]


class Table(BaseModel):
    """A table of a problem file. Keys may be in any letter case, and an unknown one is an error."""

    model_config = ConfigDict(frozen=True, extra="forbid", defer_build=True, populate_by_name=True)

    @model_validator(mode="before")
    @classmethod
    def _known_keys(cls, data: Any) -> Any:
        if not isinstance(data, dict) or data.keys() <= cls.model_fields.keys():
            return data
        known = [field.alias or name for name, field in cls.model_fields.items()]
        spelt: dict[str, Any] = {}
        for key, value in data.items():
            matches = [key] if key in known else [name for name in known if name.lower() == str(key).lower()]
            if len(matches) != 1:
                raise ValueError(f"unknown key {shown(key)}{suggestion(str(key), known)}")
            if matches[0] in spelt:
                raise ValueError(f"the key '{matches[0]}' is given twice")
            spelt[matches[0]] = value
        return spelt

    def dimensions(self) -> dict[str, Dimension | None]:
        """Every key of this table that holds numbers, with their dimension; None where that is open."""
        return {}

    def quantities(self) -> Iterator[tuple[Written, Dimension | None]]:
        """Every number in this table and in the tables inside it, with its dimension."""
        dimensions = self.dimensions()
        for name, value in self:
            for leaf in _leaves(value):
                if isinstance(leaf, Table):
                    yield from leaf.quantities()
                elif name in dimensions and leaf is not None:
                    yield leaf, dimensions[name]

    def with_numbers(self, change: Callable[[Written], Written]) -> Self:
        """A copy in which `change` has replaced every number."""
        dimensions = self.dimensions()

        def changed(value: Any, numeric: bool) -> Any:
            if isinstance(value, list | tuple):
                return tuple(changed(item, numeric) for item in value)
            if isinstance(value, Table):
                return value.with_numbers(change)
            return change(value) if numeric and value is not None else value

        return self.changed(
            **{key: changed(getattr(self, key), key in dimensions) for key in self.model_fields_set}
        )

    def changed(self, **keys: Any) -> Self:
        """A copy with other values for some keys, unchecked."""
        return self.model_copy(update=keys)


def _leaves(value: Any) -> Iterator[Any]:
    if isinstance(value, list | tuple):
        for item in value:
            yield from _leaves(item)
    else:
        yield value


COMMON_DIMENSIONS: dict[str, Dimension | None] = {
    "x": LENGTH,
    "y": LENGTH,
    "E": STRESS,
    "A": AREA,
    "I": AREA**2,
    "EA": FORCE,
    "EI": FORCE * AREA,
    "Fx": FORCE,
    "Fy": FORCE,
    "M": MOMENT,
    "angle": NUMBER,
}


def dimensions_of(*keys: str) -> dict[str, Dimension | None]:
    return {key: COMMON_DIMENSIONS[key] for key in keys}
