"""The numbers that a problem's sheet prints, each with its place, and the problem with other numbers."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Any, TypeVar

from exercises.wording.statement import sense_of
from reference_solutions.algebra.arithmetic import Arithmetic, Written
from reference_solutions.algebra.expressions import names_in, readings
from reference_solutions.schema.fields import Table
from reference_solutions.schema.problem import Problem
from reference_solutions.steps.layout import Sense

Path = tuple[str | int, ...]
Changed = TypeVar("Changed")

AXES = ("x", "y")
# What a table of elements prints in every row, even where `section` gives it once.
_PER_ELEMENT = ("A", "I", "EA", "EI", "t", "rhoA")
_NUMBER = r"\d+\.?\d*(?:e-?\d+)?"
_PRODUCT = re.compile(rf"(?P<sign>-?)(?:(?P<number>{_NUMBER})\*)?(?P<rest>[^-+\d.][^-+]*)")
_COEFFICIENT = re.compile(rf"(?<![\w.^])(?<!\*\*){_NUMBER}")


@dataclass(frozen=True)
class Datum:
    """One `number` of the problem file. In an expression it stands between `before` and `after`.

    `position` counts from 1 in a list or a matrix, and `component` names an entry of given displacements.
    `is_inherited` marks an element's copy of what `section` gives for all.
    """

    path: Path
    key: str
    number: float = 0
    before: str = ""
    after: str = ""
    node: str | None = None
    element: str | None = None
    position: tuple[int, ...] = ()
    component: str = ""
    sense: Sense = ""
    is_inherited: bool = False

    @property
    def is_coordinate(self) -> bool:
        return self.key in AXES and self.node is not None

    def written(self, number: float) -> Written:
        """The datum with another number in it."""
        if not (self.before or self.after):
            return number
        digits = f"{number:.12g}"
        if self.before:
            return self.before + (f"({digits})" if number < 0 else digits) + self.after
        if self.after.startswith("*") and abs(number) in (0, 1):
            return digits.removesuffix("1") + self.after[1:] if number else 0
        return digits + self.after


def data_of(problem: Problem) -> list[Datum]:
    """Every number that can be misread. Zeros count only where a table prints them."""
    names = frozenset((*problem.symbols, *problem.free_variables))
    numbers = [
        datum
        for place, written in _entries(problem, Datum((), ""))
        for datum in _numbers_in(written, place, names)
        if datum.number or datum.position or datum.is_coordinate
    ]
    others = [datum for datum in numbers if not datum.is_coordinate]
    return [*_coordinates([datum for datum in numbers if datum.is_coordinate]), *others]


def with_data(problem: Problem, numbers: Mapping[Datum, float]) -> Problem:
    """The problem with other numbers, unchecked."""
    changed = problem
    for datum, number in numbers.items():
        changed = _replaced(changed, datum.path, datum.written(number))
    return changed.adjusted_from(problem)


def element_ids(table: Table) -> set[str]:
    inner = (value for _, value in table if isinstance(value, Table))
    return {element.id for element in getattr(table, "elements", ())}.union(*map(element_ids, inner))


def _replaced(whole: Changed, path: Path, written: Written) -> Changed:
    step, *rest = path
    inside: Any = whole
    old = inside[step] if isinstance(step, int) else getattr(inside, step)
    new = _replaced(old, tuple(rest), written) if rest else written
    if isinstance(step, int):
        return (*inside[:step], new, *inside[step + 1 :])  # type: ignore[return-value]
    return inside.changed(**{step: new})  # type: ignore[no-any-return]


def _entries(table: Table, place: Datum) -> Iterator[tuple[Datum, Written]]:
    """The values of a table and of those inside it. `place` says where the table stands."""
    place, numeric = _with_owner(table, place), table.dimensions()
    for key, value in table:
        at = replace(place, path=(*place.path, key), key=key, sense=sense_of(table, key))
        for each, leaf in _leaves(value, at):
            if isinstance(leaf, Table):
                yield from _entries(leaf, replace(each, position=()))
            elif key in numeric and leaf is not None:
                yield _with_dof(table, each) if key == "displacements" else each, leaf
    yield from _inherited(table, place)


def _leaves(value: Any, place: Datum) -> Iterator[tuple[Datum, Any]]:
    if not isinstance(value, tuple):
        yield place, value
        return
    for index, item in enumerate(value):
        yield from _leaves(
            item, replace(place, path=(*place.path, index), position=(*place.position, index + 1))
        )


def _with_owner(table: Table, place: Datum) -> Datum:
    name = getattr(table, "id", None)
    node = name if place.key == "nodes" else getattr(table, "node", place.node)
    element = name if place.key == "elements" else getattr(table, "element", place.element)
    return replace(place, node=node, element=element)


def _with_dof(table: Any, place: Datum) -> Datum:
    """Given displacements run node by node."""
    components = getattr(getattr(table, "structure_class", None), "components", ("u", "v"))
    node, at = divmod(place.position[0] - 1, len(components))
    return replace(
        place, node=table.nodes[node].id, component=components[at], sense=sense_of(table, components[at])
    )


def _inherited(table: Table, place: Datum) -> Iterator[tuple[Datum, Written]]:
    section, elements = getattr(table, "section", None), getattr(table, "elements", ())
    if section is None or len(elements) < 2:
        return
    for key in _PER_ELEMENT:
        if key in section.dimensions() and (shared := getattr(section, key)) is not None:
            for index, element in enumerate(elements):
                if getattr(element, key) is None:
                    path = (*place.path, "elements", index, key)
                    yield Datum(path, key, element=element.id, is_inherited=True), shared


def _numbers_in(written: Written, place: Datum, names: frozenset[str]) -> Iterator[Datum]:
    """A value itself, or the factor in front of an expression and the coefficients inside it."""
    if not isinstance(written, str) or not names_in(readings(written, names)[0]):
        yield replace(place, number=Arithmetic()(written))
        return
    text = written.strip()
    if text == place.key and place.path[0] == "probe":
        return  # The coordinate is a variable.
    start = 0
    if product := _PRODUCT.fullmatch(text):
        start = product.start("rest")
        yield replace(
            place, number=float(product["sign"] + (product["number"] or "1")), after=f"*{text[start:]}"
        )
    for match in _COEFFICIENT.finditer(text, start):
        yield replace(place, number=float(match[0]), before=text[: match.start()], after=text[match.end() :])


def _coordinates(coordinates: list[Datum]) -> Iterator[Datum]:
    """A zero among multiples of L is one too. An axis along which all nodes lie alike is not printed."""
    units = {datum.after for datum in coordinates if datum.number and not datum.before}
    for datum in coordinates:
        along = {(each.number, each.after) for each in coordinates if each.key == datum.key}
        if len(along) > 1 and datum.number:
            yield datum
        elif len(along) > 1 and len(units) == 1:
            yield replace(datum, after=next(iter(units)))
