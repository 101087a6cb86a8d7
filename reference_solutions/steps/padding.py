"""Larger shapes in which books and programs write a part: with zeros, with repeats, or with the state at t = 0."""

from dataclasses import replace
from typing import NamedTuple

from reference_solutions.steps.layout import Axis, Layout

FILLING = -1


class Padding(NamedTuple):
    """`sources` gives, for each entry of `layout`, the part's entry that stands there, or FILLING.

    The filling is zero, or else the value of the step `start`.
    """

    layout: Layout
    sources: tuple[int, ...]
    start: str = ""


def among(whole: Axis, part: Layout) -> Padding:
    """A vector over all of `whole`, with zeros where the part has no entry."""
    places = {label: place for place, label in enumerate(part.axes[0].labels)}
    return Padding(
        Layout(whole, dimension=part.dimension), tuple(places.get(label, FILLING) for label in whole.labels)
    )


def on_diagonal(part: Layout) -> Padding:
    axis = part.axes[0]
    places = range(len(axis))
    sources = tuple(row if row == column else FILLING for row in places for column in places)
    return Padding(replace(part, columns=Axis.alike(axis.labels)), sources)


def for_each_direction(part: Layout) -> Padding:
    """The matrix [h1 0 h2 0 ...; 0 h1 0 h2 ...] of the shape functions."""
    labels = part.axes[0].labels
    columns = Axis.alike([f"{label} {direction}" for label in labels for direction in "xy"])
    sources = tuple(
        column // 2 if column % 2 == row else FILLING for row in (0, 1) for column in range(len(columns))
    )
    return Padding(replace(part, rows=Axis.alike("xy"), columns=columns), sources)


def after_start(start: str, part: Layout) -> Padding:
    """A history whose first row is the step `start`."""
    times, dofs = part.axes
    rows = Axis(("0", *times.labels), (times.dimensions[0], *times.dimensions))
    return Padding(
        replace(part, rows=rows), (FILLING,) * len(dofs) + tuple(range(len(times) * len(dofs))), start
    )
