"""The generator of the family `quadrature`."""

from collections.abc import Sequence

from exercises.generating.dice import Dice
from exercises.generating.family import Family
from exercises.generating.round_data import Tables

# No length is 2 and no interval is centred on zero, where a forgotten mapping would not show.
_INTERVALS = ((0, 1), (1, 2), (0, 3), (1, 4), (-1, 2), (0, 4), (1, 5), (-1, 3), (2, 5), (2, 3))
_POSITIVE_INTERVALS = ((1, 2), (1, 4), (1, 5), (2, 3), (2, 5), (2, 6), (1, 6), (1, 7), (2, 8))
_CURVES = (
    "{a}/(x + {b})",
    "{a}*x/(x^2 + {b})",
    "{a}*sqrt(x^2 + {b})",
    "{a}*x*exp(-x/{b})",
    "{a}*x*ln(x + {b})",
    "{b} + {a}*sin(x/2)",
    "{b}*x + {a}*cos(x/2)",
)
_TABLE = ["weights", "f_values", "terms", "integral"]


def _polynomial(dice: Dice, powers: Sequence[tuple[int, int]]) -> str:
    text = ""
    for index, power in enumerate(powers):
        size = 1 + dice.below(9 if index else 3)
        factors = [name if n == 1 else f"{name}^{n}" for name, n in zip("xy", power, strict=True) if n]
        sign = dice.pick((" + ", " + ", " - ")) if index else ""
        text += sign + "*".join(factors if size == 1 and factors else [str(size), *factors])
    return text


def _rule(dice: Dice, *points: int) -> Tables:
    if dice.chance(0.6):
        return {"rule": "gauss", "order": list(points)}
    return {"rule": "newton-cotes", "order": [count - 1 for count in points]}


def draw_integral(dice: Dice, level: int) -> Tables:
    if level == 1:
        degree = dice.pick((3, 4, 5))
        return _rule(dice, 3) | {
            "ask": ["least_order", "x_points", *_TABLE],
            "integrand": _polynomial(dice, [(degree, 0), (1 + dice.below(degree - 1), 0), (0, 0)]),
            "x": dice.pick(_INTERVALS),
        }
    if level == 2:
        return _rule(dice, dice.pick((4, 5))) | {
            "integrand": dice.pick(_CURVES).format(a=2 + dice.below(8), b=2 + dice.below(5)),
            "x": dice.pick(_POSITIVE_INTERVALS),
        }
    in_x, in_y = dice.several((2, 3, 4), 2)
    x, y = dice.several(_INTERVALS, 2)
    return _rule(dice, *dice.shuffled((2, 3))) | {
        "ask": ["least_order", "x_points", "y_points", *_TABLE],
        "integrand": _polynomial(dice, [(in_x, 1), (dice.below(2), in_y), (0, 0)]),
        "x": x,
        "y": y,
    }


_EXPOSES = (
    "interval-factor-omitted",
    "interval-factor-doubled",
    "points-not-mapped",
    "points-mapped-wrongly",
    "weights-of-other-rule",
    "number-of-points",
    "other-rule",
)
FAMILIES = (Family("quadrature", "quadrature", draw_integral, _EXPOSES),)
