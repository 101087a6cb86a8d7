"""A solved frame from the inside: the force lines of all its members, and the curves that they bend into."""

import numpy as np
from numpy.polynomial import Polynomial

from reference_solutions.algebra.arithmetic import Arithmetic
from reference_solutions.algebra.arrays import Array, Value
from reference_solutions.structures.force_lines import ForceLines, all_members
from reference_solutions.structures.frame import Frame
from reference_solutions.structures.geometry import Geometry, Member

# The start and the end of a piece, and its N, V and M as rows of coefficients.
SolvedPiece = tuple[Value, Value, Array]


class Interior:
    """`pieces` holds the force lines of every element, overhangs included. `values` are the chain's."""

    def __init__(self, frame: Frame, numbers: Arithmetic) -> None:
        frame = frame.changed(cuts=(), extremes=())
        chain, self.geometry = frame.chain(numbers), Geometry(frame, numbers)
        named = {m.id: ForceLines(chain, self.geometry, m).pieces() for m in all_members(self.geometry)}
        self.values = values = chain.evaluate(tidy=numbers.tidy)
        self.pieces: dict[str, list[SolvedPiece]] = {
            element: [
                (values[p.start], values[p.end], np.asarray(sum(values[s] for s in p.shares))) for p in pieces
            ]
            for element, pieces in named.items()
        }


def deflected_lines(frame: Frame, numbers: Arithmetic, stations: int = 41) -> dict[str, Array]:
    """For each element, the global displacements at evenly spaced stations, as rows of x and y. In floats.

    A member's strains fix its shape, and its two nodes then its place, so a hinge needs no care.
    """
    interior = Interior(frame, numbers)
    geometry, lines = interior.geometry, {}
    u = dict(zip(geometry.dofs, interior.values["u_full"], strict=True))
    roots = {member.id: root for member, root in geometry.overhangs}

    def moved(node: str) -> complex:
        return complex(*geometry.turns.get(node, (1, 0))) * complex(u.get(f"u_{node}", 0), u[f"v_{node}"])

    for member in all_members(geometry):
        x = np.linspace(0, member.length, stations)
        along = complex(member.dx, member.dy) / member.length
        shape, end_slope = _shape(interior, member, x)
        first, second = member.element.nodes
        if (root := roots.get(member.id)) is None:
            gap = moved(second) - moved(first) - along * shape[-1]
            line = moved(first) + along * shape + gap * x / member.length
        elif root == first:
            line = moved(root) + along * (shape + 1j * u[f"phi_{root}"] * x)
        else:
            turn = u[f"phi_{root}"] - end_slope
            line = moved(root) + along * (shape - shape[-1] + 1j * turn * (x - member.length))
        lines[member.id] = np.column_stack([line.real, line.imag])
    return lines


def _shape(interior: Interior, member: Member, x: Array) -> tuple[Array, float]:
    """The local u + i·v at `x` of a member that is clamped at its first node, and its slope at the second.

    A member with no EA or no EI counts as rigid in that respect.
    """
    numbers = interior.geometry.numbers
    free_strain = interior.geometry.free_elongation(member) / member.length
    free_curvature = -sum(numbers(load.alpha or 0) * numbers(load.gradient or 0) for load in member.loads)
    u = v = slope = Polynomial([0.0])
    shape = np.zeros(len(x), dtype=complex)
    for start, _, (N, _, M) in interior.pieces[member.id]:
        strain = Polynomial(N / (member.EA or np.inf)) + free_strain
        curvature = Polynomial(M / (member.EI or np.inf)) + free_curvature
        u, slope = strain.integ(k=u(start), lbnd=start), curvature.integ(k=slope(start), lbnd=start)
        v = slope.integ(k=v(start), lbnd=start)
        shape = np.where(x >= start, u(x) + 1j * v(x), shape)
    return shape, float(slope(member.length))
