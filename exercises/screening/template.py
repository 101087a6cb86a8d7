"""An instructor's problem file with `parameters`, which are drawn anew for each student."""

import re
import warnings
from collections.abc import Mapping
from decimal import Decimal
from graphlib import CycleError, TopologicalSorter
from typing import Any, Self

from pydantic import Field, model_validator

from exercises.generating.dice import Dice
from exercises.key import Key, checked_key
from exercises.registry import validated_problem
from exercises.screening.fairness import cautions, objections, too_sensitive
from reference_solutions.algebra.arithmetic import Written
from reference_solutions.algebra.expressions import ExpressionError, evaluate, names_in, readings
from reference_solutions.errors import ProblemError
from reference_solutions.schema.fields import Number, Table, checked_number
from reference_solutions.schema.problem import Problem, check_name
from reference_solutions.schema.validation import validated

MOST_PARAMETERS = 50
MOST_DRAWS = 60


class ProblemWarning(UserWarning):
    """A problem can be issued, but its author should look at it."""


class Choice(Table):
    """A list to choose from, or a range that includes both ends."""

    choose: tuple[Number, ...] | None = Field(None, min_length=1, max_length=1000)
    start: float | None = Field(None, alias="from", allow_inf_nan=False, ge=-1e30, le=1e30)
    to: float | None = Field(None, allow_inf_nan=False, ge=-1e30, le=1e30)
    step: float = Field(1, ge=1e-30, le=1e30)

    @model_validator(mode="after")
    def _is_complete(self) -> Self:
        if self.choose is None and (self.start is None or self.to is None):
            raise ValueError("needs `choose`, or `from` and `to`")
        if self.choose is not None and self.model_fields_set != {"choose"}:
            raise ValueError("has both `choose` and a range")
        if (self.start or 0) > (self.to or 0):
            raise ValueError("`from` is larger than `to`")
        return self

    def draw(self, dice: Dice) -> Written:
        if self.choose:
            return dice.pick(self.choose)
        start, end, step = (Decimal(repr(value)) for value in (self.start, self.to, self.step))
        return float(start + step * dice.below(int((end - start) / step) + 1))


class Template:
    """The problems that one file stands for. A file without parameters stands for itself."""

    def __init__(self, tables: Mapping[str, Any]) -> None:
        found = [value for key, value in tables.items() if str(key).lower() == "parameters"]
        given = found[0] if found else {}
        if not isinstance(given, dict) or len(given) > MOST_PARAMETERS:
            raise ProblemError(f"parameters: expected a table of at most {MOST_PARAMETERS} names")
        rest = {key: value for key, value in tables.items() if str(key).lower() != "parameters"}
        self.problem = validated_problem(rest, parameters=tuple(given))
        self._names = frozenset((*given, *self.problem.symbols, *self.problem.free_variables))
        self.parameters = {name: self._choice(name, value) for name, value in given.items()}
        uses = {
            name: {used for option in choice.choose or () for used in self._used(option)}
            for name, choice in self.parameters.items()
        }
        try:
            self._order = list(
                TopologicalSorter({name: sorted(used) for name, used in uses.items()}).static_order()
            )
        except CycleError as error:
            raise ProblemError(f"parameters: {' -> '.join(error.args[1])} depend on each other") from None

    def _choice(self, name: str, value: Any) -> Choice:
        try:
            if check_name(name) in (*self.problem.symbols, *self.problem.free_variables):
                raise ValueError("is also a symbol")
            if isinstance(value, list):
                raise ValueError("write a list of values as { choose = [...] }")
            table = value if isinstance(value, dict) else {"choose": [checked_number(value, self._names)]}
            return validated(Choice, table, tuple(self._names))
        except ValueError as error:
            raise ProblemError(f"parameters, {name[:40]}: {error}") from None

    def _used(self, written: Written) -> set[str]:
        return (
            names_in(readings(written, self._names)[0]) & self.parameters.keys()
            if isinstance(written, str)
            else set()
        )

    def generate(self, seed: int | str) -> Problem:
        """The first draw for `seed` that passes the screen; failing that the best one, with a warning."""
        problem, remarks = self.drawn(seed)
        for message in remarks:
            warnings.warn(ProblemWarning(message), stacklevel=3)
        return problem

    def drawn(self, seed: int | str) -> tuple[Problem, list[str]]:
        """As `generate`, with the warnings returned."""
        key, remarks = self._screened(seed)
        return key.problem, remarks + cautions(key)

    def _screened(self, seed: int | str) -> tuple[Key, list[str]]:
        if not self.parameters:
            return checked_key(self.problem), []
        dice = Dice(f"template/{seed}")
        flawed: list[tuple[list[str], Key]] = []
        fault = ProblemError()
        for _ in range(MOST_DRAWS):
            try:
                key = checked_key(self._draw(dice))
                found = objections(key)
            except ProblemError as error:
                fault = error
                continue
            if not found:
                return key, []
            flawed.append((found, key))
        if not flawed:
            raise ProblemError(
                f"none of {MOST_DRAWS} draws of the parameters can be solved; in the last, {fault}"
            )
        found, key = min(flawed, key=lambda pair: (bool(too_sensitive(pair[1])), len(pair[0])))
        if too_sensitive(key):
            return key, []  # The sheet asks for more figures, or else `cautions` says why it cannot.
        return key, [
            f"no draw of the parameters passes the screen; in the one issued, {'; '.join(found[:3])}"
        ]

    def _draw(self, dice: Dice) -> Problem:
        values: dict[str, Written] = {}
        for name in self._order:
            values[name] = self._substituted(self.parameters[name].draw(dice), values)
        problem = self.problem.with_numbers(lambda written: self._substituted(written, values))
        prose = {
            key: re.sub(
                r"\{(\w+)\}", lambda match: str(values.get(match[1], match[0])), getattr(problem, key)
            )
            for key in {"title", "text"} & problem.model_fields_set
        }
        return validated_problem(problem.model_dump(exclude_unset=True, by_alias=True) | prose)

    def _substituted(self, written: Written, values: Mapping[str, Written]) -> Written:
        """`written` without parameters: a plain number where that is exact, and else a closed form."""
        if not isinstance(written, str):
            return _plain(written)
        if not (used := self._used(written)):
            return written
        tree = readings(written, self._names)[0]
        try:
            if used == names_in(tree) and not any(isinstance(values[name], str) for name in used):
                value = evaluate(tree, {name: float(values[name]) for name in used})
                if abs((short := float(f"{value:.8g}")) - value) <= 1e-14 * abs(value) and abs(value) > 1e-12:
                    return _plain(short)
        except ExpressionError as error:
            raise ProblemError(f"'{written}' {error}") from None
        from reference_solutions.algebra import exact, simplifying

        numbers = exact.ExactArithmetic(
            dict.fromkeys(self.problem.symbols, 1.0) | dict.fromkeys(self.problem.free_variables, 1.0),
            self.problem.free_variables,
        )
        closed = simplifying.written(numbers(written, **{name: numbers(values[name]) for name in used}))
        return int(closed) if re.fullmatch(r"-?[0-9]+", closed) else closed


def _plain(number: float) -> Written:
    return int(number) if float(number).is_integer() and abs(number) < 1e15 else number
