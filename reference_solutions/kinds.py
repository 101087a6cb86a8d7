"""The kinds of problem. Each loads only when a problem of that kind is opened."""

from importlib import import_module

from reference_solutions.problem import Problem

KINDS = {
    "truss": "structures.truss:Truss",
    "truss-element": "structures.truss_element:TrussElement",
}


def problem_class(kind: str) -> type[Problem]:
    module, name = KINDS[kind].split(":")
    return getattr(import_module(f"reference_solutions.{module}"), name)  # type: ignore[no-any-return]
