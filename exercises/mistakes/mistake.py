"""A typical mistake: a replacement for a step of the solution at one place, with its explanation."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field

from exercises.wording import Text
from reference_solutions.schema.problem import Problem
from reference_solutions.steps.replay import Edit


@dataclass(slots=True, eq=False)
class Mistake:
    """A mistake either `edits` steps, or is the right solution of a wrong `model`.

    People make one mistake in several ways, which `way` tells apart; it is only ever compared. The explanation
    is the catalogue's `finding.<code>.<wording>`, which may use {place} and the `details`.
    It never holds a value of the key.
    """

    code: str
    edits: tuple[Edit, ...] = ()
    model: Problem | None = None
    elements: tuple[str, ...] = ()
    dofs: tuple[str, ...] = ()
    way: str = ""
    wording: str = "message"
    details: Mapping[str, str] = field(default_factory=dict)
    # Whether an issued problem must let this mistake show. At 45° nobody sees sine and cosine swapped.
    must_show: bool = False
    # Whether the wrong model has another number of free DOFs, which spares building it for most answers.
    resizes: bool = False
    # The only parts in which a wrong model can show first, if it changes few. That spares building it too.
    shows_in: tuple[str, ...] = ()
    # Whether it yields to any other mistake that fits as well.
    rare: bool = False
    # Whether people make it by writing zeros. No other mistake is blamed for an answer that is all zeros.
    writes_zeros: bool = False
    # The mistakes at single places that this one makes all at once.
    repeats: tuple["Mistake", ...] = ()

    @property
    def claim(self) -> tuple[str, tuple[str, ...], tuple[str, ...]]:
        """What a student is told: the code and the place, whatever the way."""
        return self.code, self.elements, self.dofs

    @property
    def identity(self) -> tuple[object, ...]:
        """Finds the same mistake again in another model of the problem."""
        return *self.claim, self.way, self.wording

    def explanation(self) -> Text:
        return Text(
            f"finding.{self.code}.{self.wording}", place=place(self.elements, self.dofs), **self.details
        )


def place(elements: tuple[str, ...], dofs: tuple[str, ...]) -> Text | tuple[str, ...]:
    if elements:
        return Text("place.element" if len(elements) == 1 else "place.elements", ids=elements)
    return dofs


def all_at_once(mistakes: Iterable[Mistake], label: str = "") -> Iterator[Mistake]:
    """For each code and way that occurs at several places, the mistake made at all of them."""
    alike: dict[tuple[str, str], list[Mistake]] = {}
    for mistake in mistakes:
        alike.setdefault((mistake.code, mistake.way), []).append(mistake)
    for group in alike.values():
        if len(group) > 1:
            yield Mistake(
                group[0].code,
                edits=tuple(edit for mistake in group for edit in mistake.edits),
                elements=tuple(dict.fromkeys(e for mistake in group for e in mistake.elements)),
                dofs=tuple(dict.fromkeys(dof for mistake in group for dof in mistake.dofs)),
                way=f"{group[0].way} everywhere {label}",
                wording=group[0].wording,
                details=group[0].details,
                repeats=tuple(group),
            )


def at_each_and_all(mistakes: Iterable[Mistake]) -> list[Mistake]:
    """The mistakes, and then each of them at all its places at once."""
    singles = list(mistakes)
    return [*singles, *all_at_once(singles)]
