"""The figures of any other method are those of its structure under the plain stiffness method."""

from exercises.topics.structures.frame import figure as frame
from exercises.wording import Text
from reference_solutions.methods.flexure import Flexural
from reference_solutions.methods.structure_method import StructureMethod


def figure(problem: StructureMethod | Flexural, solved: bool) -> str | None:
    return frame.figure(problem.plain(), solved)


def plots(problem: StructureMethod | Flexural) -> list[tuple[Text, str]]:
    return frame.plots(problem.plain())
