"""A structure laid out on a canvas, and its data as the texts of labels."""

import cmath
import math
import re
from collections.abc import Mapping

from exercises.drawing.canvas import Canvas
from exercises.drawing.space import unit
from exercises.wording.statement import datum, in_course_signs, quantity
from reference_solutions.algebra.arithmetic import Arithmetic, Written
from reference_solutions.algebra.dimensions import Dimension
from reference_solutions.structures.dofs import SENSES
from reference_solutions.structures.structure import Structure


class Scene:
    """Needs no key, so a faulty model can be drawn. Symbols take the values of the key's first point."""

    def __init__(self, structure: Structure, point: dict[str, float], roomy: bool = False) -> None:
        self.structure = structure
        self.numbers = numbers = Arithmetic(point)
        self.nodes = {node.id: node for node in structure.nodes}
        self.elements = {element.id: element for element in structure.elements}
        model = {node.id: complex(numbers(node.x), numbers(node.y)) for node in structure.nodes}
        self.canvas = self._canvas_for(model, roomy)
        self.points = {node: self.canvas.at(place) for node, place in model.items()}
        self.middle = sum(self.points.values()) / len(self.points)
        # The direction of each node's u axis, and those in which its members leave it.
        self.turns = dict.fromkeys(model, 1 + 0j)
        self.turns |= {s.node: cmath.rect(1, math.radians(numbers(s.angle))) for s in structure.supports}
        self.spokes: dict[str, list[complex]] = {node: [] for node in model}
        for element in structure.elements:
            a, b = self.ends(element.id)
            self.spokes[element.nodes[0]].append(unit(b - a))
            self.spokes[element.nodes[1]].append(unit(a - b))

    def _canvas_for(self, model: Mapping[str, complex], roomy: bool) -> Canvas:
        """One on which the shortest member is legible."""
        lengths = (abs(model[e.nodes[1]] - model[e.nodes[0]]) for e in self.structure.elements)
        return Canvas(list(model.values()), min(filter(None, lengths), default=math.inf), roomy)

    def shifts(self, displacements: Mapping[str, float]) -> dict[str, complex]:
        """How far each node with DOFs moves in the model, from displacements by DOF in its own axes."""
        return {
            node: turn * complex(displacements.get(f"u_{node}", 0), displacements[f"v_{node}"])
            for node, turn in self.turns.items()
            if f"v_{node}" in displacements
        }

    def ends(self, element: str) -> tuple[complex, complex]:
        first, second = self.elements[element].nodes
        return self.points[first], self.points[second]

    def room(self, node: str, way: complex) -> float:
        """The angle in degrees between `way` and the nearest member or support at `node`."""
        return min((abs(math.degrees(cmath.phase(way / spoke))) for spoke in self.spokes[node]), default=180)

    def open_side(self, node: str) -> complex:
        """The direction that is furthest from all that meets at `node`."""
        ways = (cmath.rect(1, (step + 4) * math.pi / 8) for step in range(16))
        return max(ways, key=lambda way: round(self.room(node, way)))

    def text(self, written: Written, dimension: Dimension | None = None, suffix: str = "") -> str:
        """A datum with its unit, or with `suffix` for one. Symbols are in italics."""
        symbols, text = self.structure.symbols, quantity(written, self.structure, dimension)
        if not (isinstance(written, str) and any(name in written for name in symbols)):
            return re.sub(r"(?<!\de)-", "−", text) + suffix
        text = re.sub(r"[^\W\d²³⁴]\w*?(?=[²³⁴]|\b)", lambda m: f"${m[0]}$" if m[0] in symbols else m[0], text)
        # Factors close up, except after a stroke, a root or a caret, where that would read differently.
        head, *rest = re.split(r"([/√^])", text, maxsplit=1)
        return (head.replace("·$", "$").replace("$$", "") + "".join(rest)).replace("-", "−")

    def size_text(self, written: Written, dimension: Dimension | None = None, suffix: str = "") -> str:
        """The same without its sign, for an arrow that shows the sense."""
        value = self.numbers(written)
        if not isinstance(written, str):
            written = abs(written)
        elif value < 0:
            rest = written.strip().removeprefix("-")
            written = rest if math.isclose(self.numbers(rest), -value) else f"-({written})"
        return self.text(written, dimension, suffix)

    def sense(self, component: str) -> int:
        """-1 if the course counts u, v or phi the other way."""
        return self.structure.conventions.sign(SENSES[component])

    def signed(self, written: Written, component: str) -> Written:
        """A datum that points like `component`, with the sign that it has in the course."""
        return in_course_signs(written, self.structure, SENSES[component])

    def angle_text(self, written: Written) -> str:
        return f"{datum(self.signed(written, 'phi')).replace('-', '−')}°"


def symbol(component: str) -> str:
    return "$φ$" if component == "phi" else f"${component}$"
