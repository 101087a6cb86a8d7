"""A mesh of plate elements, with supports."""

from functools import partial
from typing import Self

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
    add_elements(chain, mesh)
    cells = list(mesh.cells.values())
    if not mesh.is_large:
        system.add_stiffness(chain, mesh.freedom, cells)
        return
    chain.batches = False
    springs = chain.given("springs", system.spring_stiffness(mesh.geometry))
    assemble = partial(sparse.assemble, [cell.places for cell in cells])
    chain.step("K_full", assemble, springs, *(f"k_glob_{cell.id}" for cell in cells))
    chain.step("K_sys", partial(sparse.reduced, mesh.freedom.free), "K_full")


def _add_loads(chain: Chain, mesh: Mesh) -> None:
    """From the nodal loads, the elements' `F_eq` and the settlements to `F_sys`."""
    freedom, loaded = mesh.freedom, [cell for cell in mesh.cells.values() if cell.loads]

    def fixed_end(*F_eq: Array) -> Array:
        return -system.assemble_vector(len(freedom.known), [cell.places for cell in loaded], *F_eq)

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
    needs += system.add_settlement_share(chain, freedom)
    chain.part(
        "F_sys", load_vector, *needs, layout=lambda: Layout(freedom.axis.forces), wording="plate_F_sys"
    )
