"""An assignment as the text in its form, which may be faulty, and the way to a plan and back."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field, fields
from itertools import count
from typing import Any, Self

from exercises.wording import DEFAULT_LANGUAGE
from grader.course.assignment import DEFAULT_POINTS, MOST_PROBLEMS, Exercise, Origin, Plan, plan_in
from grader.errors import GraderError, naming
from grader.files.problems import toml_text
from reference_solutions.schema.conventions import Conventions
from reference_solutions.schema.validation import validated

_USUAL = Conventions()


@dataclass
class DraftProblem:
    """`family` is a name and a level, as in `truss 2`. Without one, `file` is the text of a problem file."""

    id: str = ""
    family: str = ""
    file: str = ""
    ask: str = ""
    points: str = str(DEFAULT_POINTS)
    weights: str = ""
    tolerance: str = ""
    figures: str = ""
    named: str = ""
    entries: str = ""

    @classmethod
    def of_exercise(cls, exercise: Exercise) -> Self:
        origin, rules, credit = exercise.origin, exercise.rules, exercise.rules.partial_credit
        # A family's own weights are not shown, so that they do not stay behind when it is swapped.
        usual = Origin.of_family(origin.family, origin.level)[1].weights if origin.family else {}
        return cls(
            id=exercise.id,
            family=f"{origin.family} {origin.level}" if origin.family else "",
            file=toml_text(origin.tables) if origin.tables else "",
            ask=", ".join(origin.ask or ()),
            points=_typed(exercise.points),
            weights=_joined({part: _typed(w) for part, w in rules.weights.items() if usual.get(part) != w}),
            tolerance=_typed(rules.tolerance),
            figures=_typed(rules.figures),
            named=_typed(credit.named if credit else None),
            entries=_typed(credit.entries if credit else None),
        )

    def entry(self) -> dict[str, Any]:
        """As it would stand in an assignment file."""
        family, _, level = self.family.partition(" ")
        with naming(f"problem {self.id[:30]}"):
            weights = _pairs(self.weights, "weights", "u = 3, K_sys = 2")
        return {"id": self.id} | _given(
            family=family,
            level=level,
            file="" if family else self.id,
            ask=re.findall(r"[^\s,;]+", self.ask),
            points=_number(self.points),
            weights={part: _number(weight) for part, weight in weights.items()},
            tolerance=_number(self.tolerance),
            figures=self.figures,
            partial_credit=_given(named=_number(self.named), entries=_number(self.entries)),
        )


@dataclass
class Draft:
    title: str = ""
    language: str = DEFAULT_LANGUAGE
    moments: str = _USUAL.moments
    y: str = _USUAL.y
    names: str = ""
    problems: list[DraftProblem] = field(default_factory=list)

    @classmethod
    def of_plan(cls, plan: Plan) -> Self:
        own = next((each.origin.conventions for each in plan.exercises if each.origin.conventions), {})
        conventions = validated(Conventions, own)
        problems = [DraftProblem.of_exercise(each) for each in plan.exercises]
        names = _joined(conventions.names)
        return cls(plan.title, plan.language, conventions.moments, conventions.y, names, problems)

    def take(self, typed: Mapping[str, str]) -> None:
        """The fields of the first problem are called `id-0`, `points-0` and so on. Those not sent stay."""
        _take(self, typed, "")
        for number in range(MOST_PROBLEMS):
            if number == len(self.problems) and f"id-{number}" in typed:
                self.problems.append(DraftProblem())
            if number < len(self.problems):
                _take(self.problems[number], typed, f"-{number}")

    def add(self, family: str = "", file: str = "") -> None:
        if len(self.problems) >= MOST_PROBLEMS:
            raise GraderError(f"an assignment has at most {MOST_PROBLEMS} problems")
        taken = {problem.id.lower() for problem in self.problems}
        name = next(f"p{number}" for number in count(len(self.problems) + 1) if f"p{number}" not in taken)
        self.problems.append(DraftProblem(name, family, file))

    def plan(self) -> Plan:
        if not self.title:
            raise GraderError("Title: must not be empty")
        if not self.problems:
            raise GraderError("Add at least one problem.")
        conventions = {
            "moments": self.moments,
            "y": self.y,
            "names": _pairs(self.names, "names", "K_sys = K"),
        }
        tables = _given(
            title=self.title,
            language=self.language,
            conventions=conventions if conventions != _USUAL.model_dump() else None,
            problems=[problem.entry() for problem in self.problems],
        )
        files = {problem.id: problem.file for problem in self.problems}
        return plan_in(tables, lambda name: Origin.of_file(files[name]))


def _take(draft: Draft | DraftProblem, typed: Mapping[str, str], suffix: str) -> None:
    for each in fields(draft):
        if each.type is str and each.name + suffix in typed:
            setattr(draft, each.name, typed[each.name + suffix].strip())


def _given(**values: Any) -> dict[str, Any]:
    return {key: value for key, value in values.items() if value}


def _typed(number: float | None) -> str:
    return "" if number is None else repr(number).removesuffix(".0")


def _number(text: str) -> str:
    return text.replace(",", ".")


def _joined(pairs: Mapping[str, str]) -> str:
    return ", ".join(f"{name} = {value}" for name, value in pairs.items())


def _pairs(text: str, label: str, example: str) -> dict[str, str]:
    """A comma before a digit is a decimal comma."""
    pairs: dict[str, str] = {}
    for item in filter(str.strip, re.split(r";|,(?![0-9])", text)):
        name, _, value = map(str.strip, item.partition("="))
        if not (name and value):
            raise GraderError(
                f"{label}: expected a list such as '{example}', but found '{item.strip()[:40]}'"
            )
        if name in pairs:
            raise GraderError(f"{label}: '{name[:40]}' is given twice")
        pairs[name] = value
    return pairs
