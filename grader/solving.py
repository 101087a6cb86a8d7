"""The solution of a problem as a result: every part with its labels, units and closed form."""

from collections.abc import Iterable
from typing import Any

import numpy as np

from exercises.key import Key
from exercises.statement import part_title
from exercises.wording import Text
from grader.results import Numbers, PartSolution, Solution, Strings
from reference_solutions.dimensions import NUMBER
from reference_solutions.errors import NoClosedFormError
from reference_solutions.layout import Layout
from reference_solutions.units import Units

_MOST_EXACT_ENTRIES = 20_000


def entry_numbers(positions: Iterable[int], shape: tuple[int, ...]) -> list[list[int]]:
    """Positions counted row by row, as [row, column] from 1."""
    width = shape[1] if len(shape) == 2 else 1
    return [[int(at) // width + 1, int(at) % width + 1] for at in positions]


def entry_units(layout: Layout, units: Units | None) -> Any:
    if units is None:
        return None
    names = {dimension: units.name(dimension) for dimension in layout.groups}
    if layout.angles and NUMBER in names:
        names[NUMBER] = "rad"
    if len(names) <= 1:
        return next(iter(names.values()), None) or None
    return np.reshape([names[dimension] for dimension in layout.dimensions], layout.shape).tolist()


def course_name(key: Key, name: str) -> str | None:
    """What the course calls a part, where that differs."""
    return own if (own := key.name_of(name)) != name else None


def closed_forms(key: Key, names: Iterable[str]) -> dict[str, Any]:
    """The parts `names` as SymPy expressions."""
    if key.size > _MOST_EXACT_ENTRIES:
        raise NoClosedFormError("there is no exact solution of a readable size: the model is too large")
    from reference_solutions.exact import ExactArithmetic

    numbers = ExactArithmetic(key.points[0], signed=key.problem.free_variables)
    try:
        return key.problem.chain(numbers).evaluate(names, numbers.tidy)
    except NoClosedFormError as error:
        advice = "give some of the symbols as numbers" if key.problem.symbols else "solve it without --exact"
        raise NoClosedFormError(f"there is no exact solution of a readable size: {error}; {advice}") from None


def solution_of(key: Key, exact: bool, language: str, only: Iterable[str] | None = None) -> Solution:
    symbolic = bool(key.points[0])
    names = list(key.chain.parts if only is None else only)
    closed = closed_forms(key, names) if exact or symbolic else {}
    parts = {name: _part(key, name, closed, language) for name in names}
    open_parts = [name for name, part in parts.items() if part.undetermined]
    return Solution(
        parts=parts,
        symbols=list(key.problem.variables()) if closed else None,
        notes=[Text("solution.undetermined", parts=open_parts)(language)] if open_parts else None,
    )


def _part(key: Key, name: str, closed: dict[str, Any], language: str) -> PartSolution:
    layout, exact = key.layout(name), None
    if closed:
        from reference_solutions.exact import written

        exact = np.reshape(
            [written(entry) for entry in key.signed(name, np.ravel(closed[name]))], layout.shape
        ).tolist()
    value = None if key.problem.symbols else key.value(name)[0].reshape(layout.shape).tolist()
    return labelled(key, name, part_title(key.chain.steps[name])(language), value, exact)


def labelled(key: Key, name: str, title: str, value: Numbers | None, exact: Strings | None) -> PartSolution:
    """Values under the labels and units of the step `name`."""
    layout = key.layout(name)
    return PartSolution.model_construct(
        value=value,
        exact=exact,
        rows=None if layout.rows is None else list(layout.rows.labels),
        columns=None if layout.columns is None else list(layout.columns.labels),
        title=title,
        name=course_name(key, name),
        unit=None if key.problem.symbols else entry_units(layout, key.problem.units),
        undetermined=entry_numbers(layout.undetermined, layout.shape) or None,
    )
