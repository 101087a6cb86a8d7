"""A member that is taken from its second node to its first, with all else done right."""

from collections.abc import Iterator
from functools import partial
from typing import Any

from exercises.mistakes.mistake import Mistake
from reference_solutions.algebra.arithmetic import Written, multiple
from reference_solutions.schema.problem import Problem
from reference_solutions.steps.chain import Chain
from reference_solutions.structures.geometry import Geometry, Member
from reference_solutions.structures.tables import Load

_OTHER_END = {"start": "end", "end": "start"}


def reversed_members(problem: Problem, geometry: Geometry, chain: Chain) -> Iterator[Mistake]:
    """The system stays the same, so it shows only in the member's own parts."""
    cuts = getattr(problem, "cuts", ())
    for member in geometry.members:
        owners = {member.id, *(cut.id for cut in cuts if cut.element == member.id)}
        start, end = member.element.nodes
        mistake = partial(
            Mistake,
            "member-reversed",
            elements=(member.id,),
            details={"start": start, "end": end},
            shows_in=tuple(name for name, step in chain.parts.items() if step.element in owners),
        )
        model = problem.changed(**_reversed(problem, member))
        yield mistake(model=model)
        if len(owners) > 1:
            length = _length(problem, member)
            kept = (
                cut.changed(at=_rest(length, cut.at)) if cut.element == member.id else cut for cut in cuts
            )
            yield mistake(model=model.changed(cuts=tuple(kept)), way="with the cuts where they are")


def _reversed(problem: Any, member: Member) -> dict[str, tuple[Any, ...]]:
    element = member.element
    turned = element.changed(
        nodes=element.nodes[::-1], hinges=tuple(_OTHER_END[end] for end in element.hinges)
    )
    tables = {"elements": tuple(turned if each.id == member.id else each for each in problem.elements)}
    if member.loads:
        length = _length(problem, member)
        tables["loads"] = tuple(
            _same_load(each, length) if each.element == member.id else each for each in problem.loads
        )
    return tables


def _length(problem: Any, member: Member) -> Written:
    if not problem.symbols:
        return float(member.length)
    start, end = (next(node for node in problem.nodes if node.id == name) for name in member.element.nodes)
    return f"sqrt((({end.x})-({start.x}))^2+(({end.y})-({start.y}))^2)"


def _same_load(load: Load, length: Written) -> Load:
    """The load as the reversed member's axes describe it."""
    sign = -1 if load.axis in ("local_x", "local_y") else 1
    changes: dict[str, Any] = {}
    if load.q is not None:
        ends = load.q[::-1] if isinstance(load.q, tuple) else (load.q, load.q)
        changes["q"] = tuple(multiple(end, sign) for end in ends)
    if load.P is not None:
        changes["P"] = multiple(load.P, sign)
    if load.gradient is not None:
        changes["gradient"] = multiple(load.gradient, -1)
    if load.at is not None:
        changes["at"] = _rest(length, load.at)
    return load.changed(**changes)


def _rest(length: Written, at: Written) -> Written:
    return f"{length}-({at})" if isinstance(length, str) or isinstance(at, str) else length - at
