"""The answer key of a problem, with all that depends on the problem alone.

A value here has the axes (point, entry). A numeric problem has one point; a symbolic one is evaluated at a
few, which lets one checker serve both. Values are in the course's signs, but for `step_values`.
"""

from collections import Counter, OrderedDict
from collections.abc import Mapping, Sequence
from functools import cached_property
from math import prod
from threading import Lock

import numpy as np

from exercises import tolerance
from exercises.mistake import Mistake
from exercises.topics import topic_module
from reference_solutions.arithmetic import Arithmetic
from reference_solutions.arrays import Array
from reference_solutions.chain import Chain
from reference_solutions.dimensions import Dimension
from reference_solutions.errors import ProblemError, suggestion
from reference_solutions.expressions import ExpressionError
from reference_solutions.layout import Layout
from reference_solutions.problem import Problem
from reference_solutions.replay import ROUNDING_SAMPLES, Edit, replay

# Mistakes made together.
Account = tuple[Mistake, ...]

_STACK_ENTRIES = 4_000_000  # Replays run in stacks of at most this many numbers, to bound the memory.
_KEPT_KEYS = 128


class Key:
    def __init__(self, problem: Problem, points: list[dict[str, float]], first: Chain | None = None) -> None:
        self.problem = problem
        self.points = points
        self.chains = [first or problem.chain(Arithmetic(points[0]))]
        self.chains += [problem.chain(Arithmetic(point)) for point in points[1:]]
        self.chain = self.chains[0]
        with np.errstate(all="ignore"):
            self.step_values = [chain.evaluate() for chain in self.chains]
        self._values: dict[str, Array] = {}
        self._floors: dict[str, Array] = {}
        self._bands: dict[str, Array] = {}
        self._allowances: dict[tuple[str, bool], Array] = {}
        self._variants: dict[Mistake, Key | None] = {}

    @cached_property
    def ask(self) -> tuple[str, ...]:
        return self.problem.ask or self.problem.default_ask(self.chain)

    @cached_property
    def size(self) -> int:
        """How many numbers one run of the chain holds."""
        return sum(getattr(value, "size", 1) for value in self.step_values[0].values())

    def layout(self, name: str) -> Layout:
        return self.chain.steps[name].layout

    def shape(self, name: str) -> tuple[int, ...] | None:
        return np.shape(self.step_values[0][name]) if name in self.chain.steps else None

    def name_of(self, part: str) -> str:
        """What the course calls a part."""
        return self.problem.conventions.name_of(part, self.chain.steps[part].element)

    @cached_property
    def free_dofs(self) -> tuple[str, ...]:
        axes = (axis for name in self.chain.parts for axis in self.layout(name).axes)
        return next((axis.labels for axis in axes if axis.of == "free"), ())

    def signed(self, name: str, values: Array) -> Array:
        """Flat values of a step in the course's signs, or back from them."""
        conventions = self.problem.conventions
        return values * conventions.signs(self.layout(name)) if conventions.reverses else values

    def value(self, name: str) -> Array:
        if name not in self._values:
            flat = self.signed(
                name, np.array([np.ravel(values[name]) for values in self.step_values], dtype=float)
            )
            self._values[name] = tolerance.without_round_off(flat, self.layout(name), self.floor(name))
        return self._values[name]

    def floor(self, name: str) -> Array:
        """Below this, an entry is round-off even if all its like entries are: the forces of an unloaded truss."""
        if name not in self._floors:
            layout, values = self.layout(name), np.abs(np.ravel(self.step_values[0][name]))
            floor = self._floors[name] = np.full(len(values), 1e-40)
            for dimension, group in layout.groups.items():
                if values[group].max() < 1e-7:
                    floor[group] = 1e-12 * self._largest(dimension, name) or 1e-15
        return self._floors[name]

    def _largest(self, dimension: Dimension, before: str) -> float:
        largest = 0.0
        for name in self.chain.ancestors(before) & self.chain.parts.keys() - {before}:
            if (group := self.layout(name).groups.get(dimension)) is not None:
                largest = max(largest, np.abs(np.ravel(self.step_values[0][name])[group]).max())
        return largest

    @property
    def figures(self) -> int:
        return self.problem.figures if self.chain.batches else 0

    def band(self, name: str) -> Array:
        """The spread of each entry when every written step is rounded to the problem's `figures`."""
        if name not in self._bands:
            names = [each for each in dict.fromkeys([name, *self.ask]) if each not in self._bands]
            samples = self.replay(names, [()], {}, self.figures)
            self._bands |= {
                each: tolerance.spread(samples[each], self.value(each)[None])[0] for each in names
            }
        return self._bands[name]

    def allowance(self, name: str, banded: bool = True) -> Array:
        """How far each entry may be from the key."""
        if (name, banded) not in self._allowances:
            band = self.band(name) if banded else None
            self._allowances[name, banded] = self.allowance_around(name, self.value(name), band)
        return self._allowances[name, banded]

    def allowance_around(self, name: str, expected: Array, band: Array | None = None) -> Array:
        with np.errstate(all="ignore"):
            return tolerance.allowance(
                expected, self.layout(name), self.problem.tolerance, self.floor(name), band
            )

    def replay(
        self,
        names: Sequence[str],
        accounts: Sequence[Account],
        own: Mapping[str, Array],
        figures: int = 0,
        towards: Mapping[str, Array] | None = None,
    ) -> dict[str, Array]:
        """The parts `names` under each account, with the axes (account, point, entry).

        A part whose scale is free takes that of `towards`, or else of the key. If a part in pieces is itself in
        `own`, each of its rows is computed from the own rows before it.
        """
        edits = [[edit for mistake in account for edit in mistake.edits] for account in accounts]
        found: dict[str, list[Array]] = {name: [] for name in names}
        for point, chain in enumerate(self.chains):
            for name, values in self._replayed_at(point, names, edits, own, figures).items():
                if align := chain.steps[name].align:
                    with np.errstate(all="ignore"):
                        values = align(
                            self._shaped(name, (towards or {}).get(name, self.value(name))[point]), values
                        )
                found[name].append(self.signed(name, values.reshape(len(values), 1, prod(values.shape[1:]))))
        return {
            name: each[0] if len(each) == 1 else np.concatenate(each, axis=1) for name, each in found.items()
        }

    def _shaped(self, name: str, flat: Array) -> Array:
        return self.signed(name, flat).reshape(self.shape(name) or ())

    def _replayed_at(
        self,
        point: int,
        names: Sequence[str],
        edits: list[list[Edit]],
        own: Mapping[str, Array],
        figures: int,
    ) -> dict[str, Array]:
        chain = self.chains[point]
        given = {name: self._shaped(name, values[point])[()] for name, values in own.items()}
        for name in own:
            given.update(zip(pieces := chain.steps[name].pieces, given[name] if pieces else (), strict=True))
        stepwise = {
            name: chain.steps[name].pieces for name in names if name in own and chain.steps[name].pieces
        }
        wanted = [step for name in names for step in stepwise.get(name, (name,))]
        per_stack = max(1, _STACK_ENTRIES // (self.size * (ROUNDING_SAMPLES if figures else 1)))
        stacks = [
            replay(chain, self.step_values[point], wanted, edits[start : start + per_stack], given, figures)
            for start in range(0, len(edits), per_stack)
        ]
        whole = (
            stacks[0]
            if len(stacks) == 1
            else {step: np.concatenate([each[step] for each in stacks]) for step in wanted}
        )
        return {
            name: np.stack([whole[row] for row in stepwise[name]], axis=1)
            if name in stepwise
            else whole[name]
            for name in names
        }

    @cached_property
    def mistakes(self) -> list[Mistake]:
        topic = topic_module(self.problem.kind, "mistakes")
        return list(topic.mistakes(self.problem, self.chain, Arithmetic(self.points[0])))

    @cached_property
    def _by_identity(self) -> dict[tuple[object, ...], Mistake]:
        return {mistake.identity: mistake for mistake in self.mistakes}

    def carried_over(self, account: Account) -> Account:
        """The mistakes of `account`, made in another model of the problem, as they are made in this one."""
        found = (self._by_identity.get(mistake.identity) for mistake in account if mistake.edits)
        return tuple(mistake for mistake in found if mistake)

    @cached_property
    def other_models(self) -> list["Key"]:
        """The keys of the other right models of the problem."""
        return list(filter(None, map(self.sibling, self.problem.other_models())))

    def sibling(self, problem: Problem | None) -> "Key | None":
        """The key of another model of the same problem, if it is sound and has all the asked parts."""
        if problem is None:
            return None
        try:
            problem.check_model(Arithmetic(self.points[0]))
        except ProblemError:
            return None
        key = Key(problem.changed(ask=self.ask), self.points)
        return (
            key
            if all(name in key.chain.parts and 0 not in key.layout(name).shape for name in self.ask)
            else None
        )

    def variant(self, mistake: Mistake) -> "Key | None":
        """The key of the wrong model that `mistake` solves, or None if not even a student could build it."""
        if mistake not in self._variants:
            try:
                self._variants[mistake] = Key(mistake.model, self.points) if mistake.model else None
            except (ProblemError, ArithmeticError):
                self._variants[mistake] = None
        return self._variants[mistake]


_kept: OrderedDict[str, Key] = OrderedDict()
_lock = Lock()


def key_of(problem: Problem) -> Key:
    """The key of a problem, kept for the next sheet. Raises ProblemError if the problem cannot be solved."""
    fingerprint = problem.model_dump_json(exclude_defaults=True)
    with _lock:
        if fingerprint in _kept:
            _kept.move_to_end(fingerprint)
            return _kept[fingerprint]
    key = checked_key(problem)
    with _lock:
        _kept[fingerprint] = key
        if len(_kept) > _KEPT_KEYS:
            _kept.popitem(last=False)
    return key


def checked_key(problem: Problem) -> Key:
    try:
        points = problem.sample_points()
        key = Key(problem, points, problem.checked_chain(Arithmetic(points[0])))
    except ExpressionError as error:
        raise ProblemError(f"an expression with symbols {error} where they are positive") from None
    for table, names in (("ask", key.ask), ("points", problem.points)):
        known = key.chain.parts if table == "ask" else key.ask
        for name in names:
            if name not in known:
                what = "not asked" if name in key.chain.parts else "no part of this problem"
                raise ProblemError(f"{table}: '{name[:40]}' is {what}{suggestion(name, known)}")
            if not np.size(key.step_values[0][name]):
                raise ProblemError(f"{table}: {name} has no entries in this model")
            if not np.isfinite(key.step_values[0][name]).all():
                raise ProblemError(f"{name} has no finite value; check the size of the data")
    called = Counter(key.name_of(part).lower() for part in key.chain.parts if problem.conventions.names)
    if called and (twice := called.most_common(1)[0])[1] > 1:
        raise ProblemError(f"conventions, names: two parts would be called '{twice[0]}', letter case aside")
    if not any(problem.points.get(name, 1) for name in key.ask):
        raise ProblemError("points: at least one asked part must be worth something")
    return key
