"""The force method: release the redundants, find the gaps by virtual work, and close them again."""

from functools import partial
from itertools import combinations_with_replacement
from typing import Self

import numpy as np
from pydantic import Field, model_validator

from reference_solutions.algebra.arithmetic import Arithmetic
from reference_solutions.algebra.arrays import Array, Value, scaled, solve, stack, times
from reference_solutions.algebra.dimensions import LENGTH, NUMBER
from reference_solutions.methods import flexure
from reference_solutions.methods.force_method_statics import SAGGING, Redundant, Statics
from reference_solutions.schema.conventions import Conventions
from reference_solutions.steps.chain import Chain
from reference_solutions.steps.layout import Axis, Layout, Sense
from reference_solutions.structures.dofs import SENSES

MOST_REDUNDANTS = 12
_TRAPEZIA = np.array([[2, 1], [1, 2]])


class ForceMethod(flexure.Flexural):
    redundants: tuple[Redundant, ...] = Field(min_length=1, max_length=MOST_REDUNDANTS)

    @model_validator(mode="after")
    def _has_no_dofs(self) -> Self:
        if self.dofs is not None:
            raise ValueError("dofs: the unknowns of the force method are its `redundants`")
        return self

    def with_own_dofs(self, names: tuple[str, ...]) -> None:
        return None

    def default_ask(self, chain: Chain) -> tuple[str, ...]:
        return ("delta_10", "delta_11", "X", "M", "reactions")

    def check_model(self, numbers: Arithmetic) -> None:
        super().check_model(numbers)
        Statics(self.geometry(numbers), self.redundants).check()

    def gap_axis(self) -> Axis:
        """The displacements on which the redundants do work."""
        return Axis(
            tuple(f"X_{number}" for number in range(1, len(self.redundants) + 1)),
            tuple(LENGTH if each.dof in ("u", "v") else NUMBER for each in self.redundants),
            senses=tuple(SENSES[each.dof] if each.dof else "" for each in self.redundants),
        )

    def chain(self, numbers: Arithmetic) -> Chain:
        chain, statics = Chain(), Statics(self.geometry(numbers), self.redundants)
        gaps, ends = self.gap_axis(), flexure.end_axis(self, "")
        chain.part("degree", lambda: numbers(statics.degree), layout=Layout, rounded=False)
        flexure.add_rigidities(chain, statics.geometry)
        _add_states(chain, statics, gaps, ends)
        _add_settlements(chain, statics)
        _add_flexibilities(chain, statics, gaps)
        _add_solution(chain, statics, gaps, ends)
        return chain


def flexibility(EI: Value, L: Value) -> Array:
    """∫m·M/EI dx of two straight diagrams, per product of their end values."""
    return scaled(L / (6 * EI), _TRAPEZIA)


def span_rotations(p_clamped: Array, EI: Value, L: Value) -> Array:
    """The same integral for a simple span's own diagram: the end rotations that clamping would undo."""
    return -times(flexibility(EI, L), p_clamped.take([2, 5], axis=-1) * SAGGING)


def _load_share(at: slice, M_1: Array, M_0: Array, flexibility: Array, span: Array) -> Array:
    return times(M_1[..., at], times(flexibility, M_0[..., at]) + span)


def _unit_share(at: slice, M_1: Array, flexibility: Array) -> Array:
    """A member's share of each flexibility on and above the diagonal."""
    rows, columns = np.triu_indices(M_1.shape[-2])
    return np.asarray(M_1[..., at] @ flexibility @ M_1[..., at].mT)[..., rows, columns]


def _by_element(*shares: Array) -> Array:
    return stack(shares).mT


def _flexibilities(size: int, shares: Array) -> Array:
    rows, columns = np.triu_indices(size)
    places = np.zeros((size, size), dtype=int)
    places[rows, columns] = places[columns, rows] = range(len(rows))
    return np.asarray(shares.sum(axis=-1).take(places, axis=-1))


def _pair_axis(gaps: Axis, conventions: Conventions) -> Axis:
    """The flexibilities on and above the diagonal. One changes sign if just one of its redundants does."""
    pairs = list(combinations_with_replacement(range(len(gaps)), 2))
    flipped: list[Sense] = [sense if conventions.sign(sense) < 0 else "" for sense in gaps.senses]
    return Axis(
        tuple(f"delta_{i + 1}_{j + 1}" for i, j in pairs),
        tuple(gaps.dimensions[i] / gaps.forces.dimensions[j] for i, j in pairs),
        senses=tuple("" if flipped[i] and flipped[j] else flipped[i] or flipped[j] for i, j in pairs),
    )


def _superposed(primary: Array, unit: Array, X: Array) -> Array:
    return primary + times(unit.mT, X)


def _add_states(chain: Chain, statics: Statics, gaps: Axis, ends: Axis) -> None:
    geometry = statics.geometry
    chain.given("states", statics.states(flexure.joint_loads(geometry) + flexure.span_loads(geometry)))
    chain.part("M_0", lambda states: states[..., 0, statics.moments], "states", layout=lambda: Layout(ends))
    chain.part(
        "M_1",
        lambda states: states[..., 1:, statics.moments],
        "states",
        layout=lambda: Layout(gaps.forces.per, ends),
    )
    chain.step("R_0", lambda states: states[..., 0, statics.reactions], "states", rounded=True)
    chain.step("R_1", lambda states: states[..., 1:, statics.reactions], "states", rounded=True)


def _add_settlements(chain: Chain, statics: Statics) -> None:
    """A support that stays moves the primary structure, as heat does. A released one prescribes its gap."""
    geometry, freedom = statics.geometry, statics.freedom
    imposed = np.zeros(statics.equilibrium.shape[1], dtype=geometry.numbers.dtype)
    imposed[statics.axial] = [geometry.free_elongation(member) for member in freedom.rigid]
    imposed[statics.reactions] = -freedom.known[freedom.held]

    def gaps(states: Array, imposed: Array) -> Array:
        return times(states[..., 1:, statics.kept], imposed[..., statics.kept])

    chain.given("imposed", imposed)
    chain.step("imposed_gaps", gaps, "states", "imposed", rounded=True)
    chain.step("prescribed", lambda imposed: -imposed[..., statics.released], "imposed")


def _add_flexibilities(chain: Chain, statics: Statics, gaps: Axis) -> None:
    geometry, bent = statics.geometry, []
    for number, member in enumerate(geometry.members):
        if len(set(member.element.hinges)) == 2:
            continue
        e, at = member.id, slice(2 * number, 2 * number + 2)
        clamped = flexure.add_clamped_forces(chain, geometry, member)
        step = partial(chain.step, element=e)
        straight = step(f"flexibility_{e}", flexibility, f"EI_{e}", f"length_{e}")
        span = step(f"span_rotations_{e}", span_rotations, clamped, f"EI_{e}", f"length_{e}", rounded=True)
        step(f"load_share_{e}", partial(_load_share, at), "M_1", "M_0", straight, span)
        step(f"unit_share_{e}", partial(_unit_share, at), "M_1", straight)
        bent.append(e)
    elements, pairs = Axis.alike(bent, of="element"), _pair_axis(gaps, geometry.structure.conventions)
    chain.part(
        "shares_10",
        _by_element,
        *(f"load_share_{e}" for e in bent),
        layout=lambda: Layout(gaps, elements, angles=True),
    )
    chain.part(
        "shares_11", _by_element, *(f"unit_share_{e}" for e in bent), layout=lambda: Layout(pairs, elements)
    )
    chain.part(
        "delta_10",
        lambda shares, imposed: shares.sum(axis=-1) + imposed,
        *("shares_10", "imposed_gaps"),
        layout=lambda: Layout(gaps, angles=True),
    )
    chain.part(
        "delta_11",
        partial(_flexibilities, len(gaps)),
        "shares_11",
        layout=lambda: Layout(gaps, gaps.forces.per, symmetric=True),
    )


def _add_solution(chain: Chain, statics: Statics, gaps: Axis, ends: Axis) -> None:
    def redundants(delta_11: Array, delta_10: Array, prescribed: Array) -> Array:
        return solve(delta_11, prescribed - delta_10)

    held = statics.geometry.axis.pick(statics.freedom.held)
    chain.part("X", redundants, "delta_11", "delta_10", "prescribed", layout=lambda: Layout(gaps.forces))
    chain.solves("X", "delta_11")
    chain.part("M", _superposed, "M_0", "M_1", "X", wording="final_moments", layout=lambda: Layout(ends))
    chain.part(
        "reactions",
        _superposed,
        "R_0",
        "R_1",
        "X",
        wording="final_reactions",
        layout=lambda: Layout(held.forces),
    )
