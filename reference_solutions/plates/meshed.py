"""What a plate and a single plate element share as problems."""

from collections import Counter
from typing import ClassVar, Literal, Self

from pydantic import Field, model_validator

from reference_solutions.plates.tables import Element, Load, Probe, Section, Side
from reference_solutions.schema.problem import Problem
from reference_solutions.structures import tables
from reference_solutions.structures.structure import distinct_ids, require_known
from reference_solutions.structures.truss import Truss

MOST_NODES = 5000
MOST_ELEMENTS = 10_000
State = Literal["plane-stress", "plane-strain"]


class Meshed(Problem):
    """Triangles and quadrilaterals, loaded in their plane."""

    free_variables: ClassVar[tuple[str, ...]] = ("r", "s")

    state: State = "plane-stress"
    gauss: int | None = Field(None, ge=1, le=5)
    section: Section = Field(default_factory=Section)
    nodes: tuple[tables.Node, ...] = Field(min_length=3, max_length=MOST_NODES)
    elements: tuple[Element, ...] = Field(min_length=1, max_length=MOST_ELEMENTS)
    loads: tuple[Load, ...] = Field((), max_length=MOST_ELEMENTS)
    probe: Probe | None = None

    @model_validator(mode="after")
    def _is_a_mesh(self) -> Self:
        if taken := set(self.symbols) & set(self.free_variables):
            raise ValueError(f"symbols: {min(taken)} is a natural coordinate here; choose another name")
        nodes = distinct_ids("nodes", [node.id for node in self.nodes])
        elements = distinct_ids("elements", [element.id for element in self.elements])
        for element in self.elements:
            for node in element.all_nodes:
                require_known(node, nodes, f"elements: element {element.id} names the node")
        by_id = {element.id: element for element in self.elements}
        for number, load in enumerate(self.loads, start=1):
            place = f"loads, entry {number}"
            if load.element is None:
                require_known(load.node or "", nodes, f"{place}: names the node")
                continue
            require_known(load.element, elements, f"{place}: names the element")
            if load.edge and by_id[load.element].side_between(*load.edge) is None:
                raise ValueError(
                    f"{place}: `edge` names two neighbouring corners of element {load.element}, "
                    f"whose corners are {', '.join(by_id[load.element].nodes)}"
                )
        if self.probe and self.probe.element:
            require_known(self.probe.element, elements, "probe: names the element")
        elif self.probe and len(elements) > 1:
            raise ValueError("probe: say which `element` it lies in")
        return self

    @property
    def probed(self) -> Element:
        """The element that holds the probe, or else the first. The part `C` is that of its material."""
        wanted = self.probe.element if self.probe else None
        return next(element for element in self.elements if wanted in (None, element.id))

    def outline(self) -> list[tuple[str, Side]]:
        """The sides that no neighbour shares in full, each with its element."""
        sides = [(element.id, side) for element in self.elements for side in element.sides]
        uses = Counter(frozenset(side) for _, side in sides)
        return [(element, side) for element, side in sides if uses[frozenset(side)] == 1]

    def variables(self) -> dict[str, tuple[float, float]]:
        inside = (0.05, 0.45) if len(self.probed.nodes) == 3 else (-0.9, 0.9)
        ratios = {element.given("nu", self.section) for element in self.elements}
        return (
            super().variables()
            | {name: (0.1, 0.4) for name in self.symbols if name in ratios}
            | dict.fromkeys(self.probe.variables if self.probe else (), inside)
        )

    def skeleton(self) -> Truss:
        """The nodes with what acts on them, as a truss without bars: its DOFs are those of the plate."""
        loads = tuple(
            tables.Load.model_construct(node=load.node, Fx=load.Fx, Fy=load.Fy)
            for load in self.loads
            if load.node
        )
        return Truss.model_construct(
            kind="truss",
            units=self.units,
            symbols=self.symbols,
            conventions=self.conventions,
            nodes=self.nodes,
            elements=(),
            loads=loads,
        )
