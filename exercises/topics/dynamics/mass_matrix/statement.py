"""The wording of problems on mass and damping matrices."""

from exercises.topics.dynamics.mass_matrix.model_text import mass_conventions, model_tables
from exercises.wording import Text
from exercises.wording.statement import DataTable, Statement, datum
from reference_solutions.dynamics.mass_damping import Rayleigh
from reference_solutions.dynamics.mass_matrix import MassMatrix
from reference_solutions.plates.plate import Plate
from reference_solutions.structures.freedom import Freedom


def statement(problem: MassMatrix) -> Statement:
    model, body = problem.model, problem.model.body
    tables, notes = model_tables(problem, model), mass_conventions(problem, model, bool(problem.rayleigh))
    if not isinstance(body, Plate):
        notes.append(Text("convention.element_dofs", components=body.components))
    free = Freedom(model.geometry(problem.sample_numbers())).axis
    notes.append(Text("convention.mass_dofs", dofs=", ".join(free.labels)))
    if problem.rayleigh:
        tables.append(_damping_table(problem.rayleigh))
        notes.append(Text("convention.fitted_damping"))
    task = "kind.mass-matrix.damped" if problem.rayleigh else "kind.mass-matrix.task"
    return Statement(Text("kind.mass-matrix.title"), Text(task), tables, notes)


def _damping_table(rayleigh: Rayleigh) -> DataTable:
    pairs = zip(rayleigh.f or rayleigh.omega or (), rayleigh.ratios, strict=True)
    header = ["f [Hz]" if rayleigh.f else "ω [rad/s]", "ζ"]
    return DataTable(Text("table.fitted_ratios"), header, [list(map(datum, pair)) for pair in pairs])
