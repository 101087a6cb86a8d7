"""The formulas of an isoparametric element. Where they run over Gauss points, those are one more leading axis."""

import numpy as np

from reference_solutions.algebra.arrays import Array, Value, entries, matrix, scaled, zeros
from reference_solutions.plates.meshed import State


def elasticity(state: State, material: Array) -> Array:
    E, nu = entries(material)
    if state == "plane-stress":
        return scaled(E / (1 - nu**2), matrix([[1, nu, 0], [nu, 1, 0], [0, 0, (1 - nu) / 2]]))
    pattern = matrix([[1 - nu, nu, 0], [nu, 1 - nu, 0], [0, 0, (1 - 2 * nu) / 2]])
    return scaled(E / ((1 + nu) * (1 - 2 * nu)), pattern)


def jacobians(dh: Array, xy: Array) -> Array:
    """J at each Gauss point."""
    return dh @ xy[..., None, :, :]


def determinant(J: Array) -> Value:
    return J[..., 0, 0] * J[..., 1, 1] - J[..., 0, 1] * J[..., 1, 0]


def adjugate(J: Array) -> Array:
    return J[..., ::-1, ::-1].swapaxes(-1, -2) * np.array([[1, -1], [-1, 1]])  # type: ignore[no-any-return]


def inverse(J: Array, det_J: Value) -> Array:
    return adjugate(J) / np.asarray(det_J)[..., None, None]  # type: ignore[no-any-return]


def strain_matrix(J_inverse: Array, dh: Array) -> Array:
    slopes = J_inverse @ dh
    B = zeros((3, 2 * dh.shape[-1]), [slopes], axes=2)
    B[..., 0, 0::2] = B[..., 2, 1::2] = slopes[..., 0, :]
    B[..., 1, 1::2] = B[..., 2, 0::2] = slopes[..., 1, :]
    return B


def volumes(weights: Array, det_J: Array, t: Value) -> Array:
    """The volume that each Gauss point stands for."""
    return scaled(t, weights * det_J, axes=1)


def stiffness(B: Array, C: Array, weights: Array, det_J: Array, t: Value) -> Array:
    integrand = B.swapaxes(-1, -2) @ (C[..., None, :, :] @ B)
    return scaled(volumes(weights, det_J, t), integrand).sum(axis=-3)  # type: ignore[no-any-return]


def by_dof(forces: Array) -> Array:
    """From a row for each node to one vector."""
    return forces.reshape(*forces.shape[:-2], 2 * forces.shape[-2])


def by_node(values: Array) -> Array:
    return values.reshape(*values.shape[:-1], values.shape[-1] // 2, 2)


def body_load(b: Array, h: Array, weights: Array, det_J: Array, t: Value) -> Array:
    shares = (volumes(weights, det_J, t)[..., None] * h).sum(axis=-2)
    return by_dof(shares[..., None] * b[..., None, :])
