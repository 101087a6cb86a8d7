"""A course's own signs and names. The mechanics never sees them: they apply to what students read and write."""

import re
from typing import Literal

import numpy as np
from pydantic import Field, field_validator

from reference_solutions.algebra.arrays import Array
from reference_solutions.schema.fields import Table, shown
from reference_solutions.steps.layout import Layout, Sense


class Conventions(Table):
    """`names` maps a part, or for the parts of elements its stem such as `T`, to the course's name for it."""

    moments: Literal["counter-clockwise", "clockwise"] = "counter-clockwise"
    y: Literal["up", "down"] = "up"
    names: dict[str, str] = Field(default_factory=dict, max_length=100)

    @field_validator("names")
    @classmethod
    def _are_variables(cls, names: dict[str, str]) -> dict[str, str]:
        for name in names.values():
            if not re.fullmatch(r"[A-Za-z][A-Za-z0-9_]{0,29}", name):
                raise ValueError(
                    f"{shown(name)} must start with a letter, and hold only letters, digits and _"
                )
        return names

    def sign(self, sense: Sense) -> int:
        """-1 if the course counts quantities of this sense the other way."""
        return -1 if (sense, self.y) == ("y", "down") or (sense, self.moments) == ("turn", "clockwise") else 1

    @property
    def reverses(self) -> bool:
        return self.y == "down" or self.moments == "clockwise"

    def signs(self, layout: Layout) -> Array:
        """What turns a part into the course's signs and back, row by row."""
        signs = np.ones((), dtype=int)
        for axis in layout.axes:
            signs = np.multiply.outer(signs, [self.sign(sense) for sense in axis.senses] or [1] * len(axis))
        return signs.ravel()

    def name_of(self, part: str, element: str | None) -> str:
        stem = part if element is None else part.removesuffix(f"_{element}")
        return self.names.get(part) or self.names.get(stem, stem) + part.removeprefix(stem)
