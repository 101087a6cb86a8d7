"""The wording of plate problems."""

from exercises.topics.structures.tables import axes_convention, structure_conventions, structure_tables
from exercises.wording import Text
from exercises.wording.statement import (
    DataTable,
    Statement,
    Words,
    datum,
    in_course_signs,
    quantity,
    sense_of,
    with_unit,
)
from reference_solutions.algebra.dimensions import LENGTH, NUMBER, STRESS
from reference_solutions.plates.mesh import rule_order
from reference_solutions.plates.meshed import Meshed
from reference_solutions.plates.plate import Plate
from reference_solutions.plates.plate_element import PlateElement
from reference_solutions.plates.tables import Element, Load

_PROPERTIES = {"E": ("E", STRESS), "nu": ("ν", NUMBER), "t": ("t", LENGTH)}


def statement(problem: Plate | PlateElement) -> Statement:
    nodes, _, supports, springs, _ = structure_tables(problem.skeleton())
    tables = [nodes, plate_element_table(problem), supports, springs, _load_table(problem)]
    notes: list[Words] = [axes_convention(problem), *element_conventions(problem)]
    if any(load.element for load in problem.loads):
        notes.append(Text("convention.plate.loads"))
    if isinstance(problem, Plate):
        skeleton = problem.skeleton()
        notes += structure_conventions(skeleton.changed(supports=()))
        notes += [
            Text("convention.plate.turned", node=each.node) for each in problem.supports if each.angle != 0
        ]
    else:
        tables.append(_displacement_table(problem))
    if probe := problem.probe:
        row = [problem.probed.id, datum(probe.r), datum(probe.s)]
        tables.append(DataTable(Text("table.plate.probe"), [Text("table.element"), "r", "s"], [row]))
        notes.append(Text("convention.plate.probe"))
        if probe.variables:
            notes.append(Text("convention.plate.variables", names=probe.variables))
        if problem.conventions.y == "down":
            notes.append(Text("convention.plate.y_down"))
    task = Text(f"kind.{problem.kind}.task", state=Text(f"convention.plate.{problem.state}"))
    return Statement(Text(f"kind.{problem.kind}.title"), task, tables, notes)


def plate_element_table(problem: Meshed) -> DataTable:
    optional = any(element.extra for element in problem.elements)
    header: list[Words] = [Text("table.element"), Text("table.plate.corners")]
    header += [Text("table.plate.extra")] * optional
    header += [with_unit(symbol, problem, dimension) for symbol, dimension in _PROPERTIES.values()]
    rows = []
    for element in problem.elements:
        row = [element.id, ", ".join(element.nodes)]
        if optional:
            row.append(", ".join(f"{number}: {node}" for number, node in sorted(element.extra.items())))
        rows.append(row + [datum(element.given(key, problem.section)) for key in _PROPERTIES])
    return DataTable(Text("table.elements"), header, rows)


def element_conventions(problem: Meshed) -> list[Words]:
    """The plane state, the local numbers and the integration rules."""
    state = Text("convention.plate.state", state=Text(f"convention.plate.{problem.state}"))
    rules = {repr(rule): rule for element in problem.elements for rule in _rule(element, problem.gauss)}
    return [state, *node_conventions(problem), *rules.values()]


def node_conventions(problem: Meshed) -> list[Words]:
    notes: list[Words] = []
    for corners in sorted({len(element.nodes) for element in problem.elements}):
        notes.append(Text(f"convention.plate.corners_{corners}"))
        if any(element.extra and len(element.nodes) == corners for element in problem.elements):
            notes.append(Text(f"convention.plate.extra_{corners}"))
    return [*notes, Text("convention.plate.element_dofs")]


def _rule(element: Element, gauss: int | None) -> list[Text]:
    order = rule_order(element, gauss)
    if len(element.nodes) == 4:
        return [Text("convention.plate.gauss", nodes=len(element.all_nodes), order=order)]
    return [Text(f"convention.plate.triangle_rule_{order}")] if element.extra else []


def _load(load: Load, problem: Meshed) -> str:
    found = []
    for key in load.components:
        if (value := getattr(load, key)) is not None:
            ends = (
                in_course_signs(end, problem, sense_of(load, key))
                for end in (value if isinstance(value, tuple) else [value])
            )
            found.append(
                f"{key} = " + " … ".join(quantity(end, problem, load.dimensions()[key]) for end in ends)
            )
    return ", ".join(found)


def _load_table(problem: Meshed) -> DataTable:
    def place(load: Load) -> Text:
        if load.edge:
            return Text("table.plate.edge", element=load.element, start=load.edge[0], end=load.edge[1])
        return (
            Text("place.node", id=load.node) if load.node else Text("table.plate.body", element=load.element)
        )

    rows: list[list[Words]] = [[place(load), _load(load, problem)] for load in problem.loads]
    return DataTable(Text("table.loads"), [Text("table.on"), Text("table.load")], rows)


def _displacement_table(problem: PlateElement) -> DataTable:
    values = problem.displacements or ()
    rows = [
        [node.id, datum(u), datum(in_course_signs(v, problem, "y"))]
        for node, u, v in zip(problem.nodes, values[::2], values[1::2], strict=False)
    ]
    header: list[Words] = [Text("table.node"), *(with_unit(component, problem, LENGTH) for component in "uv")]
    return DataTable(Text("table.displacements"), header, rows)
