"""Plane trusses."""

from functools import partial
from typing import ClassVar

import numpy as np

from reference_solutions.algebra.arithmetic import Arithmetic
from reference_solutions.algebra.arrays import Array, Value, dot, vector
from reference_solutions.algebra.dimensions import FORCE, STRESS, Dimension
from reference_solutions.steps.chain import Chain
from reference_solutions.steps.layout import Axis, Layout
from reference_solutions.structures import faults, system
from reference_solutions.structures.bars import add_bar
from reference_solutions.structures.freedom import Freedom
from reference_solutions.structures.geometry import Geometry
from reference_solutions.structures.structure import Structure
from reference_solutions.structures.tables import Load


class Truss(Structure):
    components: ClassVar[tuple[str, ...]] = ("u", "v")

    def check_load(self, load: Load) -> None:
        if any(value is not None for value in (load.M, load.q, load.P, load.gradient)):
            raise ValueError(
                'a truss carries Fx and Fy on nodes, and dT or misfit on bars; use kind = "frame"'
            )

    def default_ask(self, chain: Chain) -> tuple[str, ...]:
        wanted = ("K_sys", "F_sys", "u", "reactions", "N")
        return tuple(name for name in wanted if 0 not in chain.steps[name].layout.shape)

    def check_model(self, numbers: Arithmetic) -> None:
        faults.check_structure(self, numbers)

    def checked_chain(self, numbers: Arithmetic) -> Chain:
        return faults.check_structure(self, numbers)

    def awkward(self, numbers: Arithmetic) -> bool:
        return faults.members_overlap(Geometry(self, numbers))

    def chain(self, numbers: Arithmetic) -> Chain:
        chain, geometry = Chain(), Geometry(self, numbers)
        freedom = Freedom(geometry)
        for member in geometry.members:
            add_bar(chain, geometry, member)
        system.add_stiffness(chain, freedom, geometry.members)
        system.add_loads(chain, freedom, system.nodal_loads(geometry))
        system.add_solution(chain, freedom)
        add_bar_forces(chain, freedom)
        return chain


def bar_force(places: list[int], S: Array, u_full: Array, *p_loc: Array) -> Value:
    return sum((p[..., 1] for p in p_loc), dot(S[..., 0, :], u_full.take(places, axis=-1)))


def add_bar_forces(chain: Chain, freedom: Freedom) -> None:
    """From `u_full` to the axial forces and, where every bar has an area, the stresses."""
    geometry = freedom.geometry
    members, ids = geometry.members, [member.id for member in geometry.members]
    for member in members:
        name = f"force_{member.id}"
        if member.rigid:
            chain.step(name, partial(np.take, indices=freedom.rigid.index(member), axis=-1), "N_rigid")
        else:
            fixed_end = [f"p_loc_{member.id}"] if member.loads else []
            force = partial(bar_force, geometry.places(member))
            chain.step(name, force, f"S_{member.id}", "u_full", *fixed_end, element=member.id)

    def by_element(dimension: Dimension) -> Layout:
        undetermined = tuple(at for at, e in enumerate(ids) if e in freedom.undetermined_members)
        return Layout(Axis.alike(ids, dimension, of="element"), undetermined=undetermined)

    chain.part(
        "N", lambda *forces: vector(forces), *(f"force_{e}" for e in ids), layout=lambda: by_element(FORCE)
    )
    shared = geometry.structure.section.A
    areas = [shared if member.element.A is None else member.element.A for member in members]
    if None not in areas:
        chain.given("areas", np.array([geometry.numbers(area or 0) for area in areas]))
        chain.part(
            "stress",
            lambda N, A: N / A,
            "N",
            "areas",
            wording="bar_stress",
            layout=lambda: by_element(STRESS),
        )
