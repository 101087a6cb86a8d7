"""Generators of the families `truss-element` and `truss`."""

from itertools import accumulate, pairwise

from exercises.generating.dice import Dice
from exercises.generating.family import Family
from exercises.generating.round_data import KN_M, Tables, few_roots, plain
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


def _positions(dice: Dice, topology: Topology) -> list[tuple[float, float]] | None:
    columns, rows = ([0, *accumulate(dice.pick(_SPACINGS) for _ in range(2))] for _ in range(2))
    positions = [(columns[int(place[0])], rows[int(place[1])]) for place in topology.nodes.split()]
    if dice.chance():
        right = max(x for x, _ in positions)
        positions = [(right - x, y) for x, y in positions]
    ends = [[positions[ord(letter) - ord("a")] for letter in bar] for bar in topology.bars.split()]
    spans = [(abs(b[0] - a[0]), abs(b[1] - a[1])) for a, b in ends]
    slopes = sorted({dy / dx for dx, dy in spans if dx and dy})
    drawable = all(0.3 <= slope <= 3 and not 0.85 < slope < 1.18 for slope in slopes)
    distinct = all(steeper > 1.3 * flatter for flatter, steeper in pairwise(slopes))
    return positions if drawable and distinct and few_roots(spans, most=2) else None


def draw_truss(dice: Dice, level: int) -> Tables | None:
    topology = dice.pick(TOPOLOGIES[level])
    positions = next(filter(None, (_positions(dice, topology) for _ in range(40))), None)
    if positions is None:
        return None
    letters = "abcde"[: len(positions)]
    number = dict(zip(dice.shuffled(letters), range(1, len(letters) + 1), strict=True))
    place = {number[letter]: position for letter, position in zip(letters, positions, strict=True)}
    bars = dice.shuffled([sorted(number[letter] for letter in bar) for bar in topology.bars.split()])
    area = dice.below(len(_AREAS) - 2)
    elements = [
        {"id": e, "nodes": nodes, "A": dice.pick(_AREAS[area : area + 3])}
        for e, nodes in enumerate(bars, start=1)
    ]
    supports: list[Tables] = [
        {
            "node": number[letter.lower()],
            "fix": ["u", "v"] if letter.isupper() else ["u" if topology.wall else "v"],
        }
        for letter in dice.pick(topology.supports)
    ]
    held = [support["node"] for support in supports]
    free = dice.shuffled([node for node in sorted(place) if node not in held])
    Fx, Fy, other = dice.several(_FORCES, 3)
    loads = [{"node": free[0], "Fx": dice.sign() * Fx, "Fy": -Fy}]
    if level > 1:
        loads.append(
            {
                "node": dice.pick([free[1], dice.pick(held)]),
                **dice.pick([{"Fx": dice.sign() * other}, {"Fy": -other}]),
            }
        )
    if level > 2:
        roller = next(support for support in supports if support["fix"] == ["v"])
        spans = [(abs(place[i][0] - place[j][0]), abs(place[i][1] - place[j][1])) for i, j in bars]
        if dice.chance(0.6) and few_roots(spans, most=1):
            roller["angle"] = dice.sign() * dice.pick((30, 45))
        else:
            roller["settle"] = {"v": -dice.pick((0.0005, 0.0008, 0.001, 0.0015, 0.002))}
    inclined = [
        e
        for e, (i, j) in enumerate(bars, start=1)
        if place[i][0] != place[j][0] and place[i][1] != place[j][1]
    ]
    return {
        "units": KN_M,
        "ask": [f"k_glob_{dice.pick(inclined)}", "K_sys", "F_sys", "u", "reactions", "N"]
        + ["stress"] * (level == 1),
        "section": {"E": dice.pick(_MODULI)},
        "nodes": [{"id": node, "x": plain(x), "y": plain(y)} for node, (x, y) in sorted(place.items())],
        "elements": elements,
        "supports": sorted(supports, key=lambda support: support["node"]),
        "loads": sorted(loads, key=lambda load: load["node"]),
    }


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
