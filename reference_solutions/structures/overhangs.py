"""A determinate overhang needs no DOFs: statics turns its loads into loads on the node that carries it."""

from reference_solutions.algebra.arrays import Array, Value, entries
from reference_solutions.steps.chain import Chain
from reference_solutions.structures.bars import add_direction
from reference_solutions.structures.geometry import Geometry, Member
from reference_solutions.structures.member_loads import add_member_loads
from reference_solutions.structures.system import add_node_load


def overhang_loads(geometry: Geometry, F: Array) -> Array:
    """The nodal loads `F` with those of the overhangs added."""
    F = F.copy()
    for member, root in geometry.overhangs:
        x0, y0 = geometry.positions[root]
        for node, Fx, Fy, M in _loads_on(geometry, member, root):
            x, y = geometry.positions[node]
            add_node_load(F, geometry, root, Fx, Fy, M + (x - x0) * Fy - (y - y0) * Fx)
    return F


def add_overhang_data(chain: Chain, geometry: Geometry, member: Member) -> list[str]:
    """Returns the steps of its loads. An overhang is free to stretch and bend, so no stiffness restrains it."""
    add_direction(chain, member)
    for name in ("EA", "EI"):
        chain.given(f"{name}_{member.id}", geometry.numbers(0))
    return add_member_loads(chain, geometry, member)


def _loads_on(geometry: Geometry, member: Member, root: str) -> list[tuple[str, Value, Value, Value]]:
    """The loads on the tip, and the member's own as statically equivalent ones on its two nodes."""
    numbers, chain = geometry.numbers, Chain()
    found = [
        (load.node, numbers(load.Fx or 0), numbers(load.Fy or 0), numbers(load.M or 0))
        for load in geometry.structure.loads
        if load.node and load.node != root and load.node in member.element.nodes
    ]
    steps = add_overhang_data(chain, geometry, member)
    values = chain.evaluate()
    cos, sin = entries(values[f"direction_{member.id}"])
    for step in steps:
        for node, (along, across, M) in zip(member.element.nodes, -values[step].reshape(2, 3), strict=True):
            found.append((node, cos * along - sin * across, sin * along + cos * across, M))
    return found
