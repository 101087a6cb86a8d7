"""The wording of condensation problems."""

from exercises.mistakes.mistake import place
from exercises.topics.structures.frame.statement import statement as frame_statement
from exercises.wording import Text
from exercises.wording.statement import Statement
from reference_solutions.methods.condensation import Condensation
from reference_solutions.methods.structure_method import freedom_of


def statement(problem: Condensation) -> Statement:
    freedom = freedom_of(problem, problem.sample_numbers())
    found = frame_statement(problem.changed(dofs=freedom.axis.labels))
    inner, outer = ", ".join(problem.inner), ", ".join(problem.outer(freedom))
    found.conventions.append(Text("convention.inner_and_outer", inner=inner, outer=outer))
    if problem.group:
        kept = ", ".join(problem.kept(freedom))
        found.conventions.append(
            Text("convention.condensed_group", place=place(problem.group, ()), kept=kept)
        )
    return found
