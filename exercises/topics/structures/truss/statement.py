"""The wording of truss problems."""

from exercises.topics.structures.tables import (
    axes_convention,
    element_table,
    node_table,
    structure_conventions,
    structure_tables,
)
from exercises.wording import Text
from exercises.wording.statement import DataTable, Statement, Words, datum, in_course_signs, with_unit
from reference_solutions.algebra.dimensions import LENGTH
from reference_solutions.structures.dofs import Dof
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
        dofs = [Dof(component, node.id) for node in problem.nodes for component in "uv"]
        header = [with_unit(dof.name, problem, LENGTH) for dof in dofs]
        given = zip(problem.displacements, dofs, strict=True)
        row = [datum(in_course_signs(value, problem, dof.sense)) for value, dof in given]
        tables.append(DataTable(Text("table.displacements"), header, [row]))
    notes: list[Words] = [axes_convention(problem), Text("convention.truss"), Text("convention.bar_dofs")]
    notes += [Text("convention.own_axes", node=axes.node) for axes in problem.axes]
    return Statement(Text("kind.truss-element.title"), Text("kind.truss-element.task"), tables, notes)
