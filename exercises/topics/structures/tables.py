"""The data of a structure as the tables of its statement."""

from collections.abc import Sequence

from exercises.wording import Text
from exercises.wording.statement import (
    DataTable,
    Words,
    datum,
    in_course_signs,
    quantity,
    sense_of,
    with_unit,
)
from reference_solutions.algebra.arithmetic import Written
from reference_solutions.algebra.dimensions import LENGTH
from reference_solutions.schema.fields import COMMON_DIMENSIONS, Table
from reference_solutions.schema.problem import Problem
from reference_solutions.structures.dofs import dof_axis
from reference_solutions.structures.structure import Structure
from reference_solutions.structures.tables import ENDS, RIGID, Element, Load, Support


def structure_tables(structure: Structure) -> list[DataTable]:
    springs = [
        [spring.node, spring.dof, quantity(spring.k, structure, spring.dimensions()["k"])]
        for spring in structure.springs
    ]
    return [
        node_table(structure),
        element_table(structure),
        DataTable(
            Text("table.supports"),
            [Text("table.node"), Text("table.holds")],
            [[support.node, _support(support, structure)] for support in structure.supports],
        ),
        DataTable(Text("table.springs"), [Text("table.node"), Text("table.direction"), "k"], springs),
        load_table(structure),
    ]


def node_table(structure: Structure) -> DataTable:
    axes = "xy" if "u" in structure.components else "x"
    header: list[Words] = [Text("table.node"), *(with_unit(axis, structure, LENGTH) for axis in axes)]
    rows = [
        [
            node.id,
            *(datum(in_course_signs(getattr(node, axis), structure, sense_of(node, axis))) for axis in axes),
        ]
        for node in structure.nodes
    ]
    return DataTable(Text("table.nodes"), header, rows)


def _properties(element: Element, structure: Structure) -> dict[str, Words]:
    found: dict[str, Words] = {}
    if "u" in structure.components and (axial := element.factors(structure.section, "EA")):
        found |= zip(["EA"] if len(axial) == 1 else "EA", map(datum, axial), strict=True)
        if axial == (RIGID,):
            found["EA"] = Text("table.rigid")
        if (area := structure.section.A if element.A is None else element.A) is not None:
            found["A"] = datum(area)
    if "phi" in structure.components and (bending := element.factors(structure.section, "EI")):
        found |= zip(["EI"] if len(bending) == 1 else "EI", map(datum, bending), strict=True)
    return found


def element_table(structure: Structure) -> DataTable:
    properties = [_properties(element, structure) for element in structure.elements]
    keys = [key for key in ("E", "A", "I", "EA", "EI") if any(key in found for found in properties)]
    header: list[Words] = [Text("table.element"), Text("table.from"), Text("table.to")]
    header += [with_unit(key, structure, COMMON_DIMENSIONS[key] or LENGTH) for key in keys]
    rows: list[list[Words]] = [
        [element.id, *element.nodes, *(found.get(key, "") for key in keys)]
        for element, found in zip(structure.elements, properties, strict=True)
    ]
    if "phi" in structure.components and any(element.hinges for element in structure.elements):
        header.append(Text("table.hinges"))
        for row, element in zip(rows, structure.elements, strict=True):
            ends = zip(ENDS, element.nodes, strict=True)
            row.append(", ".join(node for end, node in ends if end in element.hinges))
    return DataTable(Text("table.elements"), header, rows)


def _values(table: Table, structure: Structure, keys: tuple[str, ...]) -> str:
    found = []
    for key in keys:
        if (value := getattr(table, key)) is not None:
            ends = [
                in_course_signs(end, structure, sense_of(table, key))
                for end in (value if isinstance(value, tuple) else (value,))
            ]
            printed = " … ".join(quantity(end, structure, table.dimensions()[key]) for end in ends)
            printed += "" if isinstance(value, str) else _FIXED_UNITS.get(key, "")
            # "q = -q" would be nonsense.
            found.append(printed if key in structure.symbols else f"{_SYMBOLS.get(key, key)} = {printed}")
    return ", ".join(found)


_SYMBOLS = {"dT": "ΔT", "alpha": "α", "misfit": "ΔL"}
_FIXED_UNITS = {"dT": " K", "alpha": " /K", "phi": " rad"}


def _support(support: Support, structure: Structure) -> Words:
    words: Words = ", ".join(support.fix)
    if support.angle != 0:
        words = Text(
            "table.turned", holds=words, angle=datum(in_course_signs(support.angle, structure, "turn"))
        )
    if settles := _values(support.settle, structure, ("u", "v", "phi")):
        words = Text("table.settles", holds=words, by=settles)
    return words


def _load(load: Load, structure: Structure) -> Words:
    words: Words = _values(load, structure, ("Fx", "Fy", "q", "P", "M", "dT", "misfit"))
    if load.q is not None or load.P is not None:
        words = Text(f"table.along.{load.axis}", load=words)
    if load.projected:
        words = Text("table.projected", load=words)
    if load.at is not None:
        words = Text("table.at", load=words, at=quantity(load.at, structure, LENGTH))
    if load.gradient is not None:
        per = f" K/{structure.units.length}" if structure.units and not isinstance(load.gradient, str) else ""
        words = Text(
            "table.gradient",
            load=Text("table.then", first=words) if words else "",
            gradient=datum(in_course_signs(load.gradient, structure, "y")) + per,
        )
    if load.alpha is not None:
        words = Text("table.with", load=words, value=_values(load, structure, ("alpha",)))
    return Text("table.misfit", load=words) if load.misfit is not None else words


def load_table(structure: Structure) -> DataTable:
    rows = [
        [
            Text("place.node", id=load.node) if load.node else Text("place.element", ids=load.element),
            _load(load, structure),
        ]
        for load in structure.loads
    ]
    return DataTable(Text("table.loads"), [Text("table.on"), Text("table.load")], rows)


def axes_convention(problem: Problem) -> Text:
    own = problem.conventions
    return Text(
        "convention.axes", y=Text(f"convention.y_{own.y}"), moments=Text(f"convention.moments_{own.moments}")
    )


def structure_conventions(structure: Structure) -> list[Words]:
    """The order of the DOFs and the turned axes, which every answer depends on."""
    found: list[Words] = [
        Text("convention.prescribed_dofs", dofs=", ".join(structure.dofs))
        if structure.dofs
        else Text("convention.dof_order", components=", ".join(structure.components)),
        Text("convention.reactions"),
    ]
    turned = [support.node for support in structure.supports if support.angle != 0]
    return found + [Text("convention.turned", node=node) for node in turned]


def displacement_table(problem: Problem, dofs: Sequence[str], values: Sequence[Written]) -> DataTable:
    """The given displacements of a single element."""
    axis = dof_axis(dofs)
    header = [with_unit(dof, problem, of) for dof, of in zip(dofs, axis.dimensions, strict=True)]
    given = zip(values, axis.senses, strict=True)
    row = [datum(in_course_signs(value, problem, sense)) for value, sense in given]
    return DataTable(Text("table.displacements"), header, [row])
