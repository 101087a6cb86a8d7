"""N, V and M along a member, from the equilibrium of the stretch between its first node and a cut at x.

Tension is positive, M is positive where it stretches the side of negative local y, and V = dM/dx. The forces
at the first node and each load add a share: a matrix with rows N, V and M, and columns 1, x, x² and x³.
"""

from dataclasses import dataclass
from itertools import pairwise

from reference_solutions.algebra.arrays import Array, Value, entries, matrix, times, vector
from reference_solutions.steps.chain import Chain
from reference_solutions.structures.geometry import Geometry, Member
from reference_solutions.structures.overhang_forces import add_overhang

# Places on a member that are closer than this share of its length are one place.
SAME_PLACE = 1e-9


def all_members(geometry: Geometry) -> list[Member]:
    """The members of the system, and then the overhangs."""
    return [*geometry.members, *(member for member, _ in geometry.overhangs)]


def end_share(f_loc: Array) -> Array:
    along, across, M = entries(f_loc)[:3] if f_loc.shape[-1] == 6 else (0, *entries(f_loc)[:2])
    return matrix([[-along, 0, 0, 0], [across, 0, 0, 0], [-M, across, 0, 0]])


def distributed_share(components: Array, q: Array, L: Value) -> Array:
    (along, across), (q1, q2) = entries(components), entries(q)
    slope = (q2 - q1) / L
    return matrix(
        [
            [0, -along * q1, -along * slope / 2, 0],
            [0, across * q1, across * slope / 2, 0],
            [0, 0, across * q1 / 2, across * slope / 6],
        ]
    )


def point_share(components: Array, P: Value, at: Value) -> Array:
    along, across = entries(components)
    return matrix([[-along * P, 0, 0, 0], [across * P, 0, 0, 0], [-across * P * at, across * P, 0, 0]])


def moment_share(M: Value) -> Array:
    return matrix([[0, 0, 0, 0], [0, 0, 0, 0], [-M, 0, 0, 0]])


def forces_at(line: Array, x: Value) -> Array:
    """N, V and M where `line` is the sum of the shares."""
    return times(line, vector([1, x, x**2, x**3]))


@dataclass
class Piece:
    """A stretch with no point load inside. It names the steps of its two bounds, and of its shares."""

    start: str
    end: str
    shares: list[str]


class ForceLines:
    """Adds the shares of one member to a chain that has the end forces, and tells which of them act where."""

    def __init__(self, chain: Chain, geometry: Geometry, member: Member) -> None:
        self.member, self.numbers = member, geometry.numbers
        e, L = member.id, f"length_{member.id}"
        if f"f_loc_{e}" not in chain.steps:
            add_overhang(chain, geometry, member)
        self._everywhere = [chain.step(f"share_end_{e}#", end_share, f"f_loc_{e}")]
        # Each point load's place as a share of the length, the step of that place, and the step of its share.
        self._points: list[tuple[float, str, str]] = []
        for number, load in enumerate(member.loads):
            tag = f"{e}#{number}"
            if load.q is not None:
                needs = f"components_{tag}", f"q_{tag}", L
                self._everywhere.append(chain.step(f"share_q_{tag}", distributed_share, *needs))
            if load.at is not None:
                # A step of its own, since a slip in a fixed-end formula does not move the load.
                at = chain.given(f"place_{tag}", self.numbers(load.at))
                place = self._relative(self.numbers(load.at))
                if load.P is not None:
                    share = chain.step(f"share_P_{tag}", point_share, f"components_{tag}", f"P_{tag}", at)
                    self._points.append((place, at, share))
                if load.M is not None:
                    self._points.append((place, at, chain.step(f"share_M_{tag}", moment_share, f"M_{tag}")))
        self._origin = chain.given(f"origin_{e}#", self.numbers(0))

    def _relative(self, x: Value) -> float:
        return self.numbers.approximate(x) / self.numbers.approximate(self.member.length)

    def _shares_before(self, place: float) -> list[str]:
        return self._everywhere + [share for at, _, share in self._points if at < place - SAME_PLACE]

    def shares_at(self, x: Value) -> list[str]:
        """The shares at a cut. One at a point load lies just before it."""
        return self._shares_before(self._relative(x))

    def pieces(self) -> list[Piece]:
        bounds = [(0.0, self._origin)]
        for place, at, _ in sorted(self._points):
            if bounds[-1][0] + SAME_PLACE < place < 1 - SAME_PLACE:
                bounds.append((place, at))
        bounds.append((1.0, f"length_{self.member.id}"))
        return [Piece(start, end, self._shares_before(last)) for (_, start), (last, end) in pairwise(bounds)]
