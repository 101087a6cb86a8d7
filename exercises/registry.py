"""The one list of topics. Each loads when a problem or a family of its own is first needed."""

from collections.abc import Mapping
from functools import cache
from importlib import import_module
from typing import Any

from exercises.generating.family import Family
from exercises.topic import Topic
from reference_solutions.errors import GraderError, suggestion
from reference_solutions.schema.problem import Problem
from reference_solutions.schema.validation import validated_as

# For each kind of problem, the package under `exercises.topics` whose module `topic` holds its TOPIC.
KINDS = {
    "truss": "structures.truss",
    "truss-element": "structures.truss",
    "beam-element": "structures.beam_element",
    "beam": "structures.frame",
    "frame-element": "structures.frame_element",
    "frame": "structures.frame",
    "condensation": "methods.condensation",
    "symmetry": "methods.symmetry",
    "slope-deflection": "methods.slope_deflection",
    "force-method": "methods.force_method",
    "shape-functions": "plates.shape_functions",
    "plate-element": "plates.plate",
    "plate": "plates.plate",
    "quadrature": "numerics.quadrature",
    "steepest-descent": "numerics.steepest_descent",
    "mass-matrix": "dynamics.mass_matrix",
    "dynamics": "dynamics.vibration",
    "model-check": "methods.model_check",
}


def topic_of(kind: str) -> Topic[Any]:
    topic: Topic[Any] = import_module(f"exercises.topics.{KINDS[kind]}.topic").TOPIC
    return topic


def validated_problem(data: Mapping[str, Any], parameters: tuple[str, ...] = ()) -> Problem:
    """The problem that `data` describes. Its form is checked, but not yet its mechanics."""
    return validated_as(KINDS, lambda kind: topic_of(kind).kinds[kind], data, parameters)


@cache
def families() -> dict[str, Family]:
    return {family.name: family for kind in KINDS for family in topic_of(kind).families}


def find_family(name: str) -> Family | None:
    """Most families have the name of their kind, and then no other topic is loaded."""
    own = topic_of(name).families if name in KINDS else ()
    return next((family for family in own if family.name == name), None) or families().get(name)


def family_named(name: str) -> Family:
    if (family := find_family(name.strip().lower())) is None:
        raise GraderError(f"there is no family '{name[:60]}'{suggestion(name, families())}")
    return family
