"""Answer sheets as text: a blank one to fill in, and one that holds given values."""

from collections.abc import Mapping

import numpy as np

from exercises.key import Key
from exercises.presenting import statement_of
from exercises.wording import Text, say
from exercises.wording.statement import DataTable, Words, part_title
from grader.documents.numbers import printed
from grader.reading.names.spelling import folded
from grader.results.solving import entry_units
from reference_solutions.algebra.arrays import Array


def part_units(key: Key, name: str) -> str:
    """The units that occur in a part, in no order that would give its entries away."""
    units = None if key.problem.symbols else entry_units(key.layout(name), key.problem.units)
    if np.ndim(units or "") == 2:  # The zeros of a rotation matrix would be lengths.
        units = np.ravel(units or "")[key.value(name)[0] != 0].tolist()
    return ", ".join(sorted(filter(None, set(np.ravel(units or "").tolist()))))


def takes_dofs(key: Key) -> bool:
    """Whether a student may declare their own free DOFs."""
    return bool(key.free_dofs) and key.problem.with_own_dofs(tuple(map(folded, key.free_dofs))) is not None


def hand_in_table(key: Key) -> DataTable:
    """The asked parts, each with its meaning, units and points."""
    header = [Text(f"report.{heading}") for heading in ("part", "what", "unit", "weight")]
    rows: list[list[Words]] = [
        [
            key.name_of(name),
            part_title(key.chain.steps[name]),
            part_units(key, name),
            printed(key.problem.points.get(name, 1)),
        ]
        for name in key.ask
    ]
    if not any(row[2] for row in rows):
        return DataTable(Text("report.hand_in"), header[:2] + header[3:], [row[:2] + row[3:] for row in rows])
    return DataTable(Text("report.hand_in"), header, rows)


def problem_title(key: Key, language: str) -> str:
    return " ".join(say(statement_of(key).title, language).split())


def part_description(key: Key, name: str, language: str) -> str:
    units = part_units(key, name)
    return part_title(key.chain.steps[name])(language) + (f" [{units}]" if units else "")


def blank_sheet(key: Key, language: str) -> str:
    lines = [
        f"# {line}"
        for line in (problem_title(key, language), *Text("report.template")(language).splitlines())
    ]
    return "\n".join(lines + blank_parts(key, language)) + "\n"


def blank_parts(key: Key, language: str) -> list[str]:
    parts = (
        ("", f"# {part_description(key, name, language)}", f"{key.name_of(name)} = ") for name in key.ask
    )
    return [line for part in parts for line in part]


def filled_sheet(values: Mapping[str, Array], figures: int) -> str:
    """The values as a student would type them."""
    lines = []
    for name, value in values.items():
        cells = [[printed(entry, figures) for entry in row] for row in np.atleast_2d(value).tolist()]
        width = max(len(cell) for row in cells for cell in row) if len(cells) > 1 else 0
        rows = ("\n" + " " * (len(name) + 4)).join(
            " ".join(cell.rjust(width) for cell in row) for row in cells
        )
        lines.append(f"{name} = [{rows}]" if np.ndim(value) else f"{name} = {rows}")
    return "\n".join(lines) + "\n"
