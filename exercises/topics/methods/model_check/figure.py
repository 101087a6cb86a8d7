"""A faulty model has no deformed shape, so its solution shows the same figure."""

from exercises.presenting import figure_of
from reference_solutions.methods.model_check import ModelCheck


def figure(problem: ModelCheck, solved: bool) -> str | None:
    return figure_of(problem.shown_model())
