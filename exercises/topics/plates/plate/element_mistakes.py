"""Mistakes in the material law, in the way from the shape functions to B, and in integrating the stiffness."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from exercises.mistakes.changes import multiplied_by, other_step, set_to, transposed, with_entries
from exercises.mistakes.mistake import Mistake
from reference_solutions.algebra.arrays import Array, Value, entries, scaled, times
from reference_solutions.plates import formulas
from reference_solutions.plates.element_steps import material_of
from reference_solutions.plates.mesh import Cell, Mesh, Rule, rule_order
from reference_solutions.plates.meshed import State
from reference_solutions.plates.shapes import Shape
from reference_solutions.steps.chain import Chain
from reference_solutions.steps.replay import Edit

_OTHER_STATE: dict[State, State] = {"plane-stress": "plane-strain", "plane-strain": "plane-stress"}
# Other books' numberings, by the number of corners: their functions are ours at A·(r, s) + b.
_NUMBERINGS = {
    3: {"first at (1, 0)": ([[0, 1], [-1, -1]], [0, 1]), "clockwise": ([[0, 1], [1, 0]], [0, 0])},
    4: {
        "first at (-1, -1)": ([[-1, 0], [0, -1]], [0, 0]),
        "first at (-1, 1)": ([[0, 1], [-1, 0]], [0, 0]),
        "first at (1, -1)": ([[0, -1], [1, 0]], [0, 0]),
        "clockwise": ([[0, 1], [1, 0]], [0, 0]),
    },
}


def _with_shear_row(factor: float, values: Array) -> Array:
    return values * np.array([[1], [1], [factor]])  # type: ignore[no-any-return]


def _prefactor(state: State, material: Array) -> Value:
    """What stands in front of the elasticity matrix, per unit of E."""
    nu = material[..., 1]
    return 1 / (1 - nu**2) if state == "plane-stress" else 1 / ((1 + nu) * (1 - 2 * nu))


def _with_shear_modulus_inside(state: State, C: Array, material: Array) -> Array:
    return np.where(np.diag([0, 0, 1]), scaled(_prefactor(state, material), C), C)


def _with_other_prefactor(state: State, C: Array, material: Array) -> Array:
    return scaled(_prefactor(_OTHER_STATE[state], material) / _prefactor(state, material), C)


def material_mistakes(mesh: Mesh, chain: Chain) -> Iterator[Mistake]:
    state = mesh.problem.state
    names = dict.fromkeys(material_of(mesh, cell) for cell in mesh.cells.values())

    def swapped(_: Array, material: Array) -> Array:
        return formulas.elasticity(_OTHER_STATE[state], material)

    edits = tuple(Edit(name, swapped, (f"material_{name}",)) for name in names)
    yield Mistake("plane-state-swapped", edits, wording=state)
    for way, factor in (("doubled", 2), ("halved", 0.5)):
        edits = tuple(Edit(name, partial(_with_shear_row, factor)) for name in names)
        yield Mistake("shear-strain-factor", edits, way=way, wording="material")
    for way, change in (("in front", _with_shear_modulus_inside), ("other", _with_other_prefactor)):
        edits = tuple(Edit(name, partial(change, state), (f"material_{name}",)) for name in names)
        yield Mistake("elasticity-factor", edits, way=way)
    if "strain" in chain.steps:
        yield Mistake("shear-strain-factor", (Edit("strain", partial(with_entries, at=2, factor=0.5)),))


def _mapping_mistakes(cell: Cell, at: str) -> Iterator[Mistake]:
    """Between `dh` and `B`, in the steps whose names end in `at`."""

    def mistake(code: str, wording: str, edit: Edit) -> Mistake:
        return Mistake(code, (edit,), elements=(cell.id,), way=wording, wording=wording)

    J, inverse = f"J{at}", f"inverse{at}"
    yield mistake("jacobian-transposed", "plate", Edit(J, transposed))
    yield mistake("jacobian-transposed", "inverse", Edit(inverse, transposed))
    yield mistake("jacobian-not-inverted", "plate", Edit(inverse, other_step, (J,)))
    yield mistake("jacobian-not-inverted", "natural", Edit(inverse, set_to(np.eye(2))))
    yield mistake("det-j-omitted", "inverse", Edit(inverse, lambda _, J: formulas.adjugate(J), (J,)))
    yield mistake("shear-strain-factor", "matrix", Edit(f"B{at}", partial(_with_shear_row, 0.5)))


def _uncorrected_probe(shape: Shape) -> tuple[Edit, Edit]:
    return (
        Edit("h", lambda _, at: shape.functions(at[..., 0], at[..., 1], corrected=False), ("point",)),
        Edit("dh", lambda _, at: shape.derivatives(at[..., 0], at[..., 1], corrected=False), ("point",)),
    )


def stiffness_mistakes(mesh: Mesh, cell: Cell, chain: Chain) -> Iterator[Mistake]:
    """Those that reach an element's matrix. A habit shows at the probe too, if that lies in the element."""
    e, numbers = cell.id, mesh.numbers
    mistake, probed = partial(Mistake, elements=(e,)), cell is mesh.probed and "B" in chain.steps
    places = [at for at in (f"_at_{e}", *[""] * probed) if f"J{at}" in chain.steps]
    for alike in zip(*(_mapping_mistakes(cell, at) for at in places), strict=True):
        edits = tuple(edit for each in alike for edit in each.edits)
        yield mistake(alike[0].code, edits, way=alike[0].way, wording=alike[0].wording)
    order = rule_order(cell.element, mesh.problem.gauss)
    if cell.shape.extra:
        bare = Rule.of(cell.shape, order, numbers, corrected=False)
        edits = (Edit(f"dh_at_{e}", set_to(bare.dh)), *_uncorrected_probe(cell.shape) * probed)
        yield mistake("corner-not-corrected", edits, wording="plate")
    k = f"k_xy_{e}" if f"k_xy_{e}" in chain.steps else f"k_glob_{e}"
    factors = [
        ("thickness-omitted", f"t_{e}", np.ones_like),
        ("det-j-omitted", f"det_J_at_{e}", np.ones_like),
    ]
    for code, target, change in factors:
        yield mistake(code, (Edit(target, change, seen_by=k),), way="stiffness", wording="stiffness")
    doubled = multiplied_by(2)
    if cell.shape.corners == 3:
        yield mistake("triangle-half", (Edit(f"weights_{e}", doubled, seen_by=k),), wording="stiffness")
    if any(not load.edge for load in cell.loads.values()):
        for code, target, change in factors:
            yield mistake(code, (Edit(target, change),), way="with loads", wording="stiffness")
        if cell.shape.corners == 3:
            yield mistake(
                "triangle-half", (Edit(f"weights_{e}", doubled),), way="with loads", wording="stiffness"
            )
    needs = (f"xy_{e}", material_of(mesh, cell), f"t_{e}")
    for other in (1, 2, 3) if cell.shape.corners == 4 else (1,):
        if other != order:
            edit = Edit(k, partial(_integrated, Rule.of(cell.shape, other, numbers)), needs)
            yield mistake("gauss-order", (edit,), way=str(other), wording="plate")


def _integrated(rule: Rule, _: Array, xy: Array, C: Array, t: Value) -> Array:
    J = formulas.jacobians(rule.dh, xy)
    det_J = formulas.determinant(J)
    B = formulas.strain_matrix(formulas.inverse(J, det_J), rule.dh)
    return formulas.stiffness(B, C, rule.weights, det_J, t)


def _renumbered(shape: Shape, A: Array, b: Array) -> tuple[Edit, Edit]:
    return (
        Edit("h", lambda _, at: shape.functions(*entries(times(A, at) + b)), ("point",)),
        Edit("dh", lambda _, at: A.T @ shape.derivatives(*entries(times(A, at) + b)), ("point",)),
    )


def probe_mistakes(mesh: Mesh, chain: Chain) -> Iterator[Mistake]:
    """Those made at the probe alone."""
    if "B" not in chain.steps:
        return
    cell = mesh.probed
    mistake = partial(Mistake, elements=(cell.id,))
    for way, (A, b) in _NUMBERINGS[cell.shape.corners].items():
        edits = _renumbered(cell.shape, np.array(A), np.array(b))
        yield mistake(
            "node-order", edits, way=way, wording=f"plate_{cell.shape.corners}", rare=way == "clockwise"
        )
    if f"J_at_{cell.id}" in chain.steps:
        for each in _mapping_mistakes(cell, ""):
            yield mistake(each.code, each.edits, way=f"{each.way} at the probe", wording=each.wording)
    if cell.shape.extra:
        yield mistake(
            "corner-not-corrected", _uncorrected_probe(cell.shape), way="at the probe", wording="plate"
        )
    if cell.shape.corners == 4:
        unscaled = tuple(Edit(name, multiplied_by(4)) for name in ("h", "dh"))
        yield mistake("shape-factor-omitted", unscaled)
    if "u_nodes" in chain.steps:
        by_direction = [*range(0, len(cell.places), 2), *range(1, len(cell.places), 2)]
        for viewer in (None, "strain"):
            edit = Edit("u_nodes", lambda u: u[..., by_direction], seen_by=viewer)
            yield mistake("node-order", (edit,), way=f"directions {viewer}", wording="plate_directions")
    if "u_nodes" in chain.steps and (ascending := sorted(cell.places)) != cell.places:
        edit = Edit("u_nodes", lambda _, u_full: u_full.take(ascending, axis=-1), ("u_full",))
        yield mistake("node-order", (edit,), way="values", wording="plate_values")
