"""The wording of problems on one frame member."""

from exercises.topics.structures.tables import (
    axes_convention,
    displacement_table,
    element_table,
    load_table,
    node_table,
)
from exercises.wording import Text
from exercises.wording.statement import DataTable, Statement, Words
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
        tables.append(displacement_table(problem, problem.dofs, problem.displacements))
    return tables
