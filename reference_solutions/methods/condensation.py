"""Static condensation of a whole system, of a group of elements, or of one element's hinge."""

from functools import partial

import numpy as np
from pydantic import Field

from reference_solutions.algebra.arithmetic import Arithmetic
from reference_solutions.algebra.arrays import Array, block, solve, solve_columns, times
from reference_solutions.errors import ProblemError, suggestion
from reference_solutions.methods.structure_method import StructureMethod, add_closing_steps, freedom_of
from reference_solutions.schema.fields import Id
from reference_solutions.steps.chain import Chain
from reference_solutions.steps.layout import Axis, Layout
from reference_solutions.structures.dofs import dof_named
from reference_solutions.structures.frame import opening_steps
from reference_solutions.structures.freedom import Freedom
from reference_solutions.structures.structure import MOST_ELEMENTS, MOST_NODES
from reference_solutions.structures.system import assemble_matrix, assemble_vector


class Condensation(StructureMethod):
    """Removes the DOFs `inner` from the system, or from the elements `group` before they are assembled."""

    inner: tuple[str, ...] = Field(min_length=1, max_length=3 * MOST_NODES)
    group: tuple[Id, ...] = Field((), max_length=MOST_ELEMENTS)

    def default_ask(self, chain: Chain) -> tuple[str, ...]:
        return "K_cond", "F_cond", "u_outer", "u_inner", *self.asked_forces()

    def check_model(self, numbers: Arithmetic) -> None:
        super().check_model(numbers)
        freedom = freedom_of(self, numbers)
        free = freedom.axis.labels
        for position, name in enumerate(self.inner):
            if name not in free:
                raise ProblemError(f"inner: '{name[:30]}' is no free DOF{suggestion(name, free)}")
            if name in self.inner[:position]:
                raise ProblemError(f"inner: {name} is listed twice")
        if len(self.inner) == len(free):
            raise ProblemError("inner: at least one free DOF must stay as an outer one")
        if self.group:
            self._check_group(freedom)

    def _check_group(self, freedom: Freedom) -> None:
        members = {member.id: member for member in freedom.geometry.members}
        for e in self.group:
            if e not in members:
                raise ProblemError(f"group: there is no element {e} with DOFs{suggestion(e, members)}")
        for name in self.inner:
            component, node = dof_named(name)
            for member in (member for member in members.values() if name in member.dofs):
                end = "start" if member.element.nodes[0] == node else "end"
                if member.id not in self.group and not (component == "phi" and end in member.element.hinges):
                    raise ProblemError(
                        f"inner: {name} also moves element {member.id}, which is not in `group`"
                    )
            if not any(name in members[e].dofs for e in self.group):
                raise ProblemError(f"inner: {name} belongs to no element of `group`")
            if freedom.rigid and freedom.stretching[:, freedom.geometry.index[name]].any():
                raise ProblemError(f"inner: a rigid element ties {name} to other DOFs; leave `group` out")

    def outer(self, freedom: Freedom) -> list[str]:
        """The free DOFs that stay."""
        return [name for name in freedom.axis.labels if name not in self.inner]

    def kept(self, freedom: Freedom) -> list[str]:
        """The DOFs of the condensed matrix. A group keeps its held ones too, as any element does."""
        if not self.group:
            return self.outer(freedom)
        geometry = freedom.geometry
        touched = {name for member in geometry.members if member.id in self.group for name in member.dofs}
        return [name for name in geometry.dofs if name in touched and name not in self.inner]

    def chain(self, numbers: Arithmetic) -> Chain:
        freedom = freedom_of(self, numbers)
        chain, free = opening_steps(freedom), freedom.axis.labels
        inner, kept, outer = list(self.inner), self.kept(freedom), self.outer(freedom)
        if self.group:
            _add_group(chain, freedom, self.group, inner)
            _add_condensed(chain, "K_group", "F_group", freedom.geometry.axis, kept, inner)
            _add_outer_system(chain, freedom, self.group, kept, outer)
        else:
            _add_condensed(chain, "K_sys", "F_sys", freedom.axis, kept, inner)

        def displacements(names: list[str]) -> Layout:
            return Layout(_picked(freedom.axis, names), angles=True)

        def kept_displacements(u_outer: Array, known: Array) -> Array:
            u = assemble_vector(len(free), [_places(freedom.axis, outer)], u_outer)
            return freedom.expanded(u, known).take(_places(freedom.geometry.axis, kept), axis=-1)

        system = ("K_outer", "F_outer") if self.group else ("K_cond", "F_cond")
        chain.part("u_outer", solve, *system, layout=partial(displacements, outer))
        chain.solves("u_outer", system[0])
        chain.step("u_kept", kept_displacements, "u_outer", "u_known")
        chain.step("F_moved", lambda K_ei, u: times(K_ei.swapaxes(-1, -2), u), "K_ei", "u_kept", rounded=True)
        chain.part("u_inner", recovered, "K_ii", "F_i", "F_moved", layout=partial(displacements, inner))
        chain.solves("u_inner", "K_ii")
        merged = partial(assemble_vector, len(free), [_places(freedom.axis, each) for each in (outer, inner)])
        add_closing_steps(self, chain, freedom, merged, "u_outer", "u_inner")
        return chain


def recovered(K_ii: Array, F_i: Array, F_moved: Array) -> Array:
    return solve(K_ii, F_i - F_moved)


def _places(axis: Axis, names: list[str]) -> list[int]:
    return [axis.labels.index(name) for name in names]


def _picked(axis: Axis, names: list[str]) -> Axis:
    return axis.pick(_places(axis, names), of="dof")


def _add_condensed(chain: Chain, K: str, F: str, axis: Axis, kept: list[str], inner: list[str]) -> None:
    """From the steps `K` and `F`, which run over `axis`, to their blocks and to `K_cond` and `F_cond`."""
    e, i = _places(axis, kept), _places(axis, inner)
    rows, columns = _picked(axis, kept), _picked(axis, inner)
    stiffness, loads = partial(Layout.stiffness, rows), partial(Layout, rows.forces)
    # Blocks only copy numbers that are already written down.
    copy = partial(chain.part, rounded=False)
    copy("K_ee", lambda K: block(K, e, e), K, layout=stiffness)
    copy("K_ei", lambda K: block(K, e, i), K, layout=lambda: Layout(rows.forces, columns.per))
    copy("K_ii", lambda K: block(K, i, i), K, layout=lambda: Layout.stiffness(columns))
    copy("F_e", lambda F: F.take(e, axis=-1), F, layout=loads)
    copy("F_i", lambda F: F.take(i, axis=-1), F, layout=lambda: Layout(columns.forces))
    chain.step(
        "carry", lambda K_ii, K_ei: solve_columns(K_ii, K_ei.swapaxes(-1, -2)), "K_ii", "K_ei", rounded=True
    )
    chain.solves("carry", "K_ii")
    chain.step("K_relief", np.matmul, "K_ei", "carry", rounded=True)
    chain.step(
        "F_relief", lambda carry, F_i: times(carry.swapaxes(-1, -2), F_i), "carry", "F_i", rounded=True
    )
    chain.part("K_cond", np.subtract, "K_ee", "K_relief", layout=stiffness)
    chain.part("F_cond", np.subtract, "F_e", "F_relief", layout=loads)


def _add_group(chain: Chain, freedom: Freedom, group: tuple[str, ...], inner: list[str]) -> None:
    """The group's own matrix and loads, with the springs and nodal loads of the inner DOFs."""
    geometry = freedom.geometry
    members = [member for member in geometry.members if member.id in group]
    size, places = len(geometry.dofs), [geometry.places(member) for member in members]
    inside = np.array([int(name in inner) for name in geometry.dofs])

    def stiffness(springs: Array, *k_glob: Array) -> Array:
        return assemble_matrix(size, places, *k_glob) + springs[..., None] * np.diag(inside)  # type: ignore[no-any-return]

    chain.step("K_group", stiffness, "springs", *(f"k_glob_{m.id}" for m in members), rounded=True)
    chain.step("P_group", partial(assemble_vector, size, places), *(f"p_glob_{m.id}" for m in members))
    chain.step("F_group", lambda F, P: F * inside - P, "F_full", "P_group", rounded=True)


def _add_outer_system(
    chain: Chain, freedom: Freedom, group: tuple[str, ...], kept: list[str], outer: list[str]
) -> None:
    """The condensed group, assembled with the other elements like one more of them."""
    geometry = freedom.geometry
    others = [member for member in geometry.members if member.id not in group]
    size, at, axis = len(geometry.dofs), _places(freedom.axis, outer), _picked(freedom.axis, outer)
    places = [_places(geometry.axis, kept), *map(geometry.places, others)]

    def stiffness(springs: Array, *matrices: Array) -> Array:
        return assemble_matrix(size, places, *matrices) + springs[..., None] * np.eye(size, dtype=int)  # type: ignore[no-any-return]

    def loads(F_full: Array, K: Array, known: Array, F_cond: Array, *p_glob: Array) -> Array:
        F = F_full - assemble_vector(size, places, -F_cond, *p_glob) - times(K, known)
        return freedom.reduced_vector(F).take(at, axis=-1)

    chain.step("K_joined", stiffness, "springs", "K_cond", *(f"k_glob_{m.id}" for m in others))
    chain.part(
        "K_outer",
        lambda K: block(freedom.reduced_matrix(K), at, at),
        "K_joined",
        layout=lambda: Layout.stiffness(axis),
    )
    needs = ["F_full", "K_joined", "u_known", "F_cond", *(f"p_glob_{m.id}" for m in others)]
    chain.part("F_outer", loads, *needs, layout=lambda: Layout(axis.forces))
