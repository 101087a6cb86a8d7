"""A story of a sheet: the few faults that the student made, with all else done right."""

from collections.abc import Callable
from dataclasses import dataclass

from exercises.mistakes.mistake import Mistake
from grader.checking.verdict import Cause
from grader.checking.work import Work
from reference_solutions.steps.replay import Edit


@dataclass(frozen=True)
class Site:
    """The value of the step `target`: for all later steps, or only as the step `seen_by` takes it."""

    target: str
    seen_by: str | None = None

    @property
    def step(self) -> str:
        """The step that the student was working on."""
        return self.seen_by or self.target


@dataclass(slots=True, eq=False)
class Fault:
    """A fault `edits` steps of the chain, or puts the `work` on another model or into another notation.

    `causes` words it for the part that it spoils. `mistake` is its entry in the catalogue, if it has one.
    A miscopy has `is_charged` off: it only says which numbers the student went on with.
    A slip has its `sites`, and stands for the slips of its `sort` that are `alike` in giving the same numbers.
    """

    rarity: float
    causes: Callable[[str], tuple[Cause, ...]]
    edits: tuple[Edit, ...] = ()
    work: Work | None = None
    mistake: Mistake | None = None
    is_charged: bool = True
    sites: tuple[Site, ...] = ()
    sort: str = ""
    alike: tuple["Fault", ...] = ()


@dataclass(frozen=True, slots=True, eq=False)
class Story:
    work: Work
    faults: tuple[Fault, ...] = ()
    rarity: float = 0

    def then(self, fault: Fault) -> "Story":
        return Story(fault.work or self.work, (*self.faults, fault), self.rarity + fault.rarity)
