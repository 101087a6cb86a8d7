"""The calls for one element. Each element of a problem is set up on its own, without hinges or turned axes."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from exercises.registry import validated_problem
from grader.programming.task import Call, numbers_of
from reference_solutions.algebra.arrays import Array
from reference_solutions.plates.mesh import Mesh
from reference_solutions.plates.meshed import Meshed
from reference_solutions.schema.problem import Problem
from reference_solutions.structures.frame import Frame
from reference_solutions.structures.frame_element import FrameElement
from reference_solutions.structures.geometry import Geometry
from reference_solutions.structures.truss import Truss
from reference_solutions.structures.truss_element import SingleElement, TrussElement

# Every quadrant, then straight up and to the left, where atan and acos let a program down.
_SIGNS = ((1, 1), (-1, 1), (-1, -1), (1, -1), (0, 1), (-1, 0))


def _alone(kind: str, xy: Array, **tables: Any) -> Problem:
    nodes = [{"id": number, "x": x, "y": y} for number, (x, y) in enumerate(xy.tolist(), start=1)]
    elements = [{"id": 1, "nodes": [node["id"] for node in nodes]}]
    return validated_problem({"kind": kind, "nodes": nodes, "elements": elements} | tables)


def _call(problem: Problem, part: str, arguments: Sequence[Any]) -> Call:
    return Call(problem, lambda _: tuple(arguments), (f"{part}_1",))


def member_calls(kind: str, part: str, parameters: tuple[str, ...], problem: Problem) -> Iterator[Call]:
    """`kind` is "truss" or "frame"."""
    if problem.kind.removesuffix("-element") != kind:
        return
    numbers = numbers_of(problem)
    if isinstance(problem, TrussElement):
        problem = problem.as_truss()
    elif isinstance(problem, FrameElement):
        problem = problem.as_structure()
    assert isinstance(problem, Truss | Frame)
    geometry = Geometry(problem, numbers)
    for member in geometry.members:
        stiffnesses = {"EA": member.EA} | ({"EI": member.EI} if kind == "frame" else {})
        if all(stiffnesses.values()):
            section = {name: float(value) for name, value in stiffnesses.items()}
            xy = np.array([geometry.positions[node] for node in member.element.nodes], dtype=float)
            data = section | {"xy": xy, "L": float(member.length)}
            yield _call(_alone(f"{kind}-element", xy, section=section), part, [data[p] for p in parameters])


def turned(problem: SingleElement, number: int) -> Problem:
    numbers, (first, second) = numbers_of(problem), problem.nodes
    x, y = numbers(first.x), numbers(first.y)
    along_x, along_y = _SIGNS[number % len(_SIGNS)]
    end = second.changed(
        x=x + along_x * abs(numbers(second.x) - x), y=y + along_y * abs(numbers(second.y) - y)
    )
    element = problem.elements[0].changed(nodes=(first.id, second.id))
    return problem.changed(nodes=(first, end), elements=(element,))


def plate_calls(corners: int, problem: Problem) -> Iterator[Call]:
    if not isinstance(problem, Meshed):
        return
    mesh = Mesh(problem, numbers_of(problem))
    for cell in mesh.cells.values():
        if len(cell.xy) == len(cell.element.nodes) == corners:
            section = {name: float(mesh.value(cell, name)) for name in ("E", "nu", "t")}
            xy = np.array(cell.xy, dtype=float)
            alone = _alone("plate-element", xy, section=section, state=problem.state)
            yield _call(alone, "k_glob", [xy, *section.values(), problem.state == "plane-strain"])


def in_either_state(problem: Meshed, number: int) -> Problem:
    return problem.changed(state="plane-strain" if number % 2 else "plane-stress")
