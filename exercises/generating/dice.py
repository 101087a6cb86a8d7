"""Random choices that are the same on every platform and in every version of Python."""

import random
from collections.abc import Sequence
from typing import TypeVar

Item = TypeVar("Item")


class Dice:
    """Python guarantees the stream of `random()` alone, so every choice here is built on that."""

    def __init__(self, seed: str) -> None:
        self._next = random.Random(seed).random

    def below(self, count: int) -> int:
        return int(self._next() * count)

    def pick(self, options: Sequence[Item]) -> Item:
        return options[self.below(len(options))]

    def chance(self, probability: float = 0.5) -> bool:
        return self._next() < probability

    def sign(self) -> int:
        return self.pick((-1, 1))

    def shuffled(self, items: Sequence[Item]) -> list[Item]:
        return sorted(items, key=lambda _: self._next())

    def several(self, items: Sequence[Item], count: int) -> list[Item]:
        return self.shuffled(items)[:count]
