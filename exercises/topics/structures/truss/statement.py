"""The wording of truss problems."""

from exercises.topics.structures.tables import (
    axes_convention,
    displacement_table,
    element_table,
    node_table,
    structure_conventions,
    structure_tables,
)
from exercises.wording import Text
from exercises.wording.statement import DataTable, Statement, Words, datum, in_course_signs
from reference_solutions.structures.truss import Truss
from reference_solutions.structures.truss_element import TrussElement


def statement(problem: Truss | TrussElement) -> Statement:
    if isinstance(problem, Truss):
        conventions = [axes_convention(problem), Text("convention.truss"), *structure_conventions(problem)]
        return Statement(
            Text("kind.truss.title"), Text("kind.truss.task"), structure_tables(problem), conventions
        )
    truss = problem.as_truss()
    tables = [node_table(truss), element_table(truss)]
    tables.append(
        DataTable(
            Text("table.axes"),
            [Text("table.node"), Text("table.angle")],
            [[a.node, f"{datum(in_course_signs(a.angle, problem, 'turn'))}°"] for a in problem.axes],
        )
    )
    if problem.displacements:
        dofs = [f"{component}_{node.id}" for node in problem.nodes for component in "uv"]
        tables.append(displacement_table(problem, dofs, problem.displacements))
    notes: list[Words] = [axes_convention(problem), Text("convention.truss"), Text("convention.bar_dofs")]
    notes += [Text("convention.own_axes", node=axes.node) for axes in problem.axes]
    return Statement(Text("kind.truss-element.title"), Text("kind.truss-element.task"), tables, notes)
