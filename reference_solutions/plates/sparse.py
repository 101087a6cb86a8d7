"""The system of a large mesh, in SciPy's sparse matrices. Nothing here takes batch axes."""

from collections.abc import Sequence

import numpy as np

from reference_solutions.algebra.arrays import Array, Value

_SHIFT = 1e-13
_SINGULAR = 1e-14


def assemble(places: Sequence[Sequence[int]], diagonal: Array, *matrices: Array) -> Value:
    """Each matrix added in at its places, on top of a diagonal."""
    from scipy.sparse import csc_array

    every = np.arange(len(diagonal))
    rows = np.concatenate([every, *(np.repeat(at, len(at)) for at in places)])
    columns = np.concatenate([every, *(list(at) * len(at) for at in places)])
    values = np.concatenate([diagonal, *(k.ravel() for k in matrices)])
    return csc_array((values, (rows, columns)), shape=(len(every), len(every)))


def reduced(free: Sequence[int], K: Value) -> Value:
    return K[:, free][free]


def solve(K: Value, F: Array) -> Array:
    """u in K·u = F. A singular K, such as a student's own matrices may give, yields NaN."""
    from scipy.sparse.linalg import splu

    try:
        return np.asarray(splu(K.tocsc()).solve(F)) if len(F) else F
    except RuntimeError:
        return np.full(len(F), np.nan)


def loose_motion(K: Value) -> Array | None:
    """A displacement that takes no energy, if there is one, by inverse iteration."""
    from scipy.sparse import diags_array
    from scipy.sparse.linalg import splu

    scale = K.diagonal() ** -0.5
    balanced = diags_array(scale) @ K @ diags_array(scale)
    factors = splu((balanced + diags_array(np.full(len(scale), _SHIFT))).tocsc())
    motion = np.sin(np.arange(1.0, len(scale) + 1) ** 2)
    for _ in range(6):
        motion = factors.solve(motion)
        motion /= np.linalg.norm(motion)
    return motion * scale if motion @ (balanced @ motion) < _SINGULAR else None
