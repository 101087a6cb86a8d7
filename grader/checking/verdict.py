"""What the checker concludes about one part, before it is put into words."""

from dataclasses import dataclass, field

from exercises.wording import Text
from grader.results import Status
from reference_solutions.arrays import Array

# Codes that describe a wrong answer without giving its cause.
DESCRIPTIONS = frozenset({"wrong-shape", "not-symmetric", "wrong-dimension", "entry-slip", "unexplained"})


@dataclass(frozen=True)
class Cause:
    code: str
    text: Text
    elements: tuple[str, ...] = ()
    dofs: tuple[str, ...] = ()
    # Positions, counted row by row, where these are not simply all the wrong entries.
    entries: tuple[int, ...] = ()


@dataclass
class Verdict:
    """`explanations` lists the best first. Each is one cause, or two for two mistakes at once.

    `wrong` marks the wrong entries, and `right_share` is the share of right ones among those that are not zero.
    """

    status: Status
    explanations: list[tuple[Cause, ...]] = field(default_factory=list)
    wrong: Array | None = None
    right_share: float = 0.0
    is_guess: bool = False

    @property
    def is_named(self) -> bool:
        return bool(self.explanations) and any(
            cause.code not in DESCRIPTIONS for cause in self.explanations[0]
        )
