"""Mistakes in turning an element's edge and body loads into nodal forces."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from exercises.mistakes.changes import multiplied_by
from exercises.mistakes.mistake import Mistake
from reference_solutions.algebra.arrays import Array, scaled
from reference_solutions.plates.element_steps import edge_positions
from reference_solutions.plates.formulas import by_dof, by_node
from reference_solutions.plates.mesh import Cell
from reference_solutions.plates.tables import Load
from reference_solutions.steps.chain import Chain
from reference_solutions.steps.replay import Edit


def _shared_out(nodes: int, shares: dict[int, float], load: Array) -> Array:
    """The same resultant, with these shares of it at these positions."""
    column = np.array([[shares.get(at, 0)] for at in range(nodes)]) / sum(shares.values())
    return by_dof(column * by_node(load).sum(axis=-2, keepdims=True))


def element_load_mistakes(cell: Cell, chain: Chain) -> Iterator[Mistake]:
    for number, load in cell.loads.items():
        yield from _in_any_load(cell, number)
        yield from _in_an_edge_load(cell, number) if load.edge else _in_a_body_load(cell, number)
    if cell.loads and "F_sys" in chain.steps:
        F_eq, turned = f"F_eq_{cell.id}", f"F_turned_{cell.id}"
        user = turned if turned in chain.steps else "P_full"
        yield _mistake(cell, "load-sign", "consistent", Edit(F_eq, np.negative, seen_by=user))
        yield _mistake(cell, "load-omitted", "consistent", Edit(F_eq, np.zeros_like, seen_by=user))


def _mistake(cell: Cell, code: str, wording: str, edit: Edit, way: str = "") -> Mistake:
    return Mistake(code, (edit,), elements=(cell.id,), way=f"{wording} {way}", wording=wording)


def _in_any_load(cell: Cell, number: int) -> Iterator[Mistake]:
    load, forces = cell.loads[number], f"load_{number}"
    wording = "edge" if load.edge else "body"
    yield _mistake(cell, "load-sign", wording, Edit(forces, np.negative))
    yield _mistake(cell, "load-omitted", wording, Edit(forces, np.zeros_like))
    yield _mistake(cell, "load-wrong-dof", wording, Edit(forces, _x_and_y_exchanged))
    for way, shares in _lumpings(cell, load).items():
        lumped = Edit(forces, partial(_shared_out, len(cell.xy), shares))
        yield _mistake(cell, "lumped-load", wording, lumped, way)


def _x_and_y_exchanged(forces: Array) -> Array:
    return by_dof(by_node(forces)[..., ::-1])


def _lumpings(cell: Cell, load: Load) -> dict[str, dict[int, float]]:
    """The shares that people give the loaded nodes without integrating."""
    loaded = edge_positions(cell, load) if load.edge else list(range(len(cell.xy)))
    corners = [at for at in loaded if at < cell.shape.corners]
    lumpings = {"equal": dict.fromkeys(loaded, 1.0)}
    if corners != loaded:
        lumpings["corners"] = dict.fromkeys(corners, 1.0)
        if load.edge:
            lumpings["by length"] = lumpings["corners"] | {loaded[2]: 2}
    return lumpings


def _in_a_body_load(cell: Cell, number: int) -> Iterator[Mistake]:
    e, forces = cell.id, f"load_{number}"
    yield _mistake(cell, "thickness-omitted", "body", Edit(f"t_{e}", np.ones_like, seen_by=forces))
    yield _mistake(cell, "det-j-omitted", "body", Edit(f"det_J_at_{e}", np.ones_like, seen_by=forces))
    if cell.shape.corners == 3:
        yield _mistake(cell, "triangle-half", "body", Edit(f"weights_{e}", multiplied_by(2), seen_by=forces))


def _in_an_edge_load(cell: Cell, number: int) -> Iterator[Mistake]:
    load, shares = cell.loads[number], f"shares_{number}"
    yield _mistake(cell, "det-j-omitted", "edge", Edit(shares, _over_natural_length))
    thickened = Edit(f"load_{number}", lambda forces, t: scaled(t, forces, axes=1), (f"t_{cell.id}",))
    yield _mistake(cell, "edge-load-thickness", "message", thickened)
    is_linear = isinstance(load.qx, tuple) or isinstance(load.qy, tuple)
    has_middle_node = len(edge_positions(cell, load)) > 2
    if is_linear:
        yield _mistake(cell, "load-wrong-dof", "mirrored", Edit(f"q_{number}", lambda q: q[..., ::-1, :]))
    if is_linear and not has_middle_node:
        yield _mistake(cell, "lumped-load", "edge", Edit(shares, _own_end_only), "own end")


def _over_natural_length(shares: Array) -> Array:
    """The shares add up to the edge's length, which is 2 in natural coordinates."""
    return scaled(2 / shares.sum(axis=(-2, -1)), shares)


def _own_end_only(shares: Array) -> Array:
    """Each end takes its own intensity over half the edge."""
    return (shares == shares.max(axis=-1, keepdims=True)) * shares.sum(axis=-1, keepdims=True)  # type: ignore[no-any-return]
