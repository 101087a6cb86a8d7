"""The figure of a slope-deflection problem."""

from exercises.structures.figure import structure_figure
from reference_solutions.methods.slope_deflection import SlopeDeflection


def figure(problem: SlopeDeflection, solved: bool) -> str | None:
    return structure_figure(problem.plain(), solved)
