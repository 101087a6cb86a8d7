"""A problem as a student reads it, in a form that the terminal, PDFs and web pages all lay out."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field

from exercises.wording.text import Text
from reference_solutions.algebra.arithmetic import Written
from reference_solutions.algebra.dimensions import Dimension
from reference_solutions.schema.fields import Table
from reference_solutions.schema.problem import Problem
from reference_solutions.steps.chain import Step
from reference_solutions.steps.layout import Sense

Words = Text | str

_SENSES: dict[str, Sense] = {
    **dict.fromkeys(("y", "v", "Fy", "qy", "by", "gradient"), "y"),
    **dict.fromkeys(("phi", "M", "angle"), "turn"),
}


@dataclass
class DataTable:
    title: Words
    header: Sequence[Words]
    rows: Sequence[Sequence[Words]]


@dataclass
class Statement:
    """`task` introduces the problem where its author wrote no `text`. `conventions` fix signs and order."""

    title: Words
    task: Words
    tables: list[DataTable] = field(default_factory=list)
    conventions: list[Words] = field(default_factory=list)
    is_calculation: bool = True


def part_title(step: Step) -> Text:
    """What a part is, in words that give neither its size nor its entries away."""
    return Text(f"part.{step.wording}.title", element=step.element or "")


def part_formula(step: Step) -> Text:
    return Text(f"part.{step.wording}.formula")


def datum(written: Written | None) -> str:
    """A number of the problem file, printed in full."""
    if written is None:
        return ""
    if isinstance(written, str):
        for old, new in (("**", "^"), ("*", "·"), ("sqrt", "√"), ("^2", "²"), ("^3", "³"), ("^4", "⁴")):
            written = written.replace(old, new)
        return written
    mantissa, _, exponent = f"{written:.14e}".partition("e")
    if -4 <= int(exponent) < 7:
        return f"{written:.15g}"
    return f"{mantissa.rstrip('0').rstrip('.')}e{int(exponent)}"


def sense_of(table: Table, key: str) -> Sense:
    """Which of a course's conventions reverses a datum."""
    if key in ("q", "P"):
        return "y" if getattr(table, "axis", "") in ("y", "local_y") else ""
    if key in ("M", "y") and isinstance(table, Problem):
        return ""  # A mass matrix, or the limits of an integral.
    return _SENSES.get(key, "")


def in_course_signs(written: Written, problem: Problem, sense: Sense) -> Written:
    """A datum as it reads under the course's conventions."""
    if problem.conventions.sign(sense) == 1 or written == 0:
        return written
    if not isinstance(written, str):
        return -written
    if re.search(r"[^-+eE(*/^][-+]", written.replace(" ", "")):
        return f"-({written})"
    return written.strip()[1:] if written.strip().startswith("-") else f"-{written}"


def with_unit(label: str, problem: Problem, dimension: Dimension) -> str:
    """A column's heading or a value, followed by its unit in brackets if the problem has units."""
    unit = problem.units.name(dimension) if problem.units else ""
    return f"{label} [{unit}]" if unit else label


def quantity(written: Written | None, problem: Problem, dimension: Dimension | None) -> str:
    """A datum with its unit. One in symbols has none."""
    unit = problem.units.name(dimension) if problem.units and dimension else ""
    symbolic = isinstance(written, str) and any(name in written for name in problem.symbols)
    return datum(written) if symbolic else f"{datum(written)} {unit}".rstrip()
