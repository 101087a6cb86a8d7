"""Round data for small beams and frames, in numbers or in symbols."""

from collections.abc import Sequence

from exercises.generating.dice import Dice
from exercises.generating.round_data import KN_M, Tables, multiple, numbered_nodes


class Multiples:
    """Writes whole multiples of a length and a stiffness, and draws loads."""

    def __init__(self, dice: Dice, symbolic: bool) -> None:
        self.dice, self.symbolic = dice, symbolic
        self._stiffness = dice.pick((6000, 12_000, 18_000, 24_000))

    def heading(self) -> Tables:
        return {"symbols": ["EI", "L", "q"]} if self.symbolic else {"units": KN_M}

    def span(self) -> int:
        return self.dice.pick((1, 2, 3) if self.symbolic else (2, 3, 4, 5, 6))

    def length(self, count: int) -> int | str:
        return multiple(count, "L") if self.symbolic else count

    def nodes(self, points: Sequence[tuple[int, int]]) -> list[Tables]:
        return numbered_nodes((self.length(x), self.length(y)) for x, y in points)

    def stiffness(self) -> int | str:
        count = self.dice.pick((1, 2, 3))
        return multiple(count, "EI") if self.symbolic else count * self._stiffness

    def line_load(self, element: int) -> Tables:
        count = -self.dice.pick((1, 2, 3, 4, 5))
        return {"element": element, "q": multiple(count, "q") if self.symbolic else 6 * count}

    def node_load(self, node: int, key: str) -> Tables:
        count = self.dice.pick((1, 2, 3, 4, 5)) * (-1 if key == "Fy" else self.dice.sign())
        unit = "q*L^2" if key == "M" else "q*L"
        return {"node": node, key: multiple(count, unit) if self.symbolic else 10 * count}


def elements(ends: Sequence[tuple[int, int]], stiffnesses: Sequence[int | str]) -> list[Tables]:
    pairs = zip(ends, stiffnesses, strict=True)
    return [{"id": e, "nodes": list(nodes), "EI": EI} for e, (nodes, EI) in enumerate(pairs, start=1)]


def supports(held: dict[int, str]) -> list[Tables]:
    return [{"node": node, "fix": fix.split()} for node, fix in sorted(held.items()) if fix]
