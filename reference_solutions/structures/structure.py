"""What trusses, beams and frames share as problems."""

from abc import abstractmethod
from collections import Counter
from typing import ClassVar, Self

from pydantic import Field, model_validator

from reference_solutions.errors import suggestion
from reference_solutions.schema.fields import Id
from reference_solutions.schema.problem import Problem
from reference_solutions.structures.tables import Element, Load, Node, Section, Spring, Support

MOST_NODES = 200
MOST_ELEMENTS = 600


class Structure(Problem):
    """Nodes joined by straight members, with supports and loads."""

    components: ClassVar[tuple[str, ...]]

    dofs: tuple[str, ...] | None = Field(None, max_length=3 * MOST_NODES)
    section: Section = Field(default_factory=Section)
    nodes: tuple[Node, ...] = Field(min_length=2, max_length=MOST_NODES)
    elements: tuple[Element, ...] = Field(min_length=1, max_length=MOST_ELEMENTS)
    supports: tuple[Support, ...] = Field((), max_length=MOST_NODES)
    springs: tuple[Spring, ...] = Field((), max_length=MOST_ELEMENTS)
    loads: tuple[Load, ...] = Field((), max_length=MOST_ELEMENTS)
    overhangs: tuple[Id, ...] = Field((), max_length=MOST_ELEMENTS)

    @abstractmethod
    def check_load(self, load: Load) -> None:
        """Raises ValueError for a load that this kind of structure cannot carry."""

    @model_validator(mode="after")
    def _is_consistent(self) -> Self:
        nodes = distinct_ids("nodes", [node.id for node in self.nodes])
        elements = distinct_ids("elements", [element.id for element in self.elements])
        for element in self.elements:
            for node in element.nodes:
                require_known(node, nodes, f"elements: element {element.id} names the node")
        check_supports(self.supports, self.springs, nodes, self.components, self.kind)
        for number, load in enumerate(self.loads, start=1):
            if load.node is not None:
                require_known(load.node, nodes, f"loads, entry {number}: names the node")
            if load.element is not None:
                require_known(load.element, elements, f"loads, entry {number}: names the element")
            try:
                self.check_load(load)
            except ValueError as error:
                raise ValueError(f"loads, entry {number}: {error}") from None
        for overhang in self.overhangs:
            require_known(overhang, elements, "overhangs: an entry names the element")
            self._check_overhang(next(element for element in self.elements if element.id == overhang))
        return self

    def _check_overhang(self, overhang: Element) -> None:
        held = {node for e in self.elements if e.id not in self.overhangs for node in e.nodes}
        used = [node for e in self.elements for node in e.nodes] + [each.node for each in self.supports]
        used += [spring.node for spring in self.springs]
        tips = [node for node in overhang.nodes if used.count(node) == 1]
        if (
            "phi" not in self.components
            or overhang.hinges
            or len(tips) != 1
            or held.isdisjoint(overhang.nodes)
        ):
            raise ValueError(
                f"overhangs: element {overhang.id} must be clamped to a beam or frame at one end, and free at the other"
            )

    def element_ends(self) -> tuple[tuple[str, str, str], ...]:
        return tuple((element.id, *element.nodes) for element in self.elements)

    def turned_nodes(self) -> frozenset[str]:
        return frozenset(support.node for support in self.supports if support.angle)

    def with_own_dofs(self, names: tuple[str, ...]) -> Self | None:
        known = {
            f"{c}{node.id}".replace("_", "").lower(): f"{c}_{node.id}"
            for node in self.nodes
            for c in self.components
        }
        if self.dofs is not None or not known.keys() >= set(names):
            return None
        return self.changed(dofs=tuple(known[name] for name in names))


def distinct_ids(table: str, ids: list[str]) -> set[str]:
    """The ids, which must differ in more than letter case, since they become names of parts and DOFs."""
    name, count = Counter(map(str.lower, ids)).most_common(1)[0]
    if count > 1:
        raise ValueError(f"{table}: the id {next(i for i in ids if i.lower() == name)} is used twice")
    return set(ids)


def require_known(name: str, known: set[str], place: str) -> None:
    if name not in known:
        raise ValueError(f"{place} {name}, which does not exist{suggestion(name, sorted(known))}")


def check_supports(
    supports: tuple[Support, ...],
    springs: tuple[Spring, ...],
    nodes: set[str],
    components: tuple[str, ...],
    kind: str,
) -> None:
    held = [("supports", support.node, support.fix) for support in supports]
    for table, node, fixed in [*held, *(("springs", spring.node, (spring.dof,)) for spring in springs)]:
        require_known(node, nodes, f"{table}: an entry names the node")
        if foreign := set(fixed) - set(components):
            raise ValueError(
                f"{table}: node {node} of a {kind} has {', '.join(components)}, but no {min(foreign)}"
            )
    for node, count in Counter(support.node for support in supports).items():
        if count > 1:
            raise ValueError(
                f"supports: node {node} has two entries; list all that is held there in one `fix`"
            )
