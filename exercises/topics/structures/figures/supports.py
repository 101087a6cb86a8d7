"""The supports, settlements and springs in the figure of a structure."""

from collections.abc import Callable

from exercises.drawing import symbols
from exercises.drawing.canvas import Canvas
from exercises.drawing.measures import angle_mark, axes
from exercises.drawing.pens import BLACK
from exercises.drawing.space import dot, unit
from exercises.topics.structures.figures.scene import Scene, symbol
from reference_solutions.structures.tables import Spring, Support

Symbol = Callable[[Canvas, complex, complex], complex]

# Where the ground may lie, in the node's axes, for what is held.
_SIDES: dict[str, tuple[complex, ...]] = {"u": (-1, 1), "v": (-1j, 1j), "": (-1j, -1, 1, 1j)}
_DIAGONALS = tuple(unit(-1 - 1j) * 1j**quarter for quarter in range(4))


def draw_supports(scene: Scene) -> None:
    for support in scene.structure.supports:
        if support.fix:
            _draw_support(scene, support)
        elif scene.numbers(support.angle) % 360:
            _draw_turned_axes(scene, support)
    for spring in scene.structure.springs:
        _draw_spring(scene, spring)


def _held(scene: Scene, support: Support) -> set[str]:
    """A beam has no u, but is drawn as held lengthwise at its clamps, or else at its first support."""
    held: set[str] = set(support.fix)
    if "u" not in scene.structure.components:
        supports = scene.structure.supports
        if "phi" in held or (support is supports[0] and not any("phi" in other.fix for other in supports)):
            held.add("u")
    return held


def _side(scene: Scene, node: str, sides: tuple[complex, ...], enough: float) -> complex:
    """The first of the sides with `enough` degrees of room, or else the roomiest."""
    ways = [side * scene.turns[node] for side in sides]
    if len(ways) == 2 and abs(ways[0].imag) < 0.1:
        ways.sort(key=lambda way: dot(way, scene.middle - scene.points[node]))
    return max(ways, key=lambda way: min(enough, round(scene.room(node, way))))


def _draw_support(scene: Scene, support: Support) -> None:
    canvas, node, held = scene.canvas, support.node, _held(scene, support)
    point, moves = scene.points[node], "".join(sorted(held - {"phi"}))
    sides = _SIDES.get(moves, _SIDES[""])
    shape: Symbol
    if "phi" not in held:
        shape, down = symbols.pin if moves == "uv" else symbols.roller, _side(scene, node, sides, 44)
    elif not moves:
        shape, down = symbols.rotation_lock, _side(scene, node, sides, 90)
        if support.settle.phi is None:
            canvas.label(f"{symbol('phi')} = 0", (point + 6 * down, down))
    else:
        shape, down = symbols.clamp if moves == "uv" else symbols.guide, _side(scene, node, sides, 180)
        if moves == "uv" and len(scene.spokes[node]) == 1 and support.angle == 0:
            down = -scene.spokes[node][0]
        if scene.room(node, down) < 110:
            # The wall would lie along a member, so a rigid stub holds it off.
            canvas.polygon([point + c * down for c in (2j, 11 + 2j, 11 - 2j, -2j)], fill=BLACK)
            point += 11 * down
    foot = shape(canvas, point, down)
    spread = 1j if "phi" in held else unit(2 + 1j)
    scene.spokes[node] += [down, down * spread, down / spread]
    if moves and (degrees := scene.numbers(support.angle)) % 360:
        _draw_slope(scene, support, foot, down, degrees)
    for component, value in support.settle:
        if value is not None:
            signed = scene.signed(value, component)
            amount = scene.text(signed, support.settle.dimensions()[component], " rad" * (component == "phi"))
            canvas.label(f"{symbol(component)} = {amount}", *_around(foot, down))


def _around(foot: complex, down: complex) -> list[tuple[complex, complex]]:
    return [(foot + 7 * down, down), *((foot + side * 14 * down, side * down) for side in (1j, -1j))]


def _draw_slope(scene: Scene, support: Support, foot: complex, down: complex, degrees: float) -> None:
    """The angle between the ground and where it would lie unturned, at the emptier end of the ground."""
    canvas, turn = scene.canvas, scene.turns[support.node]

    def crowding(along: complex) -> float:
        vertex = foot + symbols.GROUND * along
        legs = (along, along / turn)
        return sum(canvas.space.crowding(vertex + 8 * leg, vertex + 50 * leg) for leg in legs)

    along = min((1j * down, -1j * down), key=lambda along: crowding(along) - 0.1 * dot(along / turn, down))
    angle_mark(canvas, foot + symbols.GROUND * along, along / turn, degrees, scene.angle_text(support.angle))


def _draw_turned_axes(scene: Scene, support: Support) -> None:
    point, turn, up = scene.points[support.node], scene.turns[support.node], scene.sense("v")
    axes(
        scene.canvas,
        point,
        turn,
        (f"$x$′_{{{support.node}}}", f"$y$′_{{{support.node}}}"),
        length=58,
        sense=up,
    )
    angle_mark(scene.canvas, point, 1, scene.numbers(support.angle), scene.angle_text(support.angle))
    scene.spokes[support.node] += [turn, 1j * up * turn, 1]


def _draw_spring(scene: Scene, spring: Spring) -> None:
    node = spring.node
    if spring.dof == "phi":
        shape, down = symbols.spiral_spring, _side(scene, node, (*_SIDES[""], *_DIAGONALS), 60)
    else:
        shape, down = symbols.spring, _side(scene, node, _SIDES[spring.dof], 30)
    point = scene.points[node]
    if spring.dof != "phi" and scene.room(node, down) < 15:
        # Members or supports lie on both sides, so the spring stands beside them on a bracket.
        aside = max((1j * down, -1j * down), key=lambda way: scene.room(node, way))
        scene.canvas.line([point, point + 18 * aside])
        point += 18 * aside
    foot = shape(scene.canvas, point, down)
    scene.spokes[node].append(down)
    name = "$k$_{φ}" if spring.dof == "phi" else "$k$"
    stiffness = scene.text(spring.k, spring.dimensions()["k"])
    scene.canvas.label(stiffness if "$k" in stiffness else f"{name} = {stiffness}", *_around(foot, down))
