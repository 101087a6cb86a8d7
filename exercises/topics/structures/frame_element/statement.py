"""The wording of problems on one frame member."""

from exercises.topics.structures.tables import axes_convention, element_table, load_table, node_table
from exercises.wording import Text
from exercises.wording.statement import DataTable, Statement, Words, datum, in_course_signs, with_unit
from reference_solutions.structures.dofs import dof_axis
from reference_solutions.structures.frame_element import BendingElement, FrameElement


def statement(problem: FrameElement) -> Statement:
    notes: list[Words] = [axes_convention(problem), Text("convention.members"), order_convention(problem)]
    if problem.elements[0].hinges:
        notes.append(Text("convention.hinged_element"))
    if problem.loads:
        notes.append(Text("convention.fixed_end"))
    if problem.displacements:
        notes.append(Text("convention.given_globally"))
    return Statement(
        Text("kind.frame-element.title"), Text("kind.frame-element.task"), element_tables(problem), notes
    )


def order_convention(problem: BendingElement) -> Text:
    return Text("convention.element_dofs", components=problem.structure_class.components)


def element_tables(problem: BendingElement) -> list[DataTable]:
    structure = problem.as_structure()
    tables = [node_table(structure), element_table(structure), load_table(structure)]
    if problem.displacements:
        dofs = dof_axis(problem.dofs)
        header = [with_unit(dof, problem, of) for dof, of in zip(dofs.labels, dofs.dimensions, strict=True)]
        given = zip(problem.displacements, dofs.senses, strict=True)
        row = [datum(in_course_signs(value, problem, sense)) for value, sense in given]
        tables.append(DataTable(Text("table.displacements"), header, [row]))
    return tables
