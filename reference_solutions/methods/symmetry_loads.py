"""The symmetric or antisymmetric share of the loads that falls on the left half of a structure.

Numbers stay as a file would write them, so that a half is a structure like any other, in symbols too.
"""

from collections.abc import Iterator
from typing import Any

from reference_solutions.algebra.arithmetic import Written, multiple
from reference_solutions.methods.symmetry_mirror import NEAR, Mirror
from reference_solutions.structures.tables import Load

_FORCES = ("Fx", "Fy", "M", "q", "P")
_STRAINS = ("dT", "gradient", "misfit")


def mean(first: Written, second: Written) -> str:
    return f"(({first})+({second}))/2"


def left_loads(mirror: Mirror, parity: int) -> Iterator[Load]:
    """Half of each load and half of its image, which is reversed for a `parity` of -1."""
    for load in mirror.geometry.structure.loads:
        for share, factor in ((load, 0.5), (_image(mirror, load), parity * 0.5)):
            yield from _on_left(mirror, _scaled(share, factor, *_FORCES, *_STRAINS))


def _scaled(load: Load, factor: float, *keys: str) -> Load:
    changes: dict[str, Any] = {}
    for key in keys:
        if isinstance(value := getattr(load, key), tuple):
            changes[key] = tuple(multiple(end, factor) for end in value)
        elif value is not None:
            changes[key] = multiple(value, factor)
    return load.changed(**changes)


def _length(mirror: Mirror, element: str) -> str:
    member, nodes = mirror.members[element], {node.id: node for node in mirror.geometry.structure.nodes}
    start, end = (nodes[node] for node in member.element.nodes)
    spans = [
        f"(({b})-({a}))" if mirror.approximate(span) > 0 else f"(({a})-({b}))"
        for a, b, span in ((start.x, end.x, member.dx), (start.y, end.y, member.dy))
        if mirror.approximate(span)
    ]
    return spans[0] if len(spans) == 1 else f"sqrt({spans[0]}^2+{spans[1]}^2)"


def _image(mirror: Mirror, load: Load) -> Load:
    if load.element is None:
        return _scaled(load, -1, "Fx", "M").changed(node=mirror.nodes[str(load.node)])
    along = -1 if mirror.reverses(load.element) else 1
    sign = {"x": -1, "y": 1, "local_x": along, "local_y": -along}[load.axis]
    image = _scaled(_scaled(_scaled(load, sign, "q", "P"), -1, "M"), -along, "gradient")
    if along < 0 and isinstance(image.q, tuple):
        image = image.changed(q=image.q[::-1])
    if along < 0 and load.at is not None:
        image = image.changed(at=f"{_length(mirror, load.element)}-({load.at})")
    return image.changed(element=mirror.images[load.element].id)


def _on_left(mirror: Mirror, load: Load) -> Iterator[Load]:
    sides = mirror.sides_of(load.element) if load.element else [mirror.sides[str(load.node)]]
    if not any(sides):
        # Both halves share a force on the axis, but each has the whole of a strain.
        yield _scaled(load, 0.5, *_FORCES)
    elif max(sides) <= 0:
        yield load
    elif min(sides) < 0:
        yield _cut(mirror, load, starts_left=sides[0] < 0)


def _cut(mirror: Mirror, load: Load, starts_left: bool) -> Load:
    """What stays of a load on a member that is cut in the middle."""
    element, load = str(load.element), _scaled(load, 0.5, "misfit")
    if isinstance(load.q, tuple):
        load = load.changed(q=(load.q[0], mean(*load.q)) if starts_left else (mean(*load.q), load.q[1]))
    if load.at is None:
        return load
    beyond = mirror.approximate(mirror.geometry.numbers(load.at) / mirror.members[element].length) - 0.5
    if abs(beyond) <= NEAR:
        load = _scaled(load, 0.5, "P", "M")
    elif (beyond > 0) == starts_left:
        return load.changed(P=None, M=None, at=None)
    return load if starts_left else load.changed(at=f"({load.at})-{_length(mirror, element)}/2")
