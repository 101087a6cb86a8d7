"""The figure of a beam or a frame."""

from exercises.structures.figure import structure_figure
from reference_solutions.structures.frame import Frame


def figure(problem: Frame, solved: bool) -> str | None:
    return structure_figure(problem, solved)
