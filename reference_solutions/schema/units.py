"""Units of measure. The everyday ones are listed here, because Pint takes half a second to load."""

import math
import re
from functools import cache, lru_cache
from typing import Any, NamedTuple, Self

from pydantic import model_validator

from reference_solutions.algebra.dimensions import FORCE, LENGTH, MASS, NUMBER, STRESS, TIME, Dimension
from reference_solutions.schema.fields import Table, shown


class Unit(NamedTuple):
    size: float  # in newtons, metres, seconds and radians
    dimension: Dimension


_POUND, _INCH = 4.4482216152605, 0.0254
_SIZES: dict[Dimension, dict[str, float]] = {
    FORCE: {"N": 1, "kN": 1e3, "MN": 1e6, "GN": 1e9, "daN": 10, "lb": _POUND, "lbf": _POUND}
    | {"kip": 1e3 * _POUND, "kips": 1e3 * _POUND},
    LENGTH: {"m": 1, "dm": 0.1, "cm": 1e-2, "mm": 1e-3, "µm": 1e-6, "μm": 1e-6, "um": 1e-6, "km": 1e3}
    | {"in": _INCH, "ft": 12 * _INCH},
    STRESS: {
        "Pa": 1,
        "kPa": 1e3,
        "MPa": 1e6,
        "GPa": 1e9,
        "psi": _POUND / _INCH**2,
        "psf": _POUND / (12 * _INCH) ** 2,
        "ksf": 1e3 * _POUND / (12 * _INCH) ** 2,
        "ksi": 1e3 * _POUND / _INCH**2,
    },
    TIME: {"s": 1, "sec": 1, "ms": 1e-3},
    MASS: {"kg": 1, "t": 1e3},
    NUMBER: {"rad": 1, "mrad": 1e-3, "µrad": 1e-6, "μrad": 1e-6, "deg": math.pi / 180, "‰": 1e-3},
    TIME**-1: {"Hz": 2 * math.pi, "kHz": 2e3 * math.pi},  # A cycle is 2π radians.
}
_EVERYDAY = {
    name: Unit(size, dimension) for dimension, sizes in _SIZES.items() for name, size in sizes.items()
}
_EVERYDAY |= {
    force + length: Unit(_SIZES[FORCE][force] * _SIZES[LENGTH][length], FORCE * LENGTH)
    for force in ("N", "kN", "MN")
    for length in ("m", "cm", "mm")
}
_EVERYDAY |= {
    prefix + word + plural: _EVERYDAY[short + symbol]
    for word, symbol, prefixes in (
        ("metre", "m", {"": "", "centi": "c", "milli": "m", "micro": "µ"}),
        ("meter", "m", {"": "", "centi": "c", "milli": "m", "micro": "µ"}),
        ("newton", "N", {"": "", "kilo": "k", "mega": "M"}),
    )
    for prefix, short in prefixes.items()
    for plural in ("", "s")
}
# "KN" and "Mpa" are misspelt but clear. "mN" for "MN" and "nm" for "Nm" would be other units.
_ANY_CASE = {
    name.lower(): unit for name, unit in _EVERYDAY.items() if len(name) > 1 and name not in ("MN", "Nm")
}
_OTHER_UNITS = ("Mm", "Ms", "mPa", "mNm", "mNmm", "Mrad")
_FACTOR = re.compile(r"\s*([*/.-]?)\s*([^\W\d_]+|‰)(?:\^?\(?([-+]?[1-4])\)?)?")


@lru_cache(maxsize=512)
def parse_unit(text: str, rare: bool = False) -> Unit | None:
    """The unit that `text` spells, such as `kN/m^2`. With `rare`, Pint is asked about unknown words."""
    text = text.strip().removeprefix("1") if text.lstrip().startswith("1/") else text.strip()
    size, dimension, position = 1.0, NUMBER, 0
    while position < len(text) <= 30:
        match = _FACTOR.match(text, position)
        if not match or (position == 0 and match[1] not in ("", "/")):
            return None
        word = match[2]
        unit = _EVERYDAY.get(word) or (None if word in _OTHER_UNITS else _ANY_CASE.get(word.lower()))
        if not (unit := unit or (_from_pint(word) if rare else None)):
            return None
        if match[3] and unit.dimension.force > 0 and "^" not in match[0]:
            return None  # N3 is the force in a bar, though m3 is a volume.
        power = int(match[3] or 1) * (-1 if match[1] == "/" else 1)
        size, dimension, position = size * unit.size**power, dimension * unit.dimension**power, match.end()
    return Unit(size, dimension) if position else None


@cache
def _registry() -> Any:
    from pint import UnitRegistry

    return UnitRegistry()


def _from_pint(word: str) -> Unit | None:
    from pint import PintError

    try:
        base = _registry().Quantity(1.0, _registry().get_name(word)).to_base_units()
    except (PintError, ValueError):
        return None
    powers = dict(base.dimensionality)
    dimension = MASS ** powers.pop("[mass]", 0) * LENGTH ** powers.pop("[length]", 0)
    dimension *= TIME ** powers.pop("[time]", 0)
    return None if powers else Unit(float(base.magnitude), dimension)


class Units(Table):
    """The units of a problem's data and answers. Time is in seconds."""

    force: str
    length: str

    @model_validator(mode="after")
    def _are_units(self) -> Self:
        for key, dimension, example in (("force", FORCE, "kN"), ("length", LENGTH, "m")):
            unit = parse_unit(getattr(self, key), rare=True)
            if unit is None or unit.dimension != dimension:
                raise ValueError(f"{shown(getattr(self, key))} is not a unit of {key}, such as '{example}'")
        return self

    def size(self, dimension: Dimension) -> float:
        """The size in newtons, metres and seconds of this problem's unit of `dimension`."""
        force, length = parse_unit(self.force, rare=True), parse_unit(self.length, rare=True)
        assert force and length
        return float(force.size**dimension.force * length.size**dimension.length)

    def name(self, dimension: Dimension) -> str:
        """The unit of `dimension` as it is printed, such as kN/m²; empty for a pure number."""
        powers = ((self.force, dimension.force), (self.length, dimension.length), ("s", dimension.time))
        above = [_raised(name, power) for name, power in powers if power > 0]
        below = [_raised(name, -power) for name, power in powers if power < 0]
        if not below:
            return "·".join(above)
        return f"{'·'.join(above) or 1}/" + (below[0] if len(below) == 1 else f"({'·'.join(below)})")


def _raised(name: str, power: float) -> str:
    if power == 0.5:
        return f"√{name}"
    return name + {1: "", 2: "²", 3: "³", 4: "⁴"}.get(power, f"^{power:g}")  # type: ignore[call-overload,no-any-return]
