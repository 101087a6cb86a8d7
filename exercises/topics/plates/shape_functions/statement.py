"""The wording of problems on the shape functions of one element."""

from exercises.wording import Text
from exercises.wording.statement import DataTable, Statement, Words, datum, with_unit
from reference_solutions.algebra.dimensions import LENGTH
from reference_solutions.plates.shape_functions import ShapeFunctions


def statement(problem: ShapeFunctions) -> Statement:
    element, nodes = problem.elements[0], {node.id: node for node in problem.nodes}
    header: list[Words] = [Text("table.node"), Text("table.shape_function"), "r", "s"]
    header += [with_unit(axis, problem, LENGTH) for axis in "xy"]
    shape = problem.shape
    rows = [
        [node, f"h_{number}", *map(datum, (*natural, nodes[node].x, nodes[node].y))]
        for node, number, natural in zip(
            element.all_nodes, shape.numbers, shape.natural_coordinates, strict=True
        )
    ]
    tables = [DataTable(Text("table.nodes"), header, rows)]
    probe = problem.probe
    if len(probe.variables) < 2:
        tables.append(DataTable(Text("table.natural_point"), ["r", "s"], [[datum(probe.r), datum(probe.s)]]))
    return Statement(
        Text("kind.shape-functions.title"),
        Text(f"kind.shape-functions.{'task_in' if probe.variables else 'task'}", names=probe.variables),
        tables,
        [Text("convention.function_order"), Text("convention.mapping")],
    )
