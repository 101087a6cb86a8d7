"""The figure of a beam or a frame, and the diagrams of its section forces."""

from exercises.key import key_of
from exercises.topics.structures.figures.model import structure_figure
from exercises.topics.structures.frame.diagrams import Diagrams
from exercises.wording import Text
from reference_solutions.algebra.arithmetic import Arithmetic
from reference_solutions.structures.deflections import deflected_lines
from reference_solutions.structures.frame import Frame


def figure(problem: Frame, solved: bool) -> str | None:
    lines = deflected_lines(problem, Arithmetic(key_of(problem).points[0])) if solved else None
    return structure_figure(problem, solved, lines)


def plots(problem: Frame) -> list[tuple[Text, str]]:
    """The diagrams of N, V and M as SVG, each with its caption. A beam has no N."""
    diagrams = Diagrams(problem)
    return [(diagrams.caption(f), diagrams.svg(f)) for f in ("NVM" if "u" in problem.components else "VM")]
