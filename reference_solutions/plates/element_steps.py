"""The steps of each element: its material, its stiffness, its loads, and what the probe finds in it.

The steps from `dh` to `B` have bare names at the probe, and end in `_at_<element>` at the Gauss points.
"""

from functools import partial

import numpy as np

from reference_solutions.algebra.arithmetic import Arithmetic
from reference_solutions.algebra.arrays import Array, entries, times
from reference_solutions.algebra.dimensions import AREA, LENGTH, NUMBER, STRESS
from reference_solutions.numerics.rules import gauss
from reference_solutions.plates import formulas
from reference_solutions.plates.mesh import Cell, Mesh
from reference_solutions.plates.tables import Load, Probe
from reference_solutions.steps.chain import Chain
from reference_solutions.steps.layout import Axis, Layout
from reference_solutions.steps.padding import for_each_direction

STRAINS = Axis(("xx", "yy", "xy"), (NUMBER,) * 3, senses=("", "", "y"))
_ELASTICITY = Layout(STRAINS, STRAINS, STRESS, symmetric=True)
_JACOBIAN = Layout(
    Axis.alike(("∂/∂r", "∂/∂s")), Axis(("x", "y"), (LENGTH, LENGTH), senses=("", "y")), polynomial=True
)
_DISPLACEMENT = Layout(Axis(("u", "v"), (LENGTH, LENGTH), senses=("", "y")))


def add_elements(chain: Chain, mesh: Mesh) -> None:
    """Everything that does not depend on the displacements."""
    for cell in mesh.cells.values():
        chain.given(f"xy_{cell.id}", cell.xy)
    _add_material(chain, mesh, mesh.probed)
    if mesh.problem.probe:
        _add_probe(chain, mesh.probed, mesh.problem.probe, mesh.numbers)
    for cell in mesh.cells.values():
        if material_of(mesh, cell) != "C":
            _add_material(chain, mesh, cell)
        _add_gauss_points(chain, mesh, cell)
        _add_stiffness(chain, mesh, cell)
        if cell.loads:
            _add_loads(chain, cell, mesh.numbers)


def material_of(mesh: Mesh, cell: Cell) -> str:
    """The name of the step that holds a cell's elasticity matrix."""
    section, first = mesh.problem.section, mesh.probed.element
    shared = all(cell.element.given(key, section) == first.given(key, section) for key in ("E", "nu"))
    return "C" if shared else f"C_{cell.id}"


def _add_material(chain: Chain, mesh: Mesh, cell: Cell) -> None:
    name = material_of(mesh, cell)
    chain.part(
        "C",
        partial(formulas.elasticity, mesh.problem.state),
        chain.given(f"material_{name}", np.array([mesh.value(cell, "E"), mesh.value(cell, "nu")])),
        layout=lambda: _ELASTICITY,
        wording="plate_C" if name == "C" else "plate_own_C",
        element=None if name == "C" else cell.id,
    )


def _add_probe(chain: Chain, cell: Cell, probe: Probe, numbers: Arithmetic) -> None:
    shape, functions = cell.shape, Axis.alike([f"h{number}" for number in cell.shape.numbers])
    chain.given("point", np.array([numbers(probe.r), numbers(probe.s)]))
    chain.part(
        "h",
        lambda at: shape.functions(*entries(at)),
        "point",
        layout=lambda: Layout(functions, polynomial=True),
        wording="plate_h",
    ).pad = for_each_direction
    chain.step("dh", lambda at: shape.derivatives(*entries(at)), "point", rounded=True)
    chain.part("J", np.matmul, "dh", f"xy_{cell.id}", layout=lambda: _JACOBIAN, wording="plate_J")
    area = Layout(dimension=AREA, polynomial=True)
    chain.part("det_J", formulas.determinant, "J", layout=lambda: area, wording="plate_det_J")
    chain.step("inverse", formulas.inverse, "J", "det_J", rounded=True)
    chain.solves("inverse", "J", operation="invert")
    chain.part(
        "B",
        formulas.strain_matrix,
        "inverse",
        "dh",
        layout=lambda: Layout(STRAINS, cell.axis.per),
        wording="plate_B",
    )


def _add_gauss_points(chain: Chain, mesh: Mesh, cell: Cell) -> None:
    at = f"_at_{cell.id}"
    chain.given(f"weights_{cell.id}", cell.rule.weights, rounded=len(cell.xy) > 4)
    if mesh.problem.probe and cell is mesh.probed and len(cell.xy) == 3:
        # The strain is constant, so a student goes on with the B and det J that they found at the probe.
        chain.step(f"det_J{at}", lambda det_J: np.asarray(det_J)[..., None], "det_J")
        chain.step(f"B{at}", lambda B: B[..., None, :, :], "B")
        return
    dh = chain.given(f"dh{at}", cell.rule.dh, rounded=len(cell.xy) > 3)
    J = chain.step(f"J{at}", formulas.jacobians, dh, f"xy_{cell.id}")
    det_J = chain.step(f"det_J{at}", formulas.determinant, J, rounded=True)
    inverse = chain.step(f"inverse{at}", formulas.inverse, J, det_J)
    chain.solves(inverse, J, operation="invert")
    chain.step(f"B{at}", formulas.strain_matrix, inverse, dh, rounded=True)


def _add_stiffness(chain: Chain, mesh: Mesh, cell: Cell) -> None:
    def layout() -> Layout:
        return Layout.stiffness(cell.axis)

    e = cell.id
    chain.given(f"t_{e}", mesh.value(cell, "t"))
    needs = (f"B_at_{e}", material_of(mesh, cell), f"weights_{e}", f"det_J_at_{e}", f"t_{e}")
    part = partial(chain.part, "k_glob", layout=layout, wording="plate_k_glob", element=e)
    if (Q := mesh.turning(cell)) is None:
        part(formulas.stiffness, *needs)
        return
    unturned = chain.step(f"k_xy_{e}", formulas.stiffness, *needs, rounded=True, layout=layout)
    turning = chain.given(f"turning_{e}", Q, rounded=True)
    part(lambda k, Q: Q @ k @ Q.swapaxes(-1, -2), unturned, turning).also = (unturned,)


def _add_loads(chain: Chain, cell: Cell, numbers: Arithmetic) -> None:
    e = cell.id
    chain.given(f"h_at_{e}", cell.rule.h)
    for number, load in cell.loads.items():
        values = [getattr(load, key) or 0 for key in load.components]
        if load.edge:
            ends = [value if isinstance(value, tuple) else (value, value) for value in values]
            q = chain.given(f"q_{number}", np.array([list(map(numbers, pair)) for pair in ends]).T)
            shares = chain.given(f"shares_{number}", _edge_shares(cell, load, numbers), rounded=True)
            chain.step(
                f"load_{number}", lambda shares, q: formulas.by_dof(shares @ q), shares, q, rounded=True
            )
        else:
            b = chain.given(f"b_{number}", np.array(list(map(numbers, values))))
            needs = (b, f"h_at_{e}", f"weights_{e}", f"det_J_at_{e}", f"t_{e}")
            chain.step(f"load_{number}", formulas.body_load, *needs, rounded=True)
    chain.part(
        "F_eq",
        lambda *loads: sum(loads),
        *(f"load_{number}" for number in cell.loads),
        layout=lambda: Layout(cell.axis.forces),
        wording="plate_F_eq",
        element=e,
    )


def edge_positions(cell: Cell, load: Load) -> list[int]:
    """Where the nodes of a loaded edge stand in their cell: its two ends as the load names them, then the middle."""
    first, second = load.edge or ("", "")
    side = cell.shape.sides[cell.element.side_between(first, second) or 0]
    return [cell.element.nodes.index(first), cell.element.nodes.index(second), *side[2:]]


def _edge_shares(cell: Cell, load: Load, numbers: Arithmetic) -> Array:
    """The force on each node (rows) from a line load that falls from 1 at one end (columns) to 0 at the other."""
    on_edge = edge_positions(cell, load)
    corners = np.array(
        [list(map(numbers, map(int, cell.shape.natural_coordinates[at]))) for at in on_edge[:2]]
    )
    shares = np.zeros((len(cell.xy), 2), dtype=numbers.dtype)
    for point, weight in zip(*gauss(len(on_edge), numbers), strict=True):
        line = np.array([(1 - point) / 2, (1 + point) / 2])
        r, s = line @ corners
        tangent = (corners[1] - corners[0]) / 2 @ cell.shape.derivatives(r, s) @ cell.xy
        length = weight * numbers.hypot(*numbers.tidy(tangent))
        shares[on_edge] += np.outer(cell.shape.functions(r, s)[on_edge], line) * length
    return shares


def add_probe_results(chain: Chain, mesh: Mesh) -> None:
    """From `u_full` to the displacement, the strain and the stress at the probe."""
    cell = mesh.probed
    u = chain.step("u_nodes", lambda u_full: u_full.take(cell.places, axis=-1), "u_full")
    if (turning := f"turning_{cell.id}") in chain.steps:
        u = chain.step("u_nodes_xy", lambda Q, u: times(Q.swapaxes(-1, -2), u), turning, u, rounded=True)
    chain.part(
        "u_at",
        lambda h, u: times(formulas.by_node(u).swapaxes(-1, -2), h),
        "h",
        u,
        layout=lambda: _DISPLACEMENT,
        wording="plate_u_at",
    )
    chain.part("strain", times, "B", u, layout=lambda: Layout(STRAINS), wording="plate_strain")
    chain.part(
        "stress",
        times,
        "C",
        "strain",
        layout=lambda: Layout(STRAINS, dimension=STRESS),
        wording="plate_stress",
    )
