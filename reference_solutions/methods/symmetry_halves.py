"""The left half of a symmetric structure, with its supports on the axis."""

from collections.abc import Iterator
from itertools import count

from reference_solutions.algebra.arithmetic import multiple
from reference_solutions.methods.symmetry_loads import left_loads, mean
from reference_solutions.methods.symmetry_mirror import REFLECTED, Mirror
from reference_solutions.structures.frame import Frame
from reference_solutions.structures.tables import RIGID, Element, Node, Settlement, Support


def cut_nodes(mirror: Mirror) -> dict[str, Node]:
    """For each element that crosses the axis, a new node there: M, or M2, M3 and so on."""
    structure = mirror.geometry.structure
    heights, taken = (
        {node.id: node.y for node in structure.nodes},
        {node.id.upper() for node in structure.nodes},
    )
    names = (name for n in count(1) if (name := f"M{n}" if n > 1 else "M") not in taken)
    return {
        element.id: Node.model_construct(id=next(names), x=mirror.axis, y=heights[element.nodes[0]])
        for element in structure.elements
        if mirror.crosses(element.id)
    }


def left_half(whole: Frame, mirror: Mirror, parity: int, holds: tuple[str, ...]) -> Frame:
    """Under the symmetric load for a `parity` of 1, else the antisymmetric one. The axis `holds` these DOFs."""
    cuts, sides = cut_nodes(mirror), mirror.sides
    nodes = (*(node for node in whole.nodes if sides[node.id] <= 0), *cuts.values())
    elements = tuple(_left_elements(whole, mirror, cuts))
    return whole.changed(
        dofs=None,
        cuts=(),
        extremes=(),
        nodes=nodes,
        elements=elements,
        supports=tuple(_left_supports(whole, mirror, nodes, parity, holds)),
        springs=tuple(
            spring if sides[spring.node] else spring.changed(k=multiple(spring.k, 0.5))
            for spring in whole.springs
            if sides[spring.node] <= 0
        ),
        loads=tuple(left_loads(mirror, parity)),
        overhangs=tuple(element.id for element in elements if element.id in whole.overhangs),
    )


def _left_elements(whole: Frame, mirror: Mirror, cuts: dict[str, Node]) -> Iterator[Element]:
    for element in whole.elements:
        sides = mirror.sides_of(element.id)
        if element.id in cuts:
            cut, (start, end) = cuts[element.id].id, element.nodes
            kept = "start" if sides[0] < 0 else "end"
            yield element.changed(
                nodes=(start, cut) if sides[0] < 0 else (cut, end), hinges=(kept,) if element.hinges else ()
            )
        elif not any(sides):
            yield _with_half_stiffness(element, whole)
        elif max(sides) <= 0:
            yield element


def _with_half_stiffness(element: Element, whole: Frame) -> Element:
    """A member on the axis belongs to both halves."""
    stiffnesses = {"EA": element.factors(whole.section, "EA"), "EI": element.factors(whole.section, "EI")}
    halved = {
        name: "*".join(f"({factor})" for factor in (0.5, *factors))
        for name, factors in stiffnesses.items()
        if factors and factors != (RIGID,)
    }
    return element.changed(**halved)


def _left_supports(
    whole: Frame, mirror: Mirror, nodes: tuple[Node, ...], parity: int, holds: tuple[str, ...]
) -> Iterator[Support]:
    given = {support.node: support for support in whole.supports}
    for node in (node.id for node in nodes):
        on_axis = () if mirror.sides.get(node) else holds
        if node in given:
            own, image = given[node], given[mirror.nodes[node]].settle
            settle = {
                c: mean(getattr(own.settle, c) or 0, multiple(getattr(image, c) or 0, parity * REFLECTED[c]))
                for c in own.fix
                if getattr(own.settle, c) or getattr(image, c)
            }
            yield own.changed(
                fix=tuple(dict.fromkeys(own.fix + on_axis)), settle=Settlement().changed(**settle)
            )
        elif on_axis:
            yield Support.model_validate({"node": node, "fix": on_axis})
