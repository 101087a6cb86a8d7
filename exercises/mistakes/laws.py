"""Laws that a part must obey. Where no mistake explains an answer, a law that it breaks is still true."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass

from reference_solutions.algebra.arrays import Array, Value
from reference_solutions.steps.chain import Chain, Step

Steps = Mapping[str, Value]


@dataclass(frozen=True)
class Law:
    """`terms(value, steps)` has a row for each of the equations `labels`.

    A row adds up alike for every value that obeys the law, the right one among them. `steps` holds the values of
    those in `needs`. A law that `is_own` is a system that the student has set up.
    """

    name: str
    terms: Callable[[Array, Steps], Array]
    labels: Sequence[str] = ()
    needs: tuple[str, ...] = ()
    is_own: bool = False


# What gives the law of a part, by the part's wording.
Laws = Mapping[str, Callable[[Chain, Step], Law]]


def laws_of(chain: Chain, step: Step, laws: Laws) -> Iterator[Law]:
    """The system that the step solves, and then its law among a topic's `laws`."""
    if step.inversion and step.inversion.operation == "solve":
        [matrix] = step.inversion.matrices
        yield Law("equations", lambda x, steps: steps[matrix] * x, row_labels(step), step.needs, is_own=True)
    if law := laws.get(step.wording):
        yield law(chain, step)


def row_labels(step: Step) -> Sequence[str]:
    return step.layout.axes[0].labels


def constant_sum(name: str, chain: Chain, step: Step) -> Law:
    return Law(name, lambda values, _: values.reshape(1, -1))
