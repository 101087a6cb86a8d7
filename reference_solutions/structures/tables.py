"""The tables that describe a structure in a problem file."""

from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, PlainValidator, ValidationInfo, model_validator

from reference_solutions.algebra.arithmetic import Written
from reference_solutions.algebra.dimensions import FORCE, LENGTH, LINE_LOAD, MOMENT, NUMBER, Dimension
from reference_solutions.schema.fields import (
    AS_WRITTEN,
    Id,
    Number,
    Table,
    checked_number,
    dimensions_of,
    known_names,
)

RIGID = "rigid"
ENDS = ("start", "end")


def _lower(value: Any) -> Any:
    return value.strip().lower() if isinstance(value, str) else value


def _listed(value: Any) -> Any:
    return [value] if isinstance(value, str) else value


def _axial_stiffness(value: object, info: ValidationInfo) -> Written:
    return RIGID if _lower(value) == RIGID else checked_number(value, known_names(info))


def _intensity(value: object, info: ValidationInfo) -> Written | tuple[Written, Written]:
    if not isinstance(value, list | tuple):
        return checked_number(value, known_names(info))
    if len(value) != 2:
        raise ValueError("expected one value, or two: at the start and at the end")
    return checked_number(value[0], known_names(info)), checked_number(value[1], known_names(info))


Component = Annotated[Literal["u", "v", "phi"], BeforeValidator(_lower)]
End = Annotated[Literal["start", "end"], BeforeValidator(_lower)]
Intensity = Annotated[Written | tuple[Written, Written], PlainValidator(_intensity), AS_WRITTEN]


class Identified(Table):
    id: Id


class Node(Identified):
    x: Number
    y: Number = 0

    def dimensions(self) -> dict[str, Dimension | None]:
        return dimensions_of("x", "y")


class Section(Table):
    E: Number | None = None
    A: Number | None = None
    I: Number | None = None
    EA: Annotated[Written, PlainValidator(_axial_stiffness), AS_WRITTEN] | None = None
    EI: Number | None = None

    def dimensions(self) -> dict[str, Dimension | None]:
        return dimensions_of("E", "A", "I", "EI") | ({} if self.EA == RIGID else dimensions_of("EA"))


class _Connected(Identified):
    nodes: tuple[Id, Id]


class Element(Section, _Connected):
    hinges: Annotated[tuple[End, ...], BeforeValidator(_listed)] = ()

    def factors(self, shared: Section, product: Literal["EA", "EI"]) -> tuple[Written, ...]:
        """EA or EI as one value or as two factors; empty if it is not given. The element's own keys win."""
        own = (self.E, getattr(self, product[1]))
        pair = tuple(
            getattr(shared, key) if value is None else value for key, value in zip(product, own, strict=True)
        )
        if getattr(self, product) is not None:
            return (getattr(self, product),)
        if getattr(shared, product) is not None and (own == (None, None) or None in pair):
            return (getattr(shared, product),)
        return () if None in pair else pair


class Settlement(Table):
    u: Number | None = None
    v: Number | None = None
    phi: Number | None = None

    def dimensions(self) -> dict[str, Dimension | None]:
        return {"u": LENGTH, "v": LENGTH, "phi": NUMBER}


class Support(Table):
    node: Id
    fix: Annotated[tuple[Component, ...], BeforeValidator(_listed)]
    angle: Number = 0
    settle: Settlement = Field(default_factory=Settlement)

    @model_validator(mode="after")
    def _settles_where_held(self) -> Self:
        for component, value in self.settle:
            if value is not None and component not in self.fix:
                raise ValueError(f"node {self.node} settles in {component}, so `fix` must hold {component}")
        return self

    def dimensions(self) -> dict[str, Dimension | None]:
        return dimensions_of("angle")


class Spring(Table):
    node: Id
    dof: Component
    k: Number

    def dimensions(self) -> dict[str, Dimension | None]:
        return {"k": MOMENT if self.dof == "phi" else LINE_LOAD}


_COMPANIONS = {
    "q": ("axis", "projected"),
    "P": ("at", "axis"),
    "M": ("at",),
    "dT": ("alpha",),
    "gradient": ("alpha",),
    "misfit": (),
}


class Load(Table):
    """A load on a node or on an element."""

    node: Id | None = None
    element: Id | None = None
    Fx: Number | None = None
    Fy: Number | None = None
    M: Number | None = None
    q: Intensity | None = None
    P: Number | None = None
    at: Number | None = None
    dT: Number | None = None
    gradient: Number | None = None
    alpha: Number | None = None
    misfit: Number | None = None
    axis: Annotated[Literal["local_y", "local_x", "x", "y"], BeforeValidator(_lower)] = "local_y"
    projected: bool = False

    @model_validator(mode="after")
    def _is_one_load(self) -> Self:
        if (self.node is None) == (self.element is None):
            raise ValueError("a load acts on either a `node` or an `element`")
        given = {key for key in self.model_fields_set if getattr(self, key) is not None} - {"node", "element"}
        kinds: dict[str, tuple[str, ...]] = (
            _COMPANIONS if self.node is None else dict.fromkeys(("Fx", "Fy", "M"), ())
        )
        where = "an element" if self.node is None else "a node"
        allowed = {key for kind in given & kinds.keys() for key in (kind, *kinds[kind])}
        if not allowed:
            raise ValueError(f"a load on {where} needs one of {', '.join(kinds)}")
        if stray := given - allowed:
            raise ValueError(f"`{min(stray)}` does not go with `{min(given & kinds.keys())}` on {where}")
        if missing := (allowed & {"at", "alpha"}) - given:
            raise ValueError(f"this load also needs `{min(missing)}`")
        if self.projected and self.axis not in ("x", "y"):
            raise ValueError('a load per projected length needs axis = "x" or "y"')
        return self

    def dimensions(self) -> dict[str, Dimension | None]:
        lengths: dict[str, Dimension | None] = {"at": LENGTH, "misfit": LENGTH, "gradient": LENGTH**-1}
        return (
            dimensions_of("Fx", "Fy", "M")
            | lengths
            | {"q": LINE_LOAD, "P": FORCE, "dT": NUMBER, "alpha": NUMBER}
        )
