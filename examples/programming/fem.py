"""Write the body of each function, and run `pytest` in this folder. `pytest -k bar_local` tests one of them.

Arguments are floats and NumPy arrays in consistent units; leave them unchanged. `xy` has a row (x, y) for each
node. x points right, y up, and rotations count counter-clockwise. DOFs go node by node: u, v, and in a frame phi.
"""


def bar_local(EA, L):
    """Return the 2 x 2 stiffness matrix of a bar along its own axis."""


def bar_transformation(xy):
    """Return the 2 x 4 matrix T with u_local = T @ u_global, for a bar from xy[0] to xy[1]."""


def bar_global(xy, EA):
    """Return the 4 x 4 stiffness matrix of a bar in the global axes."""


def frame_local(EA, EI, L):
    """Return the 6 x 6 stiffness matrix of an Euler-Bernoulli frame member in its own axes."""


def frame_transformation(xy):
    """Return the 6 x 6 matrix T with u_local = T @ u_global, for a member from xy[0] to xy[1]."""


def frame_global(xy, EA, EI):
    """Return the 6 x 6 stiffness matrix of a frame member in the global axes."""


def triangle_stiffness(xy, E, nu, t, plane_strain):
    """Return the 6 x 6 stiffness matrix of a three-node triangle of thickness t.

    The nodes run counter-clockwise. The state is plane stress unless plane_strain is true.
    """


def quad_stiffness(xy, E, nu, t, plane_strain):
    """Return the 8 x 8 stiffness matrix of a four-node quadrilateral, with 2 x 2 Gauss points."""


def assemble(k_elements, dofs, n_dofs):
    """Return the n_dofs x n_dofs system matrix. k_elements[e] belongs to the DOFs dofs[e], counted from 0."""


def solve(K, F, fixed, u_fixed):
    """Return the displacements of all DOFs. Supports hold the DOFs `fixed` at the values u_fixed."""


def natural_modes(K, M):
    """Return (omega, modes): the circular frequencies, lowest first, and a column for each mode, in any scale."""


def newmark_step(M, C, K, u, v, a, F_next, dt, beta, gamma):
    """Return (u_next, v_next, a_next) at t + dt, where the load is F_next."""


def central_difference_step(M, C, K, u_prev, u, F, dt):
    """Return the displacements at t + dt, from those at t - dt and t, and the load F at t."""
