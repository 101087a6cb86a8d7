"""A solution is a chain of named steps, each a pure function of earlier ones."""

from collections.abc import Callable, Container, Iterable
from dataclasses import dataclass
from functools import cached_property
from math import prod
from typing import Literal, NamedTuple

from reference_solutions.algebra.arrays import Array, Value
from reference_solutions.steps.layout import Layout
from reference_solutions.steps.padding import Padding

Operation = Literal["solve", "invert", "eigen"]
_MOST_PADDED = 200  # Entries. The diagonal matrix of more would take long to describe.


class Inversion(NamedTuple):
    """What a step does to the `matrices` among its needs: solve with one, invert one, or find their modes."""

    operation: Operation
    matrices: tuple[str, ...]


@dataclass(eq=False)
class Step:
    """One line of a calculation.

    A step with a `wording` is a part: students can be asked for it, and the catalogues have it under that key.
    `rounded` says that a hand calculation writes the value down, and so rounds it.
    `also` names steps that hold other right ways to write this part.
    `pad` gives, from its layout, a larger shape that holds this part and nothing else of interest.
    `is_form` marks such a step that only rewrites the part, and so is no work of the calculation.
    `stands_for` names the part of which it is another route to the same value, for later steps to go on from.
    `pieces` names the steps that are its rows, where each row is computed from those before it.
    `align(given, expected)` puts a stack of values into the student's own scale, where that is free.
    `scaled_by` names the part that takes this freedom away once it is handed in.
    `inversion` says which system it solves, if any.
    """

    name: str
    compute: Callable[..., Value]
    needs: tuple[str, ...] = ()
    describe: Callable[[], Layout] | None = None
    wording: str = ""
    element: str | None = None
    rounded: bool = False
    also: tuple[str, ...] = ()
    pad: Callable[[Layout], Padding] | None = None
    is_form: bool = False
    stands_for: str | None = None
    pieces: tuple[str, ...] = ()
    align: Callable[[Array, Array], Array] | None = None
    scaled_by: str | None = None
    inversion: Inversion | None = None

    @property
    def is_part(self) -> bool:
        return bool(self.wording)

    @property
    def stem(self) -> str:
        """The name without its element: `k_glob` for `k_glob_3`."""
        return self.name if self.element is None else self.stem_in(self.element)

    def stem_in(self, element: str) -> str:
        """What the step has in common with the like steps of other elements."""
        return self.name.removesuffix(f"_{element}")

    @cached_property
    def layout(self) -> Layout:
        """Built on demand, because most runs of a chain look at few of its parts."""
        return self.describe() if self.describe else Layout()

    @cached_property
    def paddings(self) -> tuple[Padding, ...]:
        return (self.pad(self.layout),) if self.pad and prod(self.layout.shape) <= _MOST_PADDED else ()


def form_name(part: str, label: str) -> str:
    return f"{part} {label}"


class Chain:
    """Steps in the order of the calculation."""

    def __init__(self) -> None:
        self.steps: dict[str, Step] = {}
        # False where steps are too large to be run in stacks, which rules out the rounding band.
        self.batches = True
        self._ancestors: dict[str, frozenset[str]] = {}

    def given(self, name: str, value: Value, *, rounded: bool = False) -> str:
        """Adds a datum of the model. A mistake can replace it like any other step."""
        self.steps[name] = Step(name, lambda: value, rounded=rounded)
        return name

    def step(
        self,
        name: str,
        compute: Callable[..., Value],
        *needs: str,
        rounded: bool = False,
        layout: Callable[[], Layout] | None = None,
        element: str | None = None,
    ) -> str:
        """Adds a step that nobody is asked for. `element` is the one whose working it belongs to."""
        self.steps[name] = Step(name, compute, needs, layout, element=element, rounded=rounded)
        return name

    def part(
        self,
        name: str,
        compute: Callable[..., Value],
        *needs: str,
        layout: Callable[[], Layout],
        wording: str = "",
        element: str | None = None,
        rounded: bool = True,
    ) -> Step:
        """Adds a step that students can be asked for. With `element`, its name ends in the element's id."""
        full_name = name if element is None else f"{name}_{element}"
        step = self.steps[full_name] = Step(
            full_name, compute, needs, layout, wording or name, element, rounded
        )
        return step

    def form(
        self,
        part: str,
        label: str,
        compute: Callable[..., Value],
        *needs: str,
        layout: Callable[[], Layout] | None = None,
        rounded: bool = False,
    ) -> None:
        """Accepts `part` in another form too, by default with the same layout. Its step is `form_name`."""
        name, step = form_name(part, label), self.steps[part]
        self.steps[name] = Step(name, compute, needs, layout or step.describe, rounded=rounded, is_form=True)
        step.also += (name,)

    def solves(self, name: str, *matrices: str, operation: Operation = "solve") -> None:
        """Notes which of its needs a step solves with, so that the slips of that operation are known there."""
        self.steps[name].inversion = Inversion(operation, matrices)

    @cached_property
    def parts(self) -> dict[str, Step]:
        return {name: step for name, step in self.steps.items() if step.is_part}

    def ancestors(self, name: str) -> frozenset[str]:
        """The step `name` and every step that it depends on."""
        if name not in self._ancestors:
            self._ancestors[name] = frozenset(self.sources(name, ()))
        return self._ancestors[name]

    def sources(self, name: str, known: Container[str]) -> set[str]:
        """The step `name` and those from which it is computed, going no further back than the `known` ones."""
        found, waiting = {name}, [name]
        while waiting:
            for need in self.steps[waiting.pop()].needs:
                if need not in found:
                    found.add(need)
                    if need not in known:
                        waiting.append(need)
        return found

    @cached_property
    def users(self) -> dict[str, list[str]]:
        """For each step of the finished chain, those that need it directly."""
        users: dict[str, list[str]] = {name: [] for name in self.steps}
        for step in self.steps.values():
            for need in dict.fromkeys(step.needs):
                users[need].append(step.name)
        return users

    def consumers(self, name: str) -> list[Step]:
        """The steps of the calculation that work with `name`."""
        return [step for user in self.users.get(name, ()) if not (step := self.steps[user]).is_form]

    def leading_to(self, names: Iterable[str] | None, known: Container[str] = ()) -> list[Step]:
        """The steps that `names` need, in order and no further back than the `known` ones; all steps for None."""
        if names is None:
            return list(self.steps.values())
        needed = set(names)
        for step in reversed(self.steps.values()):
            if step.name in needed and step.name not in known:
                needed.update(step.needs)
        return [step for step in self.steps.values() if step.name in needed]

    def evaluate(
        self, only: Iterable[str] | None = None, tidy: Callable[[Value], Value] | None = None
    ) -> dict[str, Value]:
        """The value of every step, or of those that `only` needs. `tidy` simplifies each on the way."""
        values: dict[str, Value] = {}
        for step in self.leading_to(only):
            value = step.compute(*[values[name] for name in step.needs])
            values[step.name] = tidy(value) if tidy else value
        return values
