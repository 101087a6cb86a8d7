"""A pinned end can be modelled in two ways: a clamped member with a free rotation, or a hinged one without."""

from collections.abc import Iterator
from itertools import islice, product
from typing import TypeVar

from reference_solutions.structures.structure import Structure
from reference_solutions.structures.tables import ENDS

Model = TypeVar("Model", bound=Structure)
# An element's id, and "start" or "end".
End = tuple[str, str]

MOST_MODELS = 32


def other_hinge_models(structure: Model) -> Iterator[Model]:
    """The structure with its pinned ends modelled in each other way."""
    for toggled in islice(product(*_choices(structure)), 1, MOST_MODELS):
        ends = {end for choice in toggled for end in choice}
        elements = [
            element.changed(
                hinges=tuple(e for e in ENDS if (e in element.hinges) != ((element.id, e) in ends))
            )
            for element in structure.elements
        ]
        yield structure.changed(elements=tuple(elements))


def _choices(structure: Structure) -> Iterator[list[tuple[End, ...]]]:
    """For each node that no moment reaches, the ways to add and remove hinges there; first none."""
    restrained = {support.node for support in structure.supports if "phi" in support.fix}
    restrained |= {spring.node for spring in structure.springs if spring.dof == "phi"}
    restrained |= {load.node for load in structure.loads if load.node and load.M}
    for node in (node.id for node in structure.nodes if node.id not in restrained):
        meeting = {
            (element.id, end): end in element.hinges
            for element in structure.elements
            for end, at in zip(ENDS, element.nodes, strict=True)
            if at == node and element.id not in structure.overhangs
        }
        clamped = tuple(end for end, is_hinged in meeting.items() if not is_hinged)
        carries_overhang = any(node in e.nodes for e in structure.elements if e.id in structure.overhangs)
        if len(clamped) < 2 and meeting and not carries_overhang:
            # At most one of the members may keep the node's rotation.
            swaps = [(*clamped, end) for end, is_hinged in meeting.items() if is_hinged]
            yield [(), clamped, *swaps] if clamped else [(), *swaps]
