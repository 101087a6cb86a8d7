"""What the entries of a part mean: their labels and physical dimensions."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from math import prod
from typing import Literal

import numpy as np

from reference_solutions.algebra.arrays import Array
from reference_solutions.algebra.dimensions import MOMENT, NUMBER, Dimension

_MOST_KEPT_ENTRIES = 1000

# Which of a course's conventions reverses a quantity: that of the y axis, that of rotations and moments, or none.
Sense = Literal["y", "turn", ""]
# What an axis runs over: the free DOFs, other DOFs, the elements, or anything else.
Counted = Literal["free", "dof", "element", ""]


@dataclass(frozen=True)
class Axis:
    """The rows or the columns of a part. An entry's dimension is its row's times its column's."""

    labels: tuple[str, ...]
    dimensions: tuple[Dimension, ...]
    of: Counted = ""
    senses: tuple[Sense, ...] = ()

    @staticmethod
    def alike(labels: Sequence[str], dimension: Dimension = NUMBER, of: Counted = "") -> "Axis":
        return Axis(tuple(labels), (dimension,) * len(labels), of)

    def __len__(self) -> int:
        return len(self.labels)

    def pick(self, indices: Sequence[int], of: Counted = "") -> "Axis":
        labels, dimensions = (
            tuple(self.labels[i] for i in indices),
            tuple(self.dimensions[i] for i in indices),
        )
        return Axis(labels, dimensions, of, tuple(self.senses[i] for i in indices if self.senses))

    @cached_property
    def forces(self) -> "Axis":
        """The forces and moments that do work on these displacements and rotations."""
        return self._converted(MOMENT)

    @cached_property
    def per(self) -> "Axis":
        """The columns of a matrix that multiplies a vector on this axis."""
        return self._converted(NUMBER)

    def _converted(self, product: Dimension) -> "Axis":
        inverse = {dimension: product / dimension for dimension in set(self.dimensions)}
        return Axis(self.labels, tuple(map(inverse.__getitem__, self.dimensions)), self.of, self.senses)


@dataclass(frozen=True)
class Layout:
    """A scalar (no axes), a vector (`rows`) or a matrix. `dimension` multiplies every entry's.

    `angles` says that entries without a dimension are radians. `undetermined` lists the entries, counted
    row by row, that the model leaves open and that are therefore not graded. A `whole` number must
    match exactly. `words` makes the part a choice: it pairs what students may write with the number it stands for.
    The entries of a `polynomial` never divide by r or s, which settles how `1/4(1+r)` is read.
    """

    rows: Axis | None = None
    columns: Axis | None = None
    dimension: Dimension = NUMBER
    symmetric: bool = False
    angles: bool = False
    undetermined: tuple[int, ...] = ()
    whole: bool = False
    words: tuple[tuple[str, int], ...] = ()
    polynomial: bool = False

    @staticmethod
    def stiffness(dofs: Axis) -> "Layout":
        return Layout(dofs.forces, dofs.per, symmetric=True)

    @property
    def axes(self) -> tuple[Axis, ...]:
        return tuple(axis for axis in (self.rows, self.columns) if axis is not None)

    @cached_property
    def shape(self) -> tuple[int, ...]:
        return tuple(map(len, self.axes))

    @cached_property
    def groups(self) -> dict[Dimension, Array]:
        """The positions, counted row by row, of the entries of each dimension."""
        grouped = _groups if prod(self.shape) > _MOST_KEPT_ENTRIES else _kept_groups
        return grouped(self.dimension, *(axis.dimensions for axis in self.axes))

    @cached_property
    def dimensions(self) -> list[Dimension]:
        """The dimension of each entry, row by row."""
        by_position = {int(at): dimension for dimension, group in self.groups.items() for at in group}
        return [by_position[at] for at in range(len(by_position))]


def _groups(common: Dimension, *axes: tuple[Dimension, ...]) -> dict[Dimension, Array]:
    masks: dict[Dimension, Array] = {common: np.ones((), dtype=bool)}
    for dimensions in axes:
        earlier, masks = masks, {}
        for dimension in dict.fromkeys(dimensions):
            along = np.array([other == dimension for other in dimensions])
            for factor, mask in earlier.items():
                masks[factor * dimension] = masks.get(factor * dimension, False) | (mask[..., None] & along)
    return {dimension: np.flatnonzero(mask) for dimension, mask in masks.items()}


_kept_groups = lru_cache(1024)(_groups)
