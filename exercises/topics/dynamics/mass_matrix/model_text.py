"""A structure with its masses as the tables and the notes of a statement."""

from exercises.topics.plates.plate.statement import element_conventions, node_conventions, plate_element_table
from exercises.topics.structures.tables import axes_convention, structure_tables
from exercises.wording import Text
from exercises.wording.statement import DataTable, Words, datum, with_unit
from reference_solutions.algebra.dimensions import AREA, MASS
from reference_solutions.dynamics.mass_tables import DENSITY, INERTIA, LINE_MASS, MassStructure
from reference_solutions.dynamics.models import Model, add_model
from reference_solutions.plates.plate import Plate
from reference_solutions.schema.problem import Problem
from reference_solutions.steps.chain import Chain
from reference_solutions.structures.tables import RIGID

_COLUMNS = {"rho": ("ρ", DENSITY), "A": ("A", AREA), "rhoA": ("ρA", LINE_MASS)}
_EVERYDAY_MASSES = {1.0: "kg", 1000.0: "t"}


def model_tables(problem: Problem, model: Model) -> list[DataTable]:
    body = model.body_in(problem)
    masses = [_element_masses(problem, model), _point_masses(problem, model)]
    if not isinstance(body, Plate):
        return [*structure_tables(body), *masses]
    nodes, _, supports, springs, _ = structure_tables(body.skeleton())
    return [nodes, _without_empty_columns(plate_element_table(body)), supports, springs, *masses]


def _without_empty_columns(table: DataTable) -> DataTable:
    kept = [at for at in range(len(table.header)) if any(row[at] for row in table.rows)]
    header, *rows = ([row[at] for at in kept] for row in (table.header, *table.rows))
    return DataTable(table.title, header, rows)


def _element_masses(problem: Problem, model: Model) -> DataTable:
    given = model.element_masses()
    keys = [key for key in _COLUMNS if any(key in factors for factors in given.values())]
    header = [with_unit(_COLUMNS[key][0], problem, _COLUMNS[key][1]) for key in keys]
    rows = [[e, *(datum(factors.get(key)) for key in keys)] for e, factors in given.items() if factors]
    return DataTable(Text("table.member_masses"), [Text("table.element"), *header], rows)


def _point_masses(problem: Problem, model: Model) -> DataTable:
    columns = {"m": MASS, "J": INERTIA}
    keys = [key for key in columns if any(getattr(point, key) is not None for point in model.masses)]
    header = [with_unit(key, problem, columns[key]) for key in keys]
    rows = [[point.node, *(datum(getattr(point, key)) for key in keys)] for point in model.masses]
    return DataTable(Text("table.point_masses"), [Text("table.node"), *header], rows)


def model_conventions(problem: Problem, model: Model) -> list[Words]:
    """All that fixes the matrices of `add_model`: axes, the rule for the masses, and the DOFs in order."""
    chain = Chain()
    dofs = add_model(chain, model, problem.sample_numbers())
    notes = mass_conventions(problem, model, with_stiffness=True)
    if "K_free" in chain.steps:
        every = ", ".join(chain.steps["K_free"].layout.axes[0].labels)
        notes.append(Text("convention.massless_condensed", dofs=every))
    return [*notes, Text("convention.prescribed_dofs", dofs=", ".join(dofs.labels))]


def mass_conventions(problem: Problem, model: Model, with_stiffness: bool) -> list[Words]:
    body = model.body
    notes: list[Words] = [axes_convention(problem)]
    if isinstance(body, Plate):
        notes += (element_conventions if with_stiffness else node_conventions)(body)
        notes += [
            Text("convention.plate.turned", node=each.node) for each in body.supports if each.angle != 0
        ]
        notes.append(Text(f"convention.{model.mass}_plates"))
    else:
        notes += _member_conventions(body, model.mass)
    if not all(model.element_masses().values()):
        notes.append(Text("convention.massless_elements"))
    if model.masses:
        notes.append(Text("convention.point_masses"))
    if problem.units and (everyday := _EVERYDAY_MASSES.get(round(problem.units.size(MASS), 9))):
        notes.append(Text("convention.mass_unit", unit=problem.units.name(MASS), everyday=everyday))
    return notes


def _member_conventions(body: MassStructure, rule: str) -> list[Words]:
    bends = "phi" in body.components
    massive = [element for element in body.elements if element.mass_factors(body.section)]
    notes: list[Words] = [Text("convention.members" if bends else "convention.truss")]
    notes += [Text("convention.support_axes", node=each.node) for each in body.supports if each.angle != 0]
    if bends and any(element.hinges for element in body.elements):
        notes.append(Text("convention.hinges"))
    if "u" in body.components and any(e.factors(body.section, "EA") == (RIGID,) for e in body.elements):
        notes.append(Text("convention.rigid"))
    if massive:
        notes.append(Text(f"convention.{rule}_{'members' if bends else 'bars'}"))
    if bends and rule == "consistent" and any(element.hinges for element in massive):
        notes.append(Text("convention.hinged_mass"))
    return notes
