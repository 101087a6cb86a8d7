"""One bar on its own, whose ends may have axes of their own and given displacements."""

from typing import Self

import numpy as np
from pydantic import Field, model_validator

from reference_solutions.algebra.arithmetic import Arithmetic
from reference_solutions.algebra.arrays import times
from reference_solutions.algebra.dimensions import LENGTH, Dimension
from reference_solutions.schema.fields import Id, Number, Table, dimensions_of
from reference_solutions.schema.problem import Problem
from reference_solutions.steps.chain import Chain
from reference_solutions.steps.layout import Layout
from reference_solutions.structures import faults
from reference_solutions.structures.bars import add_bar
from reference_solutions.structures.freedom import Freedom
from reference_solutions.structures.geometry import Geometry
from reference_solutions.structures.structure import distinct_ids, require_known
from reference_solutions.structures.tables import Element, Node, Section, Support
from reference_solutions.structures.truss import Truss, add_bar_forces


class NodeAxes(Table):
    """Turns the u and v axes of a node by `angle` degrees."""

    node: Id
    angle: Number

    def dimensions(self) -> dict[str, Dimension | None]:
        return dimensions_of("angle")


class SingleElement(Problem):
    """One element between two nodes, without supports."""

    section: Section = Field(default_factory=Section)
    nodes: tuple[Node, Node]
    elements: tuple[Element]

    @model_validator(mode="after")
    def _joins_its_nodes(self) -> Self:
        nodes = distinct_ids("nodes", [node.id for node in self.nodes])
        for node in self.elements[0].nodes:
            require_known(node, nodes, f"elements: element {self.elements[0].id} names the node")
        return self


class TrussElement(SingleElement):
    axes: tuple[NodeAxes, ...] = Field((), max_length=2)
    displacements: tuple[Number, Number, Number, Number] | None = None

    @model_validator(mode="after")
    def _is_consistent(self) -> Self:
        for axes in self.axes:
            require_known(axes.node, {node.id for node in self.nodes}, "axes: an entry names the node")
        if self.axes:
            distinct_ids("axes", [axes.node for axes in self.axes])
        if self.elements[0].factors(self.section, "EA") == ("rigid",):
            raise ValueError("a bar on its own cannot be rigid, since it would have no matrix")
        return self

    def dimensions(self) -> dict[str, Dimension | None]:
        return {"displacements": LENGTH}

    def turned_nodes(self) -> frozenset[str]:
        return frozenset(axes.node for axes in self.axes)

    def as_truss(self) -> Truss:
        """The bar as a truss whose supports only turn axes."""
        turning = tuple(
            Support.model_construct(node=axes.node, fix=(), angle=axes.angle) for axes in self.axes
        )
        return Truss.model_construct(
            kind="truss",
            units=self.units,
            symbols=self.symbols,
            section=self.section,
            nodes=self.nodes,
            elements=self.elements,
            supports=turning,
        )

    def default_ask(self, chain: Chain) -> tuple[str, ...]:
        matrices = tuple(f"{name}_{self.elements[0].id}" for name in ("k_loc", "T", "k_glob", "S"))
        return (*matrices, "N") if self.displacements else matrices

    def check_model(self, numbers: Arithmetic) -> None:
        faults.check_members(Geometry(self.as_truss(), numbers))

    def chain(self, numbers: Arithmetic) -> Chain:
        chain, geometry = Chain(), Geometry(self.as_truss(), numbers)
        member = geometry.members[0]
        add_bar(chain, geometry, member)
        if self.displacements:
            chain.given("u_full", np.array([numbers(value) for value in self.displacements]))
            add_bar_forces(chain, Freedom(geometry))
            chain.part(
                "f_glob",
                lambda k_glob, u_full: times(k_glob, u_full.take(geometry.places(member), axis=-1)),
                f"k_glob_{member.id}",
                "u_full",
                element=member.id,
                layout=lambda: Layout(member.axis.forces),
            )
        return chain
