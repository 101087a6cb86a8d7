"""Finds the teaching side of each kind of problem. A topic's modules load only when they are needed.

A topic is a package with these modules:

    mistakes.py    mistakes(problem, chain, numbers), the likelier ones first
    statement.py   statement(problem), what the student reads
    figure.py      figure(problem, solved), an SVG drawing or None; perhaps also plots(problem) of the solution
    families.py    the generators, listed in FAMILIES
"""

from importlib import import_module
from types import ModuleType

TOPICS = {
    "truss": "truss",
    "truss-element": "truss",
    "beam-element": "beam_element",
    "beam": "frame",
    "frame-element": "frame_element",
    "frame": "frame",
    "condensation": "condensation",
    "symmetry": "symmetry",
    "slope-deflection": "slope_deflection",
    "force-method": "force_method",
    "shape-functions": "shape_functions",
    "plate-element": "plate",
    "plate": "plate",
    "quadrature": "quadrature",
    "steepest-descent": "steepest_descent",
    "mass-matrix": "mass_matrix",
    "dynamics": "dynamics",
    "model-check": "model_check",
}


def topic_module(kind: str, name: str) -> ModuleType:
    return import_module(f"exercises.{TOPICS[kind]}.{name}")
