"""Fixed-end forces of a clamped member: what its ends must exert on it to hold still under a load.

Each is the consistent load ∫Hᵀq dx with its sign reversed, over u, v and phi at the start and at the end.
"""

from functools import partial

import numpy as np

from reference_solutions.algebra.arrays import Array, Value, entries, vector
from reference_solutions.steps.chain import Chain
from reference_solutions.structures.bending import hermite, hermite_slopes
from reference_solutions.structures.geometry import Geometry, Member


def local_components(axis: str, projected: bool, direction: Array) -> Array:
    """The shares of a unit load along the member and across it."""
    cos, sin = entries(direction)
    shares = {"local_x": (1, 0), "local_y": (0, 1), "x": (cos, -sin), "y": (sin, cos)}[axis]
    per_length = abs(sin if axis == "x" else cos) if projected else 1
    return vector([share * per_length for share in shares])


def distributed_load(components: Array, q: Array, L: Value) -> Array:
    """`q` is the intensity at the start and at the end, and linear in between."""
    (along, across), (q1, q2) = entries(components), entries(q)
    start = [
        along * (2 * q1 + q2) * L / 6,
        across * (7 * q1 + 3 * q2) * L / 20,
        across * (3 * q1 + 2 * q2) * L**2 / 60,
    ]
    end = [
        along * (q1 + 2 * q2) * L / 6,
        across * (3 * q1 + 7 * q2) * L / 20,
        -across * (2 * q1 + 3 * q2) * L**2 / 60,
    ]
    return -vector(start + end)


def point_force(components: Array, P: Value, at: Value, L: Value) -> Array:
    along, across = entries(components)
    h = [P * across * value for value in entries(hermite(at, L))]
    return -vector([P * along * (1 - at / L), h[0], h[1], P * along * at / L, h[2], h[3]])


def point_moment(M: Value, at: Value, L: Value) -> Array:
    h = [M * value for value in entries(hermite_slopes(at, L))]
    return -vector([0, h[0], h[1], 0, h[2], h[3]])


def restrained_elongation(EA: Value, elongation: Value, L: Value) -> Array:
    return vector([EA * elongation / L, 0, 0, -EA * elongation / L, 0, 0])


def restrained_curvature(EI: Value, curvature: Value) -> Array:
    return vector([0, 0, EI * curvature, 0, 0, -EI * curvature])


def add_member_loads(chain: Chain, geometry: Geometry, member: Member) -> list[str]:
    """Adds a step of fixed-end forces for each load, named `<what>_<element>#<number>`, and returns them."""
    e, numbers, L = member.id, geometry.numbers, f"length_{member.id}"
    steps = []
    for number, load in enumerate(member.loads):
        tag = f"{e}#{number}"
        if load.q is not None or load.P is not None:
            shares = partial(local_components, load.axis, load.projected)
            chain.step(f"components_{tag}", shares, f"direction_{e}")
        if load.at is not None:
            chain.given(f"at_{tag}", numbers(load.at))
        if load.q is not None:
            ends = load.q if isinstance(load.q, tuple) else (load.q, load.q)
            q = chain.given(f"q_{tag}", np.array([numbers(end) for end in ends]))
            steps.append(chain.step(f"distributed_{tag}", distributed_load, f"components_{tag}", q, L))
        if load.P is not None:
            P = chain.given(f"P_{tag}", numbers(load.P))
            steps.append(chain.step(f"point_{tag}", point_force, f"components_{tag}", P, f"at_{tag}", L))
        if load.M is not None:
            M = chain.given(f"M_{tag}", numbers(load.M))
            steps.append(chain.step(f"moment_{tag}", point_moment, M, f"at_{tag}", L))
        if load.gradient is not None and load.alpha is not None:
            # The warmer side grows longer, so the member curves away from it.
            curvature = chain.given(f"curvature_{tag}", -numbers(load.alpha) * numbers(load.gradient))
            steps.append(chain.step(f"gradient_{tag}", restrained_curvature, f"EI_{e}", curvature))
    if (elongation := geometry.free_elongation(member)) != 0:
        chain.given(f"elongation_{e}", elongation)
        steps.append(chain.step(f"stretch_{e}#", restrained_elongation, f"EA_{e}", f"elongation_{e}", L))
    return steps
