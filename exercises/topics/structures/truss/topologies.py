"""The shapes of truss that the generator draws from, on a grid whose spacings it chooses."""

from dataclasses import dataclass

from exercises.generating.round_data import PIN, ROLLER

# What is held at each supported node.
Supports = dict[str, list[str]]


@dataclass(frozen=True)
class Topology:
    """`nodes` have a letter each, with its column and row. `supports` lists the ways to hold them."""

    name: str
    nodes: dict[str, tuple[int, int]]
    bars: tuple[tuple[str, str], ...]
    supports: tuple[Supports, ...]


def _nodes(*places: tuple[int, int]) -> dict[str, tuple[int, int]]:
    return dict(zip("abcde", places, strict=False))


def _bars(*pairs: str) -> tuple[tuple[str, str], ...]:
    return tuple((pair[0], pair[1]) for pair in pairs)


def _pinned(*nodes: str) -> tuple[Supports]:
    return (dict.fromkeys(nodes, PIN),)


_ON_THE_GROUND = ({"a": PIN, "b": ROLLER}, {"a": ROLLER, "b": PIN})
_ON_A_WALL = ({"a": PIN, "b": ["u"]}, {"a": ["u"], "b": PIN})
_TRIANGLE = _bars("ab", "ac", "bc")
_OPEN_PANEL = _bars("bc", "cd", "da", "ac", "bd")
_CLOSED_PANEL = _bars("ab") + _OPEN_PANEL

# Within a level, every topology has the same number of bars and of free DOFs, so the work is the same.
TOPOLOGIES = {
    # Statically determinate: three bars and three free DOFs.
    1: (
        Topology("roof", _nodes((0, 0), (2, 0), (1, 1)), _TRIANGLE, _ON_THE_GROUND),
        Topology("ramp", _nodes((0, 0), (1, 0), (1, 1)), _TRIANGLE, _ON_THE_GROUND),
        Topology("hanger", _nodes((0, 1), (2, 1), (1, 0)), _TRIANGLE, _ON_THE_GROUND),
        Topology("wall bracket", _nodes((0, 0), (0, 1), (1, 1)), _TRIANGLE, _ON_A_WALL),
        Topology("wall jib", _nodes((0, 0), (0, 2), (1, 1)), _TRIANGLE, _ON_A_WALL),
    ),
    # One bar more than statics needs: five bars and four free DOFs.
    2: (
        Topology("braced panel", _nodes((0, 0), (1, 0), (1, 1), (0, 1)), _OPEN_PANEL, _pinned("a", "b")),
        Topology("wall panel", _nodes((0, 0), (0, 1), (1, 1), (1, 0)), _OPEN_PANEL, _pinned("a", "b")),
        Topology(
            "king post",
            _nodes((0, 0), (1, 0), (2, 0), (1, 1)),
            _bars("ab", "bc", "ad", "dc", "bd"),
            _pinned("a", "c"),
        ),
        Topology(
            "braced post",
            _nodes((0, 0), (1, 0), (2, 0), (1, 1), (0, 1)),
            _bars("ad", "bd", "cd", "de", "ae"),
            _pinned("a", "b", "c"),
        ),
        Topology(
            "two hangers",
            _nodes((0, 1), (1, 1), (2, 1), (1, 0), (2, 0)),
            _bars("ad", "bd", "de", "be", "ce"),
            _pinned("a", "b", "c"),
        ),
        Topology(
            "scissors",
            _nodes((0, 0), (2, 0), (1, 1), (1, 2)),
            _bars("ac", "bc", "cd", "ad", "bd"),
            _pinned("a", "b"),
        ),
    ),
    # Likewise six bars and five free DOFs, one of them on a roller.
    3: (
        Topology("braced rectangle", _nodes((0, 0), (1, 0), (1, 1), (0, 1)), _CLOSED_PANEL, _ON_THE_GROUND),
        Topology("braced trapezoid", _nodes((0, 0), (2, 0), (1, 1), (0, 1)), _CLOSED_PANEL, _ON_THE_GROUND),
        Topology(
            "tied scissors",
            _nodes((0, 0), (2, 0), (1, 1), (1, 2)),
            _bars("ab", "ac", "bc", "cd", "ad", "bd"),
            _ON_THE_GROUND,
        ),
        Topology(
            "tied king post",
            _nodes((0, 0), (1, 0), (2, 0), (1, 1), (0, 1)),
            _bars("ab", "bc", "ad", "dc", "bd", "ed"),
            ({"a": PIN, "c": ROLLER, "e": PIN},),
        ),
        Topology(
            "propped bracket",
            _nodes((0, 0), (0, 1), (1, 1), (1, 0), (2, 0)),
            _bars("ad", "bc", "ac", "cd", "ce", "de"),
            ({"a": PIN, "b": PIN, "e": ROLLER},),
        ),
    ),
}
