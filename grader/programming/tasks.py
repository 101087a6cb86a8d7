"""The tasks that an instructor can set, by name."""

from functools import partial

from grader.programming import element_tasks, system_tasks
from grader.programming.task import Task

_IN_THE_ANGLE = ("rotation-sign", "sin-cos-swapped", "not-rotated", "degrees-as-radians", "wrong-length")
_IN_THE_MATRIX = ("missing-factor", "moment-sign")
_IN_A_PLATE = (
    "det-j-omitted",
    "gauss-order",
    "jacobian-not-inverted",
    "jacobian-transposed",
    "plane-state-swapped",
    "shear-strain-factor",
    "thickness-omitted",
    "triangle-half",
)
_IN_ASSEMBLY = ("assembly-overwrite", "element-omitted", "element-doubled", "wrong-connectivity")


def _member(kind: str, part: str, parameters: tuple[str, ...], mistakes: tuple[str, ...]) -> Task:
    calls = partial(element_tasks.member_calls, kind, part, parameters)
    return Task(parameters, (part,), f"{kind}-element", calls, mistakes, element_tasks.turned, (1,))


def _plate(corners: int, level: int) -> Task:
    parameters, calls = ("xy", "E", "nu", "t", "plane_strain"), partial(element_tasks.plate_calls, corners)
    return Task(
        parameters, ("k",), "plate-element", calls, _IN_A_PLATE, element_tasks.in_either_state, (level,)
    )


def _assembly(kind: str) -> Task:
    calls = partial(system_tasks.assembly_calls, kind)
    return Task(("k_elements", "dofs", "n_dofs"), ("K",), kind, calls, _IN_ASSEMBLY)


TASKS = {
    "bar-local": _member("truss", "k_loc", ("EA", "L"), _IN_THE_MATRIX),
    "bar-transformation": _member("truss", "T", ("xy",), _IN_THE_ANGLE),
    "bar-global": _member("truss", "k_glob", ("xy", "EA"), _IN_THE_ANGLE + _IN_THE_MATRIX),
    "frame-local": _member("frame", "k_loc", ("EA", "EI", "L"), _IN_THE_MATRIX),
    "frame-transformation": _member("frame", "T", ("xy",), _IN_THE_ANGLE),
    "frame-global": _member("frame", "k_glob", ("xy", "EA", "EI"), _IN_THE_ANGLE + _IN_THE_MATRIX),
    "triangle-stiffness": _plate(3, level=1),
    "quad-stiffness": _plate(4, level=2),
    "truss-assembly": _assembly("truss"),
    "frame-assembly": _assembly("frame"),
    "solve": Task(
        ("K", "F", "fixed", "u_fixed"),
        ("u",),
        "truss",
        system_tasks.solve_calls,
        ("settlement-omitted", "settlement-sign", "missed-dof"),
        system_tasks.settling,
        tolerance=1e-4,  # The penalty method is right too, but not exact.
    ),
    "modes": Task(
        ("K", "M"),
        ("omega", "modes"),
        "modal",
        system_tasks.modes_calls,
        ("omega-squared", "hertz-for-radians", "mass-ignored", "mode-order"),
    ),
    "newmark-step": Task(
        ("M", "C", "K", "u", "v", "a", "F_next", "dt", "beta", "gamma"),
        ("u_next", "v_next", "a_next"),
        "newmark",
        system_tasks.newmark_calls,
        ("newmark-parameters-swapped", "damping-omitted"),
        system_tasks.dissipative,
    ),
    "central-difference-step": Task(
        ("M", "C", "K", "u_prev", "u", "F", "dt"),
        ("u_next",),
        "central-difference",
        system_tasks.central_calls,
        ("damping-omitted",),
    ),
}
