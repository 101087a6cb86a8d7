"""A simulated student's module, in another style than the model solution: loops, angles and closed forms."""

import math

import numpy as np


def angle_of(xy):
    angle = math.atan2(xy[1][1] - xy[0][1], xy[1][0] - xy[0][0])
    return math.cos(angle), math.sin(angle)


def bar_local(EA, L):
    k = EA / L
    return [[k, 0, -k, 0], [0, 0, 0, 0], [-k, 0, k, 0], [0, 0, 0, 0]]


def bar_transformation(xy):
    c, s = angle_of(xy)
    return np.array([[c, s, 0, 0], [-s, c, 0, 0], [0, 0, c, s], [0, 0, -s, c]])


def bar_global(xy, EA):
    c, s = angle_of(xy)
    stretch = np.array([-c, -s, c, s])
    return EA / math.dist(*xy) * np.outer(stretch, stretch)


def frame_local(EA, EI, L):
    n, q, m, r = EA / L, 12 * EI / L**3, 6 * EI / L**2, 2 * EI / L
    return np.array(
        [
            [n, 0, 0, -n, 0, 0],
            [0, q, m, 0, -q, m],
            [0, m, 2 * r, 0, -m, r],
            [-n, 0, 0, n, 0, 0],
            [0, -q, -m, 0, q, -m],
            [0, m, r, 0, -m, 2 * r],
        ]
    )


def frame_transformation(xy):
    c, s = angle_of(xy)
    T = np.eye(6)
    T[0:2, 0:2] = T[3:5, 3:5] = [[c, s], [-s, c]]
    return T


def frame_global(xy, EA, EI):
    T = frame_transformation(xy)
    return T.T @ frame_local(EA, EI, math.dist(*xy)) @ T


def material(E, nu, plane_strain):
    G = E / (2 * (1 + nu))
    lame = 2 * G * nu / (1 - 2 * nu if plane_strain else 1 - nu)
    return np.array([[lame + 2 * G, lame, 0], [lame, lame + 2 * G, 0], [0, 0, G]])


def strains(dx, dy):
    return np.hstack([[[b, 0], [0, c], [c, b]] for b, c in zip(dx, dy, strict=True)])


def triangle_stiffness(xy, E, nu, t, plane_strain):
    corners = np.column_stack([np.ones(3), xy])
    area = np.linalg.det(corners) / 2
    B = strains(*np.linalg.inv(corners)[1:])
    return t * area * B.T @ material(E, nu, plane_strain) @ B


def quad_stiffness(xy, E, nu, t, plane_strain):
    k = 0
    for r in (-(3**-0.5), 3**-0.5):
        for s in (-(3**-0.5), 3**-0.5):
            dh = np.array([[1 + s, -1 - s, s - 1, 1 - s], [1 + r, 1 - r, r - 1, -1 - r]]) / 4
            J = dh @ xy
            B = strains(*np.linalg.inv(J) @ dh)
            k = k + B.T @ material(E, nu, plane_strain) @ B * np.linalg.det(J) * t
    return k


def assemble(k_elements, dofs, n_dofs):
    K = np.zeros((n_dofs, n_dofs))
    for e in range(len(dofs)):
        for i, row in enumerate(dofs[e]):
            for j, column in enumerate(dofs[e]):
                K[row, column] += k_elements[e][i, j]
    return K


def solve(K, F, fixed, u_fixed):
    K, F = K.copy(), F.copy()
    for dof, value in zip(fixed, u_fixed, strict=True):
        F -= K[:, dof] * value
        K[dof, :] = K[:, dof] = 0
        K[dof, dof], F[dof] = 1, value
    return np.linalg.solve(K, F)


def natural_modes(K, M):
    roots, vectors = np.linalg.eig(np.linalg.inv(M) @ K)
    order = np.argsort(roots)
    return np.sqrt(roots[order]), vectors[:, order]


def newmark_step(M, C, K, u, v, a, F_next, dt, beta, gamma):
    inertia = u / (beta * dt**2) + v / (beta * dt) + (0.5 / beta - 1) * a
    damping = gamma / (beta * dt) * u + (gamma / beta - 1) * v + dt * (0.5 * gamma / beta - 1) * a
    K_eff = K + M / (beta * dt**2) + gamma / (beta * dt) * C
    u_next = np.linalg.solve(K_eff, F_next + M @ inertia + C @ damping)
    a_next = u_next / (beta * dt**2) - inertia
    v_next = v + dt * ((1 - gamma) * a + gamma * a_next)
    return u_next, v_next, a_next


def central_difference_step(M, C, K, u_prev, u, F, dt):
    right = dt**2 * (F - K @ u) + 2 * M @ u - (M - dt / 2 * C) @ u_prev
    return np.linalg.inv(M + dt / 2 * C) @ right
