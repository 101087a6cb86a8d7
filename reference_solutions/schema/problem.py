"""What every kind of problem has in common."""

import keyword
import random
import re
from abc import abstractmethod
from collections.abc import Iterator
from itertools import islice
from typing import Annotated, Any, ClassVar, Literal, Self

from pydantic import Field, field_validator, model_validator

from reference_solutions.algebra.arithmetic import Arithmetic
from reference_solutions.algebra.dimensions import Dimension
from reference_solutions.algebra.expressions import FUNCTIONS
from reference_solutions.errors import ProblemError
from reference_solutions.schema.conventions import Conventions
from reference_solutions.schema.fields import Table, shown
from reference_solutions.schema.units import Units
from reference_solutions.steps.chain import Chain

SAMPLE_POINTS = 3
MOST_FIGURES = 15
Share = Annotated[float, Field(ge=0, lt=1)]


class PartialCredit(Table):
    """A wrong part earns the larger of `named`, if its cause is known, and `entries` times its right share."""

    named: Share = 0.5
    entries: Share = 0.75

    @model_validator(mode="before")
    @classmethod
    def _switch(cls, data: Any) -> Any:
        if isinstance(data, bool):
            return {} if data else {"named": 0, "entries": 0}
        return data


def check_name(name: str) -> str:
    """`name`, if it can be a symbol or a parameter."""
    if (
        not re.fullmatch(r"[^\W\d_]\w{0,15}", name)
        or name in FUNCTIONS
        or name == "pi"
        or keyword.iskeyword(name)
    ):
        raise ValueError(
            f"{shown(name)} cannot be a name: use up to 16 letters, digits and _, start with a letter, "
            "and avoid pi, functions such as sin, and reserved words such as lambda"
        )
    return name


class Problem(Table):
    """A concrete problem. Each kind adds its data, and builds its chain of steps from them."""

    # Names that this kind allows in some expressions without their being declared, such as the time t.
    free_variables: ClassVar[tuple[str, ...]] = ()
    # Whether `--exact` gives the closed forms that there are, and does not refuse if some parts have none.
    partly_exact: ClassVar[bool] = False

    format: Literal[1] = 1
    kind: str
    title: str = Field("", max_length=200)
    text: str = Field("", max_length=10_000)
    units: Units | None = None
    symbols: tuple[str, ...] = Field((), max_length=12)
    conventions: Conventions = Field(default_factory=Conventions)
    ask: tuple[str, ...] | None = Field(None, min_length=1)
    points: dict[str, Annotated[float, Field(ge=0, le=1e6)]] = Field(default_factory=dict)
    tolerance: Share = 0.02
    figures: int = Field(3, ge=0, le=MOST_FIGURES)
    partial_credit: PartialCredit = Field(default_factory=PartialCredit)

    @field_validator("symbols", "ask")
    @classmethod
    def _distinct(cls, names: tuple[str, ...] | None) -> tuple[str, ...] | None:
        for index, name in enumerate(names or ()):
            if names and name in names[:index]:
                raise ValueError(f"{shown(name)} is listed twice")
        return names

    @property
    def fixes_figures(self) -> bool:
        """Whether the author has set `figures`. If not, they are only the fewest that may be asked for."""
        return "figures" in self.model_fields_set

    @abstractmethod
    def chain(self, numbers: Arithmetic) -> Chain:
        """The steps of the solution. This also works on a faulty model, such as a student's mistaken one."""

    @abstractmethod
    def default_ask(self, chain: Chain) -> tuple[str, ...]:
        """The parts that are graded where the file does not say."""

    def check_model(self, numbers: Arithmetic) -> None:
        """Raises ProblemError if the model cannot be solved."""

    def checked_chain(self, numbers: Arithmetic) -> Chain:
        """`check_model` and then `chain`, for kinds whose check builds the chain anyway."""
        self.check_model(numbers)
        return self.chain(numbers)

    def awkward(self, numbers: Arithmetic) -> bool:
        """Whether these values of the symbols give a model that is valid but surely not the one meant."""
        return False

    def with_own_dofs(self, names: tuple[str, ...]) -> Self | None:
        """The problem with these free DOFs in this order, unchecked; None if they are not the student's to choose.

        The names are in lower case and without underscores.
        """
        return None

    def element_ends(self) -> tuple[tuple[str, str, str], ...]:
        """Each member's id with its first and its second node, after which students may call it."""
        return ()

    def turned_nodes(self) -> frozenset[str]:
        """Those whose u and v do not point along x and y."""
        return frozenset()

    def adjusted_from(self, original: Self) -> Self:
        """This copy of `original`, in which some data differ, with what must change along with them."""
        return self

    def other_models(self) -> Iterator[Self]:
        """Other right ways to model the problem, on which a student may be marked instead."""
        return iter(())

    def warnings(self, numbers: Arithmetic) -> list[str]:
        """What the author should know about a model that can be solved."""
        return []

    def variables(self) -> dict[str, tuple[float, float]]:
        """The names that answers may hold, each with the range in which it is sampled."""
        return dict.fromkeys(self.symbols, (0.7, 2.9))

    def variable_dimensions(self) -> dict[str, Dimension]:
        """The dimensions of those `free_variables` that have one."""
        return {}

    def sample_points(self) -> list[dict[str, float]]:
        """Values of the symbols at which the model is sound and symbolic answers are compared."""
        if not (ranges := self.variables()):
            return [{}]
        draw = random.Random(1).random
        candidates = [
            {name: low + (high - low) * draw() for name, (low, high) in sorted(ranges.items())}
            for _ in range(60)
        ]
        plain = (point for point in candidates if self._is_plain(point))
        return list(islice(plain, SAMPLE_POINTS)) or candidates[:SAMPLE_POINTS]

    def sample_numbers(self) -> Arithmetic:
        """The arithmetic of floats at the first sample point, which is enough to word or draw the problem."""
        return Arithmetic(self.sample_points()[0])

    def _is_plain(self, point: dict[str, float]) -> bool:
        try:
            self.check_model(Arithmetic(point))
        except ProblemError:
            return False
        return not self.awkward(Arithmetic(point))
