"""Generators of the families `truss-element` and `truss`."""

from collections.abc import Sequence
from itertools import pairwise
from operator import itemgetter

from exercises.generating.dice import Dice
from exercises.generating.family import Family
from exercises.generating.round_data import KN_M, ROLLER, Point, Tables, few_roots, plain
from exercises.topics.structures.truss.topologies import TOPOLOGIES, Topology

_SPACINGS = (1.5, 2, 2.5, 3, 4, 4.5, 5, 6)
_SPANS = [
    (dx, dy)
    for dx in (1, 1.5, 2, 2.5, 3, 4, 4.5, 6)
    for dy in (1, 1.5, 2, 2.5, 3, 4, 4.5, 6)
    if 1.2 < max(dx / dy, dy / dx) <= 3
]
_MODULI = (7e7, 2e8, 2.1e8)
_AREAS = (0.001, 0.0012, 0.0015, 0.002, 0.0025, 0.003, 0.004)
_FORCES = (10, 12, 15, 20, 25, 30, 40, 50, 60)
_SETTLEMENTS = (0.0005, 0.0008, 0.001, 0.0015, 0.002)
_MOST_GRIDS = 40


def draw_bar(dice: Dice, level: int) -> Tables:
    dx, dy = dice.pick(_SPANS)
    dx, dy = dx * (1 if level == 1 else dice.sign()), dy * dice.sign()
    x, y = max(0, -dx) + dice.pick((0, 1, 2)), max(0, -dy) + dice.pick((0, 1, 2))
    tables: Tables = {
        "units": KN_M,
        "ask": ["k_loc_1", "T_1", "k_glob_1"] + ["S_1", "N"] * (level > 1),
        "section": {"E": dice.pick(_MODULI), "A": dice.pick(_AREAS)},
        "nodes": [{"id": 1, "x": plain(x), "y": plain(y)}, {"id": 2, "x": plain(x + dx), "y": plain(y + dy)}],
        "elements": [{"id": 1, "nodes": [1, 2]}],
    }
    if level > 1:
        tables["displacements"] = [dice.sign() * (1 + dice.below(24)) / 10_000 for _ in range(4)]
    if level > 2:
        tables["axes"] = [{"node": dice.pick((1, 2)), "angle": dice.sign() * dice.pick((30, 45, 60))}]
    return tables


def draw_truss(dice: Dice, level: int) -> Tables | None:
    """The order in which the dice are thrown decides what a seed draws."""
    topology = dice.pick(TOPOLOGIES[level])
    if (points := _points(dice, topology)) is None:
        return None
    ids = {letter: node for node, letter in enumerate(dice.shuffled(list(points)), start=1)}
    bars = dice.shuffled(topology.bars)
    spans = _spans(points, bars)
    elements = _elements(dice, [sorted((ids[start], ids[end])) for start, end in bars])
    supports = {ids[letter]: {"fix": fix} for letter, fix in dice.pick(topology.supports).items()}
    loads = _loads(dice, level, free=sorted(set(ids.values()) - set(supports)), held=list(supports))
    if level > 2:
        roller = next(support for support in supports.values() if support["fix"] == ROLLER)
        roller.update(_slope_or_settlement(dice, spans))
    inclined = [e for e, (dx, dy) in enumerate(spans, start=1) if dx and dy]
    ask = [f"k_glob_{dice.pick(inclined)}", "K_sys", "F_sys", "u", "reactions", "N"]
    nodes = [{"id": ids[letter], "x": plain(x), "y": plain(y)} for letter, (x, y) in points.items()]
    return {
        "units": KN_M,
        "ask": [*ask, "stress"] if level == 1 else ask,
        "section": {"E": dice.pick(_MODULI)},
        "nodes": sorted(nodes, key=itemgetter("id")),
        "elements": elements,
        "supports": [{"node": node, **supports[node]} for node in sorted(supports)],
        "loads": sorted(loads, key=itemgetter("node")),
    }


def _points(dice: Dice, topology: Topology) -> dict[str, Point] | None:
    """The nodes on the first grid that suits a hand calculation."""
    for _ in range(_MOST_GRIDS):
        points = _on_a_grid(dice, topology)
        spans = _spans(points, topology.bars)
        if _has_clear_slopes(spans) and few_roots(spans, most=2):
            return points
    return None


def _on_a_grid(dice: Dice, topology: Topology) -> dict[str, Point]:
    columns, rows = _grid_lines(dice), _grid_lines(dice)
    if dice.chance():  # The mirror image.
        right = max(columns[column] for column, _ in topology.nodes.values())
        columns = [right - x for x in columns]
    return {letter: (columns[column], rows[row]) for letter, (column, row) in topology.nodes.items()}


def _grid_lines(dice: Dice) -> list[float]:
    first, second = dice.pick(_SPACINGS), dice.pick(_SPACINGS)
    return [0, first, first + second]


def _spans(points: dict[str, Point], bars: Sequence[tuple[str, str]]) -> list[Point]:
    """The width and the height of each bar."""
    ends = ((points[start], points[end]) for start, end in bars)
    return [(abs(x2 - x1), abs(y2 - y1)) for (x1, y1), (x2, y2) in ends]


def _has_clear_slopes(spans: list[Point]) -> bool:
    """Slopes can be drawn and told apart. None is near 45°, where a swap of sine and cosine would not show."""
    slopes = sorted({dy / dx for dx, dy in spans if dx and dy})
    are_moderate = all(0.3 <= slope <= 3 and not 0.85 < slope < 1.18 for slope in slopes)
    return are_moderate and all(steeper > 1.3 * flatter for flatter, steeper in pairwise(slopes))


def _elements(dice: Dice, ends: list[list[int]]) -> list[Tables]:
    """Their areas come from three neighbouring sizes, so that no bar dwarfs the others."""
    smallest = dice.below(len(_AREAS) - 2)
    areas = _AREAS[smallest : smallest + 3]
    return [{"id": e, "nodes": nodes, "A": dice.pick(areas)} for e, nodes in enumerate(ends, start=1)]


def _loads(dice: Dice, level: int, free: list[int], held: list[int]) -> list[Tables]:
    """A slanted force on a free node, and from level 2 another force that may stand on a support."""
    free = dice.shuffled(free)
    Fx, Fy, other = dice.several(_FORCES, 3)
    loads = [{"node": free[0], "Fx": dice.sign() * Fx, "Fy": -Fy}]
    if level > 1:
        node = dice.pick([free[1], dice.pick(held)])
        force = dice.pick([{"Fx": dice.sign() * other}, {"Fy": -other}])
        loads.append({"node": node, **force})
    return loads


def _slope_or_settlement(dice: Dice, spans: list[Point]) -> Tables:
    """A slope brings a square root of its own into the exact answer."""
    if dice.chance(0.6) and few_roots(spans, most=1):
        return {"angle": dice.sign() * dice.pick((30, 45))}
    return {"settle": {"v": -dice.pick(_SETTLEMENTS)}}


_ROTATION = (
    "rotation-sign",
    "sin-cos-swapped",
    "degrees-as-radians",
    "not-rotated",
    "wrong-length",
    "missing-factor",
)
_SYSTEM = (
    "element-doubled",
    "assembly-overwrite",
    "wrong-connectivity",
    "load-sign",
    "load-wrong-dof",
    "axial-force-sign",
)
FAMILIES = (
    Family("truss-element", "truss-element", draw_bar, _ROTATION),
    Family("truss", "truss", draw_truss, _ROTATION + _SYSTEM),
)
