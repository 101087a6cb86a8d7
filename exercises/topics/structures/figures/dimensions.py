"""The dimensions in the figure of a structure. The length of an inclined member is never among them."""

from itertools import pairwise

from exercises.drawing.lettering import extent
from exercises.drawing.measures import axes, dimension_chain
from exercises.drawing.pens import THIN
from exercises.drawing.space import unit
from exercises.topics.structures.figures.scene import Scene
from reference_solutions.algebra.arithmetic import Written
from reference_solutions.algebra.dimensions import LENGTH
from reference_solutions.errors import NoClosedFormError

_CLEAR = 24

# A coordinate as a sum of written numbers, each with its sign.
Station = list[tuple[int, Written]]


def _value(scene: Scene, station: Station) -> float:
    return float(sum(sign * scene.numbers(term) for sign, term in station))


def _distance_text(scene: Scene, start: Station, end: Station) -> str:
    terms = [*end, *((-sign, term) for sign, term in start)]
    if any(isinstance(term, str) for _, term in terms):
        from reference_solutions.algebra.exact import ExactArithmetic

        exact = ExactArithmetic(scene.numbers.point)
        try:
            distance = exact.tidy(sum(sign * exact(term) for sign, term in terms))
        except NoClosedFormError:
            return ""
        if distance.free_symbols or (not distance.is_Rational and len(str(distance)) < 14):
            return scene.text(str(distance).replace("sqrt(2)", "sqrt2").replace("sqrt(3)", "sqrt3"), LENGTH)
    return scene.text(float(f"{_value(scene, terms):.6g}"), LENGTH)


def _stations(scene: Scene, axis: str) -> list[Station]:
    """The distinct coordinates of the nodes, and of the point loads on members along this axis."""
    found: list[Station] = [[(1, getattr(node, axis))] for node in scene.nodes.values()]
    for load in scene.structure.loads:
        if load.element is not None and load.at is not None:
            a, b = scene.ends(load.element)
            share = unit(b - a).real if axis == "x" else unit(b - a).imag
            if abs(share) > 1 - 1e-9:
                first = scene.nodes[scene.elements[load.element].nodes[0]]
                found.append([(1, getattr(first, axis)), (round(share), load.at)])
    distinct = {round(_value(scene, station) * scene.canvas.scale, 3): station for station in found[::-1]}
    return [distinct[place] for place in sorted(distinct)]


def draw_load_positions(scene: Scene) -> None:
    """How far along an inclined member each point load stands."""
    canvas = scene.canvas
    for load in scene.structure.loads:
        if load.element is None or load.at is None:
            continue
        a, b = scene.ends(load.element)
        along = unit(b - a)
        point = a + scene.numbers(load.at) * canvas.scale * along
        if abs(along.real * along.imag) > 1e-6 and min(abs(point - a), abs(point - b)) > 0.01:
            shift = min(
                (side * gap * along for gap in (20, 42) for side in (-1j, 1j)),
                key=lambda shift: round(2 * canvas.space.crowding(a + shift, point + shift)),
            )
            canvas.line([point + 0.2 * shift, point + shift], THIN)
            dimension_chain(canvas, [a + shift, point + shift], [scene.text(load.at, LENGTH)], unit(shift))


def _fitted(scene: Scene, points: list[complex], texts: list[str]) -> list[str]:
    """Where the texts of a level chain would crowd each other, their unit stands once, at its end."""
    units, gaps = scene.structure.units, [abs(b - a) for a, b in pairwise(points)]
    if not units or all(extent(text).real < gap + 6 for text, gap in zip(texts, gaps, strict=True)):
        return texts
    scene.canvas.label(f"[{units.length}]", (points[-1] + 6, 1))
    return [text.removesuffix(f" {units.length}") for text in texts]


def draw_dimensions(scene: Scene) -> None:
    """A chain below and one to the right of all that is drawn, and the global axes to the left."""
    canvas = scene.canvas
    low, high = canvas.bounds()
    bottom, right = low.imag - _CLEAR, high.real + _CLEAR / 2
    for axis in "xy":
        stations = _stations(scene, axis)
        places = [canvas.at(_value(scene, station) * (1 + 1j)) for station in stations]
        points = [complex(p.real, bottom) if axis == "x" else complex(right, p.imag) for p in places]
        if len(points) > 1:
            texts = [_distance_text(scene, *pair) for pair in pairwise(stations)]
            if axis == "x":
                texts = _fitted(scene, points, texts)
            dimension_chain(canvas, points, texts, 1j if axis == "x" else 1)
    up = scene.sense("v")
    axes(canvas, complex(min(low.real - 10, -62), bottom + (-8 if up > 0 else 18)), length=26, sense=up)
