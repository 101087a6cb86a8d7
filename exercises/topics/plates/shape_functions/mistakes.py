"""The typical mistakes in the shape functions and the mapping of one element."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from exercises.mistakes.changes import multiplied_by, set_to, transposed
from exercises.mistakes.mistake import Mistake
from reference_solutions.algebra.arithmetic import Arithmetic
from reference_solutions.algebra.arrays import Array, Value, scaled, times
from reference_solutions.plates.shape_functions import ShapeFunctions
from reference_solutions.plates.shapes import Shape
from reference_solutions.steps.chain import Chain
from reference_solutions.steps.replay import Edit

# By the number of corners, other numberings as (A, b): their functions at p are the right ones at A·p + b.
_NUMBERINGS = {
    3: {
        "from r = 1": ([[0, 1], [-1, -1]], [0, 1]),
        "from s = 1": ([[-1, -1], [1, 0]], [1, 0]),
        "clockwise": ([[0, 1], [1, 0]], [0, 0]),
    },
    4: {
        "from lower left": ([[-1, 0], [0, -1]], [0, 0]),
        "from upper left": ([[0, 1], [-1, 0]], [0, 0]),
        "from lower right": ([[0, -1], [1, 0]], [0, 0]),
        "clockwise": ([[0, 1], [1, 0]], [0, 0]),
    },
}


def mistakes(problem: ShapeFunctions, chain: Chain, numbers: Arithmetic) -> Iterator[Mistake]:
    e, shape = problem.elements[0].id, problem.shape
    for way, (A, b) in _NUMBERINGS[shape.corners].items():
        edits = _renumbered(np.array(A), np.array(b))
        yield Mistake("node-order", edits, elements=(e,), way=way, wording=f"plate_{shape.corners}")
    if shape.extra:
        yield from _construction_mistakes(shape, e)
    yield from _functions_of_other_elements(shape, e)
    if shape.corners == 4:
        yield Mistake("shape-factor-omitted", (Edit("coefficients", multiplied_by(4)),), elements=(e,))
    yield from _mapping_mistakes(shape, e)


def _functions_of_other_elements(shape: Shape, e: str) -> Iterator[Mistake]:
    """Copied from the table of an element with all its mid-side nodes, with or without the centre."""
    for last in (6,) if shape.corners == 3 else (8, 9):
        other = Shape(shape.corners, tuple(range(shape.corners + 1, last + 1)))
        if other != shape and shape.extra:
            own = other.coefficients()[:, [min(number, last) - 1 for number in shape.numbers]]
            kept = np.array(shape.numbers) <= last
            edit = Edit("coefficients", set_to(np.where(kept, own, shape.coefficients())))
            yield Mistake("other-element-functions", (edit,), elements=(e,), way=str(last))


def _renumbered(A: Array, b: Array) -> tuple[Edit, ...]:
    return Edit("natural", lambda at: times(A, at) + b), Edit("dh", partial(np.matmul, A.T))


def _with_nodal_values(values: Array) -> tuple[Edit, ...]:
    """Wrong functions, given by their values at the nodes: a row for each node, a column for each function."""
    return tuple(Edit(name, lambda right: right @ values) for name in ("h", "dh"))


def _construction_mistakes(shape: Shape, e: str) -> Iterator[Mistake]:
    def mistake(code: str, change: Array, way: str = "", wording: str = "message") -> Mistake:
        edits = _with_nodal_values(np.eye(len(change)) + change)
        return Mistake(code, edits, elements=(e,), way=way, wording=wording)

    numbers = np.array(shape.numbers)
    r, s = np.transpose(shape.natural_coordinates)
    shares = shape.functions(r, s, corrected=False) - np.eye(len(numbers))
    yield mistake("corner-not-corrected", shares, wording="plate")
    for corner in np.flatnonzero(shares.any(axis=0)) + 1:
        yield mistake("corner-not-corrected", shares * (numbers == corner), f"corner {corner}", "one_corner")
    for node, corner in np.argwhere(shares) if (np.count_nonzero(shares, axis=0) > 1).any() else ():
        one = np.outer(numbers == numbers[node], numbers == numbers[corner])
        yield mistake("corner-not-corrected", shares * one, f"corner {corner} for {node}", "one_node")
    middles = (numbers > shape.corners) & (numbers < 9)
    if middles.any():
        yield mistake("correction-not-halved", -shares * middles[:, None])
        # The corners are corrected with the wrong function, so they keep part of their share.
        factor = 1 / 4 if shape.corners == 3 else 1 / 2
        yield mistake("mid-side-factor", (1 - factor) * (shares - np.eye(len(numbers))) * middles[:, None])
    yield mistake("correction-added", 2 * shares)
    if middles.any() and 9 in numbers:
        centre = np.outer(numbers == 9, middles) / 2
        yield mistake("centre-not-subtracted", centre - centre @ shares, "carried to the corners")
        yield mistake("centre-not-subtracted", centre)


def _determinant_with_plus(_: Value, J: Array) -> Value:
    return J[..., 0, 0] * J[..., 1, 1] + J[..., 0, 1] * J[..., 1, 0]


def _mapping_mistakes(shape: Shape, e: str) -> Iterator[Mistake]:
    mistake = partial(Mistake, elements=(e,))
    yield mistake("jacobian-transposed", (Edit("J", transposed),), wording="plate")
    yield mistake("derivative-rows-swapped", (Edit("dh", lambda dh: dh[..., ::-1, :]),))
    if shape.extra:
        corners_only = Edit("J", partial(_from_corners, Shape(shape.corners)), ("natural", "coordinates"))
        yield mistake("mapping-from-corners", (corners_only,))
    yield mistake("determinant-sum", (Edit("det_J", _determinant_with_plus, ("J",)),))
    yield mistake(
        "jacobian-not-inverted", (Edit("dh_xy", lambda _, J, dh: J @ dh, ("J", "dh")),), wording="plate"
    )
    yield mistake("inverse-not-divided", (Edit("dh_xy", lambda dh, det: scaled(det, dh), ("det_J",)),))
    signs_kept = Edit("J", multiplied_by([[1, -1], [-1, 1]]), seen_by="dh_xy")
    yield mistake("inverse-signs", (signs_kept,))


def _from_corners(plain: Shape, _: Array, at: Array, coordinates: Array) -> Array:
    return plain.derivatives(at[..., 0], at[..., 1]) @ coordinates[..., : plain.corners, :]
