"""The eigenproblem K·φ = λ·M·φ in floats, and the freedom that its solutions have."""

import numpy as np

from reference_solutions.algebra.arrays import Array

_ROUND_OFF = 1e-13
_SAME_ROOT = 1e-6
_NO_COLUMN = 1e-8
_DEPENDENT = 0.02
_SINGULAR = 1e-15


def eigenpairs(K: Array, M: Array) -> tuple[Array, Array]:
    """Ascending eigenvalues and their modes of unit modal mass; NaN where M is not positive definite."""
    K, M = np.broadcast_arrays(K, M)
    identity = np.eye(K.shape[-1])
    sound = np.isfinite(K + M).all(axis=(-2, -1), keepdims=True)
    K, M = (np.where(sound, (A + A.mT) / 2, identity) for A in (K, M))
    masses = np.linalg.eigvalsh(M)
    sound &= (masses[..., :1] > _SINGULAR * masses[..., -1:])[..., None]
    inverse = np.linalg.inv(np.linalg.cholesky(np.where(sound, M, identity)))
    roots, vectors = np.linalg.eigh(inverse @ K @ inverse.mT)
    roots = np.where(np.abs(roots) <= _ROUND_OFF * np.abs(roots[..., -1:]), 0, roots)
    return np.where(sound[..., 0], roots, np.nan), np.where(sound, inverse.mT @ vectors, np.nan)


def repeated_groups(roots: Array) -> list[list[int]]:
    """The modes that share a frequency, for each frequency that several have."""
    starts = np.flatnonzero(np.diff(roots) > _SAME_ROOT * roots[1:]) + 1
    return [group.tolist() for group in np.split(np.arange(len(roots)), starts) if len(group) > 1]


def from_equations(left_out: int, K: Array, M: Array, roots: Array) -> Array:
    """Modes as on paper: each root is put into (K − λ·M)·φ = 0, and one equation is left out."""
    rows = np.delete(K[..., None, :, :] - roots[..., None, None] * M[..., None, :, :], left_out, axis=-2)
    minors = [(-1) ** at * np.linalg.det(np.delete(rows, at, axis=-1)) for at in range(K.shape[-1])]
    return np.stack(minors, axis=-2)


def quadratic(modes: Array, A: Array) -> Array:
    """φᵀ·A·φ for each mode."""
    return (modes * (A @ modes)).sum(axis=-2)  # type: ignore[no-any-return]


def normalised(how: str | None, modes: Array, M: Array) -> Array:
    """Modes with a first or largest entry of 1, or else with unit modal mass and a positive start."""
    sizes = np.abs(modes)
    if how == "first":
        return modes / np.where(sizes[..., :1, :] > 0, modes[..., :1, :], np.nan)
    least = 1 - 1e-9 if how == "largest" else 1e-6
    at = (sizes >= least * sizes.max(axis=-2, keepdims=True)).argmax(axis=-2, keepdims=True)
    modes = modes / np.take_along_axis(modes, at, axis=-2)
    return modes if how == "largest" else modes / np.sqrt(quadratic(modes, M))[..., None, :]  # type: ignore[no-any-return]


def aligned_modes(
    how: str | None, M: Array, repeated: list[list[int]], given: Array, expected: Array
) -> Array:
    """`expected` with the signs of `given`, its scales unless `how` fixes them, and its basis for each repeat."""
    weights = np.sqrt(np.diag(M))[:, None]
    expected = np.array(expected, dtype=float)
    lengths = np.linalg.norm(weights * given, axis=0)
    usable = lengths > _NO_COLUMN * lengths.max()
    for group in (group for group in repeated if usable[group].all()):
        spanning = np.nan_to_num(expected[..., group])
        mixing = np.linalg.pinv(weights * spanning) @ (weights * given[:, group] / lengths[group])
        basis = spanning @ mixing
        independent = np.linalg.svd(weights * basis, compute_uv=False)[..., -1:, None] > _DEPENDENT
        expected[..., group] = np.where(independent, normalised(how, basis, M), expected[..., group])
    factors = np.where((weights**2 * given * expected).sum(axis=-2) < 0, -1.0, 1.0)
    if how is None:
        own = np.linalg.norm(weights * expected, axis=-2)
        factors *= np.where(usable, lengths, lengths.max() or 1) / own
    return expected * factors[..., None, :]


def aligned_signs(given: Array, expected: Array) -> Array:
    """For values with a last axis of modes, each of which changes sign with its mode."""
    agreement = (given * expected).sum(axis=tuple(range(-given.ndim, -1)), keepdims=True)
    return np.where(agreement < 0, -expected, expected)
