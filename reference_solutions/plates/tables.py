"""The tables that describe a plate in a problem file."""

from functools import cache
from typing import Annotated, Self

from pydantic import Field, PlainValidator, ValidationInfo, model_validator

from reference_solutions.algebra.arithmetic import Written
from reference_solutions.algebra.dimensions import FORCE, LENGTH, LINE_LOAD, MASS, NUMBER, STRESS, Dimension
from reference_solutions.plates.shapes import Shape
from reference_solutions.schema.fields import AS_WRITTEN, Id, Number, Table, checked_number, known_names
from reference_solutions.structures.tables import Identified, Intensity

OPTIONAL_NODES = {3: (4, 5, 6), 4: (5, 6, 7, 8, 9)}  # by the number of corners

# The nodes of a side: its start, its end, and its middle if it has one.
Side = tuple[str, ...]
# A mesh has thousands of elements and few shapes, so each shape works out its sides once.
_shared_shape = cache(Shape)


class Section(Table):
    E: Number | None = None
    nu: Number | None = None
    t: Number | None = None
    rho: Number | None = None

    def dimensions(self) -> dict[str, Dimension | None]:
        return {"E": STRESS, "nu": NUMBER, "t": LENGTH, "rho": MASS / LENGTH**3}


class _Connected(Identified):
    nodes: tuple[Id, ...] = Field(min_length=3)
    extra: dict[int, Id] = Field(default_factory=dict)


class Element(Section, _Connected):
    """`nodes` are the corners, and `extra` maps the local number of each optional node to its id."""

    @model_validator(mode="after")
    def _has_a_shape(self) -> Self:
        if (optional := OPTIONAL_NODES.get(len(self.nodes))) is None:
            raise ValueError("`nodes` lists the 3 or 4 corners; further nodes go in `extra`")
        if foreign := self.extra.keys() - set(optional):
            raise ValueError(
                f"with {len(self.nodes)} corners, `extra` has the local numbers {optional[0]} to "
                f"{optional[-1]}, but not {min(foreign)}"
            )
        if twice := [node for node in self.all_nodes if self.all_nodes.count(node) > 1]:
            raise ValueError(f"node {twice[0]} is listed twice")
        return self

    @property
    def all_nodes(self) -> tuple[str, ...]:
        """In the order of their local numbers."""
        return (*self.nodes, *(self.extra[number] for number in sorted(self.extra)))

    @property
    def shape(self) -> Shape:
        return _shared_shape(len(self.nodes), tuple(sorted(self.extra)))

    @property
    def sides(self) -> list[Side]:
        nodes = self.all_nodes
        return [tuple(nodes[at] for at in side) for side in self.shape.sides]

    def given(self, key: str, shared: Section) -> Written | None:
        """A property of the element. Its own keys win."""
        own: Written | None = getattr(self, key)
        return getattr(shared, key) if own is None else own

    def side_between(self, first: str, second: str) -> int | None:
        """Which side, counted from 0, has these two corners."""
        ends = zip(self.nodes, (*self.nodes[1:], self.nodes[0]), strict=True)
        return next((side for side, pair in enumerate(ends) if set(pair) == {first, second}), None)


class Load(Table):
    """A force on a node, a load per length of an element's edge, or a load per volume of an element."""

    node: Id | None = None
    element: Id | None = None
    edge: tuple[Id, Id] | None = None
    Fx: Number | None = None
    Fy: Number | None = None
    qx: Intensity | None = None
    qy: Intensity | None = None
    bx: Number | None = None
    by: Number | None = None

    @model_validator(mode="after")
    def _is_one_load(self) -> Self:
        if (self.node is None) == (self.element is None):
            raise ValueError("a load acts on either a `node` or an `element`")
        if self.node and self.edge:
            raise ValueError("a load on an `edge` names its `element`, not a `node`")
        given = {key for key in self.dimensions() if getattr(self, key) is not None}
        if not given or not given <= set(self.components):
            where = "a node" if self.node else "an edge" if self.edge else "an element without an `edge`"
            stray = "".join(f", not `{key}`" for key in sorted(given - set(self.components))[:1])
            raise ValueError(f"a load on {where} needs {' or '.join(self.components)}{stray}")
        return self

    @property
    def components(self) -> tuple[str, str]:
        """The keys of this kind of load, along x and y."""
        if self.node:
            return "Fx", "Fy"
        return ("qx", "qy") if self.edge else ("bx", "by")

    def dimensions(self) -> dict[str, Dimension | None]:
        kinds = {"F": FORCE, "q": LINE_LOAD, "b": FORCE / LENGTH**3}
        return {kind + axis: dimension for kind, dimension in kinds.items() for axis in "xy"}


def _coordinate(value: object, info: ValidationInfo) -> Written:
    return str(value) if value == info.field_name else checked_number(value, known_names(info))


Coordinate = Annotated[Written, PlainValidator(_coordinate), AS_WRITTEN]


class Probe(Table):
    """A point of an element. A coordinate that is left out, or given as its own name, stays a variable."""

    element: Id | None = None
    r: Coordinate = "r"
    s: Coordinate = "s"

    @property
    def variables(self) -> tuple[str, ...]:
        return tuple(name for name in "rs" if getattr(self, name) == name)

    def dimensions(self) -> dict[str, Dimension | None]:
        return {"r": NUMBER, "s": NUMBER}
