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


# Within a level, every topology has the same number of bars and of free DOFs, so the work is the same.
TOPOLOGIES = {
    # Three bars and two free DOFs.
    1: (
        Topology("hanger", "01 11 21 10", "ad bd cd", ("ABC",)),
        Topology("fan", "01 11 21 00", "ad bd cd", ("ABC",)),
        Topology("bracket", "00 01 02 11", "ad bd cd", ("ABC",)),
        Topology("jib", "00 01 02 12", "ad bd cd", ("ABC",)),
        Topology("star", "00 02 21 11", "ad bd cd", ("ABC",)),
        Topology("guyed post", "00 10 21 11", "ad bd cd", ("ABC",)),
    ),
    # Five bars and four free DOFs.
    2: (
        Topology("braced panel", "00 10 11 01", "bc cd da ac bd", ("AB",)),
        Topology("wall panel", "00 01 11 10", "bc cd da ac bd", ("AB",)),
        Topology("king post", "00 10 20 11", "ab bc ad dc bd", ("AC",)),
        Topology("crane", "00 10 11 22", "ac bc cd bd ad", ("AB",)),
        Topology("two hangers", "01 11 21 10 20", "ad bd de be ce", ("ABC",)),
        Topology("scissors", "00 20 11 12", "ac bc cd ad bd", ("AB",)),
    ),
    # Six bars and five free DOFs, one of them on a roller.
    3: (
        Topology("braced rectangle", "00 10 11 01", "ab bc cd da ac bd", ("Ab", "aB")),
        Topology("braced trapezoid", "00 20 11 01", "ab bc cd da ac bd", ("Ab", "aB")),
        Topology("tied scissors", "00 20 11 12", "ab ac bc cd ad bd", ("Ab", "aB")),
        Topology("tied king post", "00 10 20 11 01", "ab bc ad dc bd ed", ("AcE",)),
        Topology("propped bracket", "00 01 11 10 20", "ad bc ac cd ce de", ("ABe",)),
    ),
}
