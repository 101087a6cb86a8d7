"""A model solution of the assignment in fem.py."""

import numpy as np
from scipy.linalg import eigh


def _length_and_direction(xy):
    span = xy[1] - xy[0]
    L = np.hypot(*span)
    return L, *(span / L)


def bar_local(EA, L):
    return EA / L * np.array([[1, -1], [-1, 1]])


def bar_transformation(xy):
    _, c, s = _length_and_direction(xy)
    return np.array([[c, s, 0, 0], [0, 0, c, s]])


def bar_global(xy, EA):
    T = bar_transformation(xy)
    return T.T @ bar_local(EA, _length_and_direction(xy)[0]) @ T


def frame_local(EA, EI, L):
    bending = [
        [12, 6 * L, -12, 6 * L],
        [6 * L, 4 * L**2, -6 * L, 2 * L**2],
        [-12, -6 * L, 12, -6 * L],
        [6 * L, 2 * L**2, -6 * L, 4 * L**2],
    ]
    k = np.zeros((6, 6))
    k[np.ix_([0, 3], [0, 3])] = bar_local(EA, L)
    k[np.ix_([1, 2, 4, 5], [1, 2, 4, 5])] = EI / L**3 * np.array(bending)
    return k


def frame_transformation(xy):
    _, c, s = _length_and_direction(xy)
    return np.kron(np.eye(2), [[c, s, 0], [-s, c, 0], [0, 0, 1]])


def frame_global(xy, EA, EI):
    T = frame_transformation(xy)
    return T.T @ frame_local(EA, EI, _length_and_direction(xy)[0]) @ T


def _elasticity(E, nu, plane_strain):
    if plane_strain:
        E, nu = E / (1 - nu**2), nu / (1 - nu)
    return E / (1 - nu**2) * np.array([[1, nu, 0], [nu, 1, 0], [0, 0, (1 - nu) / 2]])


def _integrand(dh, xy, C):
    """B.T @ C @ B times det J, at a point where the shape functions have the derivatives dh."""
    J = dh @ xy
    dx, dy = np.linalg.solve(J, dh)
    B = np.zeros((3, 2 * len(xy)))
    B[0, 0::2] = B[2, 1::2] = dx
    B[1, 1::2] = B[2, 0::2] = dy
    return B.T @ C @ B * np.linalg.det(J)


def triangle_stiffness(xy, E, nu, t, plane_strain):
    dh = np.array([[-1, 1, 0], [-1, 0, 1]])
    return t / 2 * _integrand(dh, xy, _elasticity(E, nu, plane_strain))


def quad_stiffness(xy, E, nu, t, plane_strain):
    corners = np.array([[-1, -1], [1, -1], [1, 1], [-1, 1]])
    r_i, s_i = corners.T
    k = np.zeros((8, 8))
    for r, s in corners / np.sqrt(3):
        dh = np.array([r_i * (1 + s * s_i), s_i * (1 + r * r_i)]) / 4
        k += t * _integrand(dh, xy, _elasticity(E, nu, plane_strain))
    return k


def assemble(k_elements, dofs, n_dofs):
    K = np.zeros((n_dofs, n_dofs))
    for k, at in zip(k_elements, dofs, strict=True):
        K[np.ix_(at, at)] += k
    return K


def solve(K, F, fixed, u_fixed):
    free = np.setdiff1d(np.arange(len(F)), fixed)
    u = np.zeros(len(F))
    u[fixed] = u_fixed
    u[free] = np.linalg.solve(K[np.ix_(free, free)], F[free] - K[np.ix_(free, fixed)] @ u_fixed)
    return u


def natural_modes(K, M):
    eigenvalues, modes = eigh(K, M)
    return np.sqrt(eigenvalues), modes


def newmark_step(M, C, K, u, v, a, F_next, dt, beta, gamma):
    u_guess = u + dt * v + (0.5 - beta) * dt**2 * a
    v_guess = v + (1 - gamma) * dt * a
    a_next = np.linalg.solve(M + gamma * dt * C + beta * dt**2 * K, F_next - C @ v_guess - K @ u_guess)
    return u_guess + beta * dt**2 * a_next, v_guess + gamma * dt * a_next, a_next


def central_difference_step(M, C, K, u_prev, u, F, dt):
    F_eff = F - K @ u + M @ (2 * u - u_prev) / dt**2 + C @ u_prev / (2 * dt)
    return np.linalg.solve(M / dt**2 + C / (2 * dt), F_eff)
