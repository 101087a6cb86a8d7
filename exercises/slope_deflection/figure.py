"""The figures are those of the same structure under the plain stiffness method."""

from exercises.frame.method_figure import figure, plots

__all__ = ["figure", "plots"]
