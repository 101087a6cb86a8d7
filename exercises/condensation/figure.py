"""The figures are those of the same structure under the plain stiffness method."""

from exercises.frame import figure as frame
from exercises.wording import Text
from reference_solutions.methods.condensation import Condensation


def figure(problem: Condensation, solved: bool) -> str | None:
    return frame.figure(problem.plain(), solved)


def plots(problem: Condensation) -> list[tuple[Text, str]]:
    return frame.plots(problem.plain())
