"""The solution of a problem as a result: every part with its labels, units and closed form."""

from collections.abc import Collection, Iterable
from contextlib import suppress
from typing import Any

import numpy as np

from exercises.key import Key
from exercises.presenting import right_choice
from exercises.screening.fairness import cautions
from exercises.wording import Text, say
from exercises.wording.statement import part_title
from grader.results import Numbers, PartSolution, Solution, Strings
from reference_solutions.algebra.dimensions import NUMBER
from reference_solutions.errors import NoClosedFormError
from reference_solutions.schema.units import Units
from reference_solutions.steps.layout import Layout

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


def closed_forms(key: Key, names: Collection[str]) -> dict[str, Any]:
    """The parts `names` as SymPy expressions. Some kinds of problem may leave out those that have none."""
    if key.size > _MOST_EXACT_ENTRIES:
        raise NoClosedFormError("there is no exact solution of a readable size: the model is too large")
    from reference_solutions.algebra.exact import ExactArithmetic

    problem = key.problem
    numbers = ExactArithmetic(key.points[0], signed=problem.free_variables)
    values: dict[str, Any] = {}
    try:
        for step in problem.chain(numbers).leading_to(names):
            with suppress(*[NoClosedFormError] if problem.partly_exact and not problem.symbols else []):
                if all(need in values for need in step.needs):
                    values[step.name] = numbers.tidy(step.compute(*[values[need] for need in step.needs]))
    except NoClosedFormError as error:
        advice = "give some of the symbols as numbers" if problem.symbols else "solve it without --exact"
        raise NoClosedFormError(f"there is no exact solution of a readable size: {error}; {advice}") from None
    return values


def solution_of(key: Key, exact: bool, language: str, only: Iterable[str] | None = None) -> Solution:
    names = list(key.chain.parts if only is None else only)
    closed = closed_forms(key, names) if exact or key.points[0] else None
    parts = {name: _part(key, name, (closed or {}).get(name), language) for name in names}
    remarks = {
        "undetermined": [name for name, part in parts.items() if part.undetermined],
        "no_closed_form": [name for name in names if closed is not None and name not in closed],
    }
    notes = [Text(f"solution.{remark}", parts=found)(language) for remark, found in remarks.items() if found]
    return Solution(
        figures=key.figures,
        parts=parts,
        symbols=None if closed is None else list(key.problem.variables()),
        notes=notes or None,
        warnings=cautions(key) or None,
    )


def _part(key: Key, name: str, closed: Any, language: str) -> PartSolution:
    layout, values, exact = key.layout(name), key.value(name), None
    if closed is not None:
        from reference_solutions.algebra.simplifying import written

        exact = np.reshape(
            [written(entry) for entry in key.signed(name, np.ravel(closed))], layout.shape
        ).tolist()
    is_symbolic = key.problem.symbols or not np.allclose(values, values[0], rtol=1e-9, atol=0)
    value = None if is_symbolic else values[0].reshape(layout.shape).tolist()
    part = labelled(key, name, part_title(key.chain.steps[name])(language), value, exact)
    return (
        part.model_copy(update={"words": say(words, language)})
        if (words := right_choice(key, name))
        else part
    )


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
