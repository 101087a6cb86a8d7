"""The shapes of truss that the generator draws from, on a grid whose spacings it chooses."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Topology:
    """`nodes` are grid places as "column row" digits, and `bars` pairs of node letters (a is the first).

    Each of `supports` is one way to hold it: a capital pins that node, and a small letter is a roller.
    """

    name: str
    nodes: str
    bars: str
    supports: tuple[str, ...]
    # Whether the roller runs up a wall, and not along the ground.
    wall: bool = False


# Within a level, every topology has the same number of bars and of free DOFs, so the work is the same.
TOPOLOGIES = {
    # Statically determinate: three bars and three free DOFs.
    1: (
        Topology("roof", "00 20 11", "ab ac bc", ("Ab", "aB")),
        Topology("ramp", "00 10 11", "ab ac bc", ("Ab", "aB")),
        Topology("hanger", "01 21 10", "ab ac bc", ("Ab", "aB")),
        Topology("wall bracket", "00 01 11", "ab ac bc", ("Ab", "aB"), wall=True),
        Topology("wall jib", "00 02 11", "ab ac bc", ("Ab", "aB"), wall=True),
    ),
    # One bar more than statics needs: five bars and four free DOFs.
    2: (
        Topology("braced panel", "00 10 11 01", "bc cd da ac bd", ("AB",)),
        Topology("wall panel", "00 01 11 10", "bc cd da ac bd", ("AB",)),
        Topology("king post", "00 10 20 11", "ab bc ad dc bd", ("AC",)),
        Topology("braced post", "00 10 20 11 01", "ad bd cd de ae", ("ABC",)),
        Topology("two hangers", "01 11 21 10 20", "ad bd de be ce", ("ABC",)),
        Topology("scissors", "00 20 11 12", "ac bc cd ad bd", ("AB",)),
    ),
    # Likewise six bars and five free DOFs, one of them on a roller.
    3: (
        Topology("braced rectangle", "00 10 11 01", "ab bc cd da ac bd", ("Ab", "aB")),
        Topology("braced trapezoid", "00 20 11 01", "ab bc cd da ac bd", ("Ab", "aB")),
        Topology("tied scissors", "00 20 11 12", "ab ac bc cd ad bd", ("Ab", "aB")),
        Topology("tied king post", "00 10 20 11 01", "ab bc ad dc bd ed", ("AcE",)),
        Topology("propped bracket", "00 01 11 10 20", "ad bc ac cd ce de", ("ABe",)),
    ),
}
