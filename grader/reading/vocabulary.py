"""The names that may occur in values: the problem's symbols, and the numbers that the student has named."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple

from exercises.key import Key
from grader.reading.names.entries import Ends
from reference_solutions.algebra.dimensions import NUMBER, Dimension
from reference_solutions.algebra.expressions import Tree
from reference_solutions.schema.conventions import Conventions
from reference_solutions.schema.homogeneity import symbol_dimensions
from reference_solutions.schema.problem import Problem
from reference_solutions.schema.units import Units


class Term(NamedTuple):
    """One reading of an expression. `dimension` is that of its symbols, and None if it adds unlike terms.

    It `is_converted` if a number in it was named with a unit other than the problem's.
    """

    values: tuple[float, ...]
    dimension: Dimension | None = NUMBER
    tree: Tree | None = None
    is_converted: bool = False


@dataclass(eq=False)
class NamedNumber:
    """It holds from `at` until its name is given again. `read` adds to the named numbers that are used so far."""

    at: int
    read: Callable[[set["NamedNumber"]], Term]


@dataclass(frozen=True)
class Vocabulary:
    """`points` holds the value of each of the problem's `names` at each sample point.

    `decimal_sign` is the one that the sheet is known to use, if any. `dofs` are all of the problem, held or free.
    """

    points: Sequence[Mapping[str, float]]
    names: frozenset[str]
    dimensions: Mapping[str, Dimension] | None
    units: Units | None
    problem: Problem | None = None
    named: Mapping[str, Sequence[NamedNumber]] = field(default_factory=dict)
    decimal_sign: str = ""
    dofs: Callable[[], Sequence[str]] = tuple

    @cached_property
    def all_names(self) -> frozenset[str]:
        return self.names.union(self.named)

    @cached_property
    def ends(self) -> Ends:
        return self.problem.element_ends() if self.problem else ()

    @property
    def is_imperial(self) -> bool:
        return self.units is not None and self.units.force.lower().startswith(("lb", "kip"))

    @property
    def conventions(self) -> Conventions:
        return self.problem.conventions if self.problem else Conventions()

    @property
    def turned_nodes(self) -> frozenset[str]:
        return self.problem.turned_nodes() if self.problem else frozenset()

    def number_named(self, name: str, at: int) -> NamedNumber | None:
        """The last of that name before `at`. One that comes later serves only if there is no other."""
        given = self.named[name]
        earlier = [each for each in given if each.at < at]
        return earlier[-1] if earlier else given[0] if len(given) == 1 else None

    def with_named(self, named: Iterable[tuple[str, NamedNumber]]) -> "Vocabulary":
        added: dict[str, list[NamedNumber]] = {}
        for name, number in named:
            added.setdefault(name, []).append(number)
        return replace(self, named={**self.named, **added}) if added else self


def vocabulary_of(key: Key) -> Vocabulary:
    problem = key.problem

    def dofs() -> Sequence[str]:
        return key.layout("K_full").axes[0].labels if "K_full" in key.chain.parts else ()

    if not key.points[0]:
        return Vocabulary(key.points, frozenset(), None, problem.units, problem, dofs=dofs)
    points = [_with_factors(point, 1.3 + 0.45 * number) for number, point in enumerate(key.points)]
    return Vocabulary(
        points, frozenset(points[0]), symbol_dimensions(problem), problem.units, problem, dofs=dofs
    )


def _with_factors(point: Mapping[str, float], modulus: float) -> dict[str, float]:
    """Lets E*I stand for a declared EI. Since E is arbitrary, it must cancel for an answer to be right."""
    values = dict(point)
    for product in ("EA", "EI"):
        if product in values and product[1] in values:
            values.setdefault("E", values[product] / values[product[1]])
    for product in ("EA", "EI"):
        if product in values:
            values.setdefault(product[1], values[product] / values.setdefault("E", modulus))
    if "L" in values:
        values.setdefault("l", values["L"])
    return values
