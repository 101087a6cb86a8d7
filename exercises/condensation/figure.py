"""The figure of a structure that is to be condensed."""

from exercises.structures.figure import structure_figure
from reference_solutions.methods.condensation import Condensation


def figure(problem: Condensation, solved: bool) -> str | None:
    return structure_figure(problem, solved)
