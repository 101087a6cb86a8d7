"""Single elements, against CALFEM, integrals by SymPy, and the tables of textbooks."""

import random
import tomllib

import calfem.core as calfem
import numpy as np
import pytest
import sympy

import grader
from tests.helpers import EXAMPLES, claims, own_key, problem_from, values

L, q, x, EI = sympy.symbols("L q x EI", positive=True)
SYMBOLS = {"L": L, "q": q, "x": x, "EI": EI}


def example_tables(kind, **changes):
    tables = tomllib.loads((EXAMPLES / f"{kind}.toml").read_text(encoding="utf-8")) | changes
    return {key: value for key, value in tables.items() if value is not None}


def in_symbols(kind, hinges=(), **keys):
    tables = {
        "format": 1,
        "kind": kind,
        "symbols": [*SYMBOLS, "EA"],
        "section": {"EI": "EI", "EA": "EA"},
        "nodes": [{"id": 1, "x": 0}, {"id": 2, "x": "L"}],
        "elements": [{"id": 1, "nodes": [1, 2], "hinges": list(hinges)}],
    }
    return problem_from(tables | keys)


def assert_closed_form(problem, part, wanted):
    forms = np.ravel(grader.solve(problem, exact=True).parts[part].exact)
    for form, entry in zip(forms, wanted, strict=True):
        assert sympy.expand(sympy.parse_expr(form, SYMBOLS) - entry) == 0, (part, form, entry)


def cubics():
    """The cubics that have a unit value in one of v(0), v'(0), v(L) and v'(L), and zero in the others."""
    powers = sympy.Matrix([[1, x, x**2, x**3]])
    ends = sympy.Matrix([row.subs(x, end) for end in (0, L) for row in (powers, powers.diff(x))])
    return powers * ends.inv()


def test_shape_functions_are_the_cubics_that_fit_the_ends():
    problem = in_symbols("beam-element", at="x")
    assert_closed_form(problem, "H", cubics())
    assert_closed_form(problem, "H_slope", cubics().diff(x))


@pytest.mark.parametrize(
    ("written", "intensity"),
    [("-q", -q), ([0, "q"], q * x / L), (["q", 0], q - q * x / L), (["q", "3*q"], q + 2 * q * x / L)],
)
def test_consistent_loads_are_the_integrals(written, intensity):
    problem = in_symbols("beam-element", loads=[{"element": 1, "q": written}])
    assert_closed_form(problem, "F_eq", (cubics() * intensity).expand().integrate((x, 0, L)))


def test_a_point_load_follows_the_table():
    a, b, P = x, L - x, q * L
    table = [b**2 * (3 * a + b) / L**3, a * b**2 / L**2, a**2 * (a + 3 * b) / L**3, -(a**2) * b / L**2]
    problem = in_symbols("beam-element", loads=[{"element": 1, "P": "q*L", "at": "x"}])
    assert_closed_form(problem, "F_eq", [P * share for share in table])


def test_interpolation_gives_the_line_of_a_cantilever_with_a_tip_load():
    line = q * L * x**2 * (3 * L - x) / (6 * EI)
    problem = in_symbols("beam-element", at="x", displacements=[0, 0, "q*L^4/(3*EI)", "q*L^3/(2*EI)"])
    assert_closed_form(problem, "u_at", [line, line.diff(x)])


@pytest.mark.parametrize(
    ("hinges", "table"),
    [
        ([], [0, q * L / 2, q * L**2 / 12, 0, q * L / 2, -q * L**2 / 12]),
        (["end"], [0, 5 * q * L / 8, q * L**2 / 8, 0, 3 * q * L / 8, 0]),
        (["start"], [0, 3 * q * L / 8, 0, 0, 5 * q * L / 8, -q * L**2 / 8]),
        (["start", "end"], [0, q * L / 2, 0, 0, q * L / 2, 0]),
    ],
)
def test_fixed_end_forces_follow_the_table(hinges, table):
    assert_closed_form(
        in_symbols("frame-element", hinges, loads=[{"element": 1, "q": "-q"}]), "p_loc_1", table
    )


@pytest.mark.parametrize("projected", [False, True])
@pytest.mark.parametrize("hinges", [[], ["start"], ["end"], ["start", "end"]])
def test_a_frame_member_agrees_with_calfem(hinges, projected):
    dice = random.Random(f"{hinges}{projected}")
    dx, dy = dice.uniform(-5, 5), dice.uniform(-5, 5)
    u, length = np.array([dice.uniform(-0.01, 0.01) for _ in range(6)]), np.hypot(dx, dy)
    load = -7 * (abs(dx) / length if projected else 1)
    k, F = map(
        np.array, calfem.beam2e([0, dx], [0, dy], [1, 9e4, 6e3], [load * dy / length, load * dx / length])
    )
    p = -F.ravel()
    for at in ({"start": 2, "end": 5}[end] for end in hinges):
        k, p = k - np.outer(k[:, at], k[at]) / k[at, at], p - k[:, at] * p[at] / k[at, at]
    tables = example_tables(
        "frame-element",
        ask=None,
        section={"EA": 9e4, "EI": 6e3},
        nodes=[{"id": 1, "x": 0, "y": 0}, {"id": 2, "x": dx, "y": dy}],
        elements=[{"id": 1, "nodes": [1, 2], "hinges": hinges}],
        loads=[{"element": 1, "q": -7, "axis": "y", "projected": projected}],
        displacements=u.tolist(),
    )
    found = values(problem_from(tables))
    for part, wanted in (("k_glob_1", k), ("p_glob_1", p), ("f_glob_1", k @ u + p)):
        np.testing.assert_allclose(found[part], wanted, atol=1e-6, err_msg=part)


def test_displacements_follow_the_nodes_whichever_way_the_member_runs():
    forwards = values(problem_from(example_tables("frame-element")))["f_glob_1"]
    reversed_member = [{"id": 1, "nodes": [2, 1], "hinges": ["start"]}]
    backwards = values(problem_from(example_tables("frame-element", elements=reversed_member)))["f_glob_1"]
    np.testing.assert_allclose(backwards, np.roll(forwards, 3), atol=1e-9)


@pytest.mark.parametrize("kind", ["truss-element", "beam-element", "frame-element"])
def test_an_example_takes_its_own_key(kind):
    problem = grader.load(EXAMPLES / f"{kind}.toml")
    assert grader.check(problem, own_key(problem)).score == 1


def test_loads_that_nearly_cancel_may_each_be_rounded():
    loads = [{"element": 1, "q": -10}, {"element": 1, "P": 24, "at": 1}]
    uniform, point = np.array([-20, -13.3, -20, 13.3]), np.array([20.3, 13.5, 3.75, -4.5])
    problem = problem_from(example_tables("beam-element", loads=loads))
    assert grader.check(problem, {"F_eq": (uniform + point).tolist()}).parts["F_eq"].status == "correct"


def test_shape_functions_keep_their_form_with_y_down_and_clockwise_rotations():
    problem = in_symbols("beam-element", at="x", conventions={"y": "down", "moments": "clockwise"})
    assert_closed_form(problem, "H", cubics())
    assert_closed_form(problem, "H_slope", cubics().diff(x))


def test_typed_shape_functions_are_right():
    typed = "[1 - 3(x/L)^2 + 2(x/L)^3; x(1 - x/L)^2; 3x^2/L^2 - 2x^3/L^3; x^3/L^2 - x^2/L]"
    assert grader.check(in_symbols("beam-element", at="x"), {"H": typed}).parts["H"].status == "correct"


@pytest.mark.parametrize(
    ("kind", "part", "typed", "code"),
    [
        ("beam-element", "H", "[0.844 0.141 0.156 -0.0469]", "shape-length-missing"),
        ("beam-element", "H", "[0.156 0.188 0.844 -0.563]", "point-from-wrong-end"),
        ("beam-element", "H_slope", "[-1.125 0.75 1.125 -1.25]", "slope-chain-rule"),
        ("beam-element", "F_eq", "[-15 0 -35 0]", "loads-lumped"),
        ("frame-element", "p_loc_1", "[12 16 13.3 12 16 -13.3]", "hinge-load-not-condensed"),
        ("frame-element", "p_loc_1", "[15 25 25 15 15 0]", "projected-length"),
    ],
)
def test_a_mistake_made_by_hand_is_named(kind, part, typed, code):
    result = grader.check(grader.load(EXAMPLES / f"{kind}.toml"), {part: typed})
    assert claims(result.parts[part])[0] == (code, "1")


@pytest.mark.parametrize(
    ("kind", "changes", "complaint"),
    [
        ("beam-element", {"at": 5}, "at = 5 lies outside"),
        ("beam-element", {"at": None}, "needs `at`"),
        ("beam-element", {"elements": [{"id": 1, "nodes": [2, 1]}]}, "left to right"),
        ("beam-element", {"elements": [{"id": 1, "nodes": [1, 2], "hinges": "end"}]}, "no hinges"),
        ("beam-element", {"loads": [{"element": 1, "q": 1, "axis": "x"}]}, "along the element"),
        ("frame-element", {"loads": [{"node": 1, "Fx": 1}]}, "no nodal loads"),
        ("frame-element", {"loads": [{"element": 2, "q": 1}]}, "does not exist"),
        ("frame-element", {"loads": [{"element": 1, "P": 1, "at": 6}]}, "lies outside"),
        ("frame-element", {"displacements": [0, 0, 0, 1]}, "expected 6 values"),
        ("frame-element", {"section": {"EA": "rigid", "EI": 1}}, "cannot be rigid"),
    ],
)
def test_a_faulty_element_is_refused(kind, changes, complaint):
    with pytest.raises(grader.ProblemError, match=complaint):
        problem_from(example_tables(kind, **changes))
