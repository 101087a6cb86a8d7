"""Physical dimensions, as powers of force, length and time."""

from typing import NamedTuple


class Dimension(NamedTuple):
    force: float = 0
    length: float = 0
    time: float = 0

    def __mul__(self, other: "Dimension") -> "Dimension":  # type: ignore[override]
        return Dimension(self.force + other.force, self.length + other.length, self.time + other.time)

    def __truediv__(self, other: "Dimension") -> "Dimension":
        return Dimension(self.force - other.force, self.length - other.length, self.time - other.time)

    def __pow__(self, power: float) -> "Dimension":
        return Dimension(self.force * power, self.length * power, self.time * power)


NUMBER = Dimension()
FORCE = Dimension(force=1)
LENGTH = Dimension(length=1)
TIME = Dimension(time=1)
AREA = LENGTH**2
MOMENT = FORCE * LENGTH
LINE_LOAD = FORCE / LENGTH
STRESS = FORCE / AREA
MASS = FORCE * TIME**2 / LENGTH
