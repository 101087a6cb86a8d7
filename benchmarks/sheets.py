"""How well sheets are marked that the catalogue did not make: `python -m benchmarks.sheets`."""

import argparse
import tomllib
import warnings
from collections.abc import Iterator
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np

import grader

FOLDER = Path(__file__).parent.parent / "tests/data/sheets"
FILES = ("planted", "public", "published", "typed", "habits")
# These claim no cause.
_NO_CAUSE = {"unexplained", "entry-slip", "wrong-shape", "not-solved"}
_MOST_FOR_A_SHORTCUT = 0.75

Sheet = dict[str, Any]


def sheets(file: str) -> list[Sheet]:
    return tomllib.loads((FOLDER / f"{file}.toml").read_text(encoding="utf-8"))["sheet"]


@cache
def problem_of(name: str) -> grader.Problem:
    with warnings.catch_warnings(action="ignore", category=grader.ProblemWarning):
        return grader.load(FOLDER / "problems" / f"{name}.toml")


def outcomes(sheet: Sheet) -> dict[str, bool]:
    """The measures that apply to a sheet, each with whether it holds."""
    problem = problem_of(sheet["problem"])
    result = grader.check_text(problem, sheet["text"])
    found = dict(_of_a_mistake(sheet, result)) if "first" in sheet else {}
    if "expect" in sheet:
        found |= _of_a_notation(sheet["expect"], result)
    if sheet.get("shortcut"):
        found["shortcut does not pay"] = result.score <= _MOST_FOR_A_SHORTCUT
    if sheet.get("right"):
        found["full marks"] = result.score == 1
    if sheet.get("strict"):
        found["10 % off is refused"] = not passing_a_tenth_off(problem)
    return found


def _of_a_notation(expected: dict[str, str], result: grader.CheckResult) -> dict[str, bool]:
    """A part is misread if it is marked, and not as expected."""
    found = {name: getattr(result.all_parts.get(name), "status", "missing") for name in expected}
    unexpected = {status for name, status in found.items() if status != expected[name]}
    return {"read as meant": not unexpected, "nothing misread": unexpected <= {"missing", "unreadable"}}


def _of_a_mistake(sheet: Sheet, result: grader.CheckResult) -> Iterator[tuple[str, bool]]:
    stated = {
        name: [finding for finding in part.findings if finding.rank == 1]
        for name, part in result.parts.items()
        if part.status == "wrong"
    }
    at_first = stated.get(sheet["first"], [])
    codes = {finding.code for findings in stated.values() for finding in findings}
    later = {finding.code for findings in list(stated.values())[1:] for finding in findings}
    new_later = later - {finding.code for finding in at_first} - _NO_CAUSE if sheet.get("once") else set()
    yield "first wrong part found", next(iter(stated), None) == sheet["first"]
    yield "cause or place named", any(_is_true_of(sheet, finding) for finding in at_first)
    yield "no false cause", not (new_later or codes.intersection(sheet.get("not_causes", ())))
    if sheet.get("once"):
        yield "charged once", len(stated) == 1


def _is_true_of(sheet: Sheet, finding: grader.Finding) -> bool:
    """Without a list of true causes, any cause or any step counts."""
    if "causes" in sheet:
        return finding.code in sheet["causes"]
    if finding.code == "entry-slip":
        return finding.step is not None
    return finding.code not in ("unexplained", "wrong-shape", *sheet.get("not_causes", ()))


def passing_a_tenth_off(problem: grader.Problem, factor: float = 1.1) -> list[str]:
    """The asked parts that are accepted alone, though off by this factor. The scale of a mode is free."""
    solution = grader.solve(problem).parts
    values = {name: solution[name].value for name in grader.check(problem, {}).parts if name != "modes"}
    wrong = {name: factor * np.array(value) for name, value in values.items() if np.any(value)}
    return [
        name
        for name, value in wrong.items()
        if grader.check(problem, {name: value}).parts[name].status != "wrong"
    ]


def by_measure(file: str) -> dict[str, dict[str, bool]]:
    """For each measure, whether it holds on each sheet."""
    found: dict[str, dict[str, bool]] = {}
    for sheet in sheets(file):
        for measure, holds in outcomes(sheet).items():
            found.setdefault(measure, {})[sheet["name"]] = holds
    return found


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--failures", action="store_true", help="name the sheets that fall short")
    options = parser.parse_args()
    print("| sheets | measure | holds on |\n| --- | --- | --- |")
    for file in FILES:
        for measure, results in by_measure(file).items():
            print(f"| {file} | {measure} | {sum(results.values())} of {len(results)} |")
            for name in (name for name, holds in results.items() if options.failures and not holds):
                print(f"    {name}")


if __name__ == "__main__":
    main()
