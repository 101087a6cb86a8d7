"""What a topic must provide."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from typing import Generic, TypeVar

from exercises.generating.family import Family
from exercises.mistakes.laws import Laws
from exercises.mistakes.mistake import Mistake
from exercises.wording import Text
from exercises.wording.statement import Statement, Words
from reference_solutions.algebra.arithmetic import Arithmetic
from reference_solutions.schema.problem import Problem
from reference_solutions.steps.chain import Chain

Kind = TypeVar("Kind", bound=Problem)


@dataclass(frozen=True)
class Figures(Generic[Kind]):
    """Drawings as SVG. `figure(problem, solved)` may be None, and `plots` are further ones of the solution."""

    figure: Callable[[Kind, bool], str | None]
    plots: Callable[[Kind], list[tuple[Text, str]]] | None = None


@dataclass(frozen=True, kw_only=True)
class Topic(Generic[Kind]):
    """One or more kinds of problem, with all that makes exercises of them."""

    # The class for each `kind` of a problem file.
    kinds: Mapping[str, type[Kind]]
    families: tuple[Family, ...]
    statement: Callable[[Kind], Statement]
    # Imports them when it is called, since drawing is much of a topic's code and checking needs none of it.
    figures: Callable[[], Figures[Kind]]
    # The likelier ones first.
    mistakes: Callable[[Kind, Chain, Arithmetic], Iterable[Mistake]]
    laws: Laws = field(default_factory=dict)
    # The key of a part that is a choice, in words.
    right_choice: Callable[[Kind, str], Words] | None = None
