"""The figures are those of the same structure under the plain stiffness method."""

from exercises.frame import figure as frame
from exercises.wording import Text
from reference_solutions.methods.slope_deflection import SlopeDeflection


def figure(problem: SlopeDeflection, solved: bool) -> str | None:
    return frame.figure(problem.plain(), solved)


def plots(problem: SlopeDeflection) -> list[tuple[Text, str]]:
    return frame.plots(problem.plain())
