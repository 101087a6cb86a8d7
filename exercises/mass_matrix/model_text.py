"""A structure with its masses as the tables, the notes and the figure of a statement."""

from exercises.drawing.canvas import Pen
from exercises.statement import DataTable, Words, datum, with_unit
from exercises.structures.figure import draw_model
from exercises.structures.figure_dimensions import draw_dimensions
from exercises.structures.figure_scene import Scene
from exercises.structures.tables import axes_convention, structure_tables
from exercises.wording import Text
from reference_solutions.arithmetic import Arithmetic
from reference_solutions.chain import Chain
from reference_solutions.dimensions import AREA, MASS
from reference_solutions.dynamics.mass_tables import DENSITY, INERTIA, LINE_MASS, MassStructure
from reference_solutions.dynamics.models import Model, add_model
from reference_solutions.problem import Problem
from reference_solutions.structures.tables import RIGID

_COLUMNS = {"rho": ("ρ", DENSITY), "A": ("A", AREA), "rhoA": ("ρA", LINE_MASS)}
_EVERYDAY_MASSES = {1: "kg", 1000: "t"}
_MASS = Pen(1.2, layer=1)


def model_tables(problem: Problem, model: Model) -> list[DataTable]:
    body = model.body_in(problem)
    return [*structure_tables(body), _member_masses(body), _point_masses(problem, model)]


def _member_masses(body: MassStructure) -> DataTable:
    given = {element.id: element.mass_factors(body.section) for element in body.elements}
    keys = [key for key in _COLUMNS if any(key in factors for factors in given.values())]
    header = [with_unit(_COLUMNS[key][0], body, _COLUMNS[key][1]) for key in keys]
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
    dofs = add_model(chain, model, Arithmetic(problem.sample_points()[0]))
    notes = mass_conventions(problem, model)
    if "K_free" in chain.steps:
        every = ", ".join(chain.steps["K_free"].layout.axes[0].labels)
        notes.append(Text("convention.massless_condensed", dofs=every))
    return [*notes, Text("convention.prescribed_dofs", dofs=", ".join(dofs.labels))]


def mass_conventions(problem: Problem, model: Model) -> list[Words]:
    notes: list[Words] = [axes_convention(problem), *_member_conventions(model.body, model.mass)]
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
    if len(massive) < len(body.elements):
        notes.append(Text("convention.massless_elements"))
    return notes


def model_figure(problem: Problem, model: Model) -> str:
    """The structure, with a grey disc for each point mass."""
    scene = Scene(model.body_in(problem), problem.sample_points()[0])
    for point in model.masses:
        scene.canvas.circle(scene.points[point.node], 8, _MASS, fill="#bbb")
    draw_model(scene)
    for point in model.masses:
        label = f"$m$_{{{point.node}}}" if point.m is not None else f"$J$_{{{point.node}}}"
        scene.canvas.label(label, (scene.points[point.node], scene.open_side(point.node)))
    draw_dimensions(scene)
    return scene.canvas.svg()
