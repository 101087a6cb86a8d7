"""The wording of beam and frame problems."""

from exercises.mistake import place
from exercises.statement import Statement, Words
from exercises.structures.tables import axes_convention, structure_conventions, structure_tables
from exercises.wording import Text
from reference_solutions.structures.frame import Frame
from reference_solutions.structures.tables import RIGID


def statement(problem: Frame) -> Statement:
    notes: list[Words] = [
        axes_convention(problem),
        Text("convention.members"),
        *structure_conventions(problem),
    ]
    if any(element.hinges for element in problem.elements):
        notes.append(Text("convention.hinges"))
    if next(problem.other_models(), None):
        notes.append(Text("convention.pinned_ends"))
    if "u" in problem.components and any(
        e.factors(problem.section, "EA") == (RIGID,) for e in problem.elements
    ):
        notes.append(Text("convention.rigid"))
    if problem.overhangs:
        notes.append(Text("convention.overhangs", place=place(problem.overhangs, ())))
    kind = f"kind.{problem.kind}"
    return Statement(Text(f"{kind}.title"), Text(f"{kind}.task"), structure_tables(problem), notes)
