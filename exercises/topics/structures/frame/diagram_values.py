"""The values that a diagram of section forces prints: at ends, at jumps and at peaks."""

import re
from dataclasses import dataclass

import numpy as np

from exercises.key import Key
from exercises.topics.structures.figures.scene import Scene
from reference_solutions.algebra.arithmetic import Arithmetic
from reference_solutions.algebra.arrays import Value
from reference_solutions.errors import NoClosedFormError
from reference_solutions.structures.deflections import Interior, SolvedPiece
from reference_solutions.structures.extremes import level_places
from reference_solutions.structures.force_lines import forces_at
from reference_solutions.structures.frame import Frame

_MOST_EXACT_ENTRIES = 5_000
_LONGEST_FORMULA = 24


@dataclass
class Mark:
    """A value at `x`. Its label leans towards the second node if `lean` is 1, and the first if it is -1."""

    x: float
    value: float
    lean: int
    text: str


def closed_interior(problem: Frame, key: Key) -> Interior | None:
    """The force lines of a symbolic problem in closed form, unless that is out of reach."""
    if not problem.symbols or key.size > _MOST_EXACT_ENTRIES:
        return None
    from reference_solutions.algebra.exact import ExactArithmetic

    try:
        return Interior(problem, ExactArithmetic(key.points[0]))
    except NoClosedFormError:
        return None


def marks(scene: Scene, numbers: Arithmetic, piece: SolvedPiece, row: int, noise: float) -> list[Mark]:
    """The values of one piece that are not zero. One that is constant is marked once, in the middle."""
    start, end, line = piece
    places = [(start, 1), (end, -1)]
    if not numbers.exact or all(len(str(numbers.tidy(c))) < 2 * _LONGEST_FORMULA for c in line[row]):
        places += [(x, 0) for x in level_places(numbers, line[row], start, end)]
    found = []
    for x, lean in places:
        value = forces_at(line, x)[row]
        size = numbers.approximate(value)
        found.append(Mark(numbers.approximate(x), size, lean, _text(scene, numbers, value)))
    if np.ptp([mark.value for mark in found]) <= noise:
        found = [Mark((found[0].x + found[1].x) / 2, found[0].value, 0, found[0].text)]
    return [mark for mark in found if mark.text and abs(mark.value) > noise]


def _text(scene: Scene, numbers: Arithmetic, value: Value) -> str:
    """Empty for a formula that is long or unknown: a number at the sample point would mean nothing."""
    if not scene.structure.symbols:
        rounded = float(f"{value:.4g}")
        return scene.text(
            f"{rounded:.4g}".replace("e+0", "e").replace("e+", "e") if abs(rounded) >= 1e5 else rounded
        )
    if not numbers.exact:
        return ""
    from reference_solutions.algebra.simplifying import written

    formula = _lengths_last(scene, written(value))
    return scene.text(formula) if len(formula.replace("*", "")) <= _LONGEST_FORMULA else ""


def _lengths_last(scene: Scene, formula: str) -> str:
    """Engineers write qL², where the alphabet gives L²q."""
    symbols = set(scene.structure.symbols)
    lengths = symbols & set(re.findall(r"\w+", " ".join(f"{n.x} {n.y}" for n in scene.structure.nodes)))
    factor = rf"\b(?:{'|'.join(symbols)})\b(?:\*\*\d+)?"

    def ordered(product: re.Match[str]) -> str:
        factors = re.findall(factor, product[0])
        return "*".join(sorted(factors, key=lambda each: each.partition("*")[0] in lengths))

    return re.sub(rf"{factor}(?:\*{factor})+", ordered, formula)
