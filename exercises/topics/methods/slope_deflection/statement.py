"""The wording of slope-deflection problems. It fixes the unknowns and the form of each equation."""

from exercises.mistakes.mistake import place
from exercises.topics.structures.tables import axes_convention, structure_tables
from exercises.wording import Text
from exercises.wording.statement import Statement, Words
from reference_solutions.methods.flexure import Flexural, end_names
from reference_solutions.methods.slope_deflection import SlopeDeflection
from reference_solutions.structures.dofs import dof_named
from reference_solutions.structures.freedom import Freedom


def flexural_statement(problem: Flexural, own: list[Words]) -> Statement:
    """The structure and its signs, followed by a method's `own` conventions."""
    notes: list[Words] = [axes_convention(problem), Text("convention.only_bending")]
    notes += [Text("convention.support_axes", node=each.node) for each in problem.supports if each.angle != 0]
    if problem.overhangs:
        notes.append(Text("convention.overhangs", place=place(problem.overhangs, ())))
    kind = f"kind.{problem.kind}"
    return Statement(
        Text(f"{kind}.title"), Text(f"{kind}.task"), structure_tables(problem.plain()), notes + own
    )


def statement(problem: SlopeDeflection) -> Statement:
    unknowns = Freedom(problem.geometry(problem.sample_numbers())).axis.labels
    notes: list[Words] = [
        Text("convention.end_moments", names=", ".join(end_names(problem))),
        Text("convention.joint_unknowns", dofs=", ".join(unknowns)),
        Text("convention.joint_equation"),
    ]
    if not all(dof_named(name).is_rotation for name in unknowns):
        notes.append(Text("convention.sway_equation"))
    if any(element.hinges for element in problem.elements):
        notes.append(Text("convention.modified_stiffness"))
    return flexural_statement(problem, notes)
