"""Degrees of freedom. Files, labels and students know one by its name, which `dof_named` takes apart."""

from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from reference_solutions.algebra.dimensions import LENGTH, NUMBER
from reference_solutions.steps.layout import Axis, Sense

SENSES: dict[str, Sense] = {"u": "", "v": "y", "phi": "turn"}


class Dof(NamedTuple):
    """The displacement u or v of a node, or its rotation phi."""

    component: str
    node: str

    @property
    def name(self) -> str:
        return f"{self.component}_{self.node}"

    @property
    def is_rotation(self) -> bool:
        return self.component == "phi"

    @property
    def sense(self) -> Sense:
        return SENSES[self.component]


@lru_cache(4096)
def dof_named(name: str) -> Dof:
    """The DOF `v_2`, or in a member's own axes `v'_2`."""
    component, _, node = name.partition("_")
    return Dof(component.removesuffix("'"), node)


def dof_axis(names: Sequence[str]) -> Axis:
    """The displacements and rotations with these names."""
    senses = tuple(dof_named(name).sense for name in names)
    return Axis(tuple(names), tuple(NUMBER if sense == "turn" else LENGTH for sense in senses), "dof", senses)
