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
from reference_solutions.steps.chain import Chain
from reference_solutions.steps.replay import Edit


def _shared_out(nodes: int, shares: dict[int, float], load: Array) -> Array:
    """The same resultant, with these shares of it at these positions."""
    column = np.array([[shares.get(at, 0)] for at in range(nodes)]) / sum(shares.values())
    return by_dof(column * by_node(load).sum(axis=-2, keepdims=True))


def element_load_mistakes(cell: Cell, chain: Chain) -> Iterator[Mistake]:
    e, nodes = cell.id, len(cell.xy)

    def mistake(code: str, wording: str, edit: Edit, way: str = "") -> Mistake:
        return Mistake(code, (edit,), elements=(e,), way=f"{wording} {way}", wording=wording)

    for number, load in cell.loads.items():
        name, kind = f"load_{number}", "edge" if load.edge else "body"
        yield mistake("load-sign", kind, Edit(name, np.negative))
        yield mistake("load-omitted", kind, Edit(name, np.zeros_like))
        yield mistake("load-wrong-dof", kind, Edit(name, lambda load: by_dof(by_node(load)[..., ::-1])))
        loaded = edge_positions(cell, load) if load.edge else list(range(nodes))
        corners = [at for at in loaded if at < cell.shape.corners]
        lumpings = {"equal": dict.fromkeys(loaded, 1.0)}
        if corners != loaded:
            lumpings["corners"] = dict.fromkeys(corners, 1.0)
        if corners != loaded and load.edge:
            lumpings["by length"] = lumpings["corners"] | {loaded[2]: 2}
        for way, shares in lumpings.items():
            yield mistake("lumped-load", kind, Edit(name, partial(_shared_out, nodes, shares)), way)
        if not load.edge:
            yield mistake("thickness-omitted", kind, Edit(f"t_{e}", np.ones_like, seen_by=name))
            yield mistake("det-j-omitted", kind, Edit(f"det_J_at_{e}", np.ones_like, seen_by=name))
            if cell.shape.corners == 3:
                yield mistake("triangle-half", kind, Edit(f"weights_{e}", multiplied_by(2), seen_by=name))
            continue
        yield mistake("det-j-omitted", kind, Edit(f"shares_{number}", _over_natural_length))
        thickened = Edit(name, lambda load, t: scaled(t, load, axes=1), (f"t_{e}",))
        yield mistake("edge-load-thickness", "message", thickened)
        if isinstance(load.qx, tuple) or isinstance(load.qy, tuple):
            yield mistake("load-wrong-dof", "mirrored", Edit(f"q_{number}", lambda q: q[..., ::-1, :]))
            if corners == loaded:
                yield mistake("lumped-load", kind, Edit(f"shares_{number}", _own_end_only), "own end")
    if cell.loads and "F_sys" in chain.steps:
        user = f"F_turned_{e}" if f"F_turned_{e}" in chain.steps else "P_full"
        yield mistake("load-sign", "consistent", Edit(f"F_eq_{e}", np.negative, seen_by=user))
        yield mistake("load-omitted", "consistent", Edit(f"F_eq_{e}", np.zeros_like, seen_by=user))


def _over_natural_length(shares: Array) -> Array:
    """The shares add up to the edge's length, which is 2 in natural coordinates."""
    return scaled(2 / shares.sum(axis=(-2, -1)), shares)


def _own_end_only(shares: Array) -> Array:
    """Each end takes its own intensity over half the edge."""
    return (shares == shares.max(axis=-1, keepdims=True)) * shares.sum(axis=-1, keepdims=True)  # type: ignore[no-any-return]
