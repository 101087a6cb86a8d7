"""A structure with its masses, as the source of the matrices K and M."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any, Literal, Self

import numpy as np
from pydantic import Field, SerializeAsAny, ValidationInfo, model_serializer, model_validator

from reference_solutions.algebra.arithmetic import Arithmetic, Written
from reference_solutions.algebra.arrays import Array, block, solve_columns
from reference_solutions.dynamics.mass_members import add_member_masses, mass_layout
from reference_solutions.dynamics.mass_plates import add_plate_masses
from reference_solutions.dynamics.mass_tables import MassBeam, MassFrame, MassStructure, MassTruss, PointMass
from reference_solutions.errors import ProblemError, suggestion
from reference_solutions.plates.mesh import MOST_DENSE_DOFS, Mesh
from reference_solutions.plates.plate import Plate
from reference_solutions.schema.fields import Table, known_names, shown
from reference_solutions.schema.problem import Problem
from reference_solutions.schema.validation import kind_among, validated
from reference_solutions.steps.chain import Chain
from reference_solutions.steps.layout import Axis, Layout
from reference_solutions.structures.faults import listed
from reference_solutions.structures.freedom import Freedom
from reference_solutions.structures.geometry import Geometry
from reference_solutions.structures.structure import MOST_NODES, require_known
from reference_solutions.structures.system import assemble_matrix

_BODIES: dict[str, type[Problem]] = {"truss": MassTruss, "beam": MassBeam, "frame": MassFrame, "plate": Plate}
_OWN_KEYS = ("mass", "masses")
# What a structure has only as a problem of its own.
_FOREIGN_KEYS = {*Problem.model_fields, "loads", "overhangs", "cuts", "extremes", "probe"} - {"kind"}
_SINGULAR = 1e-10


class Model(Table):
    """A file has the keys of the `body`, its `kind` among them, beside `mass` and `masses` in one table."""

    body: SerializeAsAny[MassStructure | Plate]
    mass: Literal["consistent", "lumped"] = "consistent"
    masses: tuple[PointMass, ...] = Field((), max_length=MOST_NODES)

    @model_validator(mode="before")
    @classmethod
    def _gather_body(cls, data: Any, info: ValidationInfo) -> Any:
        if not isinstance(data, dict):
            return data
        lower = {str(key).lower(): value for key, value in data.items()}
        kind = kind_among(_BODIES, lower)
        known = [key for key in _BODIES[kind].model_fields if key not in _FOREIGN_KEYS] + list(_OWN_KEYS)
        for key in lower:
            if key in _FOREIGN_KEYS:
                raise ValueError(f"`{key}` does not belong in a model, which gives only stiffness and mass")
            if key not in known:
                raise ValueError(f"unknown key {shown(key)}{suggestion(key, known)}")
        body = {key: value for key, value in data.items() if str(key).lower() not in (*_OWN_KEYS, "kind")}
        own = {key: value for key, value in data.items() if str(key).lower() in _OWN_KEYS}
        return own | {"body": validated(_BODIES[kind], {"kind": kind} | body, tuple(known_names(info)))}

    @model_serializer(mode="wrap")
    def _spread_body(self, dump: Callable[[Self], dict[str, Any]]) -> dict[str, Any]:
        tables = dump(self)
        body = {key: value for key, value in tables.pop("body").items() if key not in _FOREIGN_KEYS}
        return body | tables

    @model_validator(mode="after")
    def _fits_its_body(self) -> Self:
        nodes = {node.id for node in self.body.nodes}
        if isinstance(self.body, Plate) and 2 * len(nodes) > MOST_DENSE_DOFS:
            raise ValueError(f"nodes: a plate with mass has at most {MOST_DENSE_DOFS // 2} nodes")
        for number, point in enumerate(self.masses, start=1):
            require_known(point.node, nodes, f"masses, entry {number}: names the node")
        return self

    def body_in(self, problem: Problem) -> MassStructure | Plate:
        """The structure with the units, symbols and conventions of the problem that holds it."""
        return self.body.changed(
            units=problem.units, symbols=problem.symbols, conventions=problem.conventions
        )

    def check(self, numbers: Arithmetic) -> None:
        """Raises ProblemError unless `add_model` gives positive definite matrices."""
        try:
            self.body.check_model(numbers)
            self.check_masses(numbers)
            _check_inertia(self, numbers)
        except ProblemError as error:
            error.args = (f"model: {error}",)
            raise

    def geometry(self, numbers: Arithmetic) -> Geometry:
        return Geometry(self.body.skeleton() if isinstance(self.body, Plate) else self.body, numbers)

    def element_masses(self) -> dict[str, dict[str, Written | None]]:
        """The keys that give each element its mass; none for an element without."""
        body = self.body
        if isinstance(body, Plate):
            densities = {element.id: element.given("rho", body.section) for element in body.elements}
            return {e: {} if rho is None else {"rho": rho} for e, rho in densities.items()}
        return {element.id: element.mass_factors(body.section) for element in body.elements}

    def check_masses(self, numbers: Arithmetic) -> None:
        given = [
            (f"element {e}", *pair) for e, keys in self.element_masses().items() for pair in keys.items()
        ]
        given += [(f"masses: node {p.node}", key, getattr(p, key)) for p in self.masses for key in "mJ"]
        for place, key, value in given:
            if value is not None and numbers(value) < 0:
                raise ProblemError(f"{place} has {key} = {numbers(value):g}, but a mass cannot be negative")
        dofs = self.geometry(numbers).dofs
        for point in self.masses:
            if point.J is not None and f"phi_{point.node}" not in dofs:
                raise ProblemError(f"masses: node {point.node} has no rotation, so it cannot have a J")
        chain = Chain()
        add_free_matrices(chain, self, numbers)
        if not chain.evaluate(only=["M_sys"])["M_sys"].any():
            raise ProblemError("no free DOF has mass; give the elements `rho`, or list point `masses`")


def add_free_matrices(chain: Chain, model: Model, numbers: Arithmetic) -> Axis:
    """Adds `K_sys` and `M_sys` on all free DOFs, those without mass too, and returns these DOFs."""
    copy_steps(model.body.chain(numbers), chain, "K_sys")
    geometry = model.geometry(numbers)
    freedom, size = Freedom(geometry), len(geometry.dofs)
    if isinstance(model.body, Plate):
        _rename(chain, "C", "C_material")  # In dynamics, C is the damping.
        places = add_plate_masses(chain, Mesh(model.body, numbers), model.mass)
    else:
        places = add_member_masses(chain, geometry, model.body, model.mass)

    def full_mass(points: Array, *m_glob: Array) -> Array:
        M = points[..., None] * np.eye(size, dtype=int)
        return M + assemble_matrix(size, list(places.values()), *m_glob) if m_glob else M

    chain.given("point masses", _point_masses(model, geometry.axis, numbers))
    matrices = [f"m_glob_{e}" for e in places]
    chain.part("M_full", full_mass, "point masses", *matrices, layout=lambda: mass_layout(geometry.axis))
    chain.part("M_sys", freedom.reduced_matrix, "M_full", layout=lambda: mass_layout(freedom.axis))
    return freedom.axis


def add_model(chain: Chain, model: Model, numbers: Arithmetic) -> Axis:
    """Adds `K_sys` and `M_sys`, and returns their DOFs: the free ones that have mass.

    Any others are condensed out of `K_free` and `M_free`. That is exact, since no inertia acts on them.
    """
    free = add_free_matrices(chain, model, numbers)
    diagonal = np.diagonal(chain.evaluate(only=["M_sys"])["M_sys"])
    inner = [at for at, mass in enumerate(diagonal) if numbers.approximate(mass) == 0]
    if not inner:
        return free
    outer = [at for at in range(len(free)) if at not in inner]
    every, kept = replace(free, of="dof"), free.pick(outer, of="free")

    def condensed(K: Array) -> Array:
        carried = solve_columns(block(K, inner, inner), block(K, inner, outer))
        return block(K, outer, outer) - block(K, outer, inner) @ carried  # type: ignore[no-any-return]

    for letter, layout in (("K", Layout.stiffness), ("M", mass_layout)):
        step = chain.steps.pop(f"{letter}_sys")
        chain.part(f"{letter}_free", step.compute, *step.needs, layout=partial(layout, every))
    chain.part("K_sys", condensed, "K_free", wording="K_with_mass", layout=lambda: Layout.stiffness(kept))
    chain.part("M_sys", partial(block, rows=outer, columns=outer), "M_free", layout=lambda: mass_layout(kept))
    return kept


def copy_steps(source: Chain, chain: Chain, last: str) -> None:
    """The steps up to `last`, with the other ways to write them."""
    forms = [form for step in source.leading_to([last]) for form in step.also]
    chain.steps.update({step.name: step for step in source.leading_to([last, *forms])})


def _rename(chain: Chain, old: str, new: str) -> None:
    for step in chain.steps.values():
        step.name, *needs = (new if name == old else name for name in (step.name, *step.needs))
        step.needs = tuple(needs)
    chain.steps = {step.name: step for step in chain.steps.values()}


def _point_masses(model: Model, dofs: Axis, numbers: Arithmetic) -> Array:
    masses = np.array([numbers(0)] * len(dofs), dtype=numbers.dtype)
    for point in model.masses:
        for component, value in (("u", point.m), ("v", point.m), ("phi", point.J)):
            if (name := f"{component}_{point.node}") in dofs.labels:
                masses[dofs.labels.index(name)] += numbers(value or 0)
    return masses


def _check_inertia(model: Model, numbers: Arithmetic) -> None:
    chain = Chain()
    dofs = add_model(chain, model, numbers)
    M = chain.evaluate(only=["M_sys"])["M_sys"]
    scale = np.diagonal(M) ** -0.5
    inertias, shapes = np.linalg.eigh(M * scale * scale[:, None])
    if inertias[0] < _SINGULAR:
        moving = [name for name, share in zip(dofs.labels, shapes[:, 0], strict=True) if abs(share) > 1e-6]
        raise ProblemError(
            f"{listed(moving)} can move together without moving any mass; give their nodes point `masses`"
        )
