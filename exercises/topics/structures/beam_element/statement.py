"""The wording of problems on one beam element."""

from exercises.topics.structures.frame_element.statement import element_tables, order_convention
from exercises.topics.structures.tables import axes_convention
from exercises.wording import Text
from exercises.wording.statement import DataTable, Statement, Words, datum, with_unit
from reference_solutions.algebra.dimensions import LENGTH
from reference_solutions.structures.beam_element import BeamElement


def statement(problem: BeamElement) -> Statement:
    tables = element_tables(problem)
    notes: list[Words] = [axes_convention(problem), order_convention(problem)]
    if problem.at is not None:
        tables.append(
            DataTable(Text("table.station"), [with_unit("x", problem, LENGTH)], [[datum(problem.at)]])
        )
        notes.append(Text("convention.shape_functions"))
    if problem.displacements and problem.loads:
        notes.append(Text("convention.interpolated"))
    if problem.loads:
        notes.append(Text("convention.consistent_loads"))
    return Statement(Text("kind.beam-element.title"), Text("kind.beam-element.task"), tables, notes)
