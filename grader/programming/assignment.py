"""The instructor's file: which functions are to be written, and where their problems come from."""

import random
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice
from pathlib import Path
from typing import Any, Self

from pydantic import Field, field_validator

from exercises.registry import family_named
from exercises.screening.families import screened
from exercises.wording import DEFAULT_LANGUAGE, catalogue
from grader.course.issued import Folder
from grader.errors import GraderError, naming
from grader.files.opening import decoded, read_bytes
from grader.files.problems import read_template, toml_tables
from grader.programming.task import Case, Task
from grader.programming.tasks import TASKS
from reference_solutions.errors import suggestion
from reference_solutions.schema.fields import Table, shown
from reference_solutions.schema.problem import Problem
from reference_solutions.schema.validation import validated

MOST_PROBLEMS = 200


class Drawing(Table):
    """The keys that hold for the whole file, unless a function has its own."""

    problems: int = Field(6, ge=1, le=MOST_PROBLEMS)
    level: int | None = Field(None, ge=1, le=3)
    source: str = ""
    tolerance: float | None = Field(None, ge=1e-9, le=0.01)


class Function(Drawing):
    task: str

    @field_validator("task")
    @classmethod
    def _is_known(cls, name: str) -> str:
        if (task := name.strip().lower()) not in TASKS:
            raise ValueError(f"there is no task {shown(name)}{suggestion(task, TASKS)}")
        return task


class Tables(Drawing):
    module: str = Field(min_length=1)
    seed: int | str = 0
    language: str = DEFAULT_LANGUAGE
    functions: dict[str, Function] = Field(min_length=1)

    @field_validator("functions", mode="before")
    @classmethod
    def _spelled_out(cls, given: Any) -> Any:
        if not isinstance(given, dict):
            return given
        for name in given:
            if not name.isidentifier():
                raise ValueError(f"{shown(name)} cannot be the name of a Python function")
        return {name: {"task": each} if isinstance(each, str) else each for name, each in given.items()}


@dataclass(frozen=True)
class Assignment:
    """`other_seed` was given in place of the file's."""

    path: Path
    module: Path
    language: str
    functions: dict[str, Function]
    seed: str
    other_seed: str | None

    @classmethod
    def read(cls, path: Path, seed: int | str | None = None) -> Self:
        with naming(path):
            tables = validated(Tables, toml_tables(decoded(read_bytes(path)), GraderError))
            catalogue(tables.language)
        shared = tables.model_dump(include=set(Drawing.model_fields))
        functions = {
            name: each.changed(**shared | each.model_dump(exclude_unset=True))
            for name, each in tables.functions.items()
        }
        module = path.parent / f"{tables.module.removesuffix('.py')}.py"
        other = None if seed is None else str(seed)
        return cls(
            path, module, tables.language, functions, str(tables.seed) if other is None else other, other
        )

    def task(self, name: str) -> Task:
        return TASKS[self.functions[name].task]

    def cases(self, name: str) -> list[Case]:
        with naming(self.path):
            if name not in self.functions:
                raise GraderError(f"names no function {shown(name)}{suggestion(name, self.functions)}")
            function, task = self.functions[name], self.task(name)
            problems = self._stored(function) if function.source else self._drawn(function, task)
            found = (case for problem in problems for case in task.cases(problem, function.tolerance))
            if not (cases := list(islice(found, function.problems))):
                raise GraderError(
                    f"functions, {name}: {function.source} has no problem for the task {function.task}"
                )
        return cases

    def _drawn(self, function: Function, task: Task) -> Iterator[Problem]:
        levels = (function.level,) if function.level in task.levels else task.levels
        for number in range(2 * MOST_PROBLEMS):
            problem = screened(
                family_named(task.family), f"{self.seed}/{number}", levels[number % len(levels)]
            ).problem
            yield task.varied(problem, number)

    def _stored(self, function: Function) -> Iterator[Problem]:
        source = self.path.parent / function.source
        if source.is_dir():
            folder = Folder(source)
            manifest = folder.manifest()
            issued = [(student, each.id) for student in manifest.students for each in manifest.plan.exercises]
            draw = random.Random(self.seed).random
            for student, exercise in sorted(issued, key=lambda _: draw()):
                yield folder.key(student, exercise).problem
            return
        template = read_template(source)
        for number in range(function.problems if template.parameters else 1):
            with naming(source):
                problem, _ = template.drawn(f"{self.seed}/{number}")
            yield problem
