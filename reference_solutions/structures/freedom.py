"""Which DOFs are free, and how supports and axially rigid members fix the others."""

from functools import cached_property

import numpy as np

from reference_solutions.algebra.arrays import Array, Value, block, solve_columns, times
from reference_solutions.steps.layout import Axis
from reference_solutions.structures.geometry import Geometry, Member

_NEGLIGIBLE = 1e-10


class Freedom:
    """All displacements follow from the free ones as u_full = Z·u + known.

    Z only picks entries, unless rigid members tie DOFs together. Where the structure lists its `dofs`, those
    are the free ones, even if they are the wrong ones: that is how a mistaken choice is replayed.
    """

    def __init__(self, geometry: Geometry) -> None:
        self.geometry = geometry
        structure, numbers, index = geometry.structure, geometry.numbers, geometry.index
        self.known = np.zeros(len(index), dtype=numbers.dtype)
        held = []
        for support in structure.supports:
            for component in set(support.fix):
                if (at := index.get(f"{component}_{support.node}")) is not None:
                    held.append(at)
                    self.known[at] = numbers(getattr(support.settle, component) or 0)
        self.held = sorted(held)
        listed = [index[name] for name in structure.dofs or () if name in index]
        if listed:
            self.known[listed] = 0
        self.rigid = [member for member in geometry.members if member.rigid]
        self.strained: list[str] = []  # Rigid members that settlements or heat would have to stretch.
        self._ties: dict[int, Array] = {}
        if self.rigid:
            self._tie(
                sorted(set(range(len(index))) - (set(held) - set(listed)), key=lambda at: (at in listed, -at))
            )
        self.independent = sorted(set(range(len(index))) - set(held) - set(self._ties))
        self.free = self.independent if structure.dofs is None else listed
        self.Z = self._reduction() if self._ties else None

    @cached_property
    def axis(self) -> Axis:
        return self.geometry.axis.pick(self.free, of="free")

    def reduced_matrix(self, K: Array) -> Array:
        return block(K, self.free, self.free) if self.Z is None else self.Z.T @ K @ self.Z

    def reduced_vector(self, F: Array) -> Array:
        return F.take(self.free, axis=-1) if self.Z is None else times(self.Z.T, F)

    def expanded(self, u: Array, known: Array) -> Array:
        if self.Z is not None:
            return times(self.Z, u) + known
        full = np.zeros(u.shape[:-1] + known.shape[-1:], dtype=known.dtype)
        full[..., self.free] = u
        return full + known

    @cached_property
    def stretching(self) -> Array:
        """The elongation of each rigid member per unit of each displacement."""
        return np.array([self._elongation_row(member) for member in self.rigid])

    def _elongation_row(self, member: Member) -> Array:
        geometry = self.geometry
        row = np.zeros(len(geometry.dofs), dtype=geometry.numbers.dtype)
        for sign, node in zip((-1, 1), member.element.nodes, strict=True):
            along = geometry.in_node_axes(node, member.dx / member.length, member.dy / member.length)
            row[[geometry.index[f"u_{node}"], geometry.index[f"v_{node}"]]] = [
                sign * value for value in along
            ]
        return row

    def _is_zero(self, value: Value, scale: float = 1) -> bool:
        return abs(self.geometry.numbers.approximate(value)) <= _NEGLIGIBLE * scale

    def _tie(self, candidates: list[int]) -> None:
        """Gauss-Jordan elimination on the rigid members' conditions; early `candidates` are removed first."""
        geometry, tidy = self.geometry, self.geometry.numbers.tidy
        for member, row in zip(self.rigid, self.stretching, strict=True):
            condition = np.append(row, geometry.free_elongation(member) - row @ self.known)
            for pivot, earlier in self._ties.items():
                condition = tidy(condition - condition[pivot] * earlier)
            found = next(
                (at for at in candidates if condition[at] != 0 and not self._is_zero(condition[at])), None
            )
            if found is None:
                if not self._is_zero(condition[-1], geometry.size):
                    self.strained.append(member.id)
                continue
            condition = tidy(condition / condition[found])
            self._ties = {pivot: tidy(tie - tie[found] * condition) for pivot, tie in self._ties.items()}
            self._ties[found] = condition
        for pivot, tie in self._ties.items():
            self.known[pivot] = tie[-1]

    def _reduction(self) -> Array:
        Z = np.zeros((len(self.known), len(self.free)), dtype=self.known.dtype)
        Z[self.free, range(len(self.free))] = 1
        for pivot, tie in self._ties.items():
            Z[pivot] = -tie[self.free]
        return Z if Z.dtype == object else np.where(np.abs(Z) < _NEGLIGIBLE, 0, Z)

    @cached_property
    def axial_forces(self) -> Array:
        """The rigid members' axial forces per unit of the force left unbalanced at each DOF.

        Where equilibrium leaves them open, this is the limit of members that are all equally stiff.
        """
        tied = list(self._ties)
        forces = np.zeros(self.stretching.shape, dtype=self.known.dtype)
        if tied:
            C = self.stretching[:, tied]
            weighted = C / np.array([member.length for member in self.rigid])[:, None]
            if len(tied) == len(self.rigid):
                weighted, gram = np.eye(len(tied), dtype=int).astype(C.dtype), C
            else:
                gram = self.geometry.numbers.tidy(C.T @ weighted)
            forces[:, tied] = solve_columns(gram, weighted.T).T
        return forces

    @cached_property
    def self_stress(self) -> Array:
        """Columns of axial forces in the rigid members that need no load: what equilibrium cannot decide."""
        if len(self._ties) == len(self.rigid):
            return np.zeros((len(self.rigid), 0))
        tied = self._in_floats(self.stretching[:, list(self._ties)])
        return np.linalg.svd(tied)[0][:, len(self._ties) :]

    def _in_floats(self, values: Array) -> Array:
        return np.vectorize(self.geometry.numbers.approximate, otypes=[float])(values)  # type: ignore[no-any-return]

    @cached_property
    def undetermined_members(self) -> set[str]:
        pairs = zip(self.rigid, self.self_stress, strict=True)
        return {member.id for member, row in pairs if np.abs(row).sum() > 1e-8}

    @cached_property
    def undetermined_reactions(self) -> tuple[int, ...]:
        if not self.self_stress.size:
            return ()
        reactions = self._in_floats(self.stretching[:, self.held]).T @ self.self_stress
        return tuple(np.flatnonzero(np.abs(reactions).sum(axis=1) > 1e-8).tolist())
