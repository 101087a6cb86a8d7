"""The loads in the figure of a structure. An arrow shows the true sense, and its label the size."""

from collections import defaultdict

from exercises.drawing.arrows import LOAD, arrow, arrow_at, arrow_row, row_height, turning_arrow
from exercises.drawing.pens import GUIDE
from exercises.drawing.space import Spot, dot, unit
from exercises.topics.structures.figures.scene import Scene
from reference_solutions.algebra.arithmetic import Written
from reference_solutions.algebra.dimensions import FORCE, LENGTH, LINE_LOAD, MOMENT
from reference_solutions.structures.tables import Load


def beside(a: complex, b: complex, side: complex) -> list[Spot]:
    """Places for a label along a member, from the middle outwards, first on `side`."""
    shares = (0.5, 0.4, 0.6, 0.3, 0.7, 0.22, 0.78)
    return [(a + share * (b - a), way) for share in shares for way in (side, -side)]


def _ends(q: Written | tuple[Written, Written]) -> tuple[Written, ...]:
    return q if isinstance(q, tuple) else (q,)


def draw_loads(scene: Scene) -> None:
    loads = scene.structure.loads
    peak = max((abs(scene.numbers(end)) for load in loads for end in _ends(load.q or 0)), default=0)
    # How high the distributed loads stand on the left (True) and the right of each member.
    heights: defaultdict[tuple[str, bool], float] = defaultdict(float)
    for load in loads:
        if load.element is not None and load.q is not None:
            _draw_distributed(scene, load, load.element, _ends(load.q), peak, heights)
    for load in loads:
        if load.element is not None:
            _draw_on_member(scene, load, load.element, heights)
        elif load.node is not None:
            _draw_force(scene, scene.points[load.node], 1, load.Fx)
            _draw_force(scene, scene.points[load.node], 1j, load.Fy)
            _draw_moment(scene, scene.points[load.node], load.M)


def _direction(load: Load, along: complex) -> complex:
    return {"local_x": along, "local_y": 1j * along, "x": 1 + 0j, "y": 1j}[load.axis]


def _draw_force(scene: Scene, point: complex, axis: complex, force: Written | None) -> None:
    if force is not None and (value := scene.numbers(force)):
        arrow_at(scene.canvas, point, unit(value * axis), scene.size_text(force, FORCE))


def _draw_moment(scene: Scene, point: complex, moment: Written | None) -> None:
    if moment is not None and (value := scene.numbers(moment)):
        turning_arrow(scene.canvas, point, value, scene.size_text(moment, MOMENT))


def _draw_distributed(
    scene: Scene,
    load: Load,
    element: str,
    written: tuple[Written, ...],
    peak: float,
    heights: defaultdict[tuple[str, bool], float],
) -> None:
    values = [scene.numbers(end) for end in written]
    if not (largest := max(values, key=abs)):
        return
    a, b = scene.ends(element)
    along = unit(b - a)
    axis = _direction(load, along)
    source = -unit(largest * axis)
    across = dot(source, 1j * along)
    height = row_height(abs(largest), peak)
    if abs(across) <= 0.3:
        left = heights[element, True] <= heights[element, False]
        shift = (heights[element, left] + 8) * along * (1j if left else -1j)
        start, end = a + shift, b + shift
        heights[element, left] += 12
    else:
        shift = (heights[element, across > 0] + 3) * source
        start, end = a + shift, b + shift
        heights[element, across > 0] += height + 4
        if load.projected and abs(across) < 0.999:
            level = max(dot(start, source), dot(end, source)) + 3
            start, end = (point + (level - dot(point, source)) * source for point in (start, end))
            scene.canvas.line([a, start], GUIDE)
            scene.canvas.line([b, end], GUIDE)
    first, last = (axis * height * value / abs(largest) for value in (values[0], values[-1]))
    texts = tuple(scene.size_text(end, LINE_LOAD) if scene.numbers(end) else "" for end in written)
    arrow_row(scene.canvas, start, end, first, last, texts[:1] if first == last else texts)


def _draw_on_member(
    scene: Scene, load: Load, element: str, heights: defaultdict[tuple[str, bool], float]
) -> None:
    canvas, (a, b) = scene.canvas, scene.ends(element)
    along = unit(b - a)
    if load.at is not None:
        point = a + scene.numbers(load.at) * canvas.scale * along
        if load.P is not None and (value := scene.numbers(load.P)):
            way = unit(value * _direction(load, along))
            if abs(across := dot(-way, 1j * along)) > 0.3:
                tail = point - max(44, heights[element, across > 0] + 24) * way
                arrow(canvas, tail, point - 2 * way, LOAD)
                canvas.label(scene.size_text(load.P, FORCE), (tail, -way), colour=LOAD.colour)
            else:
                canvas.line([point - 9j * along, point + 9j * along], LOAD)
                arrow_at(canvas, point, way, scene.size_text(load.P, FORCE), length=32)
        if load.M is not None:
            canvas.circle(point, 2, LOAD, LOAD.colour)
            _draw_moment(scene, point, load.M)
    for text in _strain_texts(scene, load):
        canvas.label(text, *beside(a, b, -1j * along), colour=LOAD.colour)


def _strain_texts(scene: Scene, load: Load) -> list[str]:
    texts, units = [], scene.structure.units
    if load.dT is not None:
        texts.append(f"Δ$T$ = {scene.text(load.dT, suffix=' K')}")
    if load.gradient is not None:
        per_length = f" K/{units.length}" if units else ""
        gradient = scene.text(scene.signed(load.gradient, "v"), suffix=per_length)
        texts.append(f"d$T$/d$y$_{{{load.element}}} = {gradient}")
    if load.misfit is not None:
        texts.append(f"Δ$L$ = {scene.text(load.misfit, LENGTH)}")
    return texts
