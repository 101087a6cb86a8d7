"""The kinds of problem. Each loads only when a problem of that kind is opened."""

from importlib import import_module

from reference_solutions.schema.problem import Problem

KINDS = {
    "truss": "structures.truss:Truss",
    "truss-element": "structures.truss_element:TrussElement",
    "beam-element": "structures.beam_element:BeamElement",
    "beam": "structures.frame:Beam",
    "frame-element": "structures.frame_element:FrameElement",
    "frame": "structures.frame:Frame",
    "condensation": "methods.condensation:Condensation",
    "symmetry": "methods.symmetry:Symmetry",
    "slope-deflection": "methods.slope_deflection:SlopeDeflection",
    "force-method": "methods.force_method:ForceMethod",
    "shape-functions": "plates.shape_functions:ShapeFunctions",
    "plate-element": "plates.plate_element:PlateElement",
    "plate": "plates.plate:Plate",
    "quadrature": "numerics.quadrature:Quadrature",
    "steepest-descent": "numerics.steepest_descent:SteepestDescent",
    "mass-matrix": "dynamics.mass_matrix:MassMatrix",
    "dynamics": "dynamics.vibration:Dynamics",
    "model-check": "methods.model_check:ModelCheck",
}


def problem_class(kind: str) -> type[Problem]:
    module, name = KINDS[kind].split(":")
    return getattr(import_module(f"reference_solutions.{module}"), name)  # type: ignore[no-any-return]
