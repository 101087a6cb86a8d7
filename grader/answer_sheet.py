"""Answer sheets as text: a blank one to fill in, and one that holds given values."""

from collections.abc import Mapping

import numpy as np

from exercises.key import Key
from exercises.statement import DataTable, Words, part_title, statement_of
from exercises.wording import Text, say
from grader.numbers import printed
from grader.solving import entry_units
from reference_solutions.arrays import Array


def part_units(key: Key, name: str) -> str:
    """The units that occur in a part, in no order that would give its entries away."""
    units = None if key.problem.symbols else entry_units(key.layout(name), key.problem.units)
    return ", ".join(sorted(filter(None, set(np.ravel(units or "").tolist()))))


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


def blank_sheet(key: Key, language: str) -> str:
    title = " ".join(say(statement_of(key).title, language).split())
    lines = [f"# {line}" for line in (title, *Text("report.template")(language).splitlines())]
    for name in key.ask:
        units = part_units(key, name)
        described = part_title(key.chain.steps[name])(language) + (f" [{units}]" if units else "")
        lines += ["", f"# {described}", f"{key.name_of(name)} = "]
    return "\n".join(lines) + "\n"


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
