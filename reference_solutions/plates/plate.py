"""A mesh of plate elements, with supports."""

from functools import partial
from typing import Self

import numpy as np
from pydantic import Field, model_validator

from reference_solutions.algebra.arithmetic import Arithmetic
from reference_solutions.algebra.arrays import Array, times
from reference_solutions.errors import ProblemError
from reference_solutions.plates import faults, sparse
from reference_solutions.plates.element_steps import add_elements, add_probe_results
from reference_solutions.plates.mesh import Mesh
from reference_solutions.plates.meshed import MOST_NODES, Meshed
from reference_solutions.steps.chain import Chain
from reference_solutions.steps.layout import Layout
from reference_solutions.structures import system
from reference_solutions.structures.faults import check_listed_dofs
from reference_solutions.structures.structure import check_supports
from reference_solutions.structures.tables import Spring, Support
from reference_solutions.structures.truss import Truss


class Plate(Meshed):
    dofs: tuple[str, ...] | None = Field(None, max_length=2 * MOST_NODES)
    supports: tuple[Support, ...] = Field((), max_length=MOST_NODES)
    springs: tuple[Spring, ...] = Field((), max_length=2 * MOST_NODES)

    @model_validator(mode="after")
    def _holds_its_nodes(self) -> Self:
        check_supports(self.supports, self.springs, {node.id for node in self.nodes}, ("u", "v"), "plate")
        return self

    def skeleton(self) -> Truss:
        return super().skeleton().changed(supports=self.supports, springs=self.springs, dofs=self.dofs)

    def with_own_dofs(self, names: tuple[str, ...]) -> Self | None:
        own = self.skeleton().with_own_dofs(names)
        return None if own is None else self.changed(dofs=own.dofs)

    def default_ask(self, chain: Chain) -> tuple[str, ...]:
        wanted = ("K_sys", "F_sys", "u", "reactions", "stress")
        return tuple(
            name for name in wanted if name in chain.parts and 0 not in chain.steps[name].layout.shape
        )

    def check_model(self, numbers: Arithmetic) -> None:
        mesh, chain = Mesh(self, numbers), Chain()
        faults.check_mesh(mesh)
        for spring in self.springs:
            if numbers(spring.k) <= 0:
                raise ProblemError(f"springs: the spring at {spring.dof}_{spring.node} needs a positive k")
        check_listed_dofs(mesh.freedom)
        add_stiffness(chain, mesh)
        faults.check_held(mesh, chain.evaluate(only=["K_full"])["K_full"])

    def chain(self, numbers: Arithmetic) -> Chain:
        mesh, chain = Mesh(self, numbers), Chain()
        add_stiffness(chain, mesh)
        _add_loads(chain, mesh)
        system.add_solution(chain, mesh.freedom)
        if mesh.is_large:
            chain.steps["u"].compute = sparse.solve
        if self.probe:
            add_probe_results(chain, mesh)
        return chain


def add_stiffness(chain: Chain, mesh: Mesh) -> None:
    """From the data to `K_full` and `K_sys`. In a large mesh those are sparse, and no parts."""
    geometry, freedom = mesh.geometry, mesh.freedom
    size, places = len(geometry.dofs), [cell.places for cell in mesh.cells.values()]

    def full_stiffness(springs: Array, *k_glob: Array) -> Array:
        K = system.assemble_matrix(size, places, *k_glob)
        return K + springs[..., None] * np.eye(size, dtype=int) if geometry.structure.springs else K

    add_elements(chain, mesh)
    needs = [chain.given("springs", system.spring_stiffness(geometry)), *(f"k_glob_{e}" for e in mesh.cells)]
    if mesh.is_large:
        chain.batches = False
        chain.step("K_full", partial(sparse.assemble, places), *needs)
        chain.step("K_sys", partial(sparse.reduced, freedom.free), "K_full")
    else:
        chain.part("K_full", full_stiffness, *needs, layout=lambda: Layout.stiffness(geometry.axis))
        chain.part("K_sys", freedom.reduced_matrix, "K_full", layout=lambda: Layout.stiffness(freedom.axis))


def _add_loads(chain: Chain, mesh: Mesh) -> None:
    """From the nodal loads, the elements' `F_eq` and the settlements to `F_sys`."""
    freedom, loaded = mesh.freedom, [cell for cell in mesh.cells.values() if cell.loads]

    def fixed_end(*F_eq: Array) -> Array:
        return -system.assemble_vector(len(freedom.known), [cell.places for cell in loaded], *F_eq)

    def settlement_share(K_full: Array, known: Array) -> Array:
        return freedom.reduced_vector(times(K_full, known))

    def load_vector(F_full: Array, P_full: Array, *settlement: Array) -> Array:
        return freedom.reduced_vector(F_full - P_full) - sum(settlement)

    vectors = []
    for cell in loaded:
        name, turning = f"F_eq_{cell.id}", f"turning_{cell.id}"
        vectors.append(
            chain.step(f"F_turned_{cell.id}", times, turning, name) if turning in chain.steps else name
        )
    needs = [
        chain.given("F_full", system.nodal_loads(mesh.geometry)),
        chain.step("P_full", fixed_end, *vectors) if loaded else chain.given("P_full", 0 * freedom.known),
    ]
    chain.given("u_known", freedom.known)
    if any(value != 0 for value in freedom.known):
        needs.append(chain.step("F_settlement", settlement_share, "K_full", "u_known", rounded=True))
    chain.part("F_sys", load_vector, *needs, layout=lambda: Layout(freedom.axis.forces), topic="plate_F_sys")
