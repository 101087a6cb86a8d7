"""The short list of units, against Pint."""

import pint
import pytest

from reference_solutions.algebra.dimensions import LINE_LOAD, MOMENT, NUMBER, STRESS
from reference_solutions.schema.units import Units, parse_unit

PINT = pint.UnitRegistry()
SAME = [
    "kN",
    "MN",
    "daN",
    "millimetres",
    "kilonewton",
    "lbf",
    "kip",
    "cm",
    "µm",
    "in",
    "ft",
    "GPa",
    "psi",
    "ksi",
    "t",
    "mrad",
    "deg",
    "kN/m^2",
]
SPELT = {"kNm": "kN*m", "KN": "kN", "Mpa": "MPa", "N/mm2": "N/mm^2", "kip-ft": "kip*ft", "kN m": "kN*m"}


@pytest.mark.parametrize(("text", "meaning"), [*zip(SAME, SAME, strict=True), *SPELT.items()])
def test_sizes_and_dimensions(text, meaning):
    size, of = parse_unit(text)
    base = PINT.newton**of.force * PINT.metre**of.length * PINT.second**of.time
    assert size == pytest.approx(PINT.Quantity(1, meaning).to(base).magnitude)


@pytest.mark.parametrize("text", ["", "mN", "nm", "Mm", "mPa", "mNm", "N3", "kN/", "*m", "m^9", "yard"])
def test_what_is_no_everyday_unit(text):
    assert parse_unit(text) is None


def test_rare_units_come_from_pint():
    assert parse_unit("yard", rare=True).size == pytest.approx(0.9144)
    assert parse_unit("volt", rare=True) is None


def test_a_problems_units():
    units = Units(force="kN", length="cm")
    assert units.size(STRESS) == pytest.approx(1e7)
    assert [units.name(each) for each in (STRESS, MOMENT, LINE_LOAD, NUMBER)] == [
        "kN/cm²",
        "kN·cm",
        "kN/cm",
        "",
    ]
    with pytest.raises(ValueError, match="not a unit of force"):
        Units(force="m", length="m")
