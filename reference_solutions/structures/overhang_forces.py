"""The end forces of an overhang, which has no matrices: statics alone gives them."""

import numpy as np

from reference_solutions.algebra.arrays import Array, Value, entries, vector
from reference_solutions.steps.chain import Chain
from reference_solutions.structures.geometry import Geometry, Member
from reference_solutions.structures.overhangs import add_overhang_data


def add_overhang(chain: Chain, geometry: Geometry, member: Member) -> None:
    """Adds the data of an overhang, and its `f_loc` over u, v and phi as a step that nobody is asked for."""
    e, numbers = member.id, geometry.numbers
    root = next(node for overhang, node in geometry.overhangs if overhang is member)
    tip = next(node for node in member.element.nodes if node != root)
    on_tip = np.zeros(3, dtype=numbers.dtype)
    for load in geometry.structure.loads:
        if load.node == tip:
            on_tip += [numbers(value or 0) for value in (load.Fx, load.Fy, load.M)]

    def end_forces(direction: Array, L: Value, on_tip: Array, *clamped: Array) -> Array:
        """Clamps the tip, and then lets the root take over what the clamp holds beyond the tip's load."""
        (cos, sin), (Fx, Fy, M) = entries(direction), entries(on_tip)
        p = sum(clamped, np.zeros(6, dtype=numbers.dtype))
        starts_free = tip == member.element.nodes[0]
        held = p[..., :3] if starts_free else p[..., 3:]
        along, across, turn = entries(vector([cos * Fx + sin * Fy, cos * Fy - sin * Fx, M]) - held)
        if starts_free:
            return p + vector([along, across, turn, -along, -across, across * L - turn])
        return p + vector([-along, -across, -across * L - turn, along, across, turn])

    loads = add_overhang_data(chain, geometry, member)
    needs = f"direction_{e}", f"length_{e}", chain.given(f"tip_{e}#", on_tip)
    chain.step(f"f_loc_{e}", end_forces, *needs, *loads, rounded=True)
