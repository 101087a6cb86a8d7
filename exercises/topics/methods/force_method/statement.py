"""The wording of force-method problems."""

from exercises.topics.methods.slope_deflection.statement import flexural_statement
from exercises.wording import Text
from exercises.wording.statement import DataTable, Statement, Words
from reference_solutions.methods.flexure import end_names
from reference_solutions.methods.force_method import ForceMethod
from reference_solutions.methods.force_method_statics import Redundant
from reference_solutions.structures.freedom import Freedom


def _described(problem: ForceMethod, redundant: Redundant) -> Text:
    if redundant.dof:
        return Text(f"table.redundant.{redundant.dof}", node=redundant.node)
    element = next(element for element in problem.elements if element.id == redundant.element)
    return Text("table.redundant.hinge", element=element.id, node=element.nodes[redundant.hinge == "end"])


def statement(problem: ForceMethod) -> Statement:
    geometry = problem.geometry(problem.sample_numbers())
    notes: list[Words] = [
        Text("convention.sagging_moments", names=", ".join(end_names(problem))),
        Text("convention.flexibilities"),
        Text(
            "convention.listed_reactions", dofs=", ".join(geometry.dofs[at] for at in Freedom(geometry).held)
        ),
    ]
    if any(value is not None for support in problem.supports for _, value in support.settle):
        notes.append(Text("convention.settled_gaps"))
    found = flexural_statement(problem, notes)
    rows: list[list[Words]] = [
        [name, _described(problem, redundant)]
        for name, redundant in zip(problem.gap_axis().labels, problem.redundants, strict=True)
    ]
    header = [Text("table.redundant.name"), Text("table.redundant.meaning")]
    found.tables.append(DataTable(Text("table.redundant.title"), header, rows))
    return found
