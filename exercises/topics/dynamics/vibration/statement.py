"""The wording of problems on modes and time steps."""

from collections.abc import Collection, Iterator, Sequence
from itertools import zip_longest

from exercises.topics.dynamics.mass_matrix.model_text import model_conventions, model_tables
from exercises.wording import Text
from exercises.wording.statement import DataTable, Statement, Words, datum, quantity, with_unit
from reference_solutions.algebra.arithmetic import Written
from reference_solutions.algebra.dimensions import LINE_LOAD, MASS, TIME, Dimension
from reference_solutions.dynamics.integration import has_own_limit
from reference_solutions.dynamics.systems import System, numbered_dofs
from reference_solutions.dynamics.vibration import Dynamics
from reference_solutions.steps.chain import Chain
from reference_solutions.steps.layout import Axis

_MODAL_TERMS = {"M_modal", "K_modal", "F_modal", "F_modal_steps"}


def statement(problem: Dynamics) -> Statement:
    numbers = problem.sample_numbers()
    system, chain = problem.system(numbers), problem.chain(numbers)
    asked = set(problem.ask or problem.default_ask(chain))
    tables = [*_system_tables(problem), *_motion_tables(problem, system.dofs)]
    notes = [*_on_system(problem, system), *_on_modes(problem, asked), *_on_damping(problem)]
    if "dt_crit" in asked:
        limit = "own" if has_own_limit(problem, numbers) else "central"
        notes.append(Text(f"convention.dynamics.limit.{limit}"))
    if problem.method:
        notes += _on_steps(problem, chain, asked)
    kind = f"kind.dynamics.{problem.method}" if problem.method else "kind.dynamics"
    return Statement(Text(f"{kind}.title"), Text(f"{kind}.task"), tables, notes)


def _system_tables(problem: Dynamics) -> list[DataTable]:
    if problem.model:
        return model_tables(problem, problem.model)
    if problem.M:
        dofs = numbered_dofs(len(problem.M))
        return [_matrix(problem, "M", dofs, MASS), _matrix(problem, "K", dofs, LINE_LOAD)]
    header: list[Words] = [Text("table.dynamics.number")]
    header += [with_unit("m", problem, MASS), with_unit("k", problem, LINE_LOAD)]
    pairs = enumerate(zip_longest(problem.masses, problem.springs), start=1)
    rows = [[str(number), datum(mass), datum(spring)] for number, (mass, spring) in pairs]
    return [DataTable(Text(f"table.dynamics.{problem.arrangement}"), header, rows)]


def _matrix(problem: Dynamics, key: str, dofs: Axis, dimension: Dimension) -> DataTable:
    """The entries have one unit, unless some DOFs are rotations."""
    corner = with_unit(key, problem, dimension) if len(set(dofs.dimensions)) == 1 else key
    rows = [[dof, *map(datum, row)] for dof, row in zip(dofs.labels, getattr(problem, key), strict=False)]
    return DataTable(Text(f"table.dynamics.{key}"), [corner, *dofs.labels], rows)


def _column(
    problem: Dynamics, name: str, values: Sequence[Written], dimensions: Sequence[Dimension]
) -> list[Words]:
    """The heading and the cells. The heading has the unit if they share one."""
    if len(set(dimensions)) == 1:
        return [with_unit(name, problem, dimensions[0]), *map(datum, values)]
    cells = zip(values, dimensions, strict=True)
    return [name, *(with_unit(datum(value), problem, dimension) for value, dimension in cells)]


def _motion_tables(problem: Dynamics, dofs: Axis) -> Iterator[DataTable]:
    yield _matrix(problem, "C", dofs, dofs.forces.dimensions[0] / dofs.dimensions[0] * TIME)
    motion = (
        ("F(t)", problem.load, dofs.forces.dimensions),
        ("u0", problem.u0, dofs.dimensions),
        ("v0", problem.v0, [each / TIME for each in dofs.dimensions]),
    )
    if columns := [_column(problem, name, values, sizes) for name, values, sizes in motion if values]:
        labels: list[Words] = [Text("table.dynamics.dof"), *dofs.labels]
        names, *rows = map(list, zip(labels, *columns, strict=True))
        yield DataTable(Text("table.dynamics.motion"), names, rows)
    loads = zip(dofs.labels, dofs.forces.dimensions, strict=True)
    header = [with_unit("t", problem, TIME), *(with_unit(f"F({dof})", problem, size) for dof, size in loads)]
    yield DataTable(Text("table.dynamics.load_table"), header, [[*map(datum, r)] for r in problem.load_table])


def _on_system(problem: Dynamics, system: System) -> Iterator[Words]:
    if problem.model:
        yield from model_conventions(problem, problem.model)
    if problem.masses:
        yield Text(f"convention.dynamics.{problem.arrangement}")
    if len(problem.springs) > len(problem.masses):
        yield Text("convention.dynamics.second_wall")
    if system.massless:
        yield Text("convention.dynamics.massless", massless=system.massless, dofs=system.dofs.labels)


def _on_modes(problem: Dynamics, asked: Collection[str]) -> Iterator[Words]:
    needs_scale = not _MODAL_TERMS.isdisjoint(asked)
    if needs_scale or not {"eigenvalues", "omega", "periods", "modes"}.isdisjoint(asked):
        yield Text("convention.dynamics.frequencies")
    if needs_scale or "modes" in asked:
        yield Text(f"convention.dynamics.scale.{problem.normalise or 'free'}")
    if needs_scale and not problem.normalise:
        yield Text("convention.dynamics.own_scale")


def _on_damping(problem: Dynamics) -> Iterator[Words]:
    if (rayleigh := problem.rayleigh) and rayleigh.ratios:
        yield Text("convention.dynamics.ratios", modes=rayleigh.modes, ratios=[*map(datum, rayleigh.ratios)])
    elif rayleigh:
        yield Text(
            "convention.dynamics.rayleigh",
            mass=with_unit(datum(rayleigh.mass), problem, TIME**-1),
            stiffness=with_unit(datum(rayleigh.stiffness), problem, TIME),
        )
    elif problem.method and not problem.C:
        yield Text("convention.dynamics.undamped")


def _on_steps(problem: Dynamics, chain: Chain, asked: Collection[str]) -> Iterator[Words]:
    yield Text("convention.dynamics.start")
    yield Text("convention.dynamics.steps", dt=quantity(problem.dt, problem, TIME), steps=problem.steps)
    if problem.method != "modal":
        yield Text(
            f"convention.dynamics.{problem.method}", alpha=datum(problem.alpha), delta=datum(problem.delta)
        )
    if "constants" in asked:
        formula = Text(f"part.{chain.steps['constants'].wording}.formula")
        yield Text("convention.dynamics.constants", formula=formula)
