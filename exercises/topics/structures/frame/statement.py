"""The wording of beam and frame problems."""

from exercises.mistakes.mistake import place
from exercises.topics.structures.tables import axes_convention, structure_conventions, structure_tables
from exercises.wording import Text
from exercises.wording.statement import DataTable, Statement, Words, datum, with_unit
from reference_solutions.algebra.dimensions import LENGTH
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
    notes += section_conventions(problem)
    kind = f"kind.{problem.kind}"
    tables = [*structure_tables(problem), cut_table(problem)]
    return Statement(Text(f"{kind}.title"), Text(f"{kind}.task"), tables, notes)


def cut_table(problem: Frame) -> DataTable:
    header: list[Words] = [Text("table.cut"), Text("table.element"), with_unit("x", problem, LENGTH)]
    return DataTable(Text("table.cuts"), header, [[c.id, c.element, datum(c.at)] for c in problem.cuts])


def section_conventions(problem: Frame) -> list[Words]:
    """The signs and the order of N, V and M, in words that hold whichever way y and moments count."""
    if not problem.cuts and not problem.extremes:
        return []
    is_frame = "u" in problem.components
    forces = "N, V, M" if is_frame else "V, M"
    notes: list[Words] = [Text("convention.section_signs")]
    if is_frame:
        notes.append(Text("convention.tension"))
    if problem.cuts:
        notes.append(Text("convention.cuts", forces=forces))
    if {cut.element for cut in problem.cuts} & {ld.element for ld in problem.loads if ld.at is not None}:
        notes.append(Text("convention.cut_at_load"))
    if problem.extremes:
        notes.append(Text("convention.extremes", forces=forces))
    return notes
