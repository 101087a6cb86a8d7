"""The generator of the family `mass-matrix`."""

import numpy as np

from exercises.generating.dice import Dice
from exercises.generating.family import Family
from exercises.generating.round_data import BEAM_CLAMP, CLAMP, N_M, Tables, multiple, numbered_nodes, plain
from reference_solutions.algebra.arithmetic import Arithmetic
from reference_solutions.dynamics.models import Model, add_model
from reference_solutions.schema.validation import validated
from reference_solutions.steps.chain import Chain

_RULES = ("consistent", "consistent", "lumped")
_RATIOS = (0.02, 0.03, 0.04, 0.05, 0.06, 0.08)


class _MassData:
    """Round lengths and masses, either in metres and kilograms or as multiples of symbols."""

    def __init__(self, dice: Dice, symbolic: bool) -> None:
        self.dice, self.symbolic = dice, symbolic

    def nodes(self, places: list[tuple[int, int]], unit: float = 1) -> list[Tables]:
        def length(count: int) -> float | str:
            return multiple(count, "a") if self.symbolic else plain(count * unit)

        return numbered_nodes((length(x), length(y)) for x, y in places)

    def members(self, pairs: list[list[int]]) -> list[Tables]:
        sizes = self.dice.several(range(1, 7), len(pairs))
        return [
            {"id": e, "nodes": pair, "rhoA": multiple(size, "mu") if self.symbolic else 30 * size}
            for e, (pair, size) in enumerate(zip(pairs, sizes, strict=True), start=1)
        ]

    def point_mass(self, node: int) -> list[Tables]:
        size = self.dice.pick((2, 3, 4, 5, 6, 8))
        return [{"node": node, "m": multiple(size, "mu*a") if self.symbolic else 50 * size}]


def _truss(data: _MassData) -> Tables:
    """A triangle of bars on a pin and a roller."""
    dice = data.dice
    (width, height), unit = dice.shuffled((3, 4)), dice.pick((1, 1.5, 2))
    base, apex = dice.pick(((width, 0), (width, width), (2 * width, width)))
    pin, roller = dice.shuffled((1, 2))
    return {
        "kind": "truss",
        "mass": dice.pick(_RULES),
        "nodes": data.nodes([(0, 0), (base, 0), (apex, height)], unit),
        "elements": data.members([[1, 2], [1, 3], [2, 3]]),
        "supports": [{"node": pin, "fix": ["u", "v"]}, {"node": roller, "fix": ["v"]}],
        "masses": data.point_mass(3),
    }


def _beam(data: _MassData) -> Tables:
    """Two elements, clamped at one end, with three free DOFs."""
    dice = data.dice
    first, second = dice.several((2, 3, 4, 5, 6), 2)
    clamp, end = dice.shuffled((1, 3))
    prop, loaded = dice.shuffled((2, end))
    return {
        "kind": "beam",
        "nodes": data.nodes([(0, 0), (first, 0), (first + second, 0)]),
        "elements": data.members([[1, 2], [2, 3]]),
        "supports": [{"node": clamp, "fix": BEAM_CLAMP}, {"node": prop, "fix": ["v"]}],
        "masses": data.point_mass(loaded),
    }


def _frame(data: _MassData) -> Tables:
    """A column and a girder, whose corner is the only free node."""
    dice = data.dice
    height, span = dice.several((3, 4, 5, 6), 2)
    x = dice.pick((0, span))
    elements, fix = data.members([[1, 2], [2, 3]]), CLAMP
    if dice.chance(0.3):
        elements[1]["hinges"], fix = ["end"], ["u", "v"]
    return {
        "kind": "frame",
        "nodes": data.nodes([(x, 0), (x, height), (span - x, height)]),
        "elements": elements,
        "supports": [{"node": 1, "fix": CLAMP}, {"node": 3, "fix": fix}],
        "masses": data.point_mass(2),
    }


def _members(dice: Dice) -> Tables:
    data = _MassData(dice, symbolic=dice.chance(0.4))
    model = dice.pick((_truss, _beam))(data)
    name = "m_glob" if model["kind"] == "truss" else "m_loc"
    ask = [*(f"{name}_{element['id']}" for element in model["elements"]), "M_sys"]
    return ({"symbols": ["mu", "a"]} if data.symbolic else {"units": N_M}) | {"ask": ask, "model": model}


def _plate(dice: Dice) -> Tables:
    """A rectangle held along its left side, and a triangle on its right."""
    data = _MassData(dice, symbolic=dice.chance(0.4))
    width, height, reach = dice.pick((2, 3, 4, 6)), dice.pick((2, 4, 6)), dice.pick((2, 3, 4, 6))
    rule = dice.pick(_RULES)
    tip = (width + reach, dice.pick((0, height // 2, height)))
    places = [(width, height), (0, height), (0, 0), (width, 0), tip]
    elements: list[Tables] = [{"id": 1, "nodes": [1, 2, 3, 4]}, {"id": 2, "nodes": [4, 5, 1]}]
    held = [2, 3]
    if rule == "lumped":  # Equal shares would be too little work, so the rectangle gets a fifth node.
        places.append((0, height // 2))
        elements[0]["extra"] = {"6": 6}
        held.append(6)
    for element, size in zip(elements, dice.several(range(2, 7), 2), strict=True):
        element["t"] = multiple(size, "t") if data.symbolic else plain(size / 20)
    model = {
        "kind": "plate",
        "mass": rule,
        "section": {"rho": "rho" if data.symbolic else dice.pick((1800, 2000, 2400, 2500, 2700))},
        "nodes": data.nodes(places),
        "elements": elements,
        "supports": [{"node": node, "fix": ["u", "v"]} for node in held],
    }
    given = {"symbols": ["rho", "t", "a"]} if data.symbolic else {"units": N_M}
    return given | {"ask": ["m_glob_1", "m_glob_2", "M_sys"], "model": model}


def _damped(dice: Dice) -> Tables | None:
    model = dice.pick((_truss, _beam, _frame))(_MassData(dice, symbolic=False))
    stiffness = {"EA": 10**6 * dice.pick((6, 9, 12, 18, 24)), "EI": 10**6 * dice.pick((2, 3, 4, 6, 9))}
    keys = {"truss": ["EA"], "beam": ["EI"], "frame": ["EA", "EI"]}[model["kind"]]
    model["section"] = {key: stiffness[key] for key in keys}
    # Near the structure's own frequencies, both M and K have a share in C that shows.
    key, divisor = dice.pick((("omega", 1), ("f", 2 * np.pi)))
    low, *_, high = (plain(float(f"{omega / divisor:.2g}")) for omega in _frequencies(model))
    ratios = [dice.pick(_RATIOS), dice.pick(_RATIOS)]
    if not 1.3 * low / high < ratios[0] / ratios[1] < high / low / 1.3:
        return None
    ask = ["M_sys", "K_sys", "rayleigh", "C_sys"]
    return {"units": N_M, "ask": ask, "rayleigh": {key: [low, high], "ratios": ratios}, "model": model}


def _frequencies(model: Tables) -> list[float]:
    chain = Chain()
    add_model(chain, validated(Model, model), Arithmetic())
    values = chain.evaluate()
    return sorted(np.sqrt(np.linalg.eigvals(np.linalg.solve(values["M_sys"], values["K_sys"])).real))


def draw_masses(dice: Dice, level: int) -> Tables | None:
    return (_members, _plate, _damped)[level - 1](dice)


_EXPOSES = ("mass-rule", "mass-size-omitted", "element-omitted")
FAMILIES = (Family("mass-matrix", "mass-matrix", draw_masses, _EXPOSES),)
