"""A beam or frame while it is being drawn, and the data that its generators share."""

from dataclasses import dataclass, field
from typing import Any

from exercises.generating.dice import Dice
from exercises.generating.round_data import plain

Row = dict[str, Any]

LINE_LOADS = (4, 5, 6, 8, 9, 10, 12, 15)
FORCES = (12, 15, 16, 18, 20, 24, 25, 30, 36, 40)
MOMENTS = (10, 12, 15, 18, 20, 25, 30)


@dataclass
class Sketch:
    """Nodes are lettered and elements numbered in the order in which they are added."""

    nodes: list[Row] = field(default_factory=list)
    elements: list[Row] = field(default_factory=list)
    supports: list[Row] = field(default_factory=list)
    springs: list[Row] = field(default_factory=list)
    loads: list[Row] = field(default_factory=list)
    overhangs: list[int] = field(default_factory=list)

    def node(self, **position: float | str) -> str:
        name = chr(ord("A") + len(self.nodes))
        self.nodes.append({"id": name} | _plain(position))
        return name

    def element(self, first: str, second: str, hinged_at: str = "", **section: float | str) -> int:
        row: Row = {"id": len(self.elements) + 1, "nodes": [first, second]} | _plain(section)
        if hinged_at:
            row["hinges"] = ["start" if hinged_at == first else "end"]
        self.elements.append(row)
        return len(self.elements)

    def support(self, node: str, fix: list[str], **more: Any) -> None:
        self.supports.append({"node": node, "fix": fix} | more)

    def spring(self, node: str, dof: str, k: float | str) -> None:
        self.springs.append(_plain({"node": node, "dof": dof, "k": k}))

    def load(self, **keys: Any) -> None:
        self.loads.append(_plain(keys))

    def tables(self) -> Row:
        self.supports.sort(key=lambda support: support["node"])
        return {name: rows for name, rows in vars(self).items() if rows}


def _plain(row: Row) -> Row:
    return {key: plain(value) if isinstance(value, float) else value for key, value in row.items()}


def inner_point(dice: Dice, length: float) -> float:
    """A round distance along a member, clear of its ends and of its middle."""
    halves = (n / 2 for n in range(2, int(2 * length) - 1))
    return plain(dice.pick([at for at in halves if 0.2 <= at / length <= 0.8 and 2 * at != length]))


def cut_point(dice: Dice, length: float) -> float:
    """A round distance near the middle of a member, and so away from where its moment changes sign."""
    return plain(round(length + dice.pick((-1, 0, 0, 1))) / 2)
