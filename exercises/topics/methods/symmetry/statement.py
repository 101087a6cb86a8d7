"""The wording of symmetry problems."""

from exercises.topics.structures.frame.statement import statement as frame_statement
from exercises.wording import Text
from exercises.wording.statement import Statement, quantity
from reference_solutions.algebra.dimensions import LENGTH
from reference_solutions.methods.structure_method import freedom_of
from reference_solutions.methods.symmetry import Symmetry
from reference_solutions.methods.symmetry_halves import cut_nodes


def statement(problem: Symmetry) -> Statement:
    numbers = problem.sample_numbers()
    found = frame_statement(problem.changed(dofs=freedom_of(problem, numbers).axis.labels))
    axis, components = quantity(problem.axis, problem, LENGTH), ", ".join(problem.components)
    found.conventions += [
        Text("convention.left_half", axis=axis),
        Text("convention.half_dofs", components=components),
    ]
    found.conventions += [
        Text("convention.cut_element", element=element, node=node.id)
        for element, node in cut_nodes(problem.mirror(numbers)).items()
    ]
    return found
